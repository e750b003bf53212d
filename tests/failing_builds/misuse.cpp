// Each block is a test: built alone, its first error must hold the words in its comment. With none, the file
// must build.
#include <dcm/dcm.hpp>

using dcm::Estimator;
using dcm::PiController;
using dcm::SeriesIntegrator;
using dcm::TaylorRenormalizer;

template <template <class> class... Correctors>
using WithPi = Estimator<float, SeriesIntegrator, TaylorRenormalizer, PiController, Correctors...>;

void misuse(dcm::Filter<float>& filter) {
  filter.update({0, 0, 0}, {0, 0, -9.81F}, 0.01F);
  WithPi<dcm::Gravity>().update({0, 0, 0}, {0, 0, -9.81F}, 0.01F);

#if defined(UNKNOWN_SCALAR)  // the scalar must be float, double
  dcm::Filter<int> wrong;
#elif defined(FORMAT_AS_SCALAR)           // the scalar must be float, double
  using Format = dcm::Rate<dcm::Fixed32>;
  dcm::Filter<Format> wrong;
#elif defined(UNSIGNED_FIXED)             // stored in int16_t or int32_t
  dcm::Fixed<uint32_t, 16> wrong;
#elif defined(FILTER_IN_FIXED16)          // Fixed16
  dcm::Filter<dcm::Fixed16>().updateGyro({}, 0.01F);
#elif defined(LIGHT_FILTER_IN_FIXED16)    // Fixed16
  dcm::LightFilter<dcm::Fixed16>().updateGyro({}, 0.01F);
#elif defined(NO_INTEGRATOR)              // second argument is an integrator
  Estimator<float, TaylorRenormalizer, SeriesIntegrator, PiController> wrong;
#elif defined(NO_RENORMALIZER)            // third argument is a renormalizer
  Estimator<float, SeriesIntegrator, SeriesIntegrator, PiController> wrong;
#elif defined(NO_CONTROLLER)              // fourth argument is a controller
  Estimator<float, SeriesIntegrator, TaylorRenormalizer, dcm::Gravity> wrong;
#elif defined(CORRECTOR_TWICE)            // composed in twice
  dcm::Filter<float, dcm::GpsVelocity, dcm::GpsVelocity> wrong;
#elif defined(NO_MAGNETOMETER)            // no corrector for a magnetometer
  WithPi<dcm::Gravity>().updateMagnetometer({20, 0, 44});
#elif defined(NO_GPS)                     // takes no GPS
  filter.updateGpsVelocity({1, 2, 0});
#elif defined(NO_GPS_FOR_A_COURSE)        // takes no GPS
  filter.updateGpsCourse(1, 10);
#elif defined(NO_AIRSPEED)                // takes no airspeed
  filter.updateAirspeed(15);
#elif defined(NO_WHEEL_SPEED)             // takes no wheel speed
  filter.updateWheelSpeed(15);
#elif defined(NO_HEADING)                 // takes no heading
  filter.updateHeading(1);
#elif defined(NO_SUCH_SOURCE)             // a corrector that is not composed in
  filter.aiding<dcm::VehicleModel>();
#elif defined(UNWANTED_SAMPLE)            // no corrector of this filter has receive
  filter.feed("sunlight");
#elif defined(GPS_VELOCITY_WITH_PI)       // GpsVelocity needs KalmanController
  WithPi<dcm::GpsVelocity>().updateGyro({}, 0.01F);
#elif defined(AIRSPEED_WITH_PI)           // WheelSpeed need KalmanController
  WithPi<dcm::Airspeed>().updateGyro({}, 0.01F);
#elif defined(REST_WITH_PI)               // Rest needs KalmanController
  WithPi<dcm::Rest>().updateGyro({}, 0.01F);
#elif defined(BOUNDED_VELOCITY_WITH_PI)   // BoundedVelocity, GpsVelocity
  WithPi<dcm::BoundedVelocity>().updateGyro({}, 0.01F);
#elif defined(GUARDED_COMPASS_WITH_PI)    // GuardedCompass needs KalmanController
  WithPi<dcm::GuardedCompass>().updateGyro({}, 0.01F);
#elif defined(LIGHT_TILT_UNCERTAINTY)     // states its uncertainty
  dcm::LightFilter<float>().tiltUncertainty();
#elif defined(PAPER_HEADING_UNCERTAINTY)  // states its uncertainty
  dcm::PremerlaniFilter<float>().headingUncertainty();
#elif defined(WIND_WITHOUT_GPS)           // the wind needs
  filter.wind();
#elif defined(WIND_FROM_AIRSPEED_ALONE)   // the wind needs
  dcm::Filter<float, dcm::Airspeed>().wind();
#endif
}
