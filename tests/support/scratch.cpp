#include "support/scratch.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <stdexcept>

namespace dcm::test {

Scratch::Scratch() : folder_((std::filesystem::temp_directory_path() / "dcm-test-XXXXXX").string()) {
  if (mkdtemp(folder_.data()) == nullptr) {
    throw std::runtime_error("cannot make " + folder_);
  }
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void Scratch::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
}

std::string Scratch::read(const std::string& name) const {
  std::ifstream file(path(name), std::ios::binary);
  if (!file) {
    throw std::runtime_error("cannot read " + path(name));
  }
  return {std::istreambuf_iterator<char>(file), {}};
}

CommandResult Scratch::run(const std::string& line) const {
  const std::string script = "cd '" + folder_ + "' && PATH='" DCM_COMMAND_FOLDER "':$PATH && {\n" + line +
                             "\n} </dev/null >.output 2>.errors";
  const int result = std::system(script.c_str());
  return {WIFEXITED(result) ? WEXITSTATUS(result) : -1, read(".output"), read(".errors")};
}

}  // namespace dcm::test
