#include "check/checker.hpp"
#include "cli/command.hpp"
#include "log/text.hpp"
#include "report/report.hpp"

namespace dcm::tools::report_command {
namespace {

struct Options {
  std::string log;
  std::string output = "report.html";
  std::string typed;
  Request request = toldRequest();
};

/// The page may be passed on, so it names the log without the folders that lead to it.
std::string foldersOf(const std::string& path) {
  return path.substr(0, path.rfind('/', path.find_last_not_of('/')) + 1);
}

Report makeReport(Options options, const OutputFile& output) {
  Report report;
  const std::string folders = foldersOf(options.log);
  options.request.reading.note = [&report, folders](const std::string& note) {
    tell(note);
    report.notes.push_back(note.substr(startsWith(note, folders) ? folders.size() : 0));
  };
  ResolvedLog log(options.log, options.request);
  output.keepOff(log.files());
  report.arguments = options.typed;
  report.options = log.setup().replay();
  report.referenceName = log.setup().layout().referenceName;
  report.logName = log.name().substr(folders.size());

  const Calibration calibration = calibrationOf(report.options);
  Checker checker(log.setup().layout().isTimeUnitStated);
  const auto read = [&, rows = rowsOf(log, "Replaying")](Row& row) {
    if (!rows(row)) {
      return false;
    }
    Row calibrated = row;
    calibration.apply(calibrated);
    checker.add(calibrated);
    return true;
  };
  replay(report.options, read,
         [&report](const Row& row, const Estimate& estimate) { report.add(row, estimate); });
  report.diagnosis = checker.finish(log.forCheck());
  return report;
}

int run(Options options) {
  requireChartLibrary();
  checkOptions(options.request.replay);
  if (options.request.replay.frame != "ned") {
    tell("the report's angles are north-east-down, whatever --frame says");
    options.request.replay.frame = "ned";
  }
  OutputFile output(options.output);
  const Report report = makeReport(options, output);
  output.write(toHtml(report));
  output.commit();
  tell("wrote " + (options.output == "-" ? "the page" : options.output) + ". " + verdict(report.diagnosis));
  return 0;
}

Action define(Arguments& arguments) {
  auto options = std::make_shared<Options>();
  arguments.add({"LOG", "", &options->log, "The log, or - for standard input"});
  arguments.add(
      {"--output", "FILE", &options->output, "Where to write (default: report.html; - for standard output)"});
  arguments.typed = &options->typed;
  addReplayOptions(arguments, options->request);
  addReadingOptions(arguments, options->request);
  return [options] { return run(*options); };
}

const Command command("report",
                      "Write one page with the attitude played back, plots and the check's findings", define);

}  // namespace
}  // namespace dcm::tools::report_command
