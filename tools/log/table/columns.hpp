#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "log/read_options.hpp"
#include "log/table/titles.hpp"

namespace dcm::tools {

/// Who says what the unit of a channel is.
enum class StatedBy { nobody, data, format, file, user };

/// The columns of one quantity.
struct Channel {
  std::vector<std::size_t> columns;  ///< One for each axis; none if the log lacks it.
  std::string_view stem;             ///< Empty if the user named the columns, or their unit alone did.
  std::string statedUnit;
  bool isLoose = false;  ///< As in Meaning

  double unit = 1;
  StatedBy unitBy = StatedBy::nobody;
  Axes axes;

  bool isPresent() const { return !columns.empty(); }
};

class Channels {
 public:
  Channel& operator[](Quantity quantity) { return channels_[static_cast<std::size_t>(quantity)]; }
  const Channel& operator[](Quantity quantity) const { return channels_[static_cast<std::size_t>(quantity)]; }

  bool uses(std::size_t column) const {
    return std::any_of(channels_.begin(), channels_.end(), [column](const Channel& channel) {
      return std::count(channel.columns.begin(), channel.columns.end(), column) > 0;
    });
  }

 private:
  std::array<Channel, quantities.size()> channels_;
};

/// Reads the value of --columns. Throws std::invalid_argument.
std::vector<std::string> parseColumns(std::string_view list);

/// Whether --columns gives a name for each column in turn, and not pairs.
bool namesEveryColumn(const ReadOptions& options);

using Meanings = std::vector<std::optional<Meaning>>;

/// What each column holds, by --columns or else by its title.
Meanings meaningsOf(const Titles& titles, const ReadOptions& options, std::optional<Quantity> soleSensor);

/// Where the columns of several devices stand side by side, keeps those of the one that --imu picks, and
/// returns its name. `above` is a row that may name them. Throws std::invalid_argument if none is picked.
std::string keepOneDevice(Meanings& meanings, const Titles& titles, const Titles& above,
                          const ReadOptions& options);

/// Picks the columns of each quantity. Throws std::invalid_argument if one is missing, or two are as likely.
Channels chooseColumns(const Titles& titles, const Meanings& meanings, const ReadOptions& options);

}  // namespace dcm::tools
