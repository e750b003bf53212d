// The force, summed in the frame that the gyro holds still, is a velocity. Less a parabola, which takes out
// gravity and the gyro's drift, it has the shape of the GPS velocity, only turned and earlier.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <dcm/dcm.hpp>
#include <numeric>

#include "check/solver.hpp"

#include "check/steps.hpp"

namespace dcm::tools {
namespace {

constexpr double delayStep = 0.01;    // s
constexpr int longestDelay = 150;     // steps, as the filter takes it
constexpr double clearLead = 3;       // in log likelihood
constexpr double widestDoubt = 0.25;  // s
constexpr double harmless = 0.035;    // s
constexpr std::size_t fewestFixes = 8;
constexpr double worstMismatch = 0.6;  // of shapes whose squares sum to 1; a passage with more shows nothing

using Series = std::vector<double>;

/// An orthonormal basis of the parabolas over these times.
std::vector<Series> parabolasOver(const Series& times) {
  std::vector<Series> basis;
  for (int power = 0; power < 3; ++power) {
    Series next;
    for (const double time : times) {
      next.push_back(std::pow(time - times.front(), power));
    }
    for (const Series& earlier : basis) {
      const double part = std::inner_product(next.begin(), next.end(), earlier.begin(), 0.0);
      std::transform(next.begin(), next.end(), earlier.begin(), next.begin(),
                     [&](double own, double other) { return own - part * other; });
    }
    const double length = std::sqrt(std::inner_product(next.begin(), next.end(), next.begin(), 0.0));
    for (double& value : next) {
      value = length > 0 ? value / length : 0;
    }
    basis.push_back(next);
  }
  return basis;
}

/// Without the parabola that fits best, and scaled so that the squares sum to 1.
std::vector<Vector> shapeOf(std::vector<Vector> velocities, const std::vector<Series>& parabolas) {
  for (const Series& parabola : parabolas) {
    const Vector part = std::inner_product(velocities.begin(), velocities.end(), parabola.begin(), Vector());
    std::transform(velocities.begin(), velocities.end(), parabola.begin(), velocities.begin(),
                   [&](const Vector& velocity, double weight) { return velocity - part * weight; });
  }
  double squares = 0;
  for (const Vector& velocity : velocities) {
    squares += dot(velocity, velocity);
  }
  for (Vector& velocity : velocities) {
    velocity = velocity * (squares > 0 ? 1 / std::sqrt(squares) : 0);
  }
  return velocities;
}

/// The summed force at the end of each step.
std::vector<Fix> inertialVelocities(const std::vector<Step>& steps) {
  std::vector<Fix> velocities;
  Vector force;
  Vector sum;
  for (const Step& step : steps) {
    force = step.sample->force.value_or(force);
    sum += step.attitude * force * step.sample->span;
    velocities.push_back({step.sample->time, sum});
  }
  return velocities;
}

/// The negative log likelihood of each delay by one passage; none if it shows nothing.
Series misfitsOf(const std::vector<Step>& steps, const std::vector<Fix>& fixes) {
  const std::vector<Fix> inertial = inertialVelocities(steps);
  Series times;
  std::vector<Vector> velocities;
  for (const Fix& fix : fixes) {
    if (fix.time > inertial.front().time + longestDelay * delayStep && fix.time < inertial.back().time) {
      times.push_back(fix.time);
      velocities.push_back(fix.velocity);
    }
  }
  if (times.size() < fewestFixes) {
    return {};
  }
  const std::vector<Series> parabolas = parabolasOver(times);
  const std::vector<Vector> byGps = shapeOf(velocities, parabolas);

  Series misfits;
  for (int delay = 0; delay <= longestDelay; ++delay) {
    std::transform(times.begin(), times.end(), velocities.begin(), [&](double time) {
      return velocityAt(inertial, time - delay * delayStep).value_or(Vector());
    });
    const Match found = match(shapeOf(velocities, parabolas), byGps);
    misfits.push_back(std::min(found.rotationError, found.reflectionError));
  }
  if (quantile(misfits, 0) > worstMismatch) {
    return {};
  }
  // A receiver smooths, so its errors count as one a second on each of two axes, however many fixes come.
  for (double& misfit : misfits) {
    misfit = (times.back() - times.front()) * std::log(misfit + 1e-6);
  }
  return misfits;
}

struct Delay {
  double seconds;
  double doubt;  ///< s: delays this far from it fit nearly as well
};

Delay delayOf(const Recording& recording, const Excerpt& excerpt) {
  Series total(longestDelay + 1);
  for (const auto& steps : trackOf(excerpt, {})) {
    const Series misfits = misfitsOf(steps, recording.fixes);
    std::transform(misfits.begin(), misfits.end(), total.begin(), total.begin(), std::plus<>());
  }
  const auto best = static_cast<int>(std::min_element(total.begin(), total.end()) - total.begin());
  int doubt = 0;
  for (int delay = 0; delay <= longestDelay; ++delay) {
    if (total[delay] < total[best] + clearLead) {
      doubt = std::max(doubt, std::abs(delay - best));
    }
  }
  return {best * delayStep, doubt * delayStep};
}

}  // namespace

double assumedGpsDelay(const CheckSetup& setup) {
  return setup.gpsDelay.value_or(Filter<double, GpsVelocity>::Settings().gpsDelay);
}

double assumedGyroRange(const CheckSetup& setup) {
  return setup.gyroRange.value_or(Filter<double, GpsVelocity>::Settings().gyroRange);
}

double checkGpsDelay(const Recording& recording, const Excerpt& excerpt, Notebook& notes) {
  const double assumed = assumedGpsDelay(notes.given);
  if (recording.fixes.empty()) {
    return assumed;
  }
  const Delay delay = delayOf(recording, excerpt);
  if (delay.doubt > widestDoubt) {
    notes.add({Severity::undecided, Topic::gpsDelay, "The motion was too little to tell the GPS delay.",
               "It shows when the vehicle speeds up, brakes and turns, with a fix at least once a second."});
    return assumed;
  }
  const std::string measured =
      fmt::format("{:.2f} s, give or take {:.2f}", delay.seconds, std::max(delay.doubt, 2 * delayStep));
  if (std::abs(delay.seconds - assumed) <= std::max(delay.doubt, harmless)) {
    notes.confirm("the GPS delay, measured as " + measured);
  } else {
    notes.wanted.gpsDelay = delay.seconds;
    notes.add({Severity::remark, Topic::gpsDelay, fmt::format("GPS comes {:.2f} s late.", delay.seconds),
               fmt::format(
                   "The delay is {}. The filter takes it for {:.2f} s, which costs accuracy in sharp turns.",
                   measured, assumed),
               fmt::format("--gps-delay {:.2f}", delay.seconds)});
  }
  return delay.seconds;
}

}  // namespace dcm::tools
