#include <fmt/format.h>

#include <algorithm>
#include <dcm/sensors/units.hpp>
#include <limits>

#include "check/steps.hpp"

namespace dcm::tools {
namespace {

struct SpeedUnit {
  const char* name;
  double size;  ///< m/s
};

constexpr SpeedUnit speedUnits[] = {
    {"kn", units::knot}, {"km/h", units::kilometrePerHour}, {"cm/s", 0.01}, {"mm/s", 0.001}};

std::vector<Fix> scaled(std::vector<Fix> fixes, double factor) {
  for (Fix& fix : fixes) {
    fix.velocity = fix.velocity * factor;
  }
  return fixes;
}

}  // namespace

bool checkGpsUnit(Recording& recording, const Agreement& agreement, const GyroReading& gyro, double gpsDelay,
                  Notebook& notes) {
  if (!agreement.hasGps() || notes.given.layout.isGpsUnitStated) {
    return false;
  }
  const Track track = trackOf(agreement.excerpt(), gyro);
  const auto misfitFor = [&](double size) {
    const ForceJudge judge({{}, scaled(recording.fixes, size)}, agreement.excerpt(), gpsDelay);
    double least = std::numeric_limits<double>::infinity();
    for (const Axes& axes : rotations()) {
      least = std::min(least, judge(track, axes).misfit);
    }
    return least;
  };

  // A unit has to beat no velocity at all as well: a small one merely hides a receiver's noise.
  double least = std::min(misfitFor(1), misfitFor(0)) - agreement.margin();
  const SpeedUnit* found = nullptr;
  for (const SpeedUnit& unit : speedUnits) {
    if (const double misfit = misfitFor(unit.size); misfit < least) {
      least = misfit;
      found = &unit;
    }
  }
  if (found == nullptr) {
    return false;
  }
  recording.fixes = scaled(recording.fixes, found->size);
  notes.add(
      {Severity::fault, Topic::gpsVelocity,
       fmt::format("The GPS velocity seems to be in {}, not m/s.", found->name),
       fmt::format(
           "Only so do its accelerations match the accelerometer's. Multiply it by {:.4g} for the filter, "
           "or give the unit in the log's header, as in \"gps_vn ({})\".",
           found->size, found->name)});
  return true;
}

void checkGpsAxes(const Arrangement& arrangement, Polarity& polarity, Notebook& notes) {
  const bool looksRight = arrangement.gyro.scale > 0 && arrangement.force == Axes() && polarity.down.z > 0.7;
  if (!looksRight || polarity.forceIsRight.value_or(true)) {
    return;
  }
  polarity.forceIsRight.reset();
  polarity.fieldIsRight.reset();
  notes.add({Severity::fault, Topic::gpsVelocity, "The GPS velocity is not north, east and down.",
             "It turns left where the other sensors turn right, as it does when east comes first. Put it in "
             "that order, "
             "with down positive. If it is so already, the device starts upside down and its accelerometer "
             "is reversed."});
}

}  // namespace dcm::tools
