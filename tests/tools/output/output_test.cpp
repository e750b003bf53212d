#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>

#include "output/output_file.hpp"
#include "output/progress.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

using namespace dcm::tools;
using namespace dcm::test;

TEST_CASE("an output file is replaced only once the new one is complete") {
  const Scratch scratch;
  scratch.write("old", "before");
  REQUIRE(scratch.run("chmod 640 old && ln -s old link").status == 0);
  OutputFile(scratch.path("link")).write("abandoned");
  CHECK(scratch.run("cat old; find . -name '.dcm*'").output == "before");

  OutputFile file(scratch.path("link"));
  file.write("after");
  file.flush();
  CHECK(scratch.read("old") == "before");
  file.commit();
  CHECK(scratch.run("cat old; find . -type l; find . -perm 640").output == "after./link\n./old\n");

  CHECK_THROWS_WITH(OutputFile(scratch.path("none/file")), containsText("cannot write"));
}

TEST_CASE("progress shows on a terminal and nowhere else") {
  const auto run = [](std::FILE* stream) {
    Progress progress("Reading", stream, {});
    for (int i = 0; i < 5000; ++i) {
      progress.step([] { return 0.25; });
    }
  };
  std::FILE* file = std::tmpfile();
  run(file);
  CHECK(std::ftell(file) == 0);
  std::fclose(file);

  const int master = ::posix_openpt(O_RDWR | O_NOCTTY);
  if (master < 0 || ::grantpt(master) != 0 || ::unlockpt(master) != 0) {
    WARN("this machine has no pseudo-terminals");
    return;
  }
  std::FILE* terminal = ::fdopen(::open(::ptsname(master), O_WRONLY | O_NOCTTY), "w");
  REQUIRE(terminal != nullptr);
  run(terminal);
  std::fclose(terminal);
  std::string shown(100, '\0');
  CHECK(::read(master, shown.data(), shown.size()) > 0);
  CHECK_THAT(shown, containsText("Reading: 25 %"));
  ::close(master);
}
