#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <dcm/sensors/units.hpp>

#include "log/units.hpp"

#include "check/steps.hpp"

namespace dcm::tools {
namespace {

using units::degreePerSecond;

constexpr double leastScaleError = 0.08;  // less is within a gyro's tolerance and the error of this estimate
constexpr double absurdRate = 70;         // rad/s
constexpr double believableRate = 20;     // rad/s, for anything but a steady spin

/// A way that the gyro's numbers may be meant.
struct Candidate {
  double unit;   ///< rad/s
  double scale;  ///< on top of the unit
  double doubt;  ///< In margins: how much more support it needs than the unit as given.

  double size() const { return unit * scale; }
};

/// The mistakes that people make, commonest first, and lastly the size that was measured, unless one of
/// them is within `error` of that, as a logarithm.
std::vector<Candidate> candidatesFor(const Candidate& given, double measuredSize, double error) {
  std::vector<Candidate> candidates = {{degreePerSecond, 1, 1}, {1, 1, 1}};
  for (const double factor : {2.0, 0.5, 4.0, 0.25, 8.0, 0.125}) {
    candidates.push_back({given.unit, given.scale * factor, 1.1});
    candidates.push_back({degreePerSecond, factor, 1.3});
  }
  candidates.push_back({given.unit, given.scale * 57.29578, 1.1});  // converted to radians twice
  for (const double counts : {262.4, 131.0, 65.5, 32.8, 16.4}) {    // 16 bits for 125 to 2000 deg/s
    candidates.push_back({degreePerSecond / counts, 1, 1.2});
  }
  for (const double millidegrees : {1.0, 4.375, 8.75, 17.5, 35.0, 70.0}) {
    candidates.push_back({degreePerSecond / 1000, millidegrees, 1.2});
  }
  candidates.push_back({1e-3, 1, 1.55});  // rare, and within 7 % of the last of the counts

  const auto isNear = [&](const Candidate& named) {
    return std::abs(std::log(named.size() / measuredSize)) < error;
  };
  if (std::none_of(candidates.begin(), candidates.end(), isNear)) {
    const double unit = std::abs(std::log10(measuredSize / given.size())) < 1 ? given.unit : degreePerSecond;
    candidates.push_back({unit, std::stod(fmt::format("{:.3g}", measuredSize / unit)), 1.6});
  }
  return candidates;
}

/// Whether the gyro is far noisier at this scale than any real one, in a passage where the accelerometer lies
/// still.
bool isWildAtRest(const Passage& passage, double scale) {
  constexpr double wildStep = 0.015;   // rad/s from one sample to the next; 0.1 deg/s/√Hz
  constexpr double stillShare = 0.02;  // of the force
  std::vector<Vector> forces;
  std::vector<Vector> steps;
  for (std::size_t i = 1; i < passage.size(); ++i) {
    const Vector step = passage[i].rate - passage[i - 1].rate;
    steps.emplace_back(std::abs(step.x), std::abs(step.y), std::abs(step.z));
    if (const auto& force = passage[i].force) {
      forces.push_back(*force);
    }
  }
  const Vector usual = median(forces);
  const auto moved = std::count_if(forces.begin(), forces.end(), [&](const Vector& force) {
    return magnitude(force - usual) > stillShare * magnitude(usual);
  });
  const Vector noise = median(steps) * scale;
  return static_cast<std::size_t>(moved) * 10 < forces.size() &&
         std::min({noise.x, noise.y, noise.z}) > wildStep;
}

/// For logs whose motion does not show the scale: why it cannot be this one, if it cannot.
std::optional<std::string> objectionTo(double scale, const Agreement& agreement) {
  const Excerpt& excerpt = agreement.excerpt();
  if (std::any_of(excerpt.begin(), excerpt.end(),
                  [&](const Passage& passage) { return isWildAtRest(passage, scale); })) {
    return "As read, it is far noisier than any gyro while the accelerometer lies still.";
  }
  // Without GPS, an accelerometer that does not follow may only be in a banked turn.
  const double fast = fastRateOf(excerpt) * scale;
  if (fast < believableRate && !agreement.hasGps()) {
    return {};
  }
  const double least =
      std::min(quantile(agreement.misfits({scale}).force, 0), quantile(agreement.misfits({-scale}).force, 0));
  if (fast > absurdRate ||
      least > agreement.unturnedForceMisfit() + std::max(agreement.margin(), agreement.seconds() / 2)) {
    return fmt::format("As read, it reaches {:.0f} deg/s, and the accelerometer does not follow.",
                       fast / degreePerSecond);
  }
  return {};
}

void reportUnit(const Candidate& chosen, const std::string& evidence, Notebook& notes) {
  const CheckSetup& given = notes.given;
  const std::string unit = unitText(Dimension::rate, chosen.unit);
  const double ratio = given.layout.gyro.unit * given.gyroScale / chosen.size();
  constexpr double widestRangeError = 10;
  if (given.layout.gyro.isUnitStated &&
      (chosen.unit != given.layout.gyro.unit || std::max(ratio, 1 / ratio) > widestRangeError)) {
    notes.add({Severity::fault, Topic::gyroUnit, "The gyro does not fit the unit that the file states.",
               fmt::format("The numbers would fit {}. {} Check the header, and the unit of time.",
                           unitText(Dimension::rate, chosen.size()), evidence)});
    return;
  }
  Finding finding{Severity::fault, Topic::gyroUnit, "", evidence};
  if (chosen.scale == 1 && chosen.unit != given.layout.gyro.unit) {
    finding.title =
        fmt::format("The gyro is in {}, not {}.", unit, unitText(Dimension::rate, given.layout.gyro.unit));
  } else {
    finding.title = ratio > 1 ? fmt::format("The gyro reads {:.3g} times too much.", ratio)
                              : fmt::format("The gyro reads {:.3g} times too little.", 1 / ratio);
    finding.detail +=
        " The usual cause is a chip set to another range than its driver assumes. A clock or a --rate that "
        "is "
        "off by that factor looks the same.";
  }
  if (chosen.unit != given.layout.gyro.unit) {
    finding.options = "--gyro-unit " + unit;
  }
  if (chosen.scale != given.gyroScale) {
    finding.options += fmt::format("{}--gyro-scale {:.7g}", finding.options.empty() ? "" : " ", chosen.scale);
  }
  notes.wanted.layout.gyro.unit = chosen.unit;
  notes.wanted.gyroScale = chosen.scale;
  notes.add(finding);
}

}  // namespace

// At rest, the noise of every MEMS gyro is within a factor of ten of the same figure, and the two units are
// 57 apart. But a hand's slow turns in rad/s are as large as noise in deg/s, and can leave the force as it
// is.
std::optional<double> gyroUnitBySize(const Recording& recording, double given) {
  constexpr double fastestInDegrees = 2500;
  constexpr double noisiest = 0.005;   // rad/s, over 20 ms
  constexpr double quietest = 0.012;   // deg/s
  constexpr double likelyBias = 0.15;  // rad/s
  constexpr double largestBias = 40;   // deg/s
  constexpr double sameForce = 0.005;  // of itself, which no hand keeps to
  const std::vector<Rest> rests = restsOf(recording);
  const auto quietestRest = std::min_element(rests.begin(), rests.end(),
                                             [](const Rest& a, const Rest& b) { return a.noise < b.noise; });
  const Rest rest = rests.empty() ? Rest() : *quietestRest;
  const double noise = rest.noise / given;
  const double bias = magnitude(rest.rate) / given;
  const double fast = fastRateOf({recording.samples}) / given;
  if (fast > believableRate) {
    const bool isCounts = fast > fastestInDegrees || (bias > largestBias && fast < 2 * bias);
    return isCounts ? std::nullopt : std::optional(degreePerSecond);
  }
  if (noise > 0 && noise <= noisiest && bias < likelyBias) {
    return 1;
  }
  const bool liesStill = !rests.empty() &&
                         10 * rests.size() >= 9 * (recording.samples.size() / rest.samples) &&
                         std::all_of(rests.begin(), rests.end(), [&](const Rest& other) {
                           return magnitude(other.force - rest.force) < sameForce * magnitude(rest.force) &&
                                  other.noise < 3 * rest.noise;
                         });
  return liesStill && noise > quietest && noise * degreePerSecond < noisiest ? std::optional(degreePerSecond)
                                                                             : std::nullopt;
}

Arrangement checkGyroUnit(const Agreement& agreement, const Arrangement& best, Notebook& notes) {
  const Candidate given{notes.given.layout.gyro.unit, notes.given.gyroScale, 0};
  const double measured = std::abs(best.gyro.scale) * given.size();
  const auto arrangementFor = [&](double size) {
    Arrangement arrangement = best;
    arrangement.gyro = {best.gyro.scale * size / measured, best.gyro.bias * std::min(1.0, size / measured)};
    return arrangement;
  };
  const auto supportFor = [&](double size) { return agreement.support(arrangementFor(size)); };

  // An accelerometer's offset passes for a part of each tilt, and a gait's accelerations do too. So by itself
  // it bears out a scale without a name only far from the named ones, and where that explains most of its
  // motion.
  constexpr double errorOfForceAlone = 0.25;
  constexpr double clearSupport = 1.5;  // a second
  const double error = agreement.hasField() || agreement.hasGps()                  ? leastScaleError
                       : supportFor(measured) > clearSupport * agreement.seconds() ? errorOfForceAlone
                                                                                   : INFINITY;

  // The unit as given may fit on other axes than the best.
  Candidate chosen = given;
  double most =
      std::max({supportFor(given.size()), agreement.bestFor({1}).second, agreement.bestFor({-1}).second});
  for (const Candidate& candidate : candidatesFor(given, measured, error)) {
    const double support = supportFor(candidate.size()) - candidate.doubt * agreement.margin();
    if (support > most && std::abs(std::log(candidate.size() / given.size())) > leastScaleError) {
      most = support;
      chosen = candidate;
    }
  }

  const double size = chosen.size();
  const double fast = fastRateOf(agreement.excerpt());
  notes.showsGyroScale = size != given.size() || (most > agreement.margin() && fast < absurdRate);
  if (size != given.size()) {
    reportUnit(chosen, "Only at that scale do the other sensors turn as far as the gyro says.", notes);
    return arrangementFor(size);
  }
  if (notes.showsGyroScale) {
    if (supportFor(size) > std::max(supportFor(size * 2), supportFor(size / 2)) + agreement.margin() / 2) {
      notes.confirm("the gyro's unit");
      return arrangementFor(size);
    }
  } else if (const auto objection = objectionTo(1, agreement)) {
    const bool mayBeDegrees = fast < believableRate || notes.gyroUnitBySize == degreePerSecond;
    if (given.size() == 1 && mayBeDegrees && !objectionTo(degreePerSecond, agreement)) {
      reportUnit({degreePerSecond, 1, 0}, *objection + " The motion is too little to confirm the scale.",
                 notes);
      return {{degreePerSecond}, {}, {}};
    }
    notes.add({Severity::fault, Topic::gyroUnit, "The gyro reads far too much.",
               *objection + " To find its unit, record a minute of turning the device about each axis."});
    return {{0}, {}, {}};
  }
  notes.add({Severity::undecided, Topic::gyroUnit, "The motion was too little to tell the gyro's scale.",
             "Turn the device slowly by a quarter turn or more about each axis, without swinging it."});
  return {};
}

}  // namespace dcm::tools
