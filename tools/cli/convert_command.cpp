#include <utility>

#include "cli/command.hpp"
#include "log/own_format.hpp"

namespace dcm::tools::convert_command {
namespace {

struct Options {
  std::string log;
  std::string output;
  Request request = toldRequest();
};

int run(const Options& options) {
  OutputFile output(options.output);
  ResolvedLog log(options.log, options.request);
  output.keepOff(log.files());
  const ReplayOptions& found = log.setup().replay();
  LogLayout layout = log.setup().layout();
  layout.settings = {found.vehicle, found.declination, found.gpsDelay};
  layout.statements.clear();
  if (const std::string turned = log.setup().turned(); !turned.empty()) {
    layout.statements["turned"] = turned;
  }
  if (const auto range = log.setup().settings().find("gyro-range"); range != log.setup().settings().end()) {
    layout.statements["gyro_range"] = range->second.value;
  }
  OwnFormatWriter writer(layout);
  std::string header = writer.header();  // It waits for the first row, so that a refusal prints nothing.
  const RowSource rows = rowsOf(log, "Converting");
  for (Row row; rows(row);) {
    output.write(std::exchange(header, {}));
    output.write(writer.line(row));
  }
  output.commit();
  return 0;
}

Action define(Arguments& arguments) {
  auto options = std::make_shared<Options>();
  arguments.add({"LOG", "", &options->log, "The log, or - for standard input"});
  arguments.add({"--output", "FILE", &options->output, "Where to write (default: standard output)"});
  addReadingOptions(arguments, options->request);
  return [options] { return run(*options); };
}

const Command command("convert", "Write any log that dcm reads in the project's own CSV format", define);

}  // namespace
}  // namespace dcm::tools::convert_command
