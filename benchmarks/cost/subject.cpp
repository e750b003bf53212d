#include "subject.hpp"

#include <dcm/dcm.hpp>

namespace cost {

COST_FILTER filter;

namespace {

bool isDue;

DCM_INLINE void giveOtherSensors(const Input& in) {
  static_cast<void>(in);
#if COST_MAGNETOMETER
  filter.updateMagnetometer(in.field);
#endif
#if COST_GPS
  if (in.hasFix) {
    filter.updateGpsVelocity(in.gpsVelocity);
  }
#endif
}

}  // namespace

void start() {
#if COST_GPS
  filter.settings().vehicle = dcm::Vehicle::plane;
#endif
}

void step(const void* input) {
  const Input& in = *static_cast<const Input*>(input);
  filter.update(in.rate, in.specificForce, in.dt);
  giveOtherSensors(in);
}

void fastStep(const void* input) {
  const Input& in = *static_cast<const Input*>(input);
  isDue = filter.integrate(in.rate, in.specificForce, in.dt);
}

void finishStep(const Input& input) {
  if (isDue) {
    filter.correct();
  }
  giveOtherSensors(input);
}

dcm::Quaternion<dcm::Unit<T>> attitude() { return filter.quaternion(); }

dcm::EulerAngles<dcm::Angle<T>> angles() { return filter.euler(); }

}  // namespace cost
