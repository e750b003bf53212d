#include "check/stuck_sensor.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace dcm::tools {
namespace {

constexpr double windowTime = 1;       // s
constexpr double enoughSuspicion = 3;  // windows in motion
constexpr double movingRate = 0.3;     // rad/s, from least to greatest in a window
constexpr double movingShare = 0.1;    // of the force or the field, likewise

void discard(Recording& recording, std::size_t sensor, double start, double end) {
  std::vector<Sample>& samples = recording.samples;
  const auto isBefore = [](const Sample& sample, double time) { return sample.time < time; };
  const auto first = std::lower_bound(samples.begin(), samples.end(), start - windowTime, isBefore);
  const auto last = std::lower_bound(first, samples.end(), end + windowTime, isBefore);
  if (sensor != gyroIndex) {
    std::for_each(first, last, [&](Sample& sample) {
      (sensor == accelerometerIndex ? sample.force : sample.field).reset();
    });
  } else if (const auto next = samples.erase(first, last); next != samples.end()) {
    next->afterGap = true;
  }
}

}  // namespace

void StuckSurvey::add(double time, const Row& row) {
  if (windows_.empty() || time >= windows_.back().start + windowTime) {
    windows_.push_back({time, time, {}});
  }
  Window& window = windows_.back();
  window.end = time;
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    if (const auto& reading = row.*sensorColumns[sensor].reading) {
      Extent& extent = window.extents[sensor];
      if (extent.readings++ == 0) {
        extent.low = extent.high = *reading;
      }
      for (std::size_t axis = 0; axis < 3; ++axis) {
        extent.low[axis] = std::min(extent.low[axis], (*reading)[axis]);
        extent.high[axis] = std::max(extent.high[axis], (*reading)[axis]);
      }
    }
  }
}

/// A force can change without a turn, and the field then rightly stays as it is.
bool StuckSurvey::Window::showsMotion(std::size_t suspect) const {
  const auto range = [&](std::size_t sensor) {
    return magnitude(vectorOf(extents[sensor].high) - vectorOf(extents[sensor].low));
  };
  const auto moved = [&](std::size_t sensor) {
    return range(sensor) > movingShare * magnitude(vectorOf(extents[sensor].high));
  };
  return range(gyroIndex) > movingRate || (suspect != magnetometerIndex && moved(accelerometerIndex)) ||
         moved(magnetometerIndex);
}

/// At rest one axis of a coarse sensor may well hold its value, and a gyro with a dead band reads zeros.
double StuckSurvey::Window::suspicion(std::size_t sensor, std::size_t axis, bool isNoisy) const {
  const Extent& extent = extents[sensor];
  if (!extent.isConstant(axis)) {
    return 0;
  }
  if (showsMotion(sensor)) {
    return 1;
  }
  return isNoisy && extent.low == extent.high && extent.low != Triple{} ? 0.2 : 0;
}

std::vector<StuckSurvey::Span> StuckSurvey::stuckSpans(std::size_t sensor, std::size_t axis,
                                                       bool isNoisy) const {
  std::vector<Span> spans;
  for (auto first = windows_.begin(); first != windows_.end();) {
    const double value = first->extents[sensor].low[axis];
    double suspicion = 0;
    auto last = first;
    for (; last != windows_.end() && last->extents[sensor].isConstant(axis) &&
           last->extents[sensor].low[axis] == value;
         ++last) {
      suspicion += last->suspicion(sensor, axis, isNoisy);
    }
    if (suspicion >= enoughSuspicion) {
      spans.push_back({first->start, last[-1].end});
    }
    first = std::max(last, first + 1);
  }
  return spans;
}

void StuckSurvey::report(Recording& recording, bool isFieldNoisy, Notebook& notes) const {
  bool anyStuck = false;
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    std::string axes;
    Span longest{0, 0};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const std::vector<Span> spans = stuckSpans(sensor, axis, sensor != magnetometerIndex || isFieldNoisy);
      axes += spans.empty() ? "" : std::string(1, "xyz"[axis]);
      for (const Span& span : spans) {
        longest = span.end - span.start > longest.end - longest.start ? span : longest;
        discard(recording, sensor, span.start, span.end);
      }
    }
    if (axes.empty()) {
      continue;
    }
    anyStuck = true;
    const std::string part = axes.size() == 1   ? fmt::format("'s {} axis is", axes)
                             : axes.size() == 2 ? fmt::format("'s {} and {} axes are", axes[0], axes[1])
                                                : " is";
    notes.add(
        {Severity::fault, Topic::stuckSensor,
         fmt::format("The {}{} stuck.", sensorColumns[sensor].name, part),
         fmt::format("The reading stays exactly the same from {:.0f} s to {:.0f} s, while others change. No "
                     "option cures that. Check that the driver reads the chip anew each time, and notices "
                     "when the bus fails.",
                     longest.start, longest.end)});
  }
  if (!anyStuck && static_cast<double>(windows_.size()) > enoughSuspicion) {
    notes.confirm("no stuck sensor");
  }
}

}  // namespace dcm::tools
