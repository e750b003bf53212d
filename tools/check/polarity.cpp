#include "check/polarity.hpp"

#include <algorithm>
#include <cmath>

#include "check/force_drift.hpp"

namespace dcm::tools {
namespace {

constexpr double enoughEvidence = 2;  // a few passages in which the wrong sign fits far worse

Vector downAtStart(const Recording& recording) {
  std::vector<Vector> forces;
  double seconds = 0;
  for (auto sample = recording.samples.begin(); sample != recording.samples.end() && seconds < 1; ++sample) {
    if (const auto& force = sample->force) {
      forces.push_back(*force);
      seconds += sample->span;
    }
  }
  return -direction(median(forces));
}

/// In the track's frame; zero if there is no reading.
Vector fieldDirection(const std::vector<Step>& steps, const Vector& hardIron) {
  std::vector<Vector> fields;
  for (const Step& step : steps) {
    if (const auto& field = step.sample->field) {
      fields.push_back(step.attitude * (*field - hardIron));
    }
  }
  return direction(median(fields));
}

/// How far the directions stray from their mean, as a sum of squares.
double scatterOf(const std::vector<Vector>& directions) {
  Vector sum;
  for (const Vector& v : directions) {
    sum += v;
  }
  return 2 * (static_cast<double>(directions.size()) - magnitude(sum));
}

std::optional<bool> verdictOf(double evidence) {
  return std::abs(evidence) > enoughEvidence ? std::optional(evidence > 0) : std::nullopt;
}

}  // namespace

Polarity polarityOf(const Recording& recording, const Excerpt& excerpt, const Vector& hardIron,
                    double gpsDelay) {
  constexpr double noise = 1e-3;  // squared error of a passage's directions, from GPS noise alone
  std::vector<double> dips;
  double forRightForce = 0;
  double forRightField = 0;
  double againstField = 0;
  for (const auto& steps : trackOf(excerpt, {})) {
    MeanForces means = meanForces(steps, {});
    std::vector<Vector>& ups = means.measured;
    std::transform(ups.begin(), ups.end(), ups.begin(), direction);
    const Vector field = fieldDirection(steps, hardIron);
    if (const Vector up = direction(median(ups)); !detail::isZero(up) && !detail::isZero(field)) {
      dips.push_back(std::asin(std::clamp(-dot(up, field), -1.0, 1.0)));
    }

    std::vector<Vector> byGps = gpsForces(recording, means.times, gpsDelay);
    if (byGps.empty()) {
      continue;
    }
    // A reversed force is the mirror image of what GPS saw. Only accelerations in two directions show that.
    std::transform(byGps.begin(), byGps.end(), byGps.begin(), direction);
    const Match found = match(ups, byGps);
    forRightForce += std::log((found.reflectionError + noise) / (found.rotationError + noise));

    // Where the accelerations show north, the field should point there, give or take the declination.
    const auto northward = [&](const Matrix3<double>& toEarth, double error) {
      return scatterOf(byGps) > 3 * (error + noise)
                 ? direction({dot(toEarth.x, field), dot(toEarth.y, field), 0}).x
                 : 0;
    };
    forRightField += northward(found.rotation, found.rotationError);
    againstField += northward(found.reflection, found.reflectionError);
  }

  Polarity polarity{downAtStart(recording), {}, verdictOf(forRightForce), {}};
  if (!dips.empty()) {
    polarity.dip = median(dips);
  }
  if (polarity.forceIsRight) {
    polarity.fieldIsRight = verdictOf(*polarity.forceIsRight ? forRightField : -againstField);
  }
  return polarity;
}

}  // namespace dcm::tools
