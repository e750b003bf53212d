#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <memory>
#include <stdexcept>

#include "cli/logged_settings.hpp"
#include "cli/reading_options.hpp"
#include "cli/replay_options.hpp"
#include "log/open/log_reader.hpp"
#include "log/output_file.hpp"
#include "log/progress.hpp"
#include "replay/csv_formats.hpp"
#include "replay/learned_calibration.hpp"
#include "replay/replay.hpp"

namespace dcm::tools {
namespace {

struct Options {
  std::string log;
  std::string output;
  std::string savedCalibration;
  ReplayOptions replay;
  ReadOptions reading;
};

void checkSaving(const Options& options) {
  if (options.replay.filter != "full" && !options.replay.smooth) {
    throw std::invalid_argument(
        "--save-calibration needs a filter that learns one: --filter full or --smooth");
  }
  const auto placeOf = [](const std::string& path) {
    std::error_code unknown;
    const std::filesystem::path place =
        std::filesystem::weakly_canonical(std::filesystem::absolute(path.empty() ? "-" : path), unknown);
    return unknown ? std::filesystem::path(path) : place;
  };
  if (placeOf(options.savedCalibration) == placeOf(options.output)) {
    throw std::invalid_argument("--save-calibration and --output cannot go to the same place");
  }
}

void save(const LearnedCalibration& result, OutputFile& file) {
  file.write(toText(result.calibration));
  file.commit();
  fmt::print(stderr, "dcm: saved what was learned: {}\n", fmt::join(result.learned, ", "));
  if (!result.unseen.empty()) {
    fmt::print(stderr, "dcm: not learned, and left as it was: {}\n", fmt::join(result.unseen, ", "));
  }
}

int run(Options options) {
  checkOptions(options.replay);
  std::optional<OutputFile> saved;
  if (!options.savedCalibration.empty()) {
    checkSaving(options);
    saved.emplace(options.savedCalibration);
  }
  OutputFile output(options.output);
  options.reading.beforeWaiting = [&output] { output.flush(); };
  LogReader reader(options.log, options.reading);
  options.replay = withCalibration(withLoggedSettings(options.replay, reader, options.reading));
  ReplayOptions levelled = options.replay;
  options.replay.onLevel = [&levelled](const Triple& trim) {
    levelled.trim = trim;
    levelled.onLevel(trim);
  };

  Progress progress("Replaying");
  const auto read = [&](Row& row) {
    progress.step(reader);
    return reader.next(row);
  };
  // The header waits for the first row, so that a run that fails at once prints nothing.
  std::string header = estimateHeader();
  CsvLine line;
  Estimate last;
  replay(options.replay, read, [&](const Row& /*row*/, const Estimate& estimate) {
    if (!header.empty()) {
      output.write(std::exchange(header, {}));
    }
    output.write(formatEstimate(estimate, line));
    if (saved) {
      last = estimate;
    }
  });
  output.commit();
  if (saved) {
    save(learnedCalibration(levelled, last), *saved);
  }
  return 0;
}

Action define(Arguments& arguments) {
  auto options = std::make_shared<Options>();
  arguments.add({"LOG", "", &options->log, "The log, or - for standard input"});
  arguments.add({"--output", "FILE", &options->output, "Where to write (default: standard output)"});
  arguments.add({"--save-calibration", "FILE", &options->savedCalibration,
                 "Write what --filter full or --smooth has learned by the end, for --calibration"});
  addReplayOptions(arguments, options->replay);
  addReadingOptions(arguments, options->reading);
  return [options] { return run(*options); };
}

const Command command("replay", "Print the attitude at each row of a log, as CSV", define);

}  // namespace
}  // namespace dcm::tools
