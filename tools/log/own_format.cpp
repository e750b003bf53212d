#include "log/own_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "log/number.hpp"
#include "log/quantities.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::string_view settingMark = "# dcm ";

/// Calls `visit` with each quantity after the time that a log has, and its member of Row.
template <class Visit>
void forEachQuantity(const LogLayout& layout, Visit visit) {
  const auto offer = [&visit](bool isPresent, Quantity quantity, auto member) {
    if (isPresent) {
      visit(factsOf(quantity), member);
    }
  };
  offer(layout.gyro.present, Quantity::gyro, &Row::gyro);
  offer(layout.accelerometer.present, Quantity::accelerometer, &Row::accelerometer);
  offer(layout.magnetometer.present, Quantity::magnetometer, &Row::magnetometer);
  offer(layout.hasGps, Quantity::gps, &Row::gpsVelocity);
  offer(layout.hasAirspeed, Quantity::airspeed, &Row::airspeed);
  offer(layout.hasWheelSpeed, Quantity::wheelSpeed, &Row::wheelSpeed);
  offer(layout.hasHeading, Quantity::heading, &Row::heading);
  offer(layout.hasReference, Quantity::reference, &Row::reference);
}

void addCells(double value, std::string& line) {
  fmt::format_to(std::back_inserter(line), ",{}", value + 0.0);
}

template <std::size_t Width>
void addCells(const std::array<double, Width>& values, std::string& line) {
  for (const double value : values) {
    addCells(value, line);
  }
}

/// Returns whether the value is allowed.
bool takeSetting(const std::string& key, const std::string& value, LogLayout& layout) {
  const auto takeNumber = [&value](std::optional<double>& setting, double low, double high) {
    setting = parseNumber(value);
    return setting && *setting >= low && *setting <= high;
  };
  LoggedSettings& settings = layout.settings;
  if (key == "vehicle") {
    settings.vehicle = value;
    return value == "free" || value == "copter" || value == "plane" || value == "car";
  }
  if (key == "reference") {
    constexpr std::size_t longestName = 60;
    layout.referenceName = printable(value.substr(0, longestName));
  }
  return key == "declination" ? takeNumber(settings.declination, -180, 180)
                              : key != "gps_delay" || takeNumber(settings.gpsDelay, 0, 1.5);
}

}  // namespace

std::string OwnFormatWriter::header() const {
  std::map<std::string, std::string> statements = layout_.statements;
  const auto state = [&statements](const char* key, const auto& value) {
    statements[key] = fmt::format("{}", value);
  };
  const LoggedSettings& settings = layout_.settings;
  if (!settings.vehicle.empty()) {
    state("vehicle", settings.vehicle);
  }
  if (settings.declination) {
    state("declination", *settings.declination);
  }
  if (settings.gpsDelay) {
    state("gps_delay", *settings.gpsDelay);
  }
  if (!layout_.referenceName.empty()) {
    state("reference", layout_.referenceName);
  }
  std::string text = "# dcm log 1\n";
  for (const auto& [key, value] : statements) {
    text += fmt::format("{}{}: {}\n", settingMark, key, value);
  }
  text += "time";
  forEachQuantity(layout_, [&text](const QuantityFacts& facts, auto /*member*/) {
    for (std::size_t i = 0; i < facts.width; ++i) {
      text.append(",").append(facts.titles[i]);
    }
  });
  return text + "\n";
}

std::string_view OwnFormatWriter::line(const Row& row) {
  line_.clear();
  addCells(row.time, line_);
  forEachQuantity(layout_, [&](const QuantityFacts& facts, auto member) {
    if (row.*member) {
      addCells(*(row.*member), line_);
    } else {
      line_.append(facts.width, ',');
    }
  });
  line_ += '\n';
  return std::string_view(line_).substr(1);
}

bool takeStatement(std::string_view line, LogLayout& layout) {
  line =
      line.substr(0, line.find_last_not_of(",;\t\" ") + 1);  // A spreadsheet fills the line out with cells.
  consume(line, "\"");
  const std::size_t colon = consume(line, settingMark) ? line.find(':') : std::string_view::npos;
  if (colon == std::string_view::npos) {
    return true;
  }
  const std::string key = printable(line.substr(0, colon));
  return takeSetting(key, layout.statements[key] = printable(trimmed(line.substr(colon + 1))), layout);
}

}  // namespace dcm::tools
