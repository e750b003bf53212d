#include <cstdio>
#include <memory>

#include "check/checker.hpp"
#include "cli/check_setup.hpp"
#include "cli/logged_settings.hpp"
#include "cli/reading_options.hpp"
#include "cli/replay_options.hpp"
#include "log/open/log_reader.hpp"
#include "log/output_file.hpp"
#include "log/progress.hpp"
#include "replay/replay.hpp"
#include "report/report.hpp"

namespace dcm::tools {
namespace {

struct Options {
  std::string log;
  std::string output = "report.html";
  ReplayOptions replay;
  ReadOptions reading;
};

/// The page may be passed on, so it names the log without the folders that lead to it.
std::string foldersOf(const std::string& path) {
  return path.substr(0, path.rfind('/', path.find_last_not_of('/')) + 1);
}

Report makeReport(Options options) {
  Report report;
  const std::size_t folders = foldersOf(options.log).size();
  options.reading.note = [&report, folders, print = options.reading.note](const std::string& note) {
    print(note);
    report.notes.push_back(note.substr(folders));
  };
  LogReader reader(options.log, options.reading);
  options.replay = withCalibration(withLoggedSettings(options.replay, reader, options.reading));
  report.options = options.replay;
  report.referenceName = reader.layout().referenceName;
  report.logName = reader.name().substr(folders);

  const Calibration calibration = calibrationOf(options.replay);
  Checker checker(reader.layout().isTimeUnitStated);
  Progress progress("Replaying");
  const auto read = [&](Row& row) {
    progress.step(reader);
    if (!reader.next(row)) {
      return false;
    }
    Row calibrated = row;
    calibration.apply(calibrated);
    checker.add(calibrated);
    return true;
  };
  replay(options.replay, read, [&report](const Row& row, const Estimate& estimate) {
    report.overview.add(row, estimate);
    report.score.add(row, estimate);
  });
  report.diagnosis = checker.finish(checkSetup(reader.layout(), options.reading, options.replay));
  return report;
}

int run(Options options) {
  requireChartLibrary();
  checkOptions(options.replay);
  if (options.replay.frame != "ned") {
    std::fputs("dcm: the report's angles are north-east-down, whatever --frame says\n", stderr);
    options.replay.frame = "ned";
  }
  OutputFile output(options.output);
  const Report report = makeReport(options);
  output.write(toHtml(report));
  output.commit();
  std::fprintf(stderr, "dcm: wrote %s. %s\n", options.output == "-" ? "the page" : options.output.c_str(),
               verdict(report.diagnosis).c_str());
  return 0;
}

Action define(Arguments& arguments) {
  auto options = std::make_shared<Options>();
  arguments.add({"LOG", "", &options->log, "The log, or - for standard input"});
  arguments.add(
      {"--output", "FILE", &options->output, "Where to write (default: report.html; - for standard output)"});
  addReplayOptions(arguments, options->replay);
  addReadingOptions(arguments, options->reading);
  return [options] { return run(*options); };
}

const Command command("report",
                      "Write one page with the attitude played back, plots and the check's findings", define);

}  // namespace
}  // namespace dcm::tools
