#include "log/table/interpretation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "log/text.hpp"

namespace dcm::tools {
namespace {

void requireFineClock(const Preview& preview, const std::vector<Record>& records) {
  std::vector<double> stamps = stampsOf(records);
  const auto distinct = static_cast<std::size_t>(std::unique(stamps.begin(), stamps.end()) - stamps.begin());
  if (distinct < stamps.size() * 3 / 4) {
    const double span = stamps[distinct - 1] - stamps.front();
    preview.fail(records.front().row.line,
                 "many rows share one time stamp, so the clock is too coarse to time them: give --rate HZ" +
                     (distinct > 4 && span > 0
                          ? fmt::format(" (about {:.3g})", static_cast<double>(records.size() - 1) / span)
                          : ""));
  }
}

/// What to say of a table without a time. A count of the rows is no clock.
std::string adviceOnTime(const Preview& preview, const Channels& channels) {
  constexpr std::size_t mostColumns = 64;
  constexpr std::size_t leastStamps = 8;
  const Header& header = preview.header();
  if (!header.sentence.empty()) {
    return "VectorNav's sentences have no time: give --rate HZ, which is 40 as it leaves the factory";
  }
  if (header.isLabelled()) {
    return "the lines have no time: give --rate HZ, the number of samples that are printed in a second";
  }
  for (std::size_t column = 0; column < std::min(header.titles.size(), mostColumns); ++column) {
    const std::vector<double> stamps = preview.stampsIn(column);
    const bool advances = 10 * (countSteps(stamps).forward + 1) >= 9 * stamps.size();  // but for a restart
    if (const std::optional<double> step = typicalStep(stamps);
        stamps.size() >= leastStamps && advances && step != 1.0 && !channels.uses(column)) {
      return fmt::format(
          "no column is named as the time, but {0} advances by about {1:.3g} a row: if that is the time, "
          "give --columns time={0}; else give --rate HZ",
          inQuotes(header.titles[column]), *step);
    }
  }
  return "no column is the time: give --rate HZ, or name it with --columns time=TITLE";
}

TimeBase inferred(const Preview& preview, const std::vector<Record>& records, Channel& time) {
  const std::vector<double> stamps = stampsOf(records);
  const std::optional<double> step = typicalStep(stamps);
  const std::optional<double> ofUnixTime = step ? unitOfUnixTime(stamps.front(), *step) : std::nullopt;
  try {
    time.unit = ofUnixTime ? *ofUnixTime : unitOfStep(step);
  } catch (const std::invalid_argument& error) {
    preview.fail(records.front().row.line, error.what());
  }
  time.unitBy = StatedBy::data;
  return {unitText(Dimension::time, time.unit) +
              (ofUnixTime ? " (judged as Unix time; --time-unit)" : " (judged by the steps; --time-unit)"),
          ofUnixTime.has_value(), Timeline(time.unit)};
}

}  // namespace

TimeBase settleTime(const Preview& preview, Interpretation& meaning, const ReadOptions& options,
                    const std::optional<Moment>& origin) {
  Channel& time = meaning.channels[Quantity::time];
  if (options.rate) {
    return {fmt::format("evenly spaced at {:g} Hz", *options.rate), true, Timeline(), options.rate};
  }
  const std::optional<double> statedRate = preview.statedRate();
  if (!time.isPresent() && !preview.header().hasTimePrefix) {
    if (!statedRate) {
      preview.fail(preview.header().line, adviceOnTime(preview, meaning.channels));
    }
    time.unitBy = StatedBy::file;
    return {fmt::format("evenly spaced at the {:g} Hz that the file states", *statedRate), true, Timeline(),
            statedRate};
  }

  // With a known unit one line is enough, so that rows from a pipe are not kept waiting.
  std::vector<Record> ahead = preview.records(meaning.channels, 1);
  const bool isKnown =
      !ahead.empty() && !ahead.front().moment && time.isPresent() && time.unitBy != StatedBy::nobody;
  ahead = isKnown ? ahead : preview.records(meaning.channels, linesToJudgeTimeBy);

  if (isCounter(time.stem) && statedRate && !ahead.empty()) {
    time.unit = 1 / *statedRate;
    time.unitBy = StatedBy::file;
    const auto first = std::find_if(ahead.begin(), ahead.end(),
                                    [](const Record& record) { return std::isfinite(record.row.time); });
    return {fmt::format("counts at the {:g} Hz that the file states", *statedRate), true,
            Timeline::ofCounter(*statedRate, first == ahead.end() ? 0 : first->row.time)};
  }
  if (!time.isPresent() || (!ahead.empty() && ahead.back().moment)) {
    requireFineClock(preview, ahead);
    time.unit = 1;
    time.unitBy = StatedBy::file;
    return {time.isPresent()
                ? "s since the first row"
                : "when the computer got each line; --rate HZ or a column from micros() is steadier",
            true, Timeline(1, origin || ahead.empty() ? origin : ahead.front().moment)};
  }
  if (time.unitBy == StatedBy::nobody && ahead.size() > 1) {
    return inferred(preview, ahead, time);
  }
  // People write the project's own header over whatever their clock counts.
  const bool isCertain =
      time.unitBy == StatedBy::file ||
      (time.unitBy == StatedBy::format && meaning.format.name != std::string_view(ownFormat));
  return {unitText(Dimension::time, time.unit), isCertain, Timeline(time.unit)};
}

}  // namespace dcm::tools
