#include <algorithm>
#include <memory>
#include <stdexcept>

#include "cli/logged_settings.hpp"
#include "cli/reading_options.hpp"
#include "cli/replay_options.hpp"
#include "log/open/log_reader.hpp"
#include "log/output_file.hpp"
#include "log/progress.hpp"
#include "log/text.hpp"
#include "replay/csv_line.hpp"
#include "replay/log_index.hpp"
#include "replay/replay.hpp"
#include "replay/score.hpp"

namespace dcm::tools {
namespace {

struct LeftOut {
  bool magnetometer = false;
  bool gps = false;
  bool speed = false;
  bool heading = false;

  /// Takes names with commas between them.
  void add(const std::string& list) {
    for (const std::string_view name : pieces(list, ',')) {
      named(std::string(name)) = true;
    }
  }

  bool& named(const std::string& name) {
    if (name == "mag" || name == "gps") {
      return name == "mag" ? magnetometer : gps;
    }
    if (name == "airspeed" || name == "heading") {
      return name == "airspeed" ? speed : heading;
    }
    throw std::invalid_argument("'" + name + "' is not one of mag, gps, airspeed, heading");
  }

  void removeFrom(Row& row) const {
    row.magnetometer = magnetometer ? std::nullopt : row.magnetometer;
    row.gpsVelocity = gps ? std::nullopt : row.gpsVelocity;
    row.airspeed = speed ? std::nullopt : row.airspeed;
    row.wheelSpeed = speed ? std::nullopt : row.wheelSpeed;
    row.heading = heading ? std::nullopt : row.heading;
  }
};

struct Options {
  std::vector<std::string> logs;
  LeftOut without;
  bool uncertainty = false;
  bool worst = false;
  ReplayOptions replay;
  ReadOptions reading;
};

Score scoreLog(const std::string& path, const Options& options) {
  ReplayOptions replayOptions = withIndex(options.replay, path, options.reading.note);
  replayOptions.frame = "ned";  // that of the reference; the errors are the same in every frame
  LogReader reader(path, options.reading);
  replayOptions = withLoggedSettings(replayOptions, reader, options.reading);
  if (!reader.layout().hasReference) {
    throw LogError(reader.name(), 0,
                   "there is nothing to score against: no columns ref_qw, ref_qx, ref_qy, ref_qz, and no "
                   "onboard attitude");
  }
  if (const std::string& reference = reader.layout().referenceName; !reference.empty()) {
    options.reading.note(reader.name() + ": the reference is " + reference +
                         ", so the figures are differences from that, and not errors against the truth");
  }

  Progress progress("Scoring " + logName(path));
  const auto read = [&](Row& row) {
    progress.step(reader);
    const bool more = reader.next(row);
    options.without.removeFrom(row);
    return more;
  };
  Score score;
  replay(replayOptions, read,
         [&score](const Row& row, const Estimate& estimate) { score.add(row, estimate); });
  if (score.rows() == 0) {
    throw LogError(reader.name(), 0, "there is nothing to score against: no row has a reference attitude");
  }
  return score;
}

std::vector<double> figuresOf(const Score& score, const Options& options) {
  const Errors errors = options.worst ? score.worst() : score.rms();
  std::vector<double> figures{errors.total, errors.tilt, errors.heading};
  if (options.uncertainty) {
    for (const Honesty& honesty : {score.tiltHonesty().value(), score.headingHonesty().value()}) {
      figures.push_back(honesty.meanStated);
      figures.push_back(honesty.covered);
    }
  }
  figures.push_back(errors.drift);
  return figures;
}

int run(const Options& options) {
  checkOptions(options.replay);
  if (options.uncertainty && options.replay.filter != "default" && options.replay.filter != "full") {
    throw std::invalid_argument(
        "--uncertainty needs the default filter or the full one: the others state none");
  }

  OutputFile output("-");
  CsvLine line;
  const auto print = [&](const std::string& label, const std::vector<double>& figures, double divisor) {
    line.text(inertCell(label));
    for (const double figure : figures) {
      line.number<3>(figure / divisor);
    }
    output.write(line.finish());
    output.flush();
  };
  std::vector<double> sums;
  for (const std::string& path : options.logs) {
    const std::vector<double> figures = figuresOf(scoreLog(path, options), options);
    if (sums.empty()) {
      output.write("log,total,tilt,heading");
      output.write(options.uncertainty ? ",tilt_stated,tilt_covered,heading_stated,heading_covered" : "");
      output.write(",drift\n");
      sums.resize(figures.size());
    }
    print(logName(path), figures, 1);
    std::transform(sums.begin(), sums.end(), figures.begin(), sums.begin(), std::plus<>());
  }
  print("mean", sums, static_cast<double>(options.logs.size()));
  output.commit();
  return 0;
}

Action define(Arguments& arguments) {
  auto options = std::make_shared<Options>();
  arguments.add({"LOG", "", &options->logs,
                 "Logs with a reference attitude; an index.csv beside them gives their vehicle, declination "
                 "and GPS delay"});
  arguments.add({"--without", "LIST", [options](const std::string& list) { options->without.add(list); },
                 "Sensors to leave out, with commas between: mag, gps, airspeed, heading"});
  arguments.add({"--uncertainty", "", &options->uncertainty,
                 "Also print the mean stated uncertainty, and how often the error is within twice it"});
  arguments.add({"--worst", "", &options->worst, "Print each log's largest errors in place of the RMS"});
  addReplayOptions(arguments, options->replay);
  addReadingOptions(arguments, options->reading);
  return [options] { return run(*options); };
}

const Command command("score", "Print the RMS errors against each log's reference, in degrees", define);

}  // namespace
}  // namespace dcm::tools
