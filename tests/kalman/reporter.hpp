// A corrector of the user's that passes on whatever it is fed, and a level vehicle to feed it from.
#pragma once

#include <cmath>
#include <dcm/dcm.hpp>

#include "estimator/harness/precision.hpp"

namespace dcm::test {

/// `deviation` is that of one reading.
struct HeadingReport {
  double heading, deviation, span;
};
struct TiltReport {
  double north, east, deviation, span;
};
struct VelocityReport {
  double north, east, deviation, span;
};

/// A camera's word that the body is level.
struct LevelReport {
  double deviation, span;
};
/// The same, with the heading that it had `age` seconds ago.
struct AttitudeReport {
  double heading, deviation, span, age;
};

/// What a corrector sees of the loop.
struct Sight {
  double north, east;  ///< m/s
  double bias[3];
  double headingThen;
};
struct Look {
  double age;
  Sight* sight;
};

template <class T>
struct Reporter {
  template <class Loop>
  void receive(const LevelReport& report, Loop& loop) {
    loop.observeTilt({loop.attitude.east.z, -loop.attitude.north.z}, noiseOf(report),
                     TimeStep<T>(report.span));
  }

  template <class Loop>
  void receive(const AttitudeReport& report, Loop& loop) {
    loop.observeAttitude(
        {Unit<T>(std::cos(report.heading / 2)), Unit<T>(), Unit<T>(), Unit<T>(std::sin(report.heading / 2))},
        noiseOf(report), TimeStep<T>(report.span), TimeStep<T>(report.age));
  }

  template <class Loop, class = std::enable_if_t<Loop::tracksVelocity>>
  void receive(const Look& look, Loop& loop) {
    const auto velocity = loop.estimate(state::Velocity());
    const auto bias = loop.estimate(state::GyroBias());
    const auto nose = loop.attitudeAgo(TimeStep<T>(look.age)).nose();
    *look.sight = {real(velocity.x),
                   real(velocity.y),
                   {real(bias.x), real(bias.y), real(bias.z)},
                   std::atan2(real(nose.y), real(nose.x))};
  }

  template <class Loop>
  void receive(const HeadingReport& report, Loop& loop) {
    const auto nose = loop.attitude.nose();
    const double error = std::remainder(report.heading - std::atan2(real(nose.y), real(nose.x)), 2 * pi);
    loop.observeHeading(Angle<T>(error), noiseOf(report), TimeStep<T>(report.span));
  }

  template <class Loop>
  void receive(const TiltReport& report, Loop& loop) {
    loop.observeTilt({report.north, report.east}, noiseOf(report), TimeStep<T>(report.span));
  }

  template <class Loop>
  void receive(const VelocityReport& report, Loop& loop) {
    loop.observeVelocity({report.north, report.east}, noiseOf(report), TimeStep<T>(report.span));
  }

  template <class Report>
  static Noise<T> noiseOf(const Report& report) {
    return Noise<T>(report.deviation * std::sqrt(std::abs(report.span)));
  }
};

constexpr double gravity = 9.80665;

/// The angle between the estimate's vertical and a level body's.
template <class AnyFilter>
double tiltOf(const AnyFilter& filter) {
  const auto down = filter.gravity();
  return std::atan2(std::hypot(real(down.x), real(down.y)), real(down.z));
}

template <class AnyFilter>
double headingError(const AnyFilter& filter, double heading) {
  return std::abs(std::remainder(real(filter.heading()) - heading, 2 * pi));
}

/// Level, and at a steady velocity.
template <class AnyFilter>
void coast(AnyFilter& filter, double seconds, double dt = 0.02) {
  for (long i = std::lround(seconds / dt); i > 0; --i) {
    filter.update({0, 0, 0}, {0, 0, -gravity}, TimeStep<typename AnyFilter::Scalar>(dt));
  }
}

}  // namespace dcm::test
