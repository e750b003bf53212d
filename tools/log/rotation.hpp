#pragma once

#include <array>
#include <optional>

#include "log/axes.hpp"

namespace dcm::tools {

/// A quaternion as Row holds it: w, x, y, z.
using Rotation = std::array<double, 4>;

inline constexpr Axes fromForwardLeftUp = {{1, -2, -3}};  // and from north-west-up
inline constexpr Axes fromEastNorthUp = {{2, 1, -3}};     // and from right-forward-up

Rotation fromEuler(const Triple& rollPitchYaw);
Rotation product(const Rotation& a, const Rotation& b);
Rotation interpolated(const Rotation& from, const Rotation& to, double fraction);
Triple rotated(const Rotation& rotation, const Triple& vector);

/// A logged attitude as Row::reference has it, given the axes of its earth and of its body, neither mirrored.
/// Nothing if it is zero or not finite.
std::optional<Rotation> asReference(const Rotation& logged, const Axes& earth, const Axes& body);

}  // namespace dcm::tools
