// Faults of the magnetic field.
#include "limits.hpp"

namespace dcm::test {
namespace {

/// Degrees. A new heading restarts the velocity that holds the tilt, so adopting a field stirs the tilt a
/// little.
constexpr double adoptionTilt = 1;

/// `field` µT north, east and down are added, as far as the schedule says.
Recording disturbed(Simulation simulation, const Vector& field, const tools::Schedule& presence) {
  simulation.magneticDisturbance = [=](double t) { return field * presence(t); };
  return record(simulation);
}

TEST_CASE("A magnet for 20 s leaves tilt alone and moves heading under 3 degrees", "[magnetic]") {
  std::vector<Named<Motion>> all = handMotions();
  all.push_back({"at rest", motions::resting(askew())});
  for (const auto& [name, motion] : all) {
    const Simulation simulation = nineAxes(motion, 70);
    // All that a filter can do about a magnet is to go without the magnetometer meanwhile.
    const Recording clean = record(simulation);
    for (const auto& [field, approach] : {std::pair{Vector(0, 30, 0), 0.2},
                                          {{-12, 12, 10}, 0.2},
                                          {{0, -10, 0}, 0.5},
                                          {{20, -25, -30}, 3.0},
                                          {{-300, 500, 200}, 1.0}}) {
      const Recording faulty =
          disturbed(simulation, field, {{35, 0}, {35 + approach, 1}, {55, 1}, {55 + approach, 0}});
      const bool strong = norm(field) > 25;
      for (const Run& run :
           runs(plainFilters(), text(name, ", ", field.x, ' ', field.y, ' ', field.z, " uT"), faulty)) {
        const Trace without = run.over(clean.withoutMagnetometer(35, 55 + approach));
        run.checkAtMost("tilt", run.worstAgainst(without, tilt, 35), noEffect);
        run.checkAtMost("heading", run.worstAgainst(without, heading, 35), 3);
        if (strong) {
          run.checkReported(Flag::magneticDisturbance, 35, 55);
        }
      }
    }
  }
}

TEST_CASE("In a field that dips steeply, tilt stays within 1 degree and heading within 6", "[magnetic]") {
  for (const double dip : {80, 85, -85}) {
    Simulation simulation = nineAxes(motions::handheld(), 60);
    simulation.field = Vector(std::cos(dip * degree), 0, std::sin(dip * degree)) * 55.0;
    for (const Run& run : runs(withFullFilters(plainFilters()), text("a dip of ", dip), record(simulation))) {
      run.checkAtMost("tilt", run.worst(tilt, 15), 1);
      run.checkAtMost("heading", run.worst(heading, 15), 6);
    }
  }
}

TEST_CASE("The field of another room is adopted, and tilt is left alone", "[magnetic]") {
  for (const auto& [name, motion] : handMotions()) {
    const Simulation simulation = nineAxes(motion, 220);
    const Recording clean = record(simulation);
    for (const auto& [change, turn] :
         {std::pair{Vector(12, 0, -14), 0.0}, {{-6, 0, -16}, 20.0}, {{10, 0, 15}, -60.0}}) {
      const Vector room = eulerRotation(0, 0, turn * degree) * (simulation.field + change);
      const Recording faulty = disturbed(simulation, room - simulation.field, {{40, 0}, {42, 1}});
      Simulation thereAllAlong = simulation;
      thereAllAlong.field = room;
      const Recording native = record(thereAllAlong);
      for (const Run& run : runs(plainFilters(), text(name, ", north turned by ", turn), faulty)) {
        const Trace without = run.over(clean.withoutMagnetometer(40, 60));
        run.checkReported(Flag::magneticDisturbance, 40, 45);
        run.checkAtMost("tilt at first", run.worstAgainst(without, tilt, 40, 60), noEffect);
        run.checkAtMost("heading at first", run.worstAgainst(without, heading, 40, 60), 3);
        run.checkAtMost("tilt while adopting", run.worstAgainst(without, tilt, 60), adoptionTilt);
        run.checkAtMost("heading once adopted", run.worstAgainst(run.over(native), heading, 210), 3);
        run.checkAtMost("share still flagged", run.share(Flag::magneticDisturbance, 210), 0);
      }
    }
  }
}

TEST_CASE("After a start beside steel the earth's field is adopted, and tilt is left alone", "[magnetic]") {
  for (const auto& [name, motion] : handMotions()) {
    const Simulation simulation = nineAxes(motion, 130);
    const Recording clean = record(simulation);
    for (const auto& [field, until] :
         {std::pair{Vector(5, 25, 15), 3.0}, {{-35, 5, -20}, 10.0}, {{60, -80, 40}, 30.0}}) {
      for (const Run& run : runs(plainFilters(), text(name, ", for ", until, " s"),
                                 disturbed(simulation, field, {{until, 1}, {until + 2, 0}}))) {
        const Trace without = run.over(clean);
        // The two runs differ in heading, so it is their tilt errors that are compared.
        run.checkAtMost("added tilt", run.worst(tilt, 10) - without.worst(tilt, 10), adoptionTilt);
        run.checkAtMost("heading once adopted", run.worstAgainst(without, heading, 120), 3);
        run.checkAtMost("share still flagged", run.share(Flag::magneticDisturbance, 120), 0);
      }
    }
  }
}

}  // namespace
}  // namespace dcm::test
