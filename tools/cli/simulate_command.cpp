#include <fmt/format.h>

#include "cli/command.hpp"
#include "replay/csv_formats.hpp"
#include "simulation/scenarios.hpp"

namespace dcm::tools::simulate_command {
namespace {

struct Options {
  std::string scenario;
  std::string output;
  std::uint64_t seed = 1;
  std::optional<double> duration;
  std::optional<double> rate;
};

int run(const Options& options) {
  const Scenario& chosen = scenario(options.scenario);
  Simulation simulation = chosen.simulation;
  simulation.seed = options.seed;
  simulation.duration = options.duration.value_or(simulation.duration);
  simulation.rate = options.rate.value_or(simulation.rate);
  Simulator simulator(simulation);
  OutputFile output(options.output);
  if (simulation.gps.rate > 0) {
    fmt::print(stderr, "Replay this log with --vehicle {} --gps-delay {}\n", chosen.vehicle,
               simulation.gps.delay);
  }

  Progress progress("Simulating");
  CsvLine line;
  output.write(logHeader);
  for (Row row; simulator.next(row);) {
    output.write(formatRow(row, line));
    progress.step([&] { return row.time / simulation.duration; });
  }
  output.commit();
  return 0;
}

Action define(Arguments& arguments) {
  auto options = std::make_shared<Options>();
  Argument which{"SCENARIO", "", &options->scenario, ""};
  for (const Scenario& each : scenarios()) {
    which.choices.push_back(each.name);
    which.help += fmt::format("{}{}: {} ({} s)", which.help.empty() ? "" : "\n", each.name, each.summary,
                              each.simulation.duration);
  }
  arguments.add(which);
  arguments.add({"--output", "FILE", &options->output, "Where to write (default: standard output)"});
  arguments.add({"--duration", "S", &options->duration, "The length of the log (default: the scenario's)"});
  arguments.add({"--rate", "HZ", &options->rate, "Rows a second (default: 200)"});
  arguments.add(
      {"--seed", "N", &options->seed, "Another seed gives other noise on the same motion (default: 1)"});
  return [options] { return run(*options); };
}

const Command command("simulate", "Write a realistic log with its true attitude", define);

}  // namespace
}  // namespace dcm::tools::simulate_command
