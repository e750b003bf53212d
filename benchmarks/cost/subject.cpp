#include "subject.hpp"

#include <dcm/dcm.hpp>

namespace cost {

COST_FILTER filter;

namespace {

// SHIM, until the filter has the two calls.
template <class F>
DCM_INLINE auto shimIntegrate(F& f, const Input& in, int) -> decltype(f.correct(), true) {
  return f.integrate(in.rate, in.specificForce, in.dt);
}
template <class F>
bool shimIntegrate(F& f, const Input& in, long) {
  return f.update(in.rate, in.specificForce, in.dt), false;
}
template <class F>
auto shimCorrect(F& f, int) -> decltype(f.correct(), void()) {
  f.correct();
}
template <class F>
void shimCorrect(F&, long) {}
// END SHIM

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
  isDue = shimIntegrate(filter, in, 0);
}

void finishStep(const Input& input) {
  if (isDue) {
    shimCorrect(filter, 0);
  }
  giveOtherSensors(input);
}

dcm::Quaternion<dcm::Unit<T>> attitude() { return filter.quaternion(); }

dcm::EulerAngles<dcm::Angle<T>> angles() { return filter.euler(); }

}  // namespace cost
