// The life, the gate and the monitor of every aiding source, a user's included.
#pragma once

#include "../policy/period.hpp"
#include "../policy/timer.hpp"
#include "../tuning.hpp"

namespace dcm {

/// Where an aiding source stands: the compass, GPS, a speed sensor, an external heading or the vehicle's
/// model.
enum class Aiding : uint8_t {
  absent,    ///< It has never reported.
  aligning,  ///< It reports, and cannot be used yet.
  inUse,
  rejected,  ///< Its last report failed a test.
  timedOut,  ///< It has been silent for 2.5 s.
};

namespace detail {

/// Whether a source is there. Its owner advances it once a period, tells it of each report with `hear`, and
/// gives a verdict on the report.
template <class T>
class Presence {
 public:
  DCM_SHARED void advance(const TimeStep<T>& dt) {
    if (verdict_ != Aiding::absent) {
      silence_.advance(dt);
    }
  }

  DCM_SHARED_ON_AVR Aiding state() const {
    return silence_.hasReached(tuning::patience) ? Aiding::timedOut : verdict_;
  }

  /// Whether it reports, and is past aligning.
  DCM_SHARED_ON_AVR bool isLive() const { return state() == Aiding::inUse || state() == Aiding::rejected; }

  /// Reports that come faster than they are of use can be passed over.
  DCM_INLINE bool isDue() const { return silence_.hasReached(shortestSpan); }

  /// Returns the time that the report stands for, which gives it its weight whatever the sensor's rate.
  DCM_SHARED TimeStep<T> hear() {
    const TimeStep<T> span = smaller(silence_.seconds(), Seconds<T>(longestSpan));
    silence_.restart();
    return span;
  }

  /// For a source whose report by itself may be a stray: it is in use from the second in a row.
  DCM_SHARED TimeStep<T> hearOrAlign() {
    if (!isLive()) {
      judge(state() == Aiding::aligning ? Aiding::inUse : Aiding::aligning);
    }
    return hear();
  }

  DCM_INLINE void judge(Aiding verdict) { verdict_ = verdict; }

  template <class Archive>
  void archive(Archive& fields) {
    fields(silence_, verdict_);
  }

 private:
  static constexpr float shortestSpan = 0.05F;  // s
  static constexpr float longestSpan = 1.0F;    // s: after a silence, one report counts for no more

  Timer<T> silence_{shortestSpan};
  Aiding verdict_ = Aiding::absent;
};

/// What was measured less what was predicted, on one axis or two, and the variance S that it should have.
template <class T>
struct Innovation {
  Vector2<Rough<T>> value;
  Rough<T> variance;
};

/// What the gate and the monitor make of an innovation, in its own unit squared.
template <class T>
struct Weighing {
  bool isFused;
  Rough<T> addedNoise;  ///< to the report's variance, so that it counts for its weight
  Rough<T> widening;    ///< to the variance of the states that the source observes
};

/// A source whose reports are gated and monitored.
///
/// The gate gives a report the weight 1 / (1 + (ν / gate)⁸), where ν = y / √S. The monitor low-passes ν,
/// which then has a deviation of 0.7 at any rate. While that mean is large the estimate is less sure than it
/// says, and if widening it has not helped within `patience`, the source is alarmed, and may ask for a reset.
template <class T>
class Source : public Presence<T> {
  using N = Rough<T>;

 public:
  DCM_OUT_OF_LINE Weighing<T> weigh(const Innovation<T>& innovation, N span) {
    span = smaller(span, N(1));
    const Vector2<N> standardized = innovation.value * inverseRoot(innovation.variance);
    const N excess = squared(squared(
        smaller(dot(standardized, standardized) * N(1 / (tuning::gate * tuning::gate)), N(lightest))));
    const bool isWild = !(excess < N(lightest));
    this->judge(isWild ? Aiding::rejected : Aiding::inUse);
    probation_ = static_cast<uint8_t>(probation_ > 0 && !isWild ? probation_ - 1 : probation_);

    // One report, however wild, cannot raise the mean past what is usual.
    const N weight = smaller(span * N(1 / tuning::monitorTime), N(0.2F));
    lasting_ += bounded(standardized, N(tuning::gate)) * squareRoot(weight) - lasting_ * weight;
    const N lasting = misfit();
    strain(isWild || lasting > N(2 * tuning::usualMisfit) ? span : -span);
    const N lastingSquared = squaredExcess(lasting, N(tuning::usualMisfit)) * innovation.variance * weight;
    return {!isWild, innovation.variance * excess, lastingSquared * weightAt(span, N(tuning::monitorEager))};
  }

  /// For a report that is wild on other grounds than its innovation.
  DCM_INLINE void reject(N span) {
    this->judge(Aiding::rejected);
    strain(span);
  }

  /// Whether it is live, and has borne the estimate out of late.
  DCM_SHARED_ON_AVR bool agrees() const {
    return this->isLive() && probation_ == 0 && strain_ < N(tuning::patience / 2);
  }

  /// The size of the monitor's mean, in standard deviations.
  DCM_INLINE N misfit() const { return roughLength(lasting_); }

  /// From 0 while its innovations are as they should be, to 1 where the monitor steps in.
  DCM_INLINE N doubt() const {
    return squared(
        smaller(dot(lasting_, lasting_) * N(1 / (tuning::usualMisfit * tuning::usualMisfit)), N(1)));
  }

  DCM_INLINE bool isAlarmed() const { return strain_ >= N(tuning::patience); }

  /// After a reset, earlier innovations say nothing, and the next few cannot help fitting.
  DCM_SHARED_ON_AVR void calm() {
    lasting_ = {};
    strain_ = N();
    probation_ = 3;
  }

  template <class Archive>
  void archive(Archive& fields) {
    Presence<T>::archive(fields);
    fields(lasting_, strain_, probation_);
  }

 private:
  static constexpr float lightest = 20.0F;  // a report that would count for a twentieth is left out

  DCM_SHARED void strain(N seconds) {
    strain_ = larger(smaller(strain_ + seconds, N(tuning::patience)), N());
  }

  Vector2<N> lasting_;
  N strain_ = N();  ///< seconds of misfit, less those of agreement
  uint8_t probation_ = 0;
};

}  // namespace detail
}  // namespace dcm
