// Eigen in the frames of ROS: the earth's axes are east-north-up, and the body's forward-left-up.
#include <cstdio>
#include <dcm/eigen.hpp>

// What sensor_msgs/Imu and sensor_msgs/MagneticField carry.
struct Sample {
  Eigen::Vector3d angularVelocity;     // rad/s
  Eigen::Vector3d linearAcceleration;  // m/s², 9.81 upward at rest
  Eigen::Vector3d magneticField;       // T
};

// A robot parked on a slope.
Sample sense(const Eigen::Quaterniond& bodyToEarth) {
  const Eigen::Quaterniond earthToBody = bodyToEarth.inverse();
  return {Eigen::Vector3d::Zero(), earthToBody * Eigen::Vector3d(0, 0, 9.81),
          earthToBody * Eigen::Vector3d(0, 20e-6, -44e-6)};
}

int main() {
  const Eigen::Quaterniond truth = Eigen::AngleAxisd(30 * dcm::units::degree, Eigen::Vector3d::UnitZ()) *
                                   Eigen::AngleAxisd(10 * dcm::units::degree, Eigen::Vector3d::UnitX());

  dcm::Filter<double> filter;
  filter.settings().frame = dcm::Frame::enu;
  for (int i = 0; i < 200; ++i) {
    const Sample sample = sense(truth);
    filter.update(dcm::fromEigen(sample.angularVelocity), dcm::fromEigen(sample.linearAcceleration), 0.01);
    filter.updateMagnetometer(dcm::fromEigen(sample.magneticField * dcm::units::tesla));
  }

  // Yaw runs anticlockwise from east; the compass heading still runs clockwise from north.
  const Eigen::Quaterniond orientation = dcm::toEigen(filter.quaternion());
  std::printf("yaw %.0f, heading %.0f, error %.1f degrees\n", filter.euler().yaw / dcm::units::degree,
              filter.heading() / dcm::units::degree, orientation.angularDistance(truth) / dcm::units::degree);
}
