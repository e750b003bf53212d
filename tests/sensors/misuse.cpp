// Compiled with AXES set to a mounting that the library must refuse.
#include <dcm/sensors/mounting.hpp>

constexpr dcm::Axis x = dcm::Axis::x;
constexpr dcm::Axis y = dcm::Axis::y;
constexpr dcm::Axis z = dcm::Axis::z;
constexpr dcm::Mounting refused = dcm::AXES();
