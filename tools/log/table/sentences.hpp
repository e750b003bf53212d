// The ASCII output of VectorNav's sensors: "$VNYMR,...*6A".
#pragma once

#include <string_view>

#include "log/table/titles.hpp"

namespace dcm::tools {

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
