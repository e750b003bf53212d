#pragma once

#include "../aiding/situation.hpp"
#include "../policy/hooks.hpp"
#include "../policy/states.hpp"
#include "../status.hpp"
#include "../tuning.hpp"

namespace dcm {

/// The compass's offset from true north: a declination that was not set, and a skewed mounting. Only GPS or
/// an instrument can show it, and each brings it. Until one does, the compass defines north.
///
/// Nothing could mend a wrong offset once that source has gone, so only what it has borne out for a while
/// stays.
template <class T>
class CompassOffset {
 public:
  static constexpr detail::Stage stage = detail::Stage::compassOffset;
  using States = dcm::States<state::CompassOffset>;

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& period, Loop& loop) {
    const Angle<T> unproven = loop.states[state::CompassOffset()] - proven_;
    const Angle<T> step = unproven * Unit<T>(period.duration * Unit<T>(1 / detail::tuning::offsetTime));
    if (loop.now.heading > detail::Rank::compass && loop.isLevel) {
      proven_ += step;
    } else {
      loop.states.set(state::CompassOffset(), loop.states[state::CompassOffset()] - step);
    }
  }

  /// The library's own.
  void prove(Angle<T> offset) { proven_ = offset; }

  template <class Archive>
  void archive(Archive& fields) {
    fields(proven_);
  }

 private:
  Angle<T> proven_ = Angle<T>();
};

}  // namespace dcm
