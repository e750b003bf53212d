#include "replay/score.hpp"

#include <cmath>

#include "replay/row_values.hpp"

namespace dcm::tools {
namespace {

void addStated(const std::optional<double>& radians, double error, std::optional<Honesty>& sums) {
  if (radians) {
    const double stated = *radians / units::degree;
    const Honesty before = sums.value_or(Honesty());
    sums = Honesty{before.meanStated + stated, before.covered + (error <= 2 * stated ? 1 : 0)};
  }
}

}  // namespace

void Score::add(const Row& row, const Estimate& estimate) {
  const Quaternion<double> q = quaternionOf(row.reference.value_or(std::array<double, 4>()));
  if (!std::isnormal(q.w * q.w + q.x * q.x + q.y * q.y + q.z * q.z)) {
    return;
  }
  const AttitudeError error = attitudeError(estimate.attitude, q);
  ++rows_;
  squares_.total += error.total * error.total;
  squares_.tilt += error.tilt * error.tilt;
  squares_.heading += error.heading * error.heading;
  addStated(estimate.tiltUncertainty, error.tilt, tilt_);
  addStated(estimate.headingUncertainty, error.heading, heading_);
}

AttitudeError Score::rms() const {
  const auto root = [this](double sum) { return std::sqrt(sum / static_cast<double>(rows_)); };
  return {root(squares_.total), root(squares_.tilt), root(squares_.heading)};
}

std::optional<Honesty> Score::mean(const std::optional<Honesty>& sums) const {
  if (!sums) {
    return std::nullopt;
  }
  const auto count = static_cast<double>(rows_);
  return Honesty{sums->meanStated / count, sums->covered / count};
}

}  // namespace dcm::tools
