// A corrector of your own: a sun sensor holds the heading where a compass cannot.
#include <cmath>
#include <cstdio>
#include <dcm/dcm.hpp>

struct SunSighting {
  dcm::Vector3<double> direction;  // toward the sun, in the body's axes
  double azimuth;                  // rad clockwise from north, from an almanac
  double interval;                 // s since the last sighting
};

// A corrector compares the estimate with one reference, and reports the turn that would make them agree.
template <class T>
struct SunSensor {
  template <class Loop>
  void receive(const SunSighting& sun, Loop& loop) {
    constexpr double noise = 0.005;                             // rad·√s
    const auto seen = loop.attitude.horizontal(sun.direction);  // north and east
    loop.observeHeading(sun.azimuth - std::atan2(seen.y, seen.x), noise, sun.interval);
  }
};

int main() {
  constexpr double degree = dcm::units::degree;
  constexpr double azimuth = 135 * degree;
  constexpr double dt = 0.01;
  constexpr double turnRate = 10 * degree;
  constexpr double gyroBias = 0.5 * degree;

  // A rover starts facing west and turns a full circle and a half. Its gyro alone would end 27° out.
  dcm::Filter<double, SunSensor> filter;
  for (int sample = 1; sample <= 5400; ++sample) {
    filter.update({0, 0, turnRate + gyroBias}, {0, 0, -9.81}, dt);
    if (sample % 20 == 0) {
      const double bearing = azimuth - (270 * degree + turnRate * dt * sample);
      filter.feed(SunSighting{{std::cos(bearing), std::sin(bearing), -0.5}, azimuth, 20 * dt});
    }
  }
  std::printf("heading %.0f, gyro bias %.1f\n", filter.heading() / degree, filter.gyroBias().z / degree);
}
