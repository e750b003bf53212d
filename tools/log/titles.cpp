#include "log/titles.hpp"

#include <algorithm>
#include <vector>

#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t longestTitle = 160;
constexpr int doubtOfCounts = 10;
constexpr int doubtOfPrefix = 20;

struct Stem {
  Quantity quantity;
  int doubt;
  std::string_view key;
  std::string_view unit = {};  ///< Where the name itself implies one.
};

// The first that fits a title is taken.
constexpr Stem stems[] = {
    {Quantity::time, -doubtOfPrefix, "headerstampsec", "s"},
    {Quantity::time, -doubtOfPrefix, "headerstampsecs", "s"},
    {Quantity::nanoseconds, 0, "headerstampnanosec"},
    {Quantity::nanoseconds, 0, "headerstampnsec"},
    {Quantity::nanoseconds, 0, "headerstampnsecs"},
    {Quantity::time, -doubtOfPrefix, "headerstamp"},
    {Quantity::time, 1, "gyrotimestampsincereboot"},
    {Quantity::time, 1, "secondselapsed", "s"},
    {Quantity::time, 1, "timesincestartin"},
    {Quantity::time, 2, "time"},
    {Quantity::time, 3, "timestamp"},
    {Quantity::time, 4, "ts"},
    {Quantity::time, 4, "micros", "us"},
    {Quantity::time, 5, "millis", "ms"},
    {Quantity::time, 6, "t"},
    {Quantity::time, 7, "us", "us"},
    {Quantity::time, 7, "ms", "ms"},
    {Quantity::time, 7, "seconds", "s"},
    {Quantity::time, 7, "sec", "s"},
    {Quantity::time, 7, "elapsed"},
    {Quantity::time, 8, "datetime"},
    {Quantity::time, 8, "loggingtime"},
    {Quantity::time, 9, "date"},
    {Quantity::nanoseconds, 1, "nanosec"},
    {Quantity::nanoseconds, 1, "nsec"},

    {Quantity::gyro, 0, "gyr"},
    {Quantity::gyro, 0, "gyro"},
    {Quantity::gyro, 0, "gyroscope"},
    {Quantity::gyro, 0, "gyrorotation"},
    {Quantity::gyro, 0, "wrss"},
    {Quantity::gyro, 1, "angularvelocity"},
    {Quantity::gyro, 1, "angularrate"},
    {Quantity::gyro, 1, "rotationrate"},
    {Quantity::gyro, 1, "omega"},
    {Quantity::gyro, 2, "g"},
    {Quantity::gyro, 2, "w"},

    {Quantity::accelerometer, 0, "acc"},
    {Quantity::accelerometer, 0, "accl"},
    {Quantity::accelerometer, 0, "accel"},
    {Quantity::accelerometer, 0, "accelerometer"},
    {Quantity::accelerometer, 0, "accelerometeracceleration"},
    {Quantity::accelerometer, 0, "arss"},
    {Quantity::accelerometer, 0, "gf", "g"},
    {Quantity::accelerometer, 1, "acceleration"},
    {Quantity::accelerometer, 2, "a"},
    {Quantity::accelerometer, 3, "linearacceleration"},

    {Quantity::magnetometer, -1, "motionmagneticfield"},  // An iPhone's, less its large hard iron.
    {Quantity::magnetometer, 0, "mag"},
    {Quantity::magnetometer, 0, "magn"},
    {Quantity::magnetometer, 0, "magnetometer"},
    {Quantity::magnetometer, 1, "magneticfield"},
    {Quantity::magnetometer, 1, "compass"},
    {Quantity::magnetometer, 2, "m"},
    {Quantity::magnetometer, 2, "b"},

    {Quantity::gps, 0, "gpsv"},
    {Quantity::gps, 0, "gpsvel"},
    {Quantity::airspeed, 0, "airspeed"},
    {Quantity::wheelSpeed, 0, "wheelspeed"},
    {Quantity::heading, 0, "externalheading"},
    {Quantity::reference, 0, "refq"}};

/// Before a sensor's name, these words make it something else: "linear acceleration", "b_w_RS_S_x".
bool changesTheMeaning(const std::string& word) {
  constexpr std::string_view words =
      " b bias cmd delta earth error free gps gravity lin linear max mean min offset ref setpoint std user "
      "var world ";
  return words.find(" " + word + " ") != std::string_view::npos;
}

struct Parts {
  std::string name;
  std::string unit;
};

/// Takes out what is in brackets: an axis or an index stays in the name, and the rest is the unit.
Parts separateBrackets(std::string_view title) {
  const std::string text = folded(title);
  Parts parts;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool opens = text[i] == '(' || text[i] == '[';
    const std::size_t close = opens ? text.find(text[i] == '(' ? ')' : ']', i) : std::string::npos;
    if (close == std::string::npos) {
      parts.name += text[i];
      continue;
    }
    const std::string_view inside = trimmed(std::string_view(text).substr(i + 1, close - i - 1));
    const std::size_t axis = inside.size() == 1 ? std::string_view("xyz012").find(inside) : std::string::npos;
    if (axis != std::string::npos) {
      parts.name += {' ', "xyz"[axis % 3], ' '};
    } else if (parts.unit.empty() && inside != "-") {
      parts.unit = inside;
    }
    i = close;
  }
  return parts;
}

/// Takes the axis off a key, from before the stem, after it, or after the unit. What is left is the unit.
std::optional<std::size_t> takeStemAndAxis(std::string_view& key, const Stem& stem) {
  if (factsOf(stem.quantity).width == 1) {
    return consume(key, stem.key) ? std::optional<std::size_t>(0) : std::nullopt;
  }
  const std::string_view axes = stem.quantity == Quantity::gps         ? "ned"
                                : stem.quantity == Quantity::reference ? "wxyz"
                                                                       : "xyz";
  const bool isWord = stem.key.size() > 2;
  std::size_t axis = std::string_view::npos;
  if (consume(key, stem.key) && !key.empty()) {
    if ((axis = axes.find(key.front())) != std::string_view::npos) {
      key.remove_prefix(1);
      consume(key, "axis");
    } else if (isWord && (axis = axes.find(key.back())) != std::string_view::npos) {
      key.remove_suffix(1);
    }
  } else if (isWord && !key.empty() && startsWith(key.substr(1), stem.key)) {
    axis = axes.find(key.front());
    key.remove_prefix(1 + stem.key.size());
  }
  return axis != std::string_view::npos ? std::optional(axis) : std::nullopt;
}

std::optional<Meaning> match(std::string_view key, const Stem& stem) {
  const std::optional<std::size_t> axis = takeStemAndAxis(key, stem);
  if (!axis || !(key.empty() || meansCounts(key) || findUnit(factsOf(stem.quantity).dimension, key))) {
    return std::nullopt;
  }
  return Meaning{stem.quantity, *axis, stem.key, std::string(key.empty() ? stem.unit : key),
                 stem.doubt + (meansCounts(key) ? doubtOfCounts : 0)};
}

/// A device's or a topic's name may stand before a sensor's or the time's, unless that is a mere letter.
bool takesPrefix(const Stem& stem, const std::string& word) {
  return stem.quantity <= Quantity::magnetometer &&
         (stem.key.size() > 3 || word == "imu" || (stem.key.size() == 3 && stem.quantity != Quantity::time));
}

}  // namespace

std::optional<Meaning> meaningOf(std::string_view title) {
  if (title.size() > longestTitle) {
    return std::nullopt;
  }
  const Parts parts = separateBrackets(title);
  const std::vector<std::string> words = wordsOf(parts.name);
  const std::string wholeKey = keyOf(parts.name);
  std::string_view key = wholeKey;
  for (std::size_t first = 0; first < words.size(); key.remove_prefix(words[first++].size())) {
    for (const Stem& stem : stems) {
      std::optional<Meaning> meaning =
          first == 0 || takesPrefix(stem, words[first - 1]) ? match(key, stem) : std::nullopt;
      if (meaning) {
        meaning->unit = parts.unit.empty() ? meaning->unit : parts.unit;
        meaning->doubt += first > 0 ? doubtOfPrefix : 0;
        return meaning;
      }
    }
    if (changesTheMeaning(words[first])) {
      break;
    }
  }
  return std::nullopt;
}

std::string bracketedUnit(std::string_view title) {
  return title.size() > longestTitle ? "" : separateBrackets(title).unit;
}

}  // namespace dcm::tools
