#include "check/agreement.hpp"

#include <algorithm>
#include <cmath>

namespace dcm::tools {
namespace {

constexpr double slowestMotion = 0.02;  // rad/s: the range in which the faster moments of a log are sought
constexpr double fastestMotion = 40;
constexpr double scaleStep = 1.3;
constexpr double plainSupport = 2;  // a second: more than a scale that is off by half can have

std::size_t indexOfLeast(const std::vector<double>& values) {
  return static_cast<std::size_t>(std::min_element(values.begin(), values.end()) - values.begin());
}

Arrangement scaledBy(double factor, Arrangement arrangement) {
  arrangement.gyro = {arrangement.gyro.scale * factor, arrangement.gyro.bias * factor};
  return arrangement;
}

/// Climbs to the nearest peak of support, in ever smaller steps.
Arrangement withBestScale(const Agreement& agreement, Arrangement best) {
  double most = agreement.support(best);
  for (const double step : {0.2, 0.1, 0.05, 0.025, 0.012, 0.006, 0.003}) {
    for (const double factor : {std::exp(step), std::exp(-step)}) {
      if (const double support = agreement.support(scaledBy(factor, best)); support > most) {
        most = support;
        best = scaledBy(factor, best);
        break;
      }
    }
  }
  return best;
}

}  // namespace

const std::vector<Axes>& rotations() {
  static const std::vector<Axes> all = [] {
    std::vector<Axes> found;
    std::array<int, 3> order = {1, 2, 3};
    do {
      for (const int x : {1, -1}) {
        for (const int y : {1, -1}) {
          const Axes axes{{x * order[0], y * order[1], order[2]}};
          found.push_back(axes.isMirrored() ? Axes{{x * order[0], y * order[1], -order[2]}} : axes);
        }
      }
    } while (std::next_permutation(order.begin(), order.end()));
    return found;
  }();
  return all;
}

Agreement::Agreement(const Recording& recording, Excerpt excerpt, double gpsDelay)
    : excerpt_(std::move(excerpt)), forceJudge_(recording, excerpt_, gpsDelay), fieldJudge_(excerpt_) {
  const Track unturned = trackOf(excerpt_, {0});
  unturnedForce_ = forceJudge_(unturned, {});
  unturnedField_ = fieldJudge_(unturned, {});
}

Agreement::Misfits Agreement::misfits(const GyroReading& gyro) const {
  const Track track = trackOf(excerpt_, gyro);
  Misfits misfits;
  for (const Axes& axes : rotations()) {
    misfits.force.push_back(forceJudge_(track, axes).misfit);
    misfits.field.push_back(fieldJudge_(track, axes).misfit);
  }
  return misfits;
}

// A gyro that reads too little can always explain a part of an acceleration, hence the handicap.
double Agreement::gravityMisfit() const {
  constexpr double handicap = 0.25;  // a second
  return unturnedForce_.misfit - handicap * unturnedForce_.seconds;
}

double Agreement::supportOf(double forceMisfit, double fieldMisfit) const {
  return std::max(0.0, gravityMisfit() - forceMisfit) + std::max(0.0, unturnedField_.misfit - fieldMisfit);
}

double Agreement::support(const Arrangement& arrangement) const {
  const Track track = trackOf(excerpt_, arrangement.gyro);
  return supportOf(forceJudge_(track, arrangement.force).misfit,
                   fieldJudge_(track, arrangement.field).misfit);
}

std::pair<Arrangement, double> Agreement::bestFor(const GyroReading& gyro) const {
  const Misfits all = misfits(gyro);
  const std::size_t force = indexOfLeast(all.force);
  const std::size_t field = indexOfLeast(all.field);
  return {{gyro, rotations()[force], rotations()[field]}, supportOf(all.force[force], all.field[field])};
}

Arrangement Agreement::debiased(Arrangement arrangement) const {
  for (int round = 0; round < 2; ++round) {
    const Track track = trackOf(excerpt_, arrangement.gyro);
    const Explanation force = forceJudge_(track, arrangement.force);
    const Explanation field = fieldJudge_(track, arrangement.field);
    arrangement.gyro.bias +=
        unturnedField_.misfit - field.misfit > std::max(0.0, unturnedForce_.misfit - force.misfit)
            ? field.bias
            : force.bias;
  }
  return arrangement;
}

double Agreement::margin() const {
  constexpr double byChance = 5;
  constexpr double bySecond = 0.05;
  return byChance + bySecond * seconds();
}

Arrangement searchArrangements(const Agreement& rough, const Agreement& full) {
  std::pair<Arrangement, double> best;
  const auto tryScale = [&](double scale) {
    for (const double handedness : {1, -1}) {
      const auto candidate = rough.bestFor({handedness * scale});
      best = candidate.second > best.second ? candidate : best;
    }
  };
  tryScale(1);
  const double fast = fastRateOf(full.excerpt());
  if (best.second < plainSupport * rough.seconds() && fast > 0) {
    for (int i = 0; slowestMotion * std::pow(scaleStep, i) < fastestMotion; ++i) {
      tryScale(slowestMotion * std::pow(scaleStep, i) / fast);
    }
  }
  return withBestScale(full, full.debiased(withBestScale(full, best.first)));
}

void rearrange(Recording& recording, const Arrangement& arrangement) {
  const Matrix3<double> force = matrixOf(arrangement.force);
  const Matrix3<double> field = matrixOf(arrangement.field);
  for (Sample& sample : recording.samples) {
    sample.rate = sample.rate * arrangement.gyro.scale - arrangement.gyro.bias;
    if (sample.force) {
      sample.force = force * *sample.force;
    }
    if (sample.field) {
      sample.field = field * *sample.field;
    }
  }
}

}  // namespace dcm::tools
