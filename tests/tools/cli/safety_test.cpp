// What a log, its name or a careless argument must never make the command do.

#include <string>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace dcm::test {
namespace {

TEST_CASE("no command writes over a file that it reads, by any path or link") {
  const Scratch scratch;
  REQUIRE(scratch
              .run("dcm simulate tumble --rate 20 --output log.csv && dcm calibrate log.csv --output fit && "
                   "mkdir phone && cut -d, -f1-4 log.csv >phone/Gyroscope.csv && "
                   "cut -d, -f1,5-7 log.csv >phone/Accelerometer.csv && ln log.csv hard && "
                   "ln -s phone/Accelerometer.csv soft && ln -s phone place")
              .status == 0);
  const auto contents = [&] { return scratch.run("cat log.csv fit phone/* | cksum; ls -A . phone").output; };
  const std::string before = contents();
  for (const char* line : {
           "dcm replay phone --output phone/Gyroscope.csv",
           "dcm replay place/ --output phone/../phone/Accelerometer.csv",
           "dcm report phone --output soft",
           "dcm calibrate phone --output place/Gyroscope.csv",
           "dcm replay log.csv --output hard",
           "dcm replay - --output log.csv <hard",
           "dcm replay log.csv >>hard",
           "dcm check log.csv >>log.csv",
           "dcm score log.csv >>log.csv",
           "dcm replay log.csv --calibration fit --output ./fit",
       }) {
    INFO(line);
    const CommandResult result = scratch.run(line);
    CHECK(result.status == 2);
    CHECK_THAT(result.errors, containsText("would replace the input"));
    CHECK(contents() == before);
  }
  for (int run = 0; run < 2; ++run) {
    CHECK(scratch.run("dcm replay phone --output phone/attitude.csv").status == 0);
  }
}

TEST_CASE("a closed stream neither leaves a draft nor spoils the output") {
  const Scratch scratch;
  REQUIRE(scratch.run("dcm simulate rest --duration 20 --output log.csv").status == 0);
  CHECK(scratch.run("dcm replay log.csv --save-calibration d.cal | head -n 1 >/dev/null; ls -d .dcm* *")
            .output == "log.csv\n");
  CHECK(scratch.run("dcm replay log.csv --output out.csv 2>&-").status == 0);
  CHECK((scratch.read("out.csv") == scratch.run("dcm replay log.csv").output));
  CHECK(scratch.run("dcm replay log.csv >&-").status == 2);
}

TEST_CASE("a report has the options as they were typed, and no folder's name") {
  const Scratch scratch;
  const CommandResult result = scratch.run(
      "mkdir secret && dcm simulate rest --duration 5 --output secret/log.csv && "
      "dcm calibrate secret/log.csv --output secret/d.cal >/dev/null && "
      "dcm report secret/log.csv --smooth --calibration secret/d.cal --gyro-unit rad/s --output -");
  REQUIRE(result.status == 0);
  CHECK(result.output.find("--smooth --calibration d.cal --gyro-unit rad/s\"") != std::string::npos);
  CHECK(result.output.find("secret") == std::string::npos);
}

TEST_CASE("a log's name stays text in the table and on the terminal") {
  const Scratch scratch;
  REQUIRE(scratch.run("dcm simulate rest --duration 1 --output log").status == 0);
  const auto printed = [&](const std::string& name) {
    scratch.write(name + ".csv", scratch.read("log"));
    const CommandResult result = scratch.run("dcm score './" + name + ".csv' './" + name + ".none'");
    CHECK_THAT(result.errors, containsText("cannot open") && !containsText("\33"));
    return result.output;
  };
  CHECK_THAT(printed("=cmd()"), containsText("\n'=cmd(),"));
  CHECK_THAT(printed(" @a;+b"), containsText("\n '@a;'+b,"));
  CHECK_THAT(printed("a\33[2Jb"), containsText("\na?[2Jb,"));
  CHECK_THAT(printed("flight-2"), containsText("\nflight-2,"));
}

}  // namespace
}  // namespace dcm::test
