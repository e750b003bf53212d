#include "replay/runner.hpp"

#include <algorithm>
#include <dcm/dcm.hpp>
#include <stdexcept>
#include <type_traits>

#include "replay/filter_settings.hpp"
#include "replay/timeline.hpp"

namespace dcm::tools {
namespace {

/// Each preset can do all that those before it can.
enum class Preset {
  starlino,
  premerlani,  ///< takes GPS and speed
  light,       ///< takes a heading, and finds the wind
  standard,    ///< states its uncertainty
};

/// In fixed point, the step that a chip's clock would make of the same stamps.
template <class T>
TimeStep<T> timeStep(const Timeline::Step& step) {
  if constexpr (std::is_floating_point_v<T>) {
    return static_cast<T>(step.seconds());
  } else {
    constexpr double longest = 1e9;  // µs, well within the clock's range
    const double microseconds = std::round(step.to * 1e6) - std::round(step.from * 1e6);
    Clock<T> clock;
    clock.step(0);
    return clock.step(static_cast<std::uint32_t>(std::fmin(microseconds, longest)));
  }
}

template <class Filter, Preset Kind>
class FilterRunner final : public Runner {
 public:
  explicit FilterRunner(const ReplayOptions& options) {
    applyOptions(options, filter_.settings());
    if constexpr (Kind >= Preset::premerlani) {
      if (options.gpsDelay) {
        filter_.settings().gpsDelay = static_cast<Seconds<T>>(*options.gpsDelay);
      }
    }
  }

  Estimate update(const Row& row) override {
    updateInertial(row);
    updateReferences(row);
    return estimateAt(row.time);
  }

 private:
  using T = typename Filter::Scalar;

  Vector3<double> inBody(const Triple& values) const { return inBodyAxes(filter_.settings().frame, values); }

  void updateInertial(const Row& row) {
    const Timeline::Step step = row.gyro ? timeline_.advance(row.time) : Timeline::Step();
    if (step.replacesLast) {
      filter_ = beforeLastStep_;
    } else if (step.seconds() > 0) {
      beforeLastStep_ = filter_;
    }
    if (row.accelerometer) {
      filter_.updateAccelerometer(inBody(*row.accelerometer));
    }
    if (row.gyro) {
      filter_.updateGyro(inBody(*row.gyro), timeStep<T>(step));
    }
    timeIsBad_ = step.isBad || !std::isfinite(row.time) ||
                 (step.seconds() > 0 && filter_.status().has(Flag::badTimeStep));
  }

  void updateReferences(const Row& row) {
    if (row.magnetometer) {
      filter_.updateMagnetometer(inBody(*row.magnetometer));
    }
    if constexpr (Kind >= Preset::premerlani) {
      if (row.gpsVelocity) {
        filter_.updateGpsVelocity(vectorOf(*row.gpsVelocity));
      }
      if (row.airspeed) {
        filter_.updateAirspeed(static_cast<Speed<T>>(*row.airspeed));
      }
      if (row.wheelSpeed) {
        filter_.updateWheelSpeed(static_cast<Speed<T>>(*row.wheelSpeed));
      }
    }
    if constexpr (Kind >= Preset::light) {
      if (row.heading) {
        filter_.updateHeading(static_cast<Angle<T>>(*row.heading));
      }
    }
  }

  Estimate estimateAt(double time) const {
    Estimate estimate;
    estimate.time = time;
    estimate.attitude = filter_.quaternion();
    const auto euler = filter_.euler();
    estimate.euler = {static_cast<double>(euler.roll), static_cast<double>(euler.pitch),
                      static_cast<double>(euler.yaw)};
    estimate.gyroBias = filter_.gyroBias();
    estimate.status = filter_.status();
    estimate.status.set(Flag::badTimeStep, timeIsBad_);
    if constexpr (Kind >= Preset::light) {
      if (filter_.settings().vehicle == Vehicle::plane) {
        estimate.wind = Vector2<double>(filter_.wind());
      }
    }
    if constexpr (Kind == Preset::standard) {
      estimate.tiltUncertainty = static_cast<double>(filter_.tiltUncertainty());
      estimate.headingUncertainty = static_cast<double>(filter_.headingUncertainty());
    }
    return estimate;
  }

  Filter filter_;
  Filter beforeLastStep_;
  Timeline timeline_;
  bool timeIsBad_ = false;  ///< Unlike the filter's own flag, not for the first row, which has no step.
};

template <class Filter, Preset Kind>
std::unique_ptr<Runner> make(const ReplayOptions& options) {
  return std::unique_ptr<Runner>(new FilterRunner<Filter, Kind>(options));
}

template <class T>
std::unique_ptr<Runner> makeInScalar(const ReplayOptions& options) {
  if (options.filter == "default") {
    return make<Filter<T, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading>, Preset::standard>(options);
  }
  if (options.filter == "light") {
    return make<LightFilter<T, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading>, Preset::light>(options);
  }
  if (options.filter == "premerlani") {
    return make<PremerlaniFilter<T>, Preset::premerlani>(options);
  }
  if (options.filter == "starlino") {
    return make<StarlinoFilter<T>, Preset::starlino>(options);
  }
  throw std::invalid_argument("the filter '" + options.filter +
                              "' is not one of default, light, premerlani, starlino");
}

}  // namespace

std::unique_ptr<Runner> makeRunner(const ReplayOptions& options) {
  checkOptions(options);
  if (options.scalar == "double") {
    return makeInScalar<double>(options);
  }
  if (options.scalar == "float") {
    return makeInScalar<float>(options);
  }
  if (options.scalar == "fixed32") {
    return makeInScalar<Fixed32>(options);
  }
  if (options.scalar == "fixed16") {
    return make<PremerlaniFilter<Fixed16>, Preset::premerlani>(options);
  }
  throw std::invalid_argument("the scalar '" + options.scalar +
                              "' is not one of float, double, fixed32, fixed16");
}

}  // namespace dcm::tools
