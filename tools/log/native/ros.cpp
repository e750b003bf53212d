#include "log/native/ros.hpp"

#include <fmt/format.h>

#include <cmath>
#include <dcm/sensors/units.hpp>

#include "log/bytes/compression.hpp"
#include "log/native/limits.hpp"
#include "log/native/rotation.hpp"
#include "log/text.hpp"

namespace dcm::tools::native::ros {

/// Takes values off a message: packed in ROS 1, and aligned and in either byte order in CDR.
class Reader {
 public:
  Reader(std::string_view message, bool isCdr) : cursor_(message), isCdr_(isCdr) {
    if (isCdr) {
      constexpr unsigned plainCdr = 0;
      constexpr unsigned plainCdr2 = 6;
      const unsigned representation = load<std::uint16_t>(cursor_.take(4).data(), true);
      const unsigned version = representation & ~1U;
      if (version != plainCdr && version != plainCdr2) {
        throw Damage("it is not in plain CDR");
      }
      isBigEndian_ = representation == version;
      widestAlignment_ = version == plainCdr ? 8 : 4;
    }
    size_ = cursor_.rest().size();
  }

  template <class Number>
  Number take() {
    align(sizeof(Number));
    return load<Number>(cursor_.take(sizeof(Number)).data(), isBigEndian_);
  }

  Triple takeTriple() { return {take<double>(), take<double>(), take<double>()}; }

  void skip(std::uint64_t count, std::size_t bytesEach) {
    align(count > 0 ? bytesEach : 1);
    cursor_.take(count * bytesEach);
  }

  /// Returns the stamp of a std_msgs/Header, in seconds.
  double takeHeader() {
    skip(isCdr_ ? 0 : 1, sizeof(std::uint32_t));  // the sequence number
    const auto seconds = take<std::uint32_t>();
    const auto nanoseconds = take<std::uint32_t>();
    frame = trimmed(cursor_.take(take<std::uint32_t>()));
    return (isCdr_ ? static_cast<std::int32_t>(seconds) : static_cast<double>(seconds)) + nanoseconds / 1e9;
  }

  std::string_view frame;

 private:
  void align(std::size_t bytes) {
    cursor_.take((cursor_.rest().size() - size_) & (std::min(bytes, widestAlignment_) - 1));
  }

  Cursor cursor_;
  bool isCdr_;
  bool isBigEndian_ = false;
  std::size_t widestAlignment_ = 1;
  std::size_t size_ = 0;
};

namespace {

constexpr std::size_t mostTopicsListed = 8;
constexpr Triple zero = {};

/// A covariance that starts with −1 marks a part that the IMU does not measure.
bool takeIsMeasured(Reader& message) {
  const bool isMeasured = message.take<double>() != -1;
  message.skip(8, sizeof(double));
  return isMeasured;
}

/// Some drivers mean by that mark only that they do not know the covariance, and give values.
std::optional<Triple> takeMeasured(Reader& message) {
  const Triple value = message.takeTriple();
  return takeIsMeasured(message) || value != zero ? std::optional(value) : std::nullopt;
}

void readImu(Reader& message, Row& row) {
  const Triple axis = message.takeTriple();
  const auto w = message.take<double>();
  // Drivers with no orientation of their own mostly leave it at the identity, or at zero.
  if (takeIsMeasured(message) && axis != zero) {
    const double half = std::sqrt(0.5);
    const Rotation enuToNed = {0, half, half, 0};
    const Rotation frdToFlu = {0, -1, 0, 0};
    row.reference = product(product(enuToNed, {w, axis[0], axis[1], axis[2]}), frdToFlu);
  }
  row.gyro = takeMeasured(message);
  row.accelerometer = takeMeasured(message);
}

void readField(Reader& message, Row& row) { row.magnetometer = message.takeTriple(); }

void readTwist(Reader& message, Row& row) {
  const auto [east, north, up] = message.takeTriple();
  row.gpsVelocity = {north, east, -up};
}

void readGpsFix(Reader& message, Row& row) {
  const auto skipList = [&message] { message.skip(message.take<std::uint32_t>(), sizeof(std::int32_t)); };
  const std::string_view frame = message.frame;
  message.takeHeader();
  message.frame = frame;
  message.skip(1, sizeof(std::uint16_t));  // the satellites used
  skipList();
  message.skip(1, sizeof(std::uint16_t));  // those in view, with their bearings and strengths
  for (int list = 0; list < 4; ++list) {
    skipList();
  }
  const bool hasFix = message.take<std::int16_t>() >= 0;
  message.skip(3, sizeof(std::uint16_t));
  message.skip(3, sizeof(double));  // the position
  const auto [track, speed, climb] = message.takeTriple();
  if (hasFix && std::isfinite(track + speed + climb)) {
    row.gpsVelocity = {speed * std::cos(track * units::degree), speed * std::sin(track * units::degree),
                       -climb};
  }
}

struct Known {
  std::string_view type;
  void (*read)(Reader&, Row&);
  std::string_view
      words;  ///< A type that may hold anything counts only with one of these in its topic's name.
};

/// Of those that give the same, the better comes first.
constexpr Known knownTypes[] = {
    {"sensor_msgs/Imu", readImu, ""},
    {"sensor_msgs/MagneticField", readField, ""},
    {"geometry_msgs/Vector3Stamped", readField, "mag,magnetometer,magnetic"},
    {"geometry_msgs/TwistWithCovarianceStamped", readTwist, "gps,gnss,fix,navsat"},
    {"geometry_msgs/TwistStamped", readTwist, "gps,gnss,fix,navsat"},
    {"gps_common/GPSFix", readGpsFix, ""},
    {"gps_msgs/GPSFix", readGpsFix, ""}};

bool isNamedFor(const Known& known, std::string_view topic) {
  const std::vector<std::string> words = wordsOf(topic);
  const std::vector<std::string_view> wanted = pieces(known.words, ',');
  return known.words.empty() ||
         std::find_first_of(words.begin(), words.end(), wanted.begin(), wanted.end()) != words.end();
}

/// ROS 2 writes "sensor_msgs/msg/Imu" for "sensor_msgs/Imu".
std::string plainType(std::string_view type) {
  std::string plain(type.substr(0, limits::nameBytes));
  const std::size_t middle = plain.find("/msg/");
  return middle == std::string::npos ? plain : plain.erase(middle, 4);
}

}  // namespace

Topics::Topics(Catalog& catalog) : catalog_(catalog) {
  if (catalog.withoutImu.empty()) {
    catalog.withoutImu =
        "it has no message of the type sensor_msgs/Imu with a gyro sample: record the IMU's topic";
  }
}

void Topics::add(std::uint64_t id, std::string_view name, std::string_view type, std::string_view encoding) {
  const std::string plain = plainType(type);
  name = name.substr(0, limits::nameBytes);
  int rank = 0;
  for (const Known& known : knownTypes) {
    ++rank;
    if (plain == known.type && (encoding == "cdr" || encoding == "ros1") && isNamedFor(known, name)) {
      topics_[id] = {&catalog_.stream(name, rank), known.read, encoding == "cdr"};
      withinLimit(topics_.size() * limits::nameBytes, limits::definitionBytes, "a set of definitions");
      return;
    }
  }
  listAmongOthers(name, plain);
}

void Topics::listAmongOthers(std::string_view name, std::string_view type) {
  if (!catalog_.file.empty() || others_.size() > mostTopicsListed || !others_.emplace(name).second) {
    return;
  }
  catalog_.withoutImu += others_.size() > mostTopicsListed
                             ? " and more"
                             : fmt::format("{} {} ({})", others_.size() == 1 ? ". It has" : ",",
                                           printable(name), printable(type));
}

bool Topics::read(const Topic& topic, std::string_view message, std::uint64_t recorded, Sample& sample) {
  constexpr std::uint64_t inASecond = 1'000'000'000;
  const std::uint64_t seconds = recorded / inASecond;
  sample.stream = topic.stream;
  sample.recorded = static_cast<double>(seconds) + static_cast<double>(recorded % inASecond) / 1e9;
  sample.row = {};
  try {
    std::string unpacked;
    if (topic.isCdr && compressionOf(message) == Compression::zstd) {  // rosbag2 can pack each message
      const auto packed = openMemory(std::string(message));
      message = unpacked = Unpacker(Compression::zstd, *packed).readAll(limits::heldBytes);
    }
    Reader reader(message, topic.isCdr);
    sample.row.time = reader.takeHeader();
    topic.read(reader, sample.row);
    if (topic.stream->census.samples == 0) {
      topic.stream->frame = printable(reader.frame.substr(0, limits::nameBytes));
    }
    return true;
  } catch (const Damage& damage) {
    catalog_.remark("message",
                    fmt::format("a message of {} is skipped: {}", topic.stream->name, damage.what()));
    return false;
  }
}

}  // namespace dcm::tools::native::ros
