#include "log/table/interpretation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t longestShown = 40;
constexpr std::size_t mostTitles = 6;

std::string listOf(const Header& header, const std::vector<std::size_t>& columns) {
  std::vector<std::string> names;
  for (const std::size_t column : columns) {
    const std::string_view title = trimmed(header.titles[column]);
    names.push_back(title.empty() ? fmt::format("column {}", column + 1)
                                  : printable(title.substr(0, longestShown)));
  }
  return listed(names, mostTitles);
}

std::string frameOf(const Format& format, const ReadOptions& options) {
  if (options.hasAxes()) {
    return "with axes from the options";
  }
  if (format.frame == nullptr) {
    return "whose axes are taken as forward-right-down (--axes)";
  }
  return fmt::format("whose axes are {}{}", format.frame,
                     format.axes != Axes() ? ", turned to forward-right-down" : "");
}

std::string readingOf(const Channel& channel, const QuantityFacts& facts, const ReadOptions& options) {
  if (facts.quantity == Quantity::gravity) {
    return ": added to the accelerometer";
  }
  if (facts.dimension == Dimension::none) {
    return channel.isLoose ? ": the device's own estimate" : "";
  }
  const bool isArbitrary = facts.dimension == Dimension::field && channel.unitBy == StatedBy::file &&
                           !findUnit(facts.dimension, channel.statedUnit);
  std::string text = ": " + (isArbitrary ? "in its own unit" : unitText(facts.dimension, channel.unit));
  if (channel.unitBy == StatedBy::nobody) {
    text = facts.unitOption != nullptr ? fmt::format(": unit not stated ({})", facts.unitOption)
                                       : text + " (assumed)";
  }
  if (facts.quantity == Quantity::gyro && options.gyroScale != 1) {
    text += fmt::format(" times {:g}", options.gyroScale);
  }
  return channel.axes != Axes() ? text + ", axes " + toText(channel.axes) : text;
}

}  // namespace

std::string describe(const Header& header, const Interpretation& meaning, const ReadOptions& options,
                     const std::string& time, bool isPartOfFolder) {
  const auto& [channels, format, device] = meaning;
  std::string text =
      fmt::format("{}{}{}, {}", format.name, format.name == std::string_view("table") ? "" : " log",
                  header.hasTimePrefix ? " from a serial monitor" : "", frameOf(format, options));
  const auto addLine = [&text](const char* name, const std::string& content) {
    text += fmt::format("\n  {:<14}{}", name, content);
  };
  if (!device.empty()) {
    addLine("device", device);
  }
  for (const QuantityFacts& facts : quantities) {
    const Channel& channel = channels[facts.quantity];
    if (facts.quantity == Quantity::time) {
      addLine(facts.name, channel.isPresent() ? listOf(header, channel.columns) + ": " + time : time);
    } else if (channel.isPresent()) {
      addLine(facts.name, listOf(header, channel.columns) + readingOf(channel, facts, options));
      if (facts.quantity == Quantity::accelerometer && format.sign != nullptr &&
          !options.accelerometer.axes) {
        addLine("its sign", format.sign);
      }
    } else if (facts.quantity == Quantity::accelerometer && !isPartOfFolder) {
      addLine(
          facts.name,
          "none, so nothing corrects the tilt (--columns; or give the folder, if it has a file of its own)");
    }
  }
  std::vector<std::size_t> unused;
  for (std::size_t column = 0; column < header.titles.size(); ++column) {
    if (!channels.uses(column) && !header.titles[column].empty()) {
      unused.push_back(column);
    }
  }
  if (!unused.empty()) {
    addLine("not used", listOf(header, unused));
  }
  return text;
}

}  // namespace dcm::tools
