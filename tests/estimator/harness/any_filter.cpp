#include "any_filter.hpp"

namespace dcm::test {

std::vector<double> Outputs::numbers() const {
  std::vector<double> all{quaternion.w, quaternion.x, quaternion.y, quaternion.z,
                          euler.roll,   euler.pitch,  euler.yaw};
  for (const Vector& v : {matrix.x, matrix.y, matrix.z, gravity, linearAcceleration, gyroBias}) {
    all.insert(all.end(), {v.x, v.y, v.z});
  }
  all.insert(all.end(),
             {wind.x, wind.y, heading, tiltUncertainty, headingUncertainty, pitchSine, bankSine, turnRate});
  all.insert(all.end(), {isUpsideDown ? 1.0 : 0.0, static_cast<double>(status.bits())});
  return all;
}

std::unique_ptr<AnyFilter> Kind::make(const Setup& setup) const {
  std::unique_ptr<AnyFilter> filter = create();
  filter->configure(setup);
  return filter;
}

}  // namespace dcm::test
