// The Runner of each preset. It is slow to compile: only the runner_*.cpp files include it.
#pragma once

#include <cmath>
#include <dcm/dcm.hpp>
#include <stdexcept>
#include <type_traits>

#include "replay/feed.hpp"
#include "replay/rewinder.hpp"
#include "replay/runner.hpp"

namespace dcm::tools {

/// In fixed point, the step that a chip's clock would make of the same stamps.
template <class T>
TimeStep<T> timeStep(const Stepper::Step& step) {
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

/// `Inputs` is the preset whose sensors are composed in.
template <class Filter, Preset Kind, Preset Inputs = Kind>
class FilterRunner final : public Runner {
 public:
  explicit FilterRunner(const ReplayOptions& options) {
    applyOptions<Inputs>(options, filter_.settings());
    if constexpr (Kind >= Preset::standard) {
      if (options.calibration.magnetometer || options.magnetometerOffset) {
        filter_.setHardIron({});
      }
    }
    rewinder_.startFrom(filter_);
  }

  Estimate update(const Row& row) override {
    const Stepper::Step step = stepper_.advance(row);
    if (step.replacesLast) {
      filter_ = rewinder_.marked(give);
      rewinder_.startFrom(filter_);
    }
    if (step.seconds() > 0) {
      rewinder_.mark(filter_);
    }
    const ResetSoFar before = resetSoFar();
    const Input input = {row, timeStep<T>(step)};
    rewinder_.keep(input);
    give(input, filter_);

    Estimate estimate = estimateAt(row.time);
    step.flag(estimate.status);
    if (estimate.status.has(Flag::attitudeReset)) {
      estimate.reset = resetSince(before);
    }
    return estimate;
  }

  Preset inputs() const override { return Inputs; }

  bool setAttitude(const Quaternion<double>& attitude) override {
    return wasSet(filter_.setAttitude(attitude));
  }

  bool setGyroBias(const Triple& bias) override {
    return wasSet(filter_.setGyroBias(inBody(filter_.settings().frame, vectorOf(bias))));
  }

  RunnerState save() const override {
    return {bytesOf(filter_), bytesOf(rewinder_.marked(give)), stepper_.stamps()};
  }

  bool restore(const RunnerState& state) override {
    stepper_.setStamps(state.stamps);
    Restore outcome = filter_.restore(state.beforeLastStep.data(), state.beforeLastStep.size());
    rewinder_.startBehind(filter_);
    outcome = outcome == Restore::done ? filter_.restore(state.filter.data(), state.filter.size()) : outcome;
    if (outcome == Restore::newerFormat || outcome == Restore::damaged) {
      throw std::invalid_argument(outcome == Restore::damaged
                                      ? "the saved state is damaged"
                                      : "the state was saved by a later release of dcm");
    }
    return outcome == Restore::done;
  }

 private:
  using T = typename Filter::Scalar;

  bool wasSet(bool isAccepted) {
    rewinder_.startFrom(filter_);
    return isAccepted;
  }

  struct Input {
    Row row;
    TimeStep<T> dt;
  };

  /// A reset's flag stays up until the next gyro sample, and those that follow until then add to its turn.
  struct ResetSoFar {
    std::uint8_t count;
    Quaternion<double> turn;
  };

  static DCM_OUT_OF_LINE void give(const Input& input, Filter& filter) {
    feed<Inputs, T>(input.row, input.dt, filter);
  }

  static std::vector<std::uint8_t> bytesOf(const Filter& filter) {
    std::vector<std::uint8_t> bytes(Filter::savedCapacity);
    bytes.resize(filter.save(bytes.data(), bytes.size()));
    return bytes;
  }

  ResetSoFar resetSoFar() const {
    return {filter_.resetCount(), filter_.status().has(Flag::attitudeReset)
                                      ? Quaternion<double>(filter_.lastReset())
                                      : Quaternion<double>()};
  }

  std::optional<Vector3<double>> resetSince(const ResetSoFar& before) const {
    const ResetSoFar now = resetSoFar();
    if (now.count != before.count) {
      return turnBetween({}, now.turn);
    }
    const Quaternion<double>& a = before.turn;
    const Quaternion<double>& b = now.turn;
    const bool isSame = a.w == b.w && a.x == b.x && a.y == b.y && a.z == b.z;
    return isSame ? std::nullopt : std::optional(turnBetween(a, b));
  }

  LearnedValues learned() const {
    const auto number = [](const auto& given) {
      return LearnedValues::Entry<double>{static_cast<double>(given.value),
                                          static_cast<double>(given.uncertainty)};
    };
    const auto vector = [](const auto& given) {
      return LearnedValues::Entry<Vector3<double>>{Vector3<double>(given.value),
                                                   Vector3<double>(given.uncertainty)};
    };
    LearnedValues values;
    values.hardIron = vector(filter_.hardIron());
    if constexpr (Kind == Preset::full) {
      values.gyroGain = vector(filter_.gyroGain());
      values.accelerometerLatency = number(filter_.accelerometerLatency());
      values.magnetometerLatency = number(filter_.magnetometerLatency());
    }
    if constexpr (Inputs >= Preset::light) {
      values.compassOffset = number(filter_.compassOffset());
    }
    constexpr float noSize =
        1e9F;  // what the filter says, or the most that it can, before a field is measured
    if (auto& doubt = values.hardIron.uncertainty;
        doubt && doubt->x >= static_cast<double>(Field<T>(noSize))) {
      *doubt = {NAN, NAN, NAN};
    }
    return values;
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
    if constexpr (Inputs >= Preset::light) {
      if (filter_.settings().vehicle == Vehicle::plane) {
        estimate.wind = Vector2<double>(filter_.wind());
      }
    }
    if constexpr (Kind >= Preset::standard) {
      estimate.tiltUncertainty = static_cast<double>(filter_.tiltUncertainty());
      estimate.headingUncertainty = static_cast<double>(filter_.headingUncertainty());
      estimate.learned = learned();
    }
    return estimate;
  }

  Filter filter_;
  Rewinder<Filter, Input> rewinder_;  ///< marked before each step
  Stepper stepper_;
};

template <template <class, template <class> class...> class Base, class T>
using Aided = Base<T, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading, LeverArm>;

template <class T>
std::unique_ptr<Runner> makeRunnerIn(const ReplayOptions& options) {
  if constexpr (!std::is_same_v<T, Fixed16>) {
    if (options.filter == "default") {
      return std::make_unique<FilterRunner<Aided<Filter, T>, Preset::standard>>(options);
    }
    if (options.filter == "full") {
      return std::make_unique<FilterRunner<Aided<FullFilter, T>, Preset::full>>(options);
    }
    if (options.filter == "light") {
      return std::make_unique<FilterRunner<Aided<LightFilter, T>, Preset::light>>(options);
    }
    if (options.filter == "starlino") {
      return std::make_unique<FilterRunner<StarlinoFilter<T>, Preset::starlino>>(options);
    }
  }
  return std::make_unique<FilterRunner<PremerlaniFilter<T>, Preset::premerlani>>(options);
}

/// The presets as most chips run them, with nothing composed in.
template <class T>
std::unique_ptr<Runner> makePlainRunnerIn(const ReplayOptions& options) {
  if (options.filter == "default") {
    return std::make_unique<FilterRunner<Filter<T>, Preset::standard, Preset::starlino>>(options);
  }
  if (options.filter == "full") {
    return std::make_unique<FilterRunner<FullFilter<T>, Preset::full, Preset::starlino>>(options);
  }
  if (options.filter == "light") {
    return std::make_unique<FilterRunner<LightFilter<T>, Preset::light, Preset::starlino>>(options);
  }
  return nullptr;
}

}  // namespace dcm::tools
