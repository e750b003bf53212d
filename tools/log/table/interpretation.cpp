#include "log/table/interpretation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "log/table/timeline.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t mostRivals = 8;

/// The channels of one quantity alone, so that a flaw in another column does not count against it.
Channels only(Quantity quantity, const Channels& channels) {
  Channels alone;
  alone[quantity] = channels[quantity];
  if (quantity == Quantity::time) {
    alone[Quantity::nanoseconds] = channels[Quantity::nanoseconds];
  }
  return alone;
}

/// Whether a clock gives most rows a stamp of their own. A count of samples is a clock if their rate is
/// stated.
bool advances(const Preview& preview, const Channels& clock) {
  const std::vector<double> stamps = stampsOf(preview.records(clock, linesToJudgeTimeBy));
  if (isCounter(clock[Quantity::time].stem) && !(preview.statedRate() && typicalStep(stamps) == 1.0)) {
    return false;
  }
  const std::size_t forward =
      countSteps(stamps).forward + (!stamps.empty() && std::isfinite(stamps[0]) ? 1 : 0);
  return forward > 0 && 4 * forward >= 3 * stamps.size();
}

/// A letter such as "t" may as well be a temperature, which stands still or wanders.
bool onlySeemsAClock(const Preview& preview, const Channel& time) {
  constexpr std::size_t leastStamps = 8;
  if (time.stem.empty() || time.stem.size() > 2 || findUnit(Dimension::time, time.statedUnit)) {
    return false;
  }
  const std::vector<double> stamps = preview.stampsIn(time.columns[0]);
  const auto [forward, backward] = countSteps(stamps);
  return stamps.size() >= leastStamps && (leastStamps * forward < stamps.size() || 4 * backward >= forward);
}

/// Keeps the columns of gravity only where the accelerometer lacks it.
void settleGravity(const Preview& preview, Channels& channels) {
  Channel& force = channels[Quantity::accelerometer];
  Channel& gravity = channels[Quantity::gravity];
  if (!gravity.isPresent() || !force.isPresent() ||
      (gravity.isLoose && preview.gravityAgainstForce(channels).isInForce)) {
    gravity = {};
  } else if (force.statedUnit.empty()) {
    force.statedUnit = gravity.statedUnit;
  }
}

/// An iPhone's calibrated field is zero until it has been calibrated, which may be never.
bool hasField(const Preview& preview, const Channels& field) {
  const std::vector<Record> records = preview.records(field, linesToJudgeSensorsBy);
  return std::any_of(records.begin(), records.end(), [](const Record& record) {
    return record.row.magnetometer.value_or(Triple{}) != Triple{};
  });
}

/// The ways to read one quantity, the likeliest first.
std::vector<Channels> rivalsFor(Quantity quantity, const Channels& chosen, const Titles& titles,
                                Meanings meanings, const ReadOptions& options) {
  std::vector<Channels> rivals;
  try {
    for (Channels next = chosen; next[quantity].isPresent() && rivals.size() < mostRivals;
         next = chooseColumns(titles, meanings, options)) {
      rivals.push_back(only(quantity, next));
      for (const std::size_t column : next[quantity].columns) {
        meanings[column].reset();
      }
    }
  } catch (const std::invalid_argument&) {
    return rivals;  // What is left is incomplete or ambiguous.
  }
  return rivals;
}

/// Where the likeliest columns for the time or the field hold nothing of use, takes the next that do.
Channels chooseByContent(const Preview& preview, const Meanings& meanings, const ReadOptions& options) {
  const Titles& titles = preview.header().titles;
  Channels channels = chooseColumns(titles, meanings, options);
  for (const Quantity quantity : {Quantity::time, Quantity::magnetometer}) {
    const bool isTime = quantity == Quantity::time;
    const bool isUsersChoice = channels[quantity].stem.empty() && !channels[quantity].isLoose;
    const bool canDoWithout = isTime && (channels[quantity].isLoose || preview.statedRate() ||
                                         onlySeemsAClock(preview, channels[quantity]));
    const std::vector<Channels> rivals = rivalsFor(quantity, channels, titles, meanings, options);
    if (isUsersChoice || (rivals.size() < 2 && !canDoWithout)) {
      continue;
    }
    const auto useful = std::find_if(rivals.begin(), rivals.end(), [&](const Channels& rival) {
      return isTime ? advances(preview, rival) : hasField(preview, rival);
    });
    if (useful != rivals.end() || canDoWithout) {
      const Channels taken = useful != rivals.end() ? *useful : Channels();
      channels[quantity] = taken[quantity];
      if (isTime) {
        channels[Quantity::nanoseconds] = taken[Quantity::nanoseconds];
      }
    }
  }
  return channels;
}

bool turnsAxes(const ReadOptions& options) { return options.axes || options.gyro.axes; }

Interpretation interpretOrThrow(const Preview& preview, const ReadOptions& options,
                                const std::optional<FilePart>& part) {
  const Quantity needed = part ? part->sensor : Quantity::gyro;
  const Header& header = preview.header();
  Meanings meanings = meaningsOf(header.titles, options, part ? std::optional(needed) : std::nullopt);
  const std::string device = keepOneDevice(meanings, header.titles, header.above, options);
  Channels channels = chooseByContent(preview, meanings, options);
  settleGravity(preview, channels);
  if ((part || options.needsGyro) && !channels[needed].isPresent()) {
    throw std::invalid_argument(
        fmt::format("no columns are the {}'s: name them with --columns {}=TITLE,... (or, if each sensor has "
                    "a file of its own, "
                    "give their folder)",
                    factsOf(needed).name, factsOf(needed).titles[0]));
  }
  Format format = part && part->format ? *part->format : recogniseFormat(preview, channels, part.has_value());

  // A quaternion that is not named as the reference is one only where its frames are known.
  if (!channels[Quantity::reference].isLoose || turnsAxes(options)) {
    format.earth.reset();
  }
  if (channels[Quantity::reference].isLoose && !format.earth) {
    channels[Quantity::reference] = {};
  }

  applyUnitsAndAxes(channels, format, options);
  if (needed == Quantity::gyro && options.needsGyro && preview.showsNoGyro(channels)) {
    throw std::invalid_argument(emptyGyro);
  }
  return {channels, format, device};
}

}  // namespace

Interpretation interpret(const Preview& preview, const ReadOptions& options,
                         const std::optional<FilePart>& part) {
  try {
    return interpretOrThrow(preview, options, part);
  } catch (const std::invalid_argument& error) {
    preview.fail(preview.header().line, error.what());
  }
}

}  // namespace dcm::tools
