#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <dcm/sensors/units.hpp>
#include <limits>

#include "log/sensors.hpp"

#include "check/steps.hpp"

namespace dcm::tools {
namespace {

// How unlikely each thing is, as a negative logarithm. Neither a southern dip nor an upside-down start
// outweighs a fault by itself. Together they do: that is what a reversed accelerometer looks like.
constexpr double wrongSensor = 3;
constexpr double southernDip = 2.5;
constexpr double upsideDownStart = 2.9;
constexpr double contradiction = 100;
constexpr double clearDip = 15 * units::degree;

/// One account of what is wrong that makes the sensors agree.
struct Account {
  Axes body;  ///< From the gyro's axes, once they are right-handed
  bool forceReversed = false;
  bool fieldReversed = false;
  std::array<Axes, sensorCount> changes;

  std::size_t unchanged() const {
    return static_cast<std::size_t>(std::count(changes.begin(), changes.end(), Axes()));
  }
  Axes forceToBody() const { return forceReversed ? reversed(body) : body; }
  Axes fieldToBody() const { return fieldReversed ? reversed(body) : body; }
  Vector down(const Polarity& polarity) const { return matrixOf(forceToBody()) * polarity.down; }
  double dip(const Polarity& polarity) const {
    return polarity.dip.value_or(0) * (forceReversed == fieldReversed ? 1 : -1);
  }
};

double unlikelihood(const Account& account, const Polarity& polarity, Hemisphere hemisphere) {
  double sum = upsideDownStart * (1 - account.down(polarity).z) / 2;
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    // Between equals, the gyro's axes are kept rather than the accelerometer's, and a rotation is preferred.
    const Axes& change = account.changes[sensor];
    sum += change == Axes()
               ? 0
               : wrongSensor - 0.02 * static_cast<double>(sensor) + (change.isMirrored() ? 0.05 : 0);
  }
  sum += polarity.forceIsRight == account.forceReversed ? contradiction : 0;
  sum += polarity.fieldIsRight == account.fieldReversed ? contradiction : 0;

  const double dip = account.dip(polarity) * (hemisphere == Hemisphere::south ? -1 : 1);
  if (hemisphere != Hemisphere::unknown) {
    return sum + (dip < -clearDip ? contradiction / 2 : 0);
  }
  return sum + southernDip * std::clamp(-dip / clearDip, 0.0, 1.0);
}

Account likeliestAccount(const Agreement& agreement, const Arrangement& found, const Polarity& polarity,
                         Hemisphere hemisphere) {
  Account likeliest;
  double least = std::numeric_limits<double>::infinity();
  for (const Axes& body : rotations()) {
    for (const int signs : {0, 1, 2, 3}) {
      Account account{body, signs % 2 == 1, signs >= 2, {}};
      account.changes = {found.gyro.scale < 0 ? reversed(body) : body,
                         agreement.hasForce() ? found.force.then(account.forceToBody()) : Axes(),
                         agreement.hasField() ? found.field.then(account.fieldToBody()) : Axes()};
      if (const double value = unlikelihood(account, polarity, hemisphere); value < least) {
        least = value;
        likeliest = account;
      }
    }
  }
  return likeliest;
}

/// As in "x and y are swapped, and z is reversed".
std::string inWords(const Axes& change) {
  std::string moved;
  std::string turnedRound;
  for (std::size_t i = 0; i < 3; ++i) {
    const int source = change.source[i];
    moved += static_cast<std::size_t>(std::abs(source)) == i + 1 ? "" : std::string(1, "xyz"[i]);
    turnedRound += source > 0 ? "" : std::string(1, "xyz"[-source - 1]);
  }
  std::sort(turnedRound.begin(), turnedRound.end());
  const std::string swap = moved.size() == 2   ? fmt::format("{} and {} are swapped", moved[0], moved[1])
                           : moved.size() == 3 ? "all three are out of order"
                                               : "";
  const std::string signs = turnedRound.size() == 1 ? turnedRound + " is reversed"
                            : turnedRound.size() == 2
                                ? fmt::format("{} and {} are reversed", turnedRound[0], turnedRound[1])
                            : turnedRound.size() == 3 ? "all three are reversed"
                                                      : "";
  return swap.empty() || signs.empty() ? swap + signs : swap + ", and " + signs;
}

/// What the sign of the accelerometer or the magnetometer rests on.
std::string groundsForSign(std::size_t sensor, const Polarity& polarity, Hemisphere hemisphere) {
  if (sensor == accelerometerIndex ? polarity.forceIsRight : polarity.fieldIsRight) {
    return "GPS confirms its sign.";
  }
  if (!polarity.dip) {
    return sensor == accelerometerIndex
               ? "Its sign assumes that the device starts the right way up."
               : "Its sign is a guess: if the heading is half a turn off, reverse it.";
  }
  return hemisphere != Hemisphere::unknown
             ? "Its sign follows from the dip of the field."
             : "Its sign assumes a field that dips down, as it does north of the magnetic equator. For a log "
               "from the south, check again with --hemisphere south.";
}

void reportChanges(const Account& account, const Polarity& polarity, bool hasMajority, Notebook& notes) {
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    const Axes& change = account.changes[sensor];
    if (change == Axes()) {
      continue;
    }
    const char* const name = sensorColumns[sensor].name;
    Axes& axes = ofSensor(notes.wanted.layout, sensor).axes;
    axes = axes.then(change);
    Finding finding{Severity::fault, Topic::axes,
                    fmt::format("The {}'s axes differ: {}.", name, inWords(change)),
                    "Only so does it turn together with the other sensors.",
                    fmt::format("--{}-axes {}", sensorColumns[sensor].option, toText(axes))};
    if (change == reversed({}) && sensor != gyroIndex) {
      finding.topic = Topic::polarity;
      finding.title = fmt::format("The {} is reversed.", name);
      finding.detail =
          sensor == accelerometerIndex
              ? "It gives gravity, where the filter takes specific force, which points up at rest."
              : "It points south.";
    } else if (!hasMajority && change != reversed({})) {
      finding.detail +=
          " No two sensors agree as they are, so make sure that those kept are on the body's axes.";
    }
    if (sensor != gyroIndex) {
      finding.detail += " " + groundsForSign(sensor, polarity, notes.given.hemisphere);
    }
    notes.add(finding);
  }
}

/// The options for the sensors as they are wanted so far, turned further by `turn`.
std::string optionsTurning(const Axes& turn, std::initializer_list<std::size_t> sensors,
                           const Notebook& notes) {
  const LogLayout& all = notes.wanted.layout;
  if (sensors.size() == sensorCount && all.gyro.axes == Axes() && all.accelerometer.axes == Axes() &&
      all.magnetometer.axes == Axes()) {
    return "--axes " + toText(turn);
  }
  std::string options;
  for (const std::size_t sensor : sensors) {
    if (const SensorLayout& layout = ofSensor(notes.wanted.layout, sensor); layout.present) {
      options += fmt::format("{}--{}-axes {}", options.empty() ? "" : " ", sensorColumns[sensor].option,
                             toText(layout.axes.then(turn)));
    }
  }
  return options;
}

void reportDoubtfulSigns(const Account& account, const Polarity& polarity, Notebook& notes) {
  const bool hemisphereIsKnown = notes.given.hemisphere != Hemisphere::unknown;
  const bool dipsUp = account.dip(polarity) < -clearDip;
  if (account.down(polarity).z < -0.7) {
    Finding finding{
        Severity::remark, Topic::polarity, "The device starts upside down.",
        fmt::format(
            "If it lay level, its z axis points up, where dcm replay takes z down. With x "
            "forward, check again with {}, and use the options that come of that. In C++, dcm::Frame::enu "
            "takes such axes as they are.",
            optionsTurning({{1, -2, -3}}, {gyroIndex, accelerometerIndex, magnetometerIndex}, notes))};
    if (!polarity.forceIsRight && std::abs(account.dip(polarity)) < clearDip) {
      finding.severity = Severity::undecided;
      finding.detail +=
          fmt::format(" If z does point down, the accelerometer is reversed: check with {} instead.",
                      optionsTurning(reversed({}), {accelerometerIndex}, notes));
    }
    notes.add(finding);
  }
  if (dipsUp && !polarity.fieldIsRight && !hemisphereIsKnown) {
    notes.add({Severity::undecided, Topic::polarity, "The field points upward.",
               "So it should, south of the magnetic equator. North of it the magnetometer or the "
               "accelerometer is reversed: check again with --hemisphere north."});
  }
}

void reportCertainty(const Agreement& agreement, const Alignment& alignment, const Account& account,
                     Notebook& notes) {
  const bool force = agreement.hasForce() && !(alignment.forceIsCertain && alignment.handednessIsCertain);
  const bool field = agreement.hasField() && !(alignment.fieldIsCertain && alignment.handednessIsCertain);
  if (force && !field && alignment.forceFollowsTheBody) {
    notes.add(
        {Severity::undecided, Topic::axes,
         "The motion does not show whether the accelerometer is on the gyro's axes.",
         "On no axes does the force stay still as gravity would. So it is in flight, where it follows the "
         "body, or with too little turning. Turn the device slowly by hand, by a quarter turn or more about "
         "each axis."});
  } else if (force || field) {
    notes.add({Severity::undecided, Topic::axes,
               fmt::format("The motion was too little to tell whether the {} on the gyro's axes.",
                           force && field ? "other sensors are"
                           : force        ? "accelerometer is"
                                          : "magnetometer is"),
               "Turn the device slowly by a quarter turn or more about each axis, without swinging it."});
  } else if (account.unchanged() == sensorCount) {
    notes.confirm("the sensors' axes agree");
  }
}

}  // namespace

void checkStartingAttitude(const Polarity& polarity, Notebook& notes) {
  reportDoubtfulSigns({}, polarity, notes);
}

Axes checkAxes(const Agreement& agreement, const Alignment& alignment, const Polarity& polarity,
               Notebook& notes) {
  const Account account =
      likeliestAccount(agreement, alignment.arrangement, polarity, notes.given.hemisphere);
  const auto kept = account.unchanged() - (agreement.hasForce() && agreement.hasField() ? 0 : 1);
  reportChanges(account, polarity, kept >= 2, notes);
  reportCertainty(agreement, alignment, account, notes);
  reportDoubtfulSigns(account, polarity, notes);
  return account.fieldToBody();
}

}  // namespace dcm::tools
