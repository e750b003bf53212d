// Who may reset the estimate.
#include "rig.hpp"
#include "support/catch.hpp"

using namespace dcm;
using namespace dcm::test;

namespace {

constexpr Rank ranks[] = {Rank::gravity,          Rank::compass, Rank::vehicle,    Rank::speedSensor,
                          Rank::reportedVelocity, Rank::gps,     Rank::instrument, Rank::user};

/// Has the arbiter decide. Returns the turn that it gave the estimate.
Vector3d granted(Rig<double>& rig) {
  const Matrix3d before = dense(rig.loop.attitude);
  const uint8_t epoch = rig.loop.arbiter.epoch();
  const bool jumps = rig.loop.arbiter.decide(rig.loop);
  Vector3d turn = angleOf(dense(rig.loop.attitude) * before.transpose());
  CHECK(jumps == (turn.norm() > 1e-6));
  CHECK(jumps == (rig.loop.arbiter.epoch() != epoch));
  CHECK_FALSE(rig.loop.arbiter.hasRequest());
  return turn;
}

bool isNear(const Vector3d& a, const Vector3d& b) { return (a - b).norm() < 1e-3; }

}  // namespace

TEST_CASE("No source overrules a better one that agrees with the estimate") {
  const Rig<double> start(1, Rank::none);
  for (const Rank asking : ranks) {
    for (const Rank agreeing : ranks) {
      CAPTURE(asking, agreeing);
      const double share = asking >= agreeing ? 1 : 0;
      Rig<double> rig = start;
      rig.loop.now.tilt = agreeing;
      rig.loop.arbiter.requestTilt(asking, {0.3, -0.2});
      CHECK(isNear(granted(rig), share * Vector3d(0.3, -0.2, 0)));
      CHECK(rig.loop.arbiter.knowsHeading() == (asking < agreeing));

      if (asking >= Rank::compass) {
        rig = start;
        rig.loop.now.heading = agreeing;
        rig.loop.arbiter.requestHeading(asking, 1, 0.1);
        CHECK(isNear(granted(rig), share * Vector3d(0, 0, 1)));
        CHECK(rig.loop.arbiter.knowsTrueNorth() ==
              (asking >= agreeing && (asking == Rank::gps || asking == Rank::instrument)));
      }
    }
  }
}

TEST_CASE("Of a period's requests the best is granted, and the tilt before the heading") {
  Rig<double> rig(1, Rank::none);
  auto& arbiter = rig.loop.arbiter;
  arbiter.requestHeading(Rank::compass, 1, 0.1);
  arbiter.requestHeading(Rank::instrument, 2, 0.1);
  arbiter.requestHeading(Rank::gps, 3, 0.1);
  arbiter.requestHeading(Rank::user, NAN, 0.1);
  CHECK(isNear(granted(rig), {0, 0, 2}));

  arbiter.requestHeading(Rank::instrument, 1, 0.1);
  arbiter.requestTilt(Rank::gravity, {0.3, 0});
  CHECK(isNear(granted(rig), {0.3, 0, 0}));

  // That has left no heading, so any source may give one.
  rig.loop.now.heading = Rank::instrument;
  arbiter.requestHeading(Rank::compass, 1, 0.1);
  CHECK(isNear(granted(rig), {0, 0, 1}));
}

TEST_CASE("A doubt leaves the attitude, and widens the tilt unless a better source vouches for it") {
  for (const Rank agreeing : {Rank::none, Rank::instrument}) {
    Rig<double> rig(1);
    const Matrix3d before = dense(rig.loop.attitude);
    rig.setCovariance(1e-6 * identity());
    rig.loop.now.tilt = rig.loop.now.heading = agreeing;
    rig.loop.arbiter.requestDoubt(Rank::gps);
    CHECK_FALSE(rig.loop.arbiter.decide(rig.loop));
    CHECK(dense(rig.loop.attitude) == before);
    CHECK((rig.loop.controller.tiltVariance(rig.loop) > 1e-4) == (agreeing == Rank::none));
    CHECK(rig.loop.arbiter.knowsHeading() == (agreeing == Rank::instrument));
    CHECK(std::sqrt(rig.loop.controller.velocityVariance(rig.loop)) == Approx(state::Velocity::first));
  }
}

TEST_CASE("The output jumps once it has fallen too far behind") {
  Rig<double> rig(1);
  for (const double share : {0.9, 1.1}) {
    rig.loop.lead = {0, share * detail::tuning::longestLead, 0};
    CHECK(rig.loop.arbiter.decide(rig.loop) == (share > 1));
  }
}
