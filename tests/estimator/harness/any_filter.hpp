// Every preset and scalar behind one interface in double, so that each is compiled once for all the tests.
#pragma once

#include <cstdint>
#include <dcm/geometry/euler.hpp>
#include <dcm/geometry/quaternion.hpp>
#include <dcm/policy/settings.hpp>
#include <dcm/status.hpp>
#include <dcm/storage/archive.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace dcm::test {

using Vector = Vector3<double>;
using Bytes = std::vector<std::uint8_t>;

/// The settings of all the presets. One that is empty has its default; one that a filter lacks is dropped.
struct Setup {
  Frame frame = Frame::ned;
  Vehicle vehicle = Vehicle::free;
  std::optional<double> declination, gyroRange, accelerometerRange, gpsDelay, gpsSmoothing;
  std::optional<double> gyroNoise, gyroBiasWalk;
  std::optional<double> recoveryTime, biasTime, tiltWeight, yawWeight, accelerometerTime, magnetometerTime;
  std::optional<bool> refined;
};

/// All that a filter tells. What it cannot tell is zero.
struct Outputs {
  Matrix3<double> matrix;
  Quaternion<double> quaternion;
  EulerAngles<double> euler{};
  Vector gravity, linearAcceleration, gyroBias;
  Vector2<double> wind;
  double heading = 0, tiltUncertainty = 0, headingUncertainty = 0, pitchSine = 0, bankSine = 0, turnRate = 0;
  bool isUpsideDown = false;
  Status status;

  /// Every one of the above, to compare two filters by.
  std::vector<double> numbers() const;
};

/// The members are the estimator's. A sample of a sensor that is not composed in is dropped.
class AnyFilter {
 public:
  virtual ~AnyFilter() = default;

  virtual void configure(const Setup& setup) = 0;
  /// The step that the filter's own Clock gives.
  virtual double clockStep(std::uint32_t microseconds) = 0;

  virtual void update(const Vector& rate, const Vector& specificForce, double dt) = 0;
  virtual bool integrate(const Vector& rate, const Vector& specificForce, double dt) = 0;
  virtual void correct() = 0;
  virtual void updateGyro(const Vector& rate, double dt) = 0;
  virtual void updateAccelerometer(const Vector& specificForce) = 0;
  virtual void updateMagnetometer(const Vector& field) = 0;
  virtual void updateGpsVelocity(const Vector& velocity) = 0;
  virtual void updateGpsCourse(double course, double speed) = 0;
  virtual void updateAirspeed(double speed) = 0;
  virtual void updateWheelSpeed(double speed) = 0;
  virtual void updateHeading(double heading, double accuracy) = 0;

  virtual bool setAttitude(const Quaternion<double>& attitude) = 0;
  virtual bool setHeading(double heading) = 0;
  virtual bool setGyroBias(const Vector& bias) = 0;
  virtual void reset() = 0;
  virtual Bytes save() const = 0;
  virtual Restore restore(const Bytes& bytes) = 0;

  virtual Quaternion<double> quaternion() const = 0;
  virtual Status status() const = 0;
  /// Of tilt and of heading, in radians; zero where none is stated.
  virtual Vector2<double> uncertainty() const = 0;
  virtual std::uint8_t resetCount() const = 0;
  virtual Quaternion<double> lastReset() const = 0;
  virtual Outputs outputs() const = 0;
  virtual Vector toEarth(const Vector& body) const = 0;
  virtual Vector toBody(const Vector& earth) const = 0;
  /// The sine and the cosine.
  virtual Vector2<double> courseError(double north, double east) const = 0;
};

enum class Preset { filter, light, premerlani, starlino };

/// One type of estimator.
struct Kind {
  std::string name;
  Preset preset;
  bool aided;  ///< whether it takes GPS, airspeed and wheel speed
  bool isFixedPoint;
  double precision;  ///< of a matrix element, after rounding in a few operations
  std::unique_ptr<AnyFilter> (*create)();

  std::unique_ptr<AnyFilter> make(const Setup& setup = {}) const;
  bool isPublished() const { return preset == Preset::premerlani || preset == Preset::starlino; }
  bool takesHeading() const { return aided && !isPublished(); }
};

using Kinds = std::vector<Kind>;

/// Filter and LightFilter, in float and Fixed32, as they come.
const Kinds& plainFilters();
/// The same four, with every sensor composed in.
const Kinds& aidedFilters();
/// FullFilter in float and Fixed32, with every sensor composed in.
const Kinds& fullFilters();
const Kinds& premerlaniFilters();
const Kinds& starlinoFilters();
/// Every preset in every scalar, with every sensor that it can take.
const Kinds& everyPreset();

}  // namespace dcm::test
