#include "replay/runner.hpp"

#include <Eigen/Geometry>
#include <stdexcept>

namespace dcm::tools {

std::unique_ptr<Runner> makeRunner(const ReplayOptions& options) {
  checkOptions(options);
  std::unique_ptr<Runner> runner = options.scalar == "double"  ? makeDoubleRunner(options)
                                   : options.scalar == "float" ? makeFloatRunner(options)
                                                               : makeFixedRunner(options);
  if (!options.state) {
    return runner;
  }
  const RunnerState state = {*options.state, *options.state, Stepper().stamps()};
  if (runner->restore(state) || ((runner = makePlainRunner(options)) && runner->restore(state))) {
    return runner;
  }
  throw std::invalid_argument(
      "--state is that of another filter. Give the chip's --filter, --scalar and --frame; and it must have "
      "had "
      "nothing composed in, or all of GpsVelocity, Airspeed, WheelSpeed, ExternalHeading and LeverArm");
}

Vector3<double> turnBetween(const Quaternion<double>& from, const Quaternion<double>& to) {
  const Eigen::AngleAxisd turn(Eigen::Quaterniond(to.w, to.x, to.y, to.z) *
                               Eigen::Quaterniond(from.w, from.x, from.y, from.z).conjugate());
  return Vector3<double>(turn.axis().x(), turn.axis().y(), turn.axis().z()) * turn.angle();
}

}  // namespace dcm::tools
