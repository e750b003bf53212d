#include "log/native/merger.hpp"

#include <algorithm>
#include <cmath>

#include "log/rotation.hpp"

namespace dcm::tools::native {
namespace {

constexpr std::size_t mostHeld = 4096;        // samples in a lane
constexpr std::size_t mostWild = 32;          // samples in a row that may be passed to reach a sound one
constexpr double shortestLife = 0.25;         // s
constexpr double longestInterpolation = 0.5;  // s

}  // namespace

Merger::Merger(const Choice& choice, const std::function<Pass()>& startPass) : choice_(choice) {
  const Stream& imu = *choice[Part::gyro];
  const Census& census = imu.census;
  oldest_ = std::max(shortestLife,
                     2 * (census.lastRecorded - census.firstRecorded) / static_cast<double>(census.samples));

  // A file that a converter wrote topic by topic takes a pass for each.
  const bool isInterleaved = std::none_of(choice.begin(), choice.end(), [](const Stream* stream) {
    return stream != nullptr && 2 * stream->census.lateSamples > stream->census.samples;
  });
  for (const Stream* stream : choice) {
    const auto isIts = [stream](const Lane& lane) { return lane.stream == stream; };
    if (stream == nullptr || std::any_of(lanes_.begin(), lanes_.end(), isIts)) {
      continue;
    }
    if (passes_.empty() || !isInterleaved) {
      passes_.push_back(startPass());
    }
    const bool sharesClock = hasSoundStamps(imu) && hasSoundStamps(*stream) &&
                             std::abs(stream->census.latency - census.latency) < disorder;
    lanes_.push_back({stream, passes_.size() - 1, sharesClock});
  }
}

bool Merger::readFrom(std::size_t pass) {
  if (!passes_[pass].next(incoming_)) {
    return false;
  }
  for (Lane& lane : lanes_) {
    // A pitot is given up when it ices or leaks.
    const bool isGivenUp =
        !incoming_.isInUse && lane.stream->part == Part::airspeed && lane.stream->census.inUse > 0;
    if (lane.stream == incoming_.stream && lane.pass == pass && !isGivenUp) {
      if (lane.samples.size() == mostHeld) {  // The IMU has long been silent.
        lane.samples.pop_front();
      }
      lane.samples.push_back(incoming_);
    }
  }
  return true;
}

bool Merger::next(Row& row) {
  std::deque<Sample>& ahead = lanes_.front().samples;
  const auto hasEnough = [&] {
    return !ahead.empty() && (lanes_.size() == 1 || ahead.size() == mostHeld / 2 ||
                              ahead.back().recorded > ahead.front().recorded + disorder);
  };
  while (!hasEnough() && readFrom(0)) {
  }
  if (ahead.empty()) {
    return false;
  }
  const Sample& sample = ahead.front();
  row = sample.row;
  row.time = lanes_.front().timeOf(sample);
  forEachPart([&](Part part, auto member) {
    if (choice_[part] != sample.stream) {
      (row.*member).reset();
    }
  });
  for (auto lane = lanes_.begin() + 1; lane != lanes_.end(); ++lane) {
    addFrom(*lane, lane->timeOf(sample), row);
  }
  ahead.pop_front();
  return true;
}

/// A sample far ahead, by a wild stamp or from before a restart of the clock, must not hold up the next.
bool Merger::isDue(Lane& lane, double time) {
  std::deque<Sample>& samples = lane.samples;
  while (lane.pass != 0 && samples.size() <= mostWild && readFrom(lane.pass)) {
  }
  if (samples.empty() || std::isnan(time)) {
    return false;
  }
  const double first = lane.timeOf(samples[0]);
  const auto isRecent = [&](const Sample& sample) {
    return lane.timeOf(sample) <= time && lane.timeOf(sample) >= time - oldest_;
  };
  const auto inSight = static_cast<std::ptrdiff_t>(std::min(samples.size(), mostWild + 1));
  return !(first > time) ||
         (first > time + disorder && std::any_of(samples.begin(), samples.begin() + inSight, isRecent));
}

void Merger::addFrom(Lane& lane, double time, Row& row) {
  // A row whose own stamp is wild takes nothing from those that follow it.
  const std::deque<Sample>& rows = lanes_.front().samples;
  const double until =
      rows.size() > 1 && lane.timeOf(rows[1]) < time - disorder ? std::min(time, lane.timeOf(rows[1])) : time;
  while (isDue(lane, until)) {
    Sample& sample = lane.samples.front();
    const double age = time - lane.timeOf(sample);
    if (sample.row.reference && lane.samples.size() > 1 && lane.samples[1].row.reference) {
      // The attitude is moved on to the row's time, or a fast turn would show as an error.
      const double step = lane.timeOf(lane.samples[1]) - lane.timeOf(sample);
      if (age > 0 && age < step && step < longestInterpolation) {
        sample.row.reference =
            interpolated(*sample.row.reference, *lane.samples[1].row.reference, age / step);
      }
    }
    forEachPart([&](Part part, auto member) {
      if (choice_[part] == lane.stream && sample.row.*member && age >= 0 && age <= oldest_) {
        row.*member = sample.row.*member;
      }
    });
    lane.samples.pop_front();
  }
}

}  // namespace dcm::tools::native
