// Samples as a sketch prints them, with labels, on one line or several: "Acceleration X: 0.01, Y: 1.72,
// Z: 9.67 m/s^2", "ax:0.1,ay:0.2", "Gyro: [0.1 0.2 0.3]" or MotionCal's "Raw:12,-40,8190,...".
#pragma once

#include <functional>

#include <string_view>
#include "log/bytes/line_reader.hpp"
#include "log/table/cells.hpp"
#include "log/table/titles.hpp"

namespace dcm::tools {

/// Each value of one sample, in the order in which they are printed.
struct Printout {
  std::vector<std::string> labels;  ///< As they stand before the values
  Titles titles;
  std::vector<std::size_t> widths;  ///< For each value, how many its line has

  bool isMotionCal() const { return labels.size() == 9 && (labels[0] == "Raw" || labels[0] == "Uni"); }
};

/// The lines from the next up to where it comes again, less those that `isOfUse` declines. Empty if there is
/// no such round.
Printout findPrintout(LineReader& lines, const std::function<bool(const Titles&)>& isOfUse);

/// Gathers the values of a sample, line by line.
class PrintedSample {
 public:
  enum class State { whole, unfinished, broken, chatter };

  State add(std::string_view line, const Printout& printout, Cells& cells);

 private:
  Cells gaps_;
  std::vector<std::string>
      pattern_;  ///< The text around the values of the last line that held a whole sample
  std::vector<std::string> values_;
  std::size_t count_ = 0;  ///< Of the values so far
};

/// The ASCII output of VectorNav's sensors: "$VNYMR,...*6A".
struct Sentence {
  std::string_view fields;  ///< Between the $ and the *, its name first; empty if the line has no sentence.
  bool isIntact = false;    ///< By its checksum
};

/// Other text may stand before and after it.
Sentence findSentence(std::string_view line);

/// The sentence's name and then a title for each field; none unless the line has a sentence with the sensors'
/// readings. Throws std::invalid_argument for one that shows the sensor to be set to another output.
Titles titlesOfSentence(std::string_view line);

}  // namespace dcm::tools
