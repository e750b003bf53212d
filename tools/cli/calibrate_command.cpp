#include <fmt/format.h>

#include "calibrate/calibration_file.hpp"
#include "calibrate/summary.hpp"
#include "cli/command.hpp"

namespace dcm::tools::calibrate_command {
namespace {

struct Options {
  std::string log;
  std::string output;
  Request request = toldRequest();
};

int run(const Options& options) {
  OutputFile file(options.output);  // Before the work, so that a bad name is refused at once.
  OutputFile screen("-");
  ResolvedLog log(options.log, options.request);
  file.keepOff(log.files());
  screen.keepOff(log.files());
  const CalibrationFits fits = fit(rowsOf(log, "Calibrating"));

  std::string text = toText(fits) + "\n";
  if (!fits.any()) {
    text += "Nothing could be fitted, so nothing was written.\n";
  } else {
    text += "In C++, for the numbers as they stand in the log:\n\n" +
            calibrationCode(fits.calibration(), log.setup().layout(), options.request.reading.gyroScale);
    if (!options.output.empty()) {
      file.write(addedToFile(log.setup().stamped(fits.calibration()), options.output, tell));
      file.commit();
    }
    if (options.output != "-") {
      text += options.output.empty() ? "\nTo keep this for dcm replay, add --output FILE.\n"
                                     : fmt::format("\nFor dcm replay: --calibration {}\n", options.output);
    }
  }

  if (options.output == "-") {
    fmt::print(stderr, "{}", text);
  } else {
    screen.write(text);
    screen.commit();
  }
  return fits.any() ? 0 : 1;
}

Action define(Arguments& arguments) {
  auto options = std::make_shared<Options>();
  arguments.add({"LOG", "", &options->log, "The device turned every way, and held still on each side"});
  arguments.add({"--output", "FILE", &options->output,
                 "Add the result to this file, for dcm replay --calibration FILE"});
  addReadingOptions(arguments, options->request);
  options->request.reading.needsGyro = false;
  return [options] { return run(*options); };
}

const Command command("calibrate",
                      "Fit the gyro's bias, the accelerometer's offset and gain, and the magnetometer's iron",
                      define);

}  // namespace
}  // namespace dcm::tools::calibrate_command
