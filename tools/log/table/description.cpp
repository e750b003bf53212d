#include "log/table/description.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t longestTitle = 40;
constexpr std::size_t mostTitles = 6;

std::string listOf(const Header& header, const std::vector<std::size_t>& columns) {
  std::string list;
  for (std::size_t i = 0; i < std::min(columns.size(), mostTitles); ++i) {
    const std::string_view title = trimmed(header.titles[columns[i]]);
    list += i > 0 ? ", " : "";
    list +=
        title.empty() ? fmt::format("column {}", columns[i] + 1) : printable(title.substr(0, longestTitle));
  }
  return columns.size() > mostTitles ? fmt::format("{} and {} more", list, columns.size() - mostTitles)
                                     : list;
}

std::string frameOf(const Format& format, const ReadOptions& options) {
  if (options.axes || options.gyro.axes || options.accelerometer.axes || options.magnetometer.axes) {
    return "with axes from the options";
  }
  if (format.frame == nullptr) {
    return "whose axes are taken as forward-right-down (--axes)";
  }
  return fmt::format("whose axes are {}{}", format.frame,
                     format.axes != Axes() ? ", turned to forward-right-down" : "");
}

std::string readingOf(const Channel& channel, const QuantityFacts& facts, const ReadOptions& options) {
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

std::string describe(const Header& header, const Format& format, const Channels& channels,
                     const ReadOptions& options, const std::string& time, bool isPartOfFolder) {
  std::string text =
      fmt::format("{}{}{}, {}", format.name, format.name == std::string_view("table") ? "" : " log",
                  header.hasTimePrefix ? " from a serial monitor" : "", frameOf(format, options));
  const auto addLine = [&text](const char* name, const std::string& content) {
    text += fmt::format("\n  {:<14}{}", name, content);
  };
  std::vector<bool> isUsed(header.titles.size());
  for (const QuantityFacts& facts : quantities) {
    const Channel& channel = channels[facts.quantity];
    for (const std::size_t column : channel.columns) {
      isUsed[column] = true;
    }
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
  for (std::size_t column = 0; column < isUsed.size(); ++column) {
    if (!isUsed[column] && !header.titles[column].empty()) {
      unused.push_back(column);
    }
  }
  if (!unused.empty()) {
    addLine("not used", listOf(header, unused));
  }
  return text;
}

}  // namespace dcm::tools
