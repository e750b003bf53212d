// Restores a saved state of version 1 or 2 into today's filter, with all that had been learned: the attitude,
// the biases, the wind, the learners' values, their covariance, and the earth's field.
#pragma once

#include "../aiding/situation.hpp"
#include "../policy/hooks.hpp"
#include "older_archive.hpp"
#include "tags.hpp"

namespace dcm {
namespace detail {

template <class Corrector>
struct IsAiding {
  static constexpr Stage stage = stageOf<Corrector>();
  static constexpr bool value = stage == Stage::gps || stage == Stage::airspeed || stage == Stage::wheelSpeed;
};

/// The states that a corrector brought in those versions.
template <class Corrector>
struct FormerStates {
  using Own = Either<(stageOf<Corrector>() <= Stage::user), StatesOf<Corrector>, List<>>;
  using Type = Either<IsAiding<Corrector>::value, List<state::Wind, state::AccelerometerBias>, Own>;
};

template <class T>
struct OlderState {
  /// `Declared` are the correctors as the program lists them, which is the order that those versions kept.
  template <class Filter, class... Parts, class... Declared>
  static Restore restore(Filter& filter, const uint8_t* bytes, size_t size, List<Parts...> /*parts*/,
                         List<Declared...> /*declared*/) {
    using Added =
        Either<anyOf(IsAiding<Declared>::value...) && !anyOf(isBaseOf<BoundedVelocity<T>, Declared>()...),
               List<BoundedVelocity<T>>, List<>>;
    const typename Union<Added, List<Declared...>>::Type correctors = {};
    OlderArchive<T> measure(nullptr, nullptr, bytes[3]);
    walk(measure, filter, List<Parts...>(), correctors);
    const Restore outcome = checkFields(measure, bytes, size);
    if (outcome == Restore::done) {
      filter.reset();
      OlderArchive<T> fields(nullptr, bytes, bytes[3]);
      walk(fields, filter, List<Parts...>(), correctors);
      resume(fields, filter);
    }
    return outcome;
  }

 private:
  using N = Rough<T>;
  using Element = Wide<T, 1>;
  using Fields = OlderArchive<T>;
  using Core = List<state::GyroBias, state::Heading, state::Tilt, state::Velocity>;

  template <class Filter, class... Parts, class... Correctors>
  static void walk(Fields& fields, Filter& filter, List<Parts...> /*parts*/,
                   List<Correctors...> /*correctors*/) {
    using Loop = typename Filter::Loop;
    using Brought = typename Union<List<>, typename FormerStates<Correctors>::Type...>::Type;
    using Blocks = typename Union<Core, Brought>::Type;
    Loop& loop = filter.loop_;
    Element first[Loop::isKalman ? (contains<state::Wind>(Brought()) ? 91 : 36) : 1] = {};
    fields.firstCovariance = first;
    fields.hasWind = contains<state::Wind>(Brought());
    fields.tag(filter.isUpward() ? 1 : 0);
    if (fields.version() == 2) {
      tagPolicies(fields, List<Parts..., Correctors...>());
    } else if (anyOf((PolicyTag<Correctors>::value >= PolicyTag<LeverArm<T>>::value)...) ||
               sizeOf(Blocks()) > (fields.hasWind ? 13 : 8)) {
      fields.tag(0xFF);  // no state of this version had it
    }
    fields.motion();
    if (fields.version() == 2) {
      fields.sums(Loop::tracksVelocity, fields.hasWind, Loop::isKalman && fields.hasWind,
                  Loop::tracksVelocity && anyOf((PolicyTag<Correctors>::value == 0)...));
    }
    OnArchive::call(loop.controller, fields);
    if (fields.version() == 2) {
      estimates(
          fields, loop,
          Either<
              Loop::isKalman, Brought,
              Either<Loop::tracksVelocity && contains<state::Wind>(Brought()), List<state::Wind>, List<>>>());
    } else if (fields.isReading()) {
      loop.states.set(state::Wind(), fields.wind);
      loop.states.set(state::AccelerometerBias(), fields.accelerometerBias);
    }
    covariance(fields, loop, Blocks(), Bool<Loop::isKalman>());
    Sequence{(corrector(fields, loop, static_cast<Correctors&>(filter.correctors_)), 0)...};
  }

  template <class Loop, class... Blocks>
  static void estimates(Fields& fields, Loop& loop, List<Blocks...> /*blocks*/) {
    Sequence{(estimate(fields, loop, Blocks()), 0)...};
    ignore(fields, loop);
  }

  template <class Loop, class Block>
  static void estimate(Fields& fields, Loop& loop, Block block) {
    Shaped<Block, Wide<T, Block::scale + 3>> value = {};
    fields(value);
    if (fields.isReading()) {
      loop.states.set(block, value);
    }
  }

  /// Where a state of the old vector is in today's.
  template <class Now>
  static int placeOf(int /*i*/, List<> /*blocks*/) {
    return 0;
  }

  template <class Now, class First, class... Rest>
  static int placeOf(int i, List<First, Rest...> /*blocks*/) {
    return i < First::size ? indexOf<First>(Now()) + i : placeOf<Now>(i - First::size, List<Rest...>());
  }

  /// In version 1 floating point too counted the gyro bias in 1/16 rad/s, and speeds in 16 m/s.
  static Element unscaled(Element element, int i) {
    return !IsSame<N, Element>::value ? element
           : i < 3                    ? Element(timesTwoTo<-4>(element))
           : i >= 6 && i < 10         ? Element(timesTwoTo<4>(element))
                                      : element;
  }

  template <class Loop, class Blocks>
  static void covariance(Fields& /*fields*/, Loop& /*loop*/, Blocks /*blocks*/, Bool<false> /*hasOne*/) {}

  template <class Loop, class Blocks>
  static void covariance(Fields& fields, Loop& loop, Blocks blocks, Bool<true> /*hasOne*/) {
    using Now = typename Loop::States::Blocks;
    const Element* next = fields.firstCovariance;
    for (int i = 0; i < sizeOf(blocks); ++i) {
      for (int j = 0; j <= i; ++j) {
        Element element = Element();
        if (fields.version() == 2) {
          fields(element);
        } else if (fields.isReading()) {
          element = unscaled(unscaled(*next++, i), j);
        }
        if (fields.isReading()) {
          loop.states.covariance.element(static_cast<uint8_t>(placeOf<Now>(i, blocks)),
                                         static_cast<uint8_t>(placeOf<Now>(j, blocks))) = element;
        }
      }
    }
  }

  template <class Loop, class Corrector>
  static void corrector(Fields& fields, Loop& loop, Corrector& part) {
    // The last argument picks the overload, so that a corrector which derives from one of ours finds its own.
    read(fields, loop, part, static_cast<Corrector*>(nullptr));
  }

  template <class Loop, class Corrector>
  static void read(Fields& fields, Loop& /*loop*/, Corrector& part, void* /*unchanged*/) {
    OnArchive::call(part, fields);
  }

  template <class Loop>
  static void read(Fields& fields, Loop& loop, BoundedVelocity<T>& /*part*/, BoundedVelocity<T>* /*kind*/) {
    fields.boundedVelocity();
    if (fields.isReading()) {
      loop.controller.gravity.usual_ = N(fields.usualGravity);
    }
  }

  template <class Loop>
  static void read(Fields& fields, Loop& loop, Rest<T>& part, Rest<T>* /*kind*/) {
    fields.rest();
    if (fields.isReading() && fields.hasMeasuredBias) {
      part.biasWasReset(loop);
    }
  }

  template <class Loop>
  static void read(Fields& fields, Loop& /*loop*/, GuardedCompass<T>& part, GuardedCompass<T>* /*kind*/) {
    fields.guardedCompass();
    if (fields.isReading()) {
      part.learned_ = part.recent_ = part.settled_ = fields.field;
      part.heldFor_ = larger(N(fields.fieldCredit), N());
    }
  }

  template <class Loop>
  static void read(Fields& fields, Loop& loop, HardIron<T>& part, HardIron<T>* /*kind*/) {
    Wide<T, 7> misfit = Wide<T, 7>();
    fields(part.filter_, loop.magnetometer.iron);
    fields.template skip<Angle<T>>(3);
    fields.template skip<Seconds<T>>();
    fields(misfit);
    fields.template skip<uint8_t>(3);
    fields(part.isKnown_);
    fields.template skip<bool>();
    fields(part.isOwn_);
    if (fields.isReading()) {
      part.misfit_ = N(misfit);
      part.isBorneOut_ = part.isKnown_;
    }
  }

  template <class Loop>
  static void read(Fields& fields, Loop& loop, CompassOffset<T>& part, CompassOffset<T>* /*kind*/) {
    if (fields.isReading()) {
      part.prove(loop.states[state::CompassOffset()]);
    }
  }

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a name and a call
#define DCM_PASS_OVER(Corrector, call)                                                               \
  template <class Loop>                                                                              \
  static void read(Fields& fields, Loop& /*loop*/, Corrector<T>& /*part*/, Corrector<T>* /*kind*/) { \
    fields.call;                                                                                     \
  }
  DCM_PASS_OVER(GpsVelocity, gpsVelocity())
  DCM_PASS_OVER(Airspeed, speedSensor(Vehicle::plane))
  DCM_PASS_OVER(WheelSpeed, speedSensor(Vehicle::car))
  DCM_PASS_OVER(ExternalHeading, headingSource())
  DCM_PASS_OVER(GyroGain, template skip<Rate<T>>(9))
  DCM_PASS_OVER(CompensatedGravity, compensatedGravity())
  DCM_PASS_OVER(GpsCourse, gpsCourse())
  DCM_PASS_OVER(MagneticHeading, source())
#undef DCM_PASS_OVER
  // NOLINTEND(bugprone-macro-parentheses)

  /// The velocity starts afresh, as it does whenever a source takes it over.
  template <class Filter>
  static void resume(const Fields& fields, Filter& filter) {
    auto& loop = filter.loop_;
    if (fields.knowsTilt) {
      filter.fast_.place(fields.attitude);
      filter.handover_.restart(fields.attitude, loop);
      loop.arbiter.knowsTilt_ = true;
      loop.arbiter.heading_ = !fields.knowsHeading    ? Rank::none
                              : fields.knowsTrueNorth ? Rank::gps
                                                      : Rank::compass;
      restartGains(fields, loop, Bool<Filter::Loop::tracksVelocity>(), Bool<Filter::Loop::isKalman>());
    }
    filter.fast_.lastRate = fields.rate;
    filter.fast_.lastForce = fields.force;
    filter.fast_.resetCount = fields.resetCount;
    filter.answerAtOnce();
  }

  template <class Loop>
  static void restartGains(const Fields& /*fields*/, Loop& /*loop*/, Bool<false> /*tracks*/,
                           Bool<false> /*isKalman*/) {}

  template <class Loop>
  static void restartGains(const Fields& /*fields*/, Loop& loop, Bool<true> /*tracks*/,
                           Bool<true> /*isKalman*/) {
    loop.states.reset(state::Velocity(), N(1));
  }

  /// LightFilter's gains fell in step with its errors: each second's worth stands for these deviations.
  template <class Loop>
  static void restartGains(const Fields& fields, Loop& loop, Bool<true> /*tracks*/,
                           Bool<false> /*isKalman*/) {
    loop.controller.tiltWasReset(loop, N(fields.gains.x) * N(0.04F));
    loop.controller.headingWasReset(loop, Angle<T>(), N(fields.gains.y) * N(0.3F));
    loop.controller.biasWasReset(loop, N(fields.gains.z) * N(0.1F));
  }
};

}  // namespace detail
}  // namespace dcm
