#include "log/native/ros.hpp"

#include <fmt/format.h>

#include <cmath>

#include "log/bytes/content.hpp"
#include "log/limits.hpp"
#include "log/text.hpp"
#include "log/units.hpp"

namespace dcm::tools::native::ros {
namespace {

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
    row.reference = {w, axis[0], axis[1], axis[2]};
  }
  row.gyro = takeMeasured(message);
  row.accelerometer = takeMeasured(message);
}

void readField(Reader& message, Row& row) { row.magnetometer = message.takeTriple(); }

void readTwist(Reader& message, Row& row) {
  // A receiver at rest may give no course.
  if (const Triple velocity = message.takeTriple(); std::isfinite(velocity[0] + velocity[1] + velocity[2])) {
    row.gpsVelocity = velocity;
  }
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
    row.gpsVelocity = {speed * std::sin(track * radiansPerDegree), speed * std::cos(track * radiansPerDegree),
                       climb};
  }
}

struct MessageType {
  std::string_view name;
  Part part;
  void (*read)(Reader&, Row&);
  std::string_view words =
      {};  ///< A type that may hold anything is a sensor's with one of these in its topic's name.
};

constexpr std::string_view receiverWords = "gps,gnss,fix,navsat,ublox,nmea";

/// Of those that give the same, the better comes first.
constexpr MessageType knownTypes[] = {
    {"sensor_msgs/Imu", Part::gyro, readImu},
    {"sensor_msgs/MagneticField", Part::magnetometer, readField},
    {"geometry_msgs/Vector3Stamped", Part::magnetometer, readField, "mag,magnetometer,magnetic"},
    {"geometry_msgs/TwistWithCovarianceStamped", Part::gps, readTwist, receiverWords},
    {"geometry_msgs/TwistStamped", Part::gps, readTwist, receiverWords},
    {"gps_common/GPSFix", Part::gps, readGpsFix},
    {"gps_msgs/GPSFix", Part::gps, readGpsFix}};

/// nmea_navsat_driver calls its velocity just "vel". One in the earth-centred frame is of no use.
bool isNamedFor(const MessageType& type, std::string_view topic) {
  const std::vector<std::string> words = wordsOf(topic);
  const auto hasAny = [&words](std::string_view list) {
    const std::vector<std::string_view> wanted = pieces(list, ',');
    return std::find_first_of(words.begin(), words.end(), wanted.begin(), wanted.end()) != words.end();
  };
  const bool isBare = type.part == Part::gps && pieces(topic, '/').back() == "vel";
  return type.words.empty() || ((isBare || hasAny(type.words)) && !hasAny("ecef,cmd,setpoint"));
}

/// ROS 2 writes "sensor_msgs/msg/Imu" for "sensor_msgs/Imu".
std::string plainType(std::string_view type) {
  std::string plain(type.substr(0, limits::nameBytes));
  const std::size_t middle = plain.find("/msg/");
  return middle == std::string::npos ? plain : plain.erase(middle, 4);
}

}  // namespace

Topics::Topics(Catalog& catalog) : catalog_(catalog), topics_(catalog.connections[catalog.file]) {
  if (catalog.withoutImu.empty()) {
    catalog.withoutImu =
        "it has no message of the type sensor_msgs/Imu with a gyro sample: record the IMU's topic";
  }
}

void Topics::add(std::uint64_t id, std::string_view name, std::string_view type, std::string_view encoding) {
  const std::string plain = plainType(type);
  name = name.substr(0, limits::nameBytes);
  for (std::size_t i = 0; i < std::size(knownTypes); ++i) {
    const MessageType& known = knownTypes[i];
    if (plain == known.name && (encoding == "cdr" || encoding == "ros1") &&
        (known.part == Part::gps || isNamedFor(known, name))) {
      topics_[id] = {&catalog_.stream(name, known.part, static_cast<int>(i)), i, encoding == "cdr"};
      topics_[id].stream->hasOpenAxes = known.read == readTwist;
      topics_[id].stream->isDoubtful = !isNamedFor(known, name);
      catalog_.hasLateDefinition = catalog_.hasLateDefinition || undefined_.count(id) > 0;
      withinLimit(topics_.size() * limits::nameBytes, limits::definitionBytes, "a set of definitions");
      return;
    }
  }
  listAmongOthers(name, plain);
}

const Connection* Topics::find(std::uint64_t id) {
  const auto found = topics_.find(id);
  if (found == topics_.end() && undefined_.size() < limits::streams) {
    undefined_.insert(id);
  }
  return found != topics_.end() && found->second.stream->isWanted ? &found->second : nullptr;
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

bool Topics::read(const Connection& topic, std::string_view message, std::uint64_t recorded, Sample& sample) {
  constexpr std::uint64_t inASecond = 1'000'000'000;
  const std::uint64_t seconds = recorded / inASecond;
  sample.stream = topic.stream;
  sample.recorded = static_cast<double>(seconds) + static_cast<double>(recorded % inASecond) / 1e9;
  sample.row = {};
  try {
    std::string unpacked;
    if (topic.isCdr && isCompressed(message)) {  // rosbag2 can pack each message
      message = unpacked = unpack(message, limits::heldBytes);
    }
    Reader reader(message, topic.isCdr);
    sample.row.time = reader.takeHeader();
    knownTypes[topic.type].read(reader, sample.row);
    if (topic.stream->census.samples == 0) {
      topic.stream->frame = printable(reader.frame.substr(0, limits::nameBytes));
    }
    return true;
  } catch (const Damage& damage) {
    catalog_.remark("message",
                    fmt::format("a message of {} is skipped: {}", topic.stream->name, damage.what()));
    ++topic.stream->census.rejected;
    return false;
  }
}

}  // namespace dcm::tools::native::ros
