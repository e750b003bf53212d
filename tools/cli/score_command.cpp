#include <algorithm>
#include <stdexcept>

#include "cli/command.hpp"
#include "log/log_error.hpp"
#include "log/text.hpp"
#include "replay/csv_line.hpp"
#include "replay/score.hpp"
#include "setup/log_index.hpp"

namespace dcm::tools::score_command {
namespace {

struct Options {
  std::vector<std::string> logs;
  bool uncertainty = false;
  bool worst = false;
  Request request = toldRequest();
};

Score scoreLog(const std::string& path, Request request, const OutputFile& output) {
  request.replay.frame = "ned";  // that of the reference; the errors are the same in every frame
  ResolvedLog log(path, request);
  output.keepOff(log.files());
  if (!log.setup().layout().hasReference) {
    throw LogError(log.name(), 0,
                   "there is nothing to score against: no columns ref_qw, ref_qx, ref_qy, ref_qz, and no "
                   "onboard attitude");
  }
  if (const std::string& reference = log.setup().layout().referenceName; !reference.empty()) {
    tell(log.name() + ": the reference is " + reference +
         ", so the figures are differences from that, and not errors against the truth");
  }

  Score score;
  replay(log.setup().replay(), rowsOf(log, "Scoring " + logName(path)),
         [&score](const Row& row, const Estimate& estimate) { score.add(row, estimate); });
  if (score.rowsBeforeHeading() > 0) {
    tell(log.name() + ": left out the first " + std::to_string(score.rowsBeforeHeading()) + " of " +
         std::to_string(score.rowsBeforeHeading() + score.rows()) +
         " rows with a reference, before the heading was known");
  }
  if (score.rows() == 0) {
    throw LogError(log.name(), 0, "there is nothing to score against: no row has a reference attitude");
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
  checkOptions(options.request.replay);
  if (options.uncertainty && options.request.replay.filter != "default" &&
      options.request.replay.filter != "full") {
    throw std::invalid_argument(
        "--uncertainty needs the default filter or the full one: the others state none");
  }

  OutputFile output("-");
  output.keepOff(options.logs);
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
    const std::vector<double> figures = figuresOf(scoreLog(path, options.request, output), options);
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
  arguments.add({"LOG", "", &options->logs, "Logs with a reference attitude"});
  arguments.add({"--uncertainty", "", &options->uncertainty,
                 "Also print the mean stated uncertainty, and how often the error is within twice it"});
  arguments.add({"--worst", "", &options->worst, "Print each log's largest errors in place of the RMS"});
  addReplayOptions(arguments, options->request);
  addReadingOptions(arguments, options->request);
  return [options] { return run(*options); };
}

const Command command("score", "Print the RMS errors against each log's reference, in degrees", define);

}  // namespace
}  // namespace dcm::tools::score_command
