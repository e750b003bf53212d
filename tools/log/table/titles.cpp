#include "log/table/titles.hpp"

#include <algorithm>
#include <vector>

#include "log/text.hpp"

namespace dcm::tools {
namespace {

using Words = std::vector<std::string>;

constexpr std::size_t longestTitle = 160;
constexpr int doubtOfCounts = 10;
constexpr int doubtOfPrefix = 20;
constexpr int doubtOfSuffix = 30;
constexpr int doubtOfUnitAlone = 80;
constexpr int doubtWithoutGravity = 100;

struct Stem {
  Quantity quantity;
  int doubt;
  std::string_view key;
  std::string_view unit = {};  ///< Where the name itself implies one.
};

// Of those that fit a title, the one with the least doubt is taken. Each line has one or more keys.
constexpr Stem stemsByDoubt[] = {
    {Quantity::time, -doubtOfPrefix, "headerstampsec headerstampsecs", "s"},
    {Quantity::nanoseconds, -doubtOfPrefix, "headerstampnanosec headerstampnsec headerstampnsecs"},
    {Quantity::time, -doubtOfPrefix, "headerstamp"},
    {Quantity::time, 1, "gyrotimestampsincereboot timesincestartin"},
    {Quantity::time, 1, "secondselapsed", "s"},
    {Quantity::time, 2, "time"},
    {Quantity::time, 3, "timestamp"},
    {Quantity::time, 4, "ts"},
    {Quantity::time, 4, "micros", "us"},
    {Quantity::time, 5, "millis", "ms"},
    {Quantity::time, 6, "t"},
    {Quantity::time, 7, "us", "us"},
    {Quantity::time, 7, "ms", "ms"},
    {Quantity::time, 7, "seconds sec", "s"},
    {Quantity::time, 8, "milliseconds", "ms"},
    {Quantity::time, 8, "microseconds", "us"},
    {Quantity::time, 8, "sampletimefine"},
    {Quantity::time, 9, "epoch epoc"},
    {Quantity::time, 10, "elapsed"},
    {Quantity::time, 11, "datetime loggingtime"},
    {Quantity::time, 12, "date"},
    {Quantity::time, doubtOfUnitAlone, "counter"},
    {Quantity::nanoseconds, 1, "nanosec nsec nsecs"},
    {Quantity::gyro, 0, "gyr gyro gyroscope gyrorotation gyroadc wrss"},
    {Quantity::gyro, 1, "angularvelocity angularrate rotationrate omega"},
    {Quantity::gyro, 2, "g w"},
    {Quantity::gyro, 3, "angvel gy as"},
    {Quantity::gyro, 25, "bmg160"},  // The XDK names its second gyro by the chip alone.
    {Quantity::accelerometer, -1, "totalacceleration"},
    {Quantity::accelerometer, 0, "acc accsmooth accl accel accelerometer accelerometeracceleration arss"},
    {Quantity::accelerometer, 0, "gf", "g"},
    {Quantity::accelerometer, 1, "acceleration"},
    {Quantity::accelerometer, 2, "a"},
    {Quantity::accelerometer, 3, "ac"},
    {Quantity::accelerometer, 4, "linearacceleration"},
    {Quantity::accelerometer, doubtWithoutGravity,
     "linacc linaccel linearacc linearaccel useracc useraccel useracceleration"},
    {Quantity::gravity, doubtOfSuffix, "grav gravity"},
    {Quantity::magnetometer, -1, "motionmagneticfield"},  // An iPhone's, less its large hard iron.
    {Quantity::magnetometer, 0, "mag magn magnetometer"},
    {Quantity::magnetometer, 1, "magneticfield compass"},
    {Quantity::magnetometer, 2, "m b"},
    {Quantity::magnetometer, 3, "magnet magnetic"},
    {Quantity::magnetometer, 4, "h"},
    {Quantity::gps, 0, "gpsv gpsvel"},
    {Quantity::airspeed, 0, "airspeed"},
    {Quantity::wheelSpeed, 0, "wheelspeed"},
    {Quantity::heading, 0, "externalheading"},
    {Quantity::reference, 0, "refq"},
    {Quantity::reference, doubtOfSuffix, "quat"},  // A device's own attitude
    {Quantity::reference, doubtOfSuffix, "quatq"},
};

std::vector<Stem> eachStem() {
  std::vector<Stem> stems;
  for (const Stem& line : stemsByDoubt) {
    for (const std::string_view key : pieces(line.key, ' ')) {
      stems.push_back({line.quantity, line.doubt, key, line.unit});
    }
  }
  return stems;
}

bool isListed(std::string_view list, const std::string& word) {
  return list.find(" " + word + " ") != std::string_view::npos;
}

/// Before a sensor's name, these words make it something else: "linear acceleration", "b_w_RS_S_x".
bool changesWhatFollows(const std::string& word) {
  return isListed(
      " angular b bias cmd delta earth error free gps grav gravity lin linear max mean min offset ref "
      "setpoint std "
      "user var world ",
      word);
}

/// After it, so do these: "gyro_angle_x", "acc_x_variance", "time_step".
bool changesWhatPrecedes(const std::string& word) {
  return changesWhatFollows(word) ||
         isListed(
             " abs accuracy angle clipping cov covariance desired diff drift dt duration dynamic enu err "
             "euler "
             "gain global hp inc innov integral integrated interval jerk nav ned no nograv noise norm period "
             "pos position range relative rms scale sd sigma status stddev step sum target temp temperature "
             "variance vel velocity without zone ",
             word);
}

/// Of a sensor that is logged twice, the calibrated one is taken, and the wide range before the low noise.
int doubtOfWord(const std::string& word) {
  return isListed(" uncal uncalib uncalibrated ", word) ? doubtOfCounts
         : isListed(" ln unfilt ", word)                ? 1
                                                        : 0;
}

struct Parts {
  std::string name;
  std::string unit;
};

/// The bracket that closes the one at `open`, past any that are within: "(m/(s^2))".
std::size_t findClosing(std::string_view text, std::size_t open) {
  const char closing = text[open] == '(' ? ')' : ']';
  int depth = 0;
  for (std::size_t i = open; i < text.size(); ++i) {
    depth += text[i] == text[open] ? 1 : text[i] == closing ? -1 : 0;
    if (depth == 0) {
      return i;
    }
  }
  return text.find(closing, open);
}

/// Takes out what is in brackets: an axis or an index stays in the name, and the rest is the unit.
Parts separateBrackets(std::string_view title) {
  const std::string text = inAscii(title);
  Parts parts;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t close = text[i] == '(' || text[i] == '[' ? findClosing(text, i) : std::string::npos;
    if (close == std::string::npos) {
      parts.name += text[i];
      continue;
    }
    const std::string inside = folded(trimmed(std::string_view(text).substr(i + 1, close - i - 1)));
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

/// Parts "xgyro" and "xaxis" in two.
Words withLeadingAxesApart(const Words& words) {
  Words apart;
  for (const std::string& word : words) {
    const std::string_view rest = std::string_view(word).substr(1);
    if (word.front() >= 'x' &&
        (rest == "axis" || startsWith(rest, "acc") || startsWith(rest, "gyr") || startsWith(rest, "mag"))) {
      apart.insert(apart.end(), {word.substr(0, 1), std::string(rest)});
    } else {
      apart.push_back(word);
    }
  }
  return apart;
}

/// Tries one stem at one place in a title, and accounts for the words on either side of it.
class Match {
 public:
  Match(const Stem& stem, const std::string& bracketedUnit)
      : stem_(stem),
        facts_(factsOf(stem.quantity)),
        axes_(facts_.width == 1                      ? ""
              : stem.quantity == Quantity::gps       ? "ned"
              : stem.key == "quatq"                  ? "0123"
              : stem.quantity == Quantity::reference ? "wxyz"
                                                     : "xyz"),
        bracketedUnit_(bracketedUnit) {}

  std::optional<Meaning> at(const Words& words, std::size_t first) {
    if (!takeStem(words, first) || !takeSuffix()) {
      return std::nullopt;
    }
    std::size_t prefix = first;
    if (!axis_ && !isAbbreviation()) {
      prefix -= prefix > 1 && words[prefix - 1] == "axis" ? 1 : 0;
      prefix -= prefix > 0 && takeAxis(words[prefix - 1]) ? 1 : 0;
    }
    const bool hasOtherWords = prefix > 0 || hasSuffix_;
    if ((!axis_ && !axes_.empty()) ||
        (hasOtherWords && !allowsOtherWords(prefix > 0 ? words[prefix - 1] : ""))) {
      return std::nullopt;
    }
    const int doubt = stem_.doubt + doubt_ + (prefix > 0 ? doubtOfPrefix : 0) +
                      (hasSuffix_ ? doubtOfSuffix : 0) + (meansCounts(unit_) ? doubtOfCounts : 0);
    const bool isLoose = hasSuffix_ || (prefix > 0 && isAbbreviation()) || stem_.doubt >= doubtOfSuffix;
    return Meaning{stem_.quantity, axis_.value_or(0), stem_.key, unit(), doubt, isLoose};
  }

 private:
  bool isAbbreviation() const { return stem_.key.size() <= (stem_.quantity == Quantity::time ? 3U : 2U); }
  bool isUnit(std::string_view key) const { return meansCounts(key) || findUnit(facts_.dimension, key); }
  bool isAxis(char letter) const { return axes_.find(letter) != std::string_view::npos; }

  std::string unit() const {
    return !bracketedUnit_.empty() ? bracketedUnit_ : !unit_.empty() ? unit_ : std::string(stem_.unit);
  }

  bool takeAxis(const std::string& word) {
    const bool isTaken = !axis_ && word.size() == 1 && isAxis(word.front());
    axis_ = isTaken ? axes_.find(word.front()) : axis_;
    return isTaken;
  }

  /// The stem may span several words, and end within one. Keeps what follows it.
  bool takeStem(const Words& words, std::size_t next) {
    std::string_view key = stem_.key;
    while (next < words.size() && !key.empty() && consume(key, words[next])) {
      ++next;
    }
    if (!key.empty()) {
      if (next == words.size() || !startsWith(words[next], key)) {
        return false;
      }
      keep(words[next++].substr(key.size()));
      isGlued_ = true;
    }
    for (; next < words.size(); ++next) {
      keep(words[next]);
    }
    return true;
  }

  /// Parts an axis from a unit that is written on to it: "xdps", "rawx".
  void keep(const std::string& word) {
    const std::string tail = word.substr(1);
    const std::string head = word.substr(0, word.size() - 1);
    if (!tail.empty() && isAxis(word.front()) && (tail == "axis" || isUnit(tail))) {
      suffix_.insert(suffix_.end(), {word.substr(0, 1), tail});
    } else if (!head.empty() && isAxis(word.back()) && (isUnit(head) || isDigit(head.back()))) {
      suffix_.insert(suffix_.end(), {head, word.substr(head.size())});
    } else {
      suffix_.push_back(word);
    }
  }

  /// Returns how many words from `first` on spell a unit.
  std::size_t takeUnit(std::size_t first) {
    constexpr std::size_t longestUnit = 4;
    std::size_t count = 0;
    std::string key;
    for (std::size_t i = first; i < std::min(suffix_.size(), first + longestUnit); ++i) {
      key += suffix_[i];
      if (isUnit(key)) {
        unit_ = key;
        count = i + 1 - first;
      }
    }
    return count;
  }

  bool takeSuffix() {
    for (std::size_t i = 0; i < suffix_.size(); ++i) {
      const std::string& word = suffix_[i];
      if (takeAxis(word) || (axis_ && word == "axis")) {
        continue;
      }
      if (isAbbreviation() && !axis_ && !axes_.empty()) {
        return false;
      }
      if (const std::size_t count = unit_.empty() ? takeUnit(i) : 0; count > 0) {
        i += count - 1;
        continue;
      }
      // Only a number may be written on to a name: "gyro2" is a gyro, but "magnitude" is no magnetometer.
      const bool isPartOfName = i == 0 && isGlued_ && !std::all_of(word.begin(), word.end(), isDigit);
      if (isPartOfName || changesWhatPrecedes(word) || (word.size() == 1 && isAxis(word.front()))) {
        return false;
      }
      hasSuffix_ = true;
      doubt_ += doubtOfWord(word);
    }
    return true;
  }

  /// Beside other words a mere letter may mean anything, unless the unit or a chip's name bears it out.
  bool allowsOtherWords(const std::string& before) const {
    if (stem_.quantity > Quantity::magnetometer && stem_.quantity != Quantity::gravity) {
      return false;
    }
    if (!isAbbreviation() || (before == "imu" && !hasSuffix_)) {
      return true;
    }
    const bool followsChip = std::any_of(before.begin(), before.end(), isDigit) && !hasSuffix_;
    return !axes_.empty() && (findUnit(facts_.dimension, unit()) ||
                              (followsChip && isListed(" a g m ", std::string(stem_.key))));
  }

  const Stem& stem_;
  const QuantityFacts& facts_;
  std::string_view axes_;
  const std::string& bracketedUnit_;
  Words suffix_;
  bool isGlued_ = false;  ///< The first word of the suffix is the end of the stem's last.
  std::optional<std::size_t> axis_;
  std::string unit_;
  bool hasSuffix_ = false;  ///< Beyond the axis and the unit
  int doubt_ = 0;
};

/// With no name that is known, as in another language, an axis and a unit tell the sensor: "X Axis (deg/s)".
std::optional<Meaning> meaningByUnit(const Words& words, const std::string& unit) {
  const auto isAxis = [](const std::string& word) { return word.size() == 1 && word.front() >= 'x'; };
  if (unit.empty() || std::count_if(words.begin(), words.end(), isAxis) != 1 ||
      std::any_of(words.begin(), words.end(), changesWhatPrecedes) || findUnit(Dimension::angle, unit) ||
      keyOf(unit) == "mdeg" || keyOf(unit) == "t") {
    return std::nullopt;
  }
  const auto axis = static_cast<std::size_t>(std::find_if(words.begin(), words.end(), isAxis)->front() - 'x');
  for (const Quantity sensor : {Quantity::gyro, Quantity::accelerometer, Quantity::magnetometer}) {
    if (findUnit(factsOf(sensor).dimension, unit)) {
      return Meaning{sensor, axis, {}, unit, doubtOfUnitAlone, true};
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> wordsOfName(std::string_view name) {
  const auto isUpper = [](char c) { return c >= 'A' && c <= 'Z'; };
  const auto isLower = [](char c) { return c >= 'a' && c <= 'z'; };
  std::string spaced;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (i > 0 && isUpper(name[i]) &&
        (isLower(name[i - 1]) || (i + 1 < name.size() && isLower(name[i + 1])))) {
      spaced += ' ';
    }
    spaced += name[i];
  }
  return wordsOf(spaced);
}

std::optional<Meaning> meaningOf(std::string_view title) {
  if (title.size() > longestTitle) {
    return std::nullopt;
  }
  const Parts parts = separateBrackets(title);
  const Words words = withLeadingAxesApart(wordsOfName(parts.name));
  static const std::vector<Stem> stems = eachStem();
  std::optional<Meaning> best;
  for (std::size_t first = 0; first < words.size(); ++first) {
    for (const Stem& stem : stems) {
      const std::optional<Meaning> meaning =
          stem.key.front() == words[first].front() ? Match(stem, parts.unit).at(words, first) : std::nullopt;
      best = meaning && (!best || meaning->doubt < best->doubt) ? meaning : best;
    }
    if (changesWhatFollows(words[first])) {
      break;
    }
  }
  return best ? best : meaningByUnit(words, parts.unit);
}

std::string bracketedUnit(std::string_view title) {
  return title.size() > longestTitle ? "" : separateBrackets(title).unit;
}

}  // namespace dcm::tools
