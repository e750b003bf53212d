#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "log/native/decoder.hpp"
#include "log/rotation.hpp"

/// What ArduPilot's messages and parameters mean, in the binary form and the text form alike.
namespace dcm::tools::native::ardupilot {

inline constexpr Conventions conventions = {"forward-right-down", {}, {}, 0.1, "ArduPilot's own estimate"};

/// The columns of one message, scaled to their units. Throws Damage for a number that is none.
class Values {
 public:
  virtual ~Values() = default;
  virtual double number(std::size_t column) const = 0;
  virtual std::string_view text(std::size_t column) const = 0;
};

enum class Kind { imu, gyro, accelerometer, compass, gps, airspeed, angles, quaternion, parameter, text };

/// Where a kind of message keeps what is of use.
struct Layout {
  using Column = std::optional<std::size_t>;

  Kind kind;
  Part part;
  std::string name;
  int rank;
  int instance;  ///< Of old messages, which have it in their names.
  Column time;
  double stampsInASecond;
  Column instanceColumn;
  Column health;
  Column use;
  Column primary;  ///< The instance that is
  std::array<std::size_t, 6> values;
  std::array<Stream*, 16> streams;  ///< By instance.
};

class Messages {
 public:
  explicit Messages(Catalog& catalog);

  /// Nothing for a message that is of no use here. `columns` has commas between its titles.
  std::optional<Layout> define(std::string_view name, std::string_view columns);

  /// Returns whether the message gave a sample.
  bool read(Layout& layout, const Values& values, Sample& sample);

  /// Takes a line that the firmware wrote, which may name it or its GPS.
  void readText(std::string_view text);

  /// Fills in the catalog's settings and ranks, once all the parameters are known.
  void conclude();

 private:
  Stream* streamOf(Layout& layout, const Values& values);
  double timeOf(const Layout& layout, const Values& values, const Stream& stream);
  bool readValues(const Layout& layout, const Values& values, Row& row) const;
  std::string vehicle() const;
  std::optional<double> gpsDelay() const;
  void rankStreams();

  Catalog& catalog_;
  Rotation trim_;
  double lastTime_ = 0;
  std::uint64_t untimedSamples_ = 0;
  std::optional<double> receiverDelay_;
  bool isOfPx4_ = false;
};

}  // namespace dcm::tools::native::ardupilot
