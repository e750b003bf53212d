#include "replay/smooth.hpp"

#include <dcm/desktop/smoother.hpp>
#include <deque>
#include <utility>
#include <vector>

#include "replay/feed.hpp"
#include "replay/stepper.hpp"

namespace dcm::tools {
namespace {

/// What is needed of a row once the smoother has had it.
struct KeptRow {
  double time;
  std::optional<std::array<double, 4>> reference;
  Stepper::Step step;
  bool hasGyro;
};

std::deque<KeptRow> feedAll(const RowSource& source, Smoother& smoother) {
  std::deque<KeptRow> kept;
  // The rows from the last step on wait here until the next step shows whether it stands.
  std::vector<std::pair<Row, Stepper::Step>> waiting;
  const auto release = [&] {
    for (const auto& [row, step] : waiting) {
      feed<Preset::standard, double>(row, step.seconds(), smoother);
      kept.push_back({row.time, row.reference, step, row.gyro.has_value()});
    }
    waiting.clear();
  };

  Stepper stepper;
  for (Row row; source(row);) {
    const Stepper::Step step = stepper.advance(row);
    if (step.replacesLast) {
      waiting.front().second = Stepper::Step();
      waiting.front().second.isBad = true;
    }
    if (step.seconds() > 0) {
      release();
    }
    waiting.emplace_back(row, step);
  }
  release();
  return kept;
}

Estimate estimateOf(const SmoothedSample& sample, Vehicle vehicle) {
  Estimate estimate;
  estimate.attitude = sample.quaternion;
  estimate.euler = toEuler(toMatrix(sample.quaternion));
  estimate.gyroBias = sample.gyroBias;
  estimate.tiltUncertainty = sample.tiltUncertainty;
  estimate.headingUncertainty = sample.headingUncertainty;
  if (vehicle == Vehicle::plane) {
    estimate.wind = sample.wind;
  }
  estimate.status = sample.status;
  estimate.learned.emplace().hardIron.value = sample.hardIron;
  return estimate;
}

}  // namespace

void smooth(const ReplayOptions& options, const RowSource& source, const EstimateSink& sink) {
  Smoother smoother;
  applyOptions<Preset::standard>(options, smoother.settings());
  if (options.calibration.magnetometer || options.magnetometerOffset) {
    smoother.setHardIron({});  // the rows come with it taken off
  }
  const std::deque<KeptRow> kept = feedAll(source, smoother);

  auto next = kept.begin();
  // A row without a gyro sample shares the estimate of the one before it, or else of the first.
  const auto emitUpToNextSample = [&](Estimate estimate) {
    const Status status = estimate.status;
    for (bool hadSample = false; next != kept.end() && !(hadSample && next->hasGyro); ++next) {
      hadSample = hadSample || next->hasGyro;
      Row row;
      row.time = estimate.time = next->time;
      row.reference = next->reference;
      estimate.status = status;
      next->step.flag(estimate.status);
      sink(row, estimate);
    }
  };
  const auto emit = [&](const SmoothedSample& sample) {
    emitUpToNextSample(estimateOf(sample, smoother.settings().vehicle));
  };
  smoother.smooth(emit, options.poll);
  if (next != kept.end()) {
    emitUpToNextSample(makeRunner(options)->update(Row()));  // no row had a gyro sample
  }
}

}  // namespace dcm::tools
