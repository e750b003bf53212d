#pragma once

#include <memory>
#include <vector>

#include "replay/estimate.hpp"
#include "replay/replay_options.hpp"
#include "replay/stepper.hpp"

namespace dcm::tools {

/// Each preset can do all that those before it can.
enum class Preset {
  starlino,
  premerlani,  ///< takes GPS and speed
  light,       ///< takes a heading, and finds the wind
  standard,    ///< states its uncertainty
  full,        ///< calibrates itself
};

/// All that a runner has learned. Python's pickles hold it.
struct RunnerState {
  std::vector<std::uint8_t> filter;  ///< As the filter's `save` writes it.
  std::vector<std::uint8_t> beforeLastStep;
  Stepper::Stamps stamps{};
};

/// One preset in one scalar.
class Runner {
 public:
  virtual ~Runner() = default;

  /// Takes any row. Only one with a gyro sample moves the filter's time on.
  virtual Estimate update(const Row& row) = 0;

  /// The preset whose sensors it takes.
  virtual Preset inputs() const = 0;

  /// Each returns false for a value that the filter refuses. The bias is forward, right and down.
  virtual bool setAttitude(const Quaternion<double>& attitude) = 0;
  virtual bool setGyroBias(const Triple& bias) = 0;

  virtual RunnerState save() const = 0;

  /// Returns false for the state of another filter. Throws std::invalid_argument for one that cannot be read.
  virtual bool restore(const RunnerState& state) = 0;
};

/// With every sensor composed in that the preset can take, unless the options hold the state of a filter that
/// has none. Throws std::invalid_argument, naming the option, for options that make no sense.
std::unique_ptr<Runner> makeRunner(const ReplayOptions& options = {});

// The parts of that, for options that are sound. Each is compiled in a file of its own.
std::unique_ptr<Runner> makeDoubleRunner(const ReplayOptions& options);
std::unique_ptr<Runner> makeFloatRunner(const ReplayOptions& options);
std::unique_ptr<Runner> makeFixedRunner(const ReplayOptions& options);
std::unique_ptr<Runner> makePlainRunner(const ReplayOptions& options);  ///< Null but for a chip's scalars.

/// The rotation vector of the shortest turn in the earth's axes that takes one rotation to another.
Vector3<double> turnBetween(const Quaternion<double>& from, const Quaternion<double>& to);

}  // namespace dcm::tools
