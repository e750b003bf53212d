#include "check/force_drift.hpp"

#include <algorithm>
#include <dcm/sensors/units.hpp>

namespace dcm::tools {
namespace {

constexpr double spacing = 1;  // s

// Accelerations move the mean force by 0.01 rad in the gentlest motion; cheap gyros are off by 0.1 rad/s.
constexpr Expectation expectation{0.01, 0.1, 0};

std::vector<double> timesOfMeans(double start, double end) {
  std::vector<double> times;
  for (int i = 1; start + (i + 1) * spacing <= end; ++i) {
    times.push_back(start + i * spacing);
  }
  return times;
}

std::vector<Vector> directionsOf(std::vector<Vector> vectors) {
  std::transform(vectors.begin(), vectors.end(), vectors.begin(), direction);
  return vectors;
}

std::optional<Vector> meanVelocity(const Recording& recording, double start, double span) {
  constexpr int points = 10;
  Vector sum;
  for (int i = 0; i < points; ++i) {
    const auto velocity = velocityAt(recording.fixes, start + span * (i + 0.5) / points);
    if (!velocity) {
      return {};
    }
    sum += *velocity;
  }
  return sum * (1.0 / points);
}

}  // namespace

MeanForces meanForces(const std::vector<Step>& steps, const Axes& axes) {
  const double start = steps.front().sample->time;
  const std::vector<double> times = timesOfMeans(start, steps.back().sample->time);
  const Matrix3<double> mounting = matrixOf(axes);

  // Each sample is shared between the means on either side of it. The outermost lack a half, and are dropped.
  std::vector<Vector> sums(times.size() + 3);
  std::vector<double> weights(sums.size());
  std::vector<const Step*> last(sums.size(), &steps.front());
  for (const Step& step : steps) {
    const double position = std::max(0.0, step.sample->time - step.sample->span / 2 - start) / spacing;
    const auto before = std::min(static_cast<std::size_t>(position), sums.size() - 2);
    last[before + 1] = &step;
    if (step.sample->force) {
      const Vector force = step.attitude * (mounting * *step.sample->force);
      const double later = (position - static_cast<double>(before)) * step.sample->span;
      const double earlier = step.sample->span - later;
      sums[before] += force * earlier;
      weights[before] += earlier;
      sums[before + 1] += force * later;
      weights[before + 1] += later;
    }
  }

  MeanForces means{times, {}, {}};
  for (std::size_t i = 1; i <= times.size(); ++i) {
    means.measured.push_back(weights[i] > 0 ? sums[i] * (1 / weights[i]) : Vector());
    means.integrals.push_back(last[i]->integral);
  }
  return means;
}

std::vector<Vector> gpsForces(const Recording& recording, const std::vector<double>& times, double delay) {
  std::vector<Vector> forces;
  for (const double time : times) {
    const auto before = meanVelocity(recording, time + delay - spacing, spacing);
    const auto after = meanVelocity(recording, time + delay, spacing);
    if (!before || !after) {
      return {};
    }
    forces.push_back((*after - *before) * (1 / spacing) - Vector(0, 0, units::g));
  }
  return forces;
}

ForceJudge::ForceJudge(const Recording& recording, const Excerpt& excerpt, double gpsDelay) {
  for (const Passage& passage : excerpt) {
    const auto times = timesOfMeans(passage.front().time, passage.back().time);
    gpsDirections_.push_back(directionsOf(gpsForces(recording, times, gpsDelay)));
  }
}

bool ForceJudge::hasGps() const {
  const auto lacking =
      std::count_if(gpsDirections_.begin(), gpsDirections_.end(),
                    [](const std::vector<Vector>& directions) { return directions.empty(); });
  return static_cast<std::size_t>(lacking) * 2 < gpsDirections_.size();
}

Explanation ForceJudge::operator()(const Track& track, const Axes& axes) const {
  std::vector<Drift> drifts;
  for (std::size_t passage = 0; passage < track.size(); ++passage) {
    const MeanForces means = meanForces(track[passage], axes);
    const std::vector<Vector> ups = directionsOf(means.measured);
    const std::vector<Vector>& byGps = gpsDirections_[passage];
    const Matrix3<double> earthToTrack = byGps.empty() ? Matrix3<double>() : match(byGps, ups).best();

    for (std::size_t i = 1; i < ups.size(); ++i) {
      if (detail::isZero(ups[i - 1]) || detail::isZero(ups[i])) {
        continue;
      }
      Drift drift{ups[i] - ups[i - 1], {}, spacing};
      if (!byGps.empty()) {
        drift.change -= earthToTrack * (byGps[i] - byGps[i - 1]);
      }
      const Vector up = (ups[i] + ups[i - 1]) * 0.5;
      const Matrix3<double> before = means.integrals[i - 1].transposed();
      const Matrix3<double> after = means.integrals[i].transposed();
      drift.slopes = {cross(up, after.x - before.x), cross(up, after.y - before.y),
                      cross(up, after.z - before.z)};
      drifts.push_back(drift);
    }
  }
  return explain(drifts, expectation);
}

}  // namespace dcm::tools
