#include "check/field_drift.hpp"

#include <algorithm>

namespace dcm::tools {
namespace {

constexpr double shortestPair = 0.5;  // s
constexpr double longestPair = 1.5;   // s
constexpr double pairSpacing = 0.25;  // s
constexpr double usualBias = 0.1;     // rad/s

}  // namespace

FieldJudge::FieldJudge(const Excerpt& excerpt) {
  std::vector<double> changes;
  std::vector<double> lengths;
  for (std::size_t passage = 0; passage < excerpt.size(); ++passage) {
    const Passage& samples = excerpt[passage];
    double previous = samples.front().time - pairSpacing;
    std::size_t second = 0;
    for (std::size_t first = 0; first < samples.size(); ++first) {
      const double time = samples[first].time;
      if (!samples[first].field || time < previous + pairSpacing) {
        continue;
      }
      while (second < samples.size() &&
             (!samples[second].field || samples[second].time < time + shortestPair)) {
        ++second;
      }
      if (second < samples.size() && samples[second].time < time + longestPair) {
        pairs_.push_back({passage, first, second, std::min(time - previous, shortestPair)});
        changes.push_back(magnitude(*samples[second].field - *samples[first].field));
        lengths.push_back(magnitude(*samples[first].field));
      }
      previous = time;
    }
  }
  // Neither may depend on the unit. The smallest changes are the noise, or else the slowest of the motion.
  const double length = pairs_.empty() ? 1 : median(lengths);
  expected_ = {std::clamp(quantile(changes, 0.1), 1e-4 * length, 0.02 * length), usualBias, 2 * length};
}

std::vector<Drift> FieldJudge::drifts(const Track& track, const Axes& axes, const Vector& offset) const {
  const Matrix3<double> mounting = matrixOf(axes);
  std::vector<Drift> drifts;
  drifts.reserve(pairs_.size());
  for (const Pair& pair : pairs_) {
    const Step& first = track[pair.passage][pair.first];
    const Step& second = track[pair.passage][pair.second];
    const Vector before = first.attitude * (mounting * *first.sample->field - offset);
    const Vector after = second.attitude * (mounting * *second.sample->field - offset);
    const Vector field = (before + after) * 0.5;
    const auto columnsOfChange = [](const Matrix3<double>& from, const Matrix3<double>& to) {
      return Matrix3<double>(to.x - from.x, to.y - from.y, to.z - from.z).transposed();
    };
    const Matrix3<double> turn = columnsOfChange(first.integral, second.integral);
    const Matrix3<double> shift = columnsOfChange(second.attitude, first.attitude);
    drifts.push_back(
        {after - before,
         {cross(field, turn.x), cross(field, turn.y), cross(field, turn.z), shift.x, shift.y, shift.z},
         pair.seconds});
  }
  return drifts;
}

Explanation FieldJudge::operator()(const Track& track, const Axes& axes) const {
  // What a bias does depends on the true field, so the hard iron has to be roughly known first.
  const Vector rough = explain(drifts(track, axes, {}), {expected_.noise, 0, expected_.offset}).offset;
  Explanation result = explain(drifts(track, axes, rough), expected_);
  result.offset += rough;
  return result;
}

Explanation FieldJudge::withOffset(const Track& track, const Axes& axes, const Vector& offset) const {
  return explain(drifts(track, axes, offset), {expected_.noise, expected_.bias, 0});
}

}  // namespace dcm::tools
