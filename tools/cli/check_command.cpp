#include "cli/command.hpp"

namespace dcm::tools::check_command {
namespace {

struct Options {
  std::string log;
  bool onlyOptions = false;
  Request request = toldRequest();
};

int run(const Options& options) {
  checkOptions(options.request.replay);
  OutputFile output("-");
  ResolvedLog log(options.log, options.request);
  output.keepOff(log.files());
  const Diagnosis diagnosis =
      diagnose(log.setup(), rowsOf(log, "Checking"), [&log] { return log.forCheck(); });
  output.write(options.onlyOptions ? diagnosis.options + "\n" : toText(diagnosis));
  output.commit();
  return diagnosis.hasFault() ? 1 : 0;
}

Action define(Arguments& arguments) {
  auto options = std::make_shared<Options>();
  arguments.add(
      {"LOG", "", &options->log, "A minute in which the device starts level, then turns about each axis"});
  arguments.add({"--options", "", &options->onlyOptions, "Print just the options for dcm replay"});
  options->request.isDiagnosing = true;
  addHemisphere(arguments, options->request);
  addReplayOptions(arguments, options->request);
  addReadingOptions(arguments, options->request);
  return [options] { return run(*options); };
}

const Command command("check",
                      "Find wrong axes, units, timing and calibration, and say how to put them right",
                      define);

}  // namespace
}  // namespace dcm::tools::check_command
