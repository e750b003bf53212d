#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <set>
#include <stdexcept>
#include <thread>

#include "calibrate/calibration_file.hpp"
#include "cli/command.hpp"
#include "replay/csv_formats.hpp"
#include "replay/learned_calibration.hpp"
#include "setup/log_index.hpp"

namespace dcm::tools::replay_command {
namespace {

namespace fs = std::filesystem;

struct Options {
  std::vector<std::string> logs;
  std::string output;
  std::string savedCalibration;
  Request request = toldRequest();
};

fs::path placeOf(const std::string& path) {
  std::error_code unknown;
  const fs::path place = fs::weakly_canonical(fs::absolute(path.empty() ? "-" : path), unknown);
  return unknown ? fs::path(path) : place;
}

void checkSaving(const Options& options) {
  if (options.request.replay.filter != "full" && options.request.replay.filter != "default") {
    throw std::invalid_argument(
        "--save-calibration needs a filter that learns one: the default, --filter full or --smooth");
  }
  if (placeOf(options.savedCalibration) == placeOf(options.output)) {
    throw std::invalid_argument("--save-calibration and --output cannot go to the same place");
  }
}

/// `showsProgress` is for one log at a time.
void replayOne(const std::string& path, const std::string& to, const Options& options, bool showsProgress) {
  std::optional<OutputFile> saved;
  if (!options.savedCalibration.empty()) {
    checkSaving(options);
    saved.emplace(options.savedCalibration);
  }
  OutputFile output(to);
  Request request = options.request;
  request.reading.beforeWaiting = [&output] { output.flush(); };
  ResolvedLog log(path, request);
  output.keepOff(log.files());
  if (saved) {
    saved->keepOff(log.files());
  }

  CsvLine line;
  std::optional<Estimate> last;
  const auto print = [&](const Row& /*row*/, const Estimate& estimate) {
    if (!last) {
      output.write(estimateHeader(estimate));
    }
    output.write(formatEstimate(estimate, line));
    if (saved || !last) {
      last = estimate;
    }
  };
  const ReplayOptions used = replay(
      log.setup().replay(),
      showsProgress ? rowsOf(log, "Replaying") : [&log](Row& row) { return log.next(row); }, print);
  output.commit();
  if (saved && last) {
    const LearnedCalibration result = learnedCalibration(used, *last);
    saved->write(addedToFile(log.setup().stamped(result.calibration), options.savedCalibration, tell));
    saved->commit();
    tell(fmt::format("saved what was learned: {}", fmt::join(result.learned, ", ")));
    if (!result.unseen.empty()) {
      tell(fmt::format("not learned, and left as it was: {}", fmt::join(result.unseen, ", ")));
    }
  }
}

/// A file in the folder for each log. Every clash is refused before anything is written.
std::vector<std::string> outputsOf(const Options& options) {
  if (options.output.empty() || options.output == "-" || !options.savedCalibration.empty()) {
    throw std::invalid_argument(
        "several logs, or a folder, need --output FOLDER and take no --save-calibration");
  }
  std::set<fs::path> inputs;
  std::transform(options.logs.begin(), options.logs.end(), std::inserter(inputs, inputs.end()), placeOf);
  std::set<fs::path> taken;
  std::vector<std::string> outputs;
  for (const std::string& log : options.logs) {
    const std::string name = log == "-" ? "input" : logName(fs::absolute(log).lexically_normal().string());
    const fs::path place =
        placeOf(outputs.emplace_back((fs::path(options.output) / (name + ".csv")).string()));
    if (inputs.count(place) > 0) {
      throw std::invalid_argument("the output, " + outputs.back() +
                                  ", would replace the input: choose another folder");
    }
    if (!taken.insert(place).second) {
      throw std::invalid_argument("two logs would both be written to " + outputs.back() +
                                  ": replay them apart");
    }
  }
  return outputs;
}

/// A log that fails does not stop the others.
int replayAll(const Options& options) {
  const std::vector<std::string> outputs = outputsOf(options);
  if (std::error_code error; !fs::create_directories(options.output, error) && error) {
    throw std::runtime_error("cannot make the folder " + options.output + ": " + error.message());
  }
  std::atomic<std::size_t> started = 0;
  std::atomic<std::size_t> ended = 0;
  std::atomic<std::size_t> failed = 0;
  const auto work = [&] {
    for (std::size_t i = 0; (i = started++) < outputs.size();) {
      std::string result = "wrote " + outputs[i];
      try {
        replayOne(options.logs[i], outputs[i], options, outputs.size() == 1);
      } catch (const std::exception& error) {
        ++failed;
        result = error.what();
      }
      tell(fmt::format("{} of {}: {}", ++ended, outputs.size(), result));
    }
  };
  std::vector<std::future<void>> workers(std::clamp(std::thread::hardware_concurrency(), 1U, mostOutputs));
  std::generate(workers.begin(), workers.end(), [&work] { return std::async(std::launch::async, work); });
  workers.clear();
  if (failed > 0) {
    tell(fmt::format("{} of {} logs failed", failed.load(), outputs.size()));
  }
  return failed > 0 ? failureStatus : 0;
}

int run(const Options& options) {
  checkOptions(options.request.replay);
  std::error_code unknown;
  if (options.logs.size() > 1 || fs::is_directory(options.output, unknown) ||
      (!options.output.empty() && options.output.back() == '/')) {
    return replayAll(options);
  }
  replayOne(options.logs.front(), options.output, options, true);
  return 0;
}

Action define(Arguments& arguments) {
  auto options = std::make_shared<Options>();
  arguments.add({"LOG", "", &options->logs, "One log or several, or - for standard input"});
  arguments.add({"--output", "FILE", &options->output,
                 "Where to write (default: standard output); for several logs, a folder"});
  arguments.add({"--save-calibration", "FILE", &options->savedCalibration,
                 "Add what has been learned by the end to this file, for --calibration"});
  addReplayOptions(arguments, options->request);
  addReadingOptions(arguments, options->request);
  return [options] { return run(*options); };
}

const Command command("replay", "Print the attitude at each row of a log, as CSV", define);

}  // namespace
}  // namespace dcm::tools::replay_command
