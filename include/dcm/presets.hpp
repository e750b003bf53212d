// The filters that ship. Each is the estimator with a choice of policies, and nothing more.
#pragma once

#include "controllers/blend.hpp"
#include "controllers/cascade.hpp"
#include "controllers/kalman.hpp"
#include "controllers/pi.hpp"
#include "correctors/bounded_velocity.hpp"
#include "correctors/compensated_gravity.hpp"
#include "correctors/external_heading.hpp"
#include "correctors/gps_course.hpp"
#include "correctors/gps_velocity.hpp"
#include "correctors/gravity.hpp"
#include "correctors/guarded_compass.hpp"
#include "correctors/lever_arm.hpp"
#include "correctors/magnetic_heading.hpp"
#include "correctors/rest.hpp"
#include "correctors/speed_sensor.hpp"
#include "correctors/vehicle_model.hpp"
#include "correctors/virtual_magnetometer.hpp"
#include "estimator.hpp"
#include "integrators/first_order.hpp"
#include "learners/compass_offset.hpp"
#include "learners/gyro_gain.hpp"
#include "learners/hard_iron.hpp"
#include "learners/sensor_latency.hpp"
#include "renormalizers/exact.hpp"

namespace dcm {

/// The one to use: six or nine axes, with nothing to tune. Its compass brings HardIron. `Extra` adds
/// VehicleModel, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading or correctors of your own.
template <class T, template <class> class... Extra>
using Filter = Estimator<T, SeriesIntegrator, TaylorRenormalizer, KalmanController, BoundedVelocity, Rest,
                         GuardedCompass, Extra...>;

/// Filter that calibrates itself as it runs.
template <class T, template <class> class... Extra>
using FullFilter = Estimator<T, SeriesIntegrator, TaylorRenormalizer, KalmanController, BoundedVelocity, Rest,
                             GuardedCompass, HardIron, GyroGain, SensorLatency, CompassOffset, Extra...>;

/// For the smallest chips: the same models, with two small loops in place of the whole covariance.
template <class T, template <class> class... Extra>
using LightFilter = Estimator<T, SeriesIntegrator, TaylorRenormalizer, CascadeController, BoundedVelocity,
                              Rest, GuardedCompass, Extra...>;

/// Premerlani and Bizard's filter. It takes a magnetometer, GPS and airspeed as it is.
template <class T, class Integrator = FirstOrderIntegrator, template <class> class... Extra>
using PremerlaniFilter = Estimator<T, Integrator, TaylorRenormalizer, PiController, CompensatedGravity,
                                   GpsCourse, MagneticHeading, Extra...>;

/// The Starlino tutorial's filter. With six axes, VirtualMagnetometer as the compass holds the heading.
template <class T, class Integrator = FirstOrderIntegrator, class Renormalizer = ExactRenormalizer<>,
          template <class> class Compass = MagneticHeading>
using StarlinoFilter = Estimator<T, Integrator, Renormalizer, BlendController, Gravity, Compass>;

}  // namespace dcm
