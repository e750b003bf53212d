#pragma once

#include "../policy/hooks.hpp"
#include "../policy/states.hpp"

namespace dcm {

/// The compass's offset from true north: a declination that was not set, and a skewed mounting. Only GPS or
/// an instrument can show it, and each brings it. Until one does, the compass defines north.
template <class T>
class CompassOffset {
 public:
  static constexpr detail::Stage stage = detail::Stage::compassOffset;
  using States = dcm::States<state::CompassOffset>;
};

}  // namespace dcm
