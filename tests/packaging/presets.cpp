// Uses every preset in every scalar, so that a compiler instantiates all of the core.
#include <dcm/dcm.hpp>

template <class Filter>
void useCommonParts(Filter& filter, int16_t count, uint32_t microseconds) {
  using T = typename Filter::Scalar;
  constexpr auto axes = dcm::mounting<dcm::Axis::x, -dcm::Axis::y, -dcm::Axis::z>();
  constexpr dcm::Gyroscope<T> gyro(dcm::digitalCounts(16, 2000 * dcm::units::degreePerSecond), axes);
  constexpr dcm::Accelerometer<T> accelerometer(dcm::adcCounts(10, 5, 1.65, 0.3 / dcm::units::g));
  constexpr dcm::Magnetometer<T> magnetometer(dcm::units::gauss, axes, dcm::Correction({1, 2, 3}, {1, 1, 1}));
  constexpr dcm::Scale<dcm::Angle<T>> angle(dcm::units::degree);
  dcm::Clock<T> clock;
  dcm::GyroOffset<T> offset;

  offset.add(gyro(count, count, count), clock.step(microseconds));
  filter.setGyroBias(offset.value());
  filter.update(gyro(count, count, count), accelerometer(count, count, count), clock.step(microseconds));
  filter.updateMagnetometer(magnetometer(0.1F, 0.2F, 0.3F));
  filter.setAttitude(filter.quaternion());
  filter.setHeading(angle(angle.counts(filter.heading())));
  dcm::toMatrix(filter.euler());
  dcm::attitudeFromReading<T>(filter.toBody(filter.toEarth(filter.linearAcceleration())), {1, 0, 0});
  filter.courseError(filter.pitchSine(), filter.bankSine());
  filter.turnRate();
  filter.isUpsideDown();
  dcm::name(dcm::Flag::settling);

  uint8_t saved[Filter::savedCapacity];
  filter.restore(saved, filter.save(saved, sizeof saved));
  filter.reset();
}

template <class Filter>
void useWithGps() {
  using T = typename Filter::Scalar;
  Filter filter;
  useCommonParts(filter, 1, 2);
  filter.updateGpsVelocity(dcm::ecefToNed<T>({1, 2, 3}, 4, 5, 6));
  filter.updateGpsVelocity(dcm::ecefToNed<T>({1, 2, 3}, 0.5F, 0.5F));
  filter.updateGpsCourse(1, 20);
  filter.updateAirspeed(20);
}

template <class Filter>
void useAlone() {
  Filter filter;
  useCommonParts(filter, 1, 2);
}

template <class Filter>
void useFullyAided() {
  useWithGps<Filter>();
  Filter filter;
  filter.updateWheelSpeed(1);
  filter.updateHeading(1);
  filter.wind();
}

template <class T>
void useEveryPreset() {
  useAlone<dcm::Filter<T>>();
  useAlone<dcm::LightFilter<T>>();
  useAlone<dcm::StarlinoFilter<T>>();
  useWithGps<dcm::PremerlaniFilter<T>>();
  useFullyAided<dcm::Filter<T, dcm::GpsVelocity, dcm::Airspeed, dcm::WheelSpeed, dcm::ExternalHeading>>();
  useFullyAided<
      dcm::LightFilter<T, dcm::GpsVelocity, dcm::Airspeed, dcm::WheelSpeed, dcm::ExternalHeading>>();
  dcm::Filter<T>().tiltUncertainty();
  dcm::Filter<T>().headingUncertainty();
}

template void useEveryPreset<float>();
template void useEveryPreset<double>();
template void useEveryPreset<dcm::Fixed32>();
template void useWithGps<dcm::PremerlaniFilter<dcm::Fixed16>>();
