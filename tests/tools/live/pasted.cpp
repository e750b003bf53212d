// Runs the C++ that the live page printed over a log that it recorded, and prints the last attitude.
#include <cstdio>
#include <dcm/dcm.hpp>

#include "page_code.hpp"

int main() {
  dcm::Filter<float, dcm::HardIron> filter;
  double before = -0.01;
  prepare(filter);
  char line[200];
  while (std::fgets(line, sizeof line, stdin) != nullptr) {
    double time = 0;
    float v[9] = {};
    const int cells = std::sscanf(line, "%lf,%f,%f,%f,%f,%f,%f,%f,%f,%f", &time, v, v + 1, v + 2, v + 3,
                                  v + 4, v + 5, v + 6, v + 7, v + 8);
    if (cells < 7) {
      continue;
    }
    filter.update(gyro(v[0], v[1], v[2]), accelerometer(v[3], v[4], v[5]), static_cast<float>(time - before));
    before = time;
    if (cells == 10) {
      filter.updateMagnetometer(magnetometer(v[6], v[7], v[8]));
    }
  }
  const auto q = filter.quaternion();
  std::printf("%f %f %f %f %f\n", q.w, q.x, q.y, q.z, filter.headingUncertainty());
}
