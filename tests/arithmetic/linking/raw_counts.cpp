// Raw counts and microseconds in, every form of the attitude out, for each preset in SCALAR.
// .ci/checks/symbols links it and reads the symbol table. CONTROL is a type that it must then find.
#include <dcm/dcm.hpp>

namespace {

using namespace dcm;

volatile int16_t counts;
volatile uint32_t microseconds;

Vector3<int16_t> reading() { return {counts, counts, counts}; }

template <class Result>
void use(const Result& result) {
  asm volatile("" : : "r"(&result) : "memory");
}

template <class Filter>
void runNineAxes(Filter& filter) {
  using T = typename Filter::Scalar;
  constexpr Gyroscope<T> gyro(digitalCounts(16, 2000 * units::degreePerSecond));
  constexpr Accelerometer<T> accelerometer(digitalCounts(16, 8 * units::g));
  constexpr Magnetometer<T> magnetometer(0.15 * units::microtesla, mounting<Axis::y, Axis::x, -Axis::z>(),
                                         Correction({12, -3, 40}));
  static Clock<T> clock;
  use(filter);
  filter.update(gyro(reading()), accelerometer(reading()), clock.step(microseconds));
  filter.updateMagnetometer(magnetometer(reading()));
  use(filter.matrix());
  use(filter.quaternion());
  use(filter.euler());
  use(filter.heading());
}

template <class Filter>
void runAided() {
  using T = typename Filter::Scalar;
  constexpr Scale<Speed<T>> speed(units::knot / 100);
  constexpr Scale<Angle<T>> course(units::degree / 100);
  Filter filter;
  runNineAxes(filter);
  filter.updateGpsCourse(course(counts), speed(counts));
  filter.updateAirspeed(speed(counts));
  use(filter);
}

}  // namespace

int main() {
#ifdef CONTROL
  use(static_cast<CONTROL>(counts) / static_cast<CONTROL>(counts));
#else
  runAided<Filter<SCALAR, GpsVelocity, Airspeed>>();
  runAided<LightFilter<SCALAR, GpsVelocity, Airspeed>>();
  runAided<PremerlaniFilter<SCALAR>>();
  runAided<PremerlaniFilter<Fixed16>>();
  StarlinoFilter<SCALAR> starlino;
  runNineAxes(starlino);
#endif
}
