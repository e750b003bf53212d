#include "replay/score.hpp"

#include <cmath>

#include "replay/row_values.hpp"

namespace dcm::tools {
namespace {

constexpr double fullTurn = 360;  // degrees

/// The turn about the vertical in estimate · reference⁻¹, in degrees, give or take a full turn.
double signedHeadingError(const Quaternion<double>& a, const Quaternion<double>& b) {
  const double w = a.w * b.w + a.x * b.x + a.y * b.y + a.z * b.z;
  const double z = a.z * b.w - a.w * b.z - a.x * b.y + a.y * b.x;
  return 2 * std::atan2(z, w) / units::degree;
}

/// A filter that states no uncertainty has a heading from the first sample that gives one, or the first fix
/// that sets it.
bool knowsHeading(const Row& row, const Estimate& estimate) {
  constexpr double unknown = 3;  // rad; a filter states π until a reference has spoken
  if (estimate.headingUncertainty) {
    return *estimate.headingUncertainty < unknown;
  }
  return (row.magnetometer && !estimate.status.has(Flag::badMagnetometer)) ||
         ((row.heading || row.gpsVelocity) && estimate.reset);
}

void addError(double error, double& squares, double& worst) {
  squares += error * error;
  worst = error > worst || std::isnan(error) ? error : worst;
}

void addStated(const std::optional<double>& radians, double error, std::optional<Honesty>& sums) {
  if (radians) {
    const double stated = *radians / units::degree;
    const Honesty before = sums.value_or(Honesty());
    sums = Honesty{before.meanStated + stated, before.covered + (error <= 2 * stated ? 1 : 0)};
  }
}

}  // namespace

void Score::add(const Row& row, const Estimate& estimate) {
  if (!hasHeading_ && knowsHeading(row, estimate)) {
    const std::uint64_t before = rows_;
    *this = Score();
    rowsBeforeHeading_ = before;
    hasHeading_ = true;
  }
  const Quaternion<double> q = quaternionOf(row.reference.value_or(std::array<double, 4>()));
  if (!std::isnormal(q.w * q.w + q.x * q.x + q.y * q.y + q.z * q.z)) {
    return;
  }
  const AttitudeError error = attitudeError(estimate.attitude, q);
  const double headingError = signedHeadingError(estimate.attitude, q);
  drift_ += rows_ > 0 ? std::remainder(headingError - lastHeadingError_, fullTurn) : 0;
  lastHeadingError_ = headingError;
  ++rows_;
  addError(error.total, squares_.total, worst_.total);
  addError(error.tilt, squares_.tilt, worst_.tilt);
  addError(error.heading, squares_.heading, worst_.heading);
  addError(std::abs(drift_), squares_.drift, worst_.drift);
  addStated(estimate.tiltUncertainty, error.tilt, tilt_);
  addStated(estimate.headingUncertainty, error.heading, heading_);
}

Errors Score::rms() const {
  const auto root = [this](double sum) { return std::sqrt(sum / static_cast<double>(rows_)); };
  return {{root(squares_.total), root(squares_.tilt), root(squares_.heading)}, root(squares_.drift)};
}

std::optional<Honesty> Score::mean(const std::optional<Honesty>& sums) const {
  if (!sums) {
    return std::nullopt;
  }
  const auto count = static_cast<double>(rows_);
  return Honesty{sums->meanStated / count, sums->covered / count};
}

}  // namespace dcm::tools
