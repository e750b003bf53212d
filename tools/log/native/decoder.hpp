#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "log/bytes/byte_source.hpp"
#include "log/log_source.hpp"

namespace dcm::tools::native {

/// The members of a Row that a native log may fill.
enum class Part { gyro, accelerometer, magnetometer, gps, airspeed, wheelSpeed, attitude };
constexpr std::size_t partCount = 7;

template <class Value>
struct ByPart : std::array<Value, partCount> {
  Value& operator[](Part part) { return this->data()[static_cast<std::size_t>(part)]; }
  const Value& operator[](Part part) const { return this->data()[static_cast<std::size_t>(part)]; }
};

/// Calls `visit` with each part and its member of Row.
template <class Visit>
void forEachPart(Visit visit) {
  visit(Part::gyro, &Row::gyro);
  visit(Part::accelerometer, &Row::accelerometer);
  visit(Part::magnetometer, &Row::magnetometer);
  visit(Part::gps, &Row::gpsVelocity);
  visit(Part::airspeed, &Row::airspeed);
  visit(Part::wheelSpeed, &Row::wheelSpeed);
  visit(Part::attitude, &Row::reference);
}

/// What a stream's values show of the axes that they are in.
struct AxisEvidence {
  double upward = 0;        ///< Sum of the force along z of the attitude's earth, in g
  double alongZ = 0;        ///< The same along the body's z
  double squareAlongX = 0;  ///< Sum over the velocities, as is the next
  double squareAlongY = 0;
  double courseByHeading = 0;  ///< Sum of the products of the velocity's turn about z and the body's about up
  double squareCourse = 0;
  double squareHeading = 0;
  Triple lastVelocity = {};
  double lastTime = 0;
  double lastHeading = 0;
};

/// What the first pass over a log finds of one stream.
struct Census {
  std::uint64_t samples = 0;
  ByPart<std::uint64_t> present = {};
  ByPart<std::uint64_t> nonzero = {};
  std::uint64_t rejected = 0;  ///< Messages that were no sample
  std::uint64_t inUse = 0;
  std::uint64_t nearOneG = 0;
  std::uint64_t advancingStamps = 0;
  double lastStamp = 0;
  double firstRecorded = 0;
  double lastRecorded = 0;
  double latency = 0;  ///< s from a sample's own stamp to the recorder's: that of most samples
  std::uint64_t latencyVotes = 0;
  std::uint64_t lateSamples = 0;  ///< In the file, they come well after later ones.
  AxisEvidence evidence;
};

/// A topic, or one instance of a kind of message.
struct Stream {
  std::string name;
  Part part;          ///< The first that it gives
  int rank = 0;       ///< Of two that could serve, the lower is taken.
  int instance = -1;  ///< Where the log numbers its sensors.
  std::string frame;  ///< Where the log names the sensor's axes.
  bool isWanted = true;
  bool hasOpenAxes = false;  ///< A velocity whose type does not say which axes it is in
  bool isDoubtful = false;   ///< It may be no sensor's, and is taken only if the user names it.
  Census census;
};

struct Sample {
  Stream* stream = nullptr;
  Row row;              ///< But in the format's axes, and the field in its unit.
  double recorded = 0;  ///< s: the recorder's time, where there is one beside the sample's own
  bool isInUse = true;  ///< By the autopilot
};

/// A topic of a ROS bag.
struct Connection {
  Stream* stream = nullptr;
  std::size_t type = 0;
  bool isCdr = false;  ///< Else it is in ROS 1's serialization.
};

/// All that decoders find beside the samples. A second pass sees what the first one found.
class Catalog {
 public:
  /// Finds or adds a stream, whose address stays the same.
  Stream& stream(std::string_view name, Part part, int rank, int instance = -1);
  std::deque<Stream>& streams() { return streams_; }

  /// The last finite value counts.
  void setParameter(std::string_view name, double value);
  std::optional<double> parameter(std::string_view name) const;

  /// Something for the user to know. Each kind is said once, as it first came, with a count.
  void remark(const char* kind, const std::string& text);
  void cutShort(std::uint64_t position);
  void gaveUp(std::uint64_t position);
  void damaged(std::uint64_t position);
  std::vector<std::string> remarks() const;

  /// Forgets what was counted, for another first pass.
  void restartSurvey();

  LoggedSettings settings;
  Triple fieldOffset = {};  ///< To be taken off the magnetometer, in the format's unit
  std::map<std::string, std::map<std::uint64_t, Connection>> connections;  ///< By file and by number
  bool hasLateDefinition = false;  ///< A topic was defined only after its messages.
  std::string firmware;
  std::string withoutImu;  ///< What to say of this log if no IMU is found in it.
  std::string file;        ///< The one being read, where a log has several.
  bool isSurveyed = false;

 private:
  std::deque<Stream> streams_;
  std::map<std::string, double, std::less<>> parameters_;
  std::map<std::string, std::pair<std::string, std::uint64_t>> remarks_;
};

/// One pass over one file. Failures throw std::runtime_error with the cause alone.
class Decoder {
 public:
  virtual ~Decoder() = default;

  /// Fills in the next sample of a wanted stream, in the order of the file, or returns false at the end.
  virtual bool next(Sample& sample) = 0;
};

/// What a decoder is started with.
struct Opening {
  Bytes bytes;
  std::string path;  ///< Empty unless the file there holds just those bytes.
  Catalog& catalog;
  bool endsAtLimit;  ///< Whether a size past its limit is taken for damage, and not refused.
};

/// What a family of formats implies.
struct Conventions {
  const char* frame;  ///< Where its body axes point.
  Axes axes;
  Axes earth;            ///< Those of its attitude and its velocity
  double fieldUnit;      ///< µT
  const char* attitude;  ///< Whose estimate the logged attitude is.
};

struct Format {
  const char* name;
  const Conventions& conventions;
  bool (*recognises)(std::string_view head);
  std::unique_ptr<Decoder> (*open)(Opening);
};

template <class Kind>
std::unique_ptr<Decoder> openAs(Opening opening) {
  return std::make_unique<Kind>(std::move(opening));
}

extern const Format ulog;
extern const Format dataFlash;
extern const Format dataFlashText;
extern const Format rosBag;
extern const Format mcap;
extern const Format rosSqlite;

}  // namespace dcm::tools::native
