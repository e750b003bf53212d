// The smallest use: a level device turns right at 30°/s for three seconds.
#include <cstdio>
#include <dcm/dcm.hpp>

int main() {
  dcm::Filter<float> filter;
  for (int sample = 0; sample < 300; ++sample) {
    filter.update({0, 0, 30 * dcm::units::degreePerSecond}, {0, 0, -9.81}, 0.01F);  // rad/s, m/s², s
  }
  std::printf("heading %.0f\n", filter.heading() / dcm::units::degree);
}
