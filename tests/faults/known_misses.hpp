// The cases in which a filter is known to miss a field fault's limit. Each is held to a ceiling a little
// above what it measures, so that it cannot grow unseen.
#pragma once

#include <optional>
#include <string>

#include "estimator/harness/any_filter.hpp"

namespace dcm::test {

struct KnownMiss {
  Preset preset;
  const char* name;  ///< of the case
  const char* what;
  double limit;  ///< the one that is missed, with LightFilter's allowance
  double ceiling;
};

constexpr KnownMiss knownMisses[] = {
    // Switched on in mid-manoeuvre with a gyro bias of 5°/s, and a first heading that is far off.
    {Preset::filter, "copter from 12 s, bias about x, 6 axes", "tilt", 5, 32},
    {Preset::filter, "copter from 19.3 s, bias about -y, 6 axes", "tilt", 5, 13},
    {Preset::filter, "copter from 33.9 s, bias about a slant, 6 axes", "tilt", 5, 50},
    {Preset::light, "copter from 12 s, bias about x, 6 axes", "tilt", 10, 37},
    {Preset::light, "copter from 26.6 s, bias about z, 6 axes", "tilt", 10, 18},
    {Preset::light, "copter from 33.9 s, bias about a slant, 6 axes", "tilt", 10, 36},
    {Preset::light, "plane from 33.9 s, bias about a slant, 9 axes", "tilt", 10, 25},

    // With no compass, fixed gains find a copter's heading slowly.
    {Preset::light, "copter 2, 6 axes", "heading", 10, 14},

    // A magnet that turns the field and leaves its strength and dip alone, before the bias is known.
    {Preset::light, "walking, 0 -10 0 uT", "tilt", 0.2, 0.5},
    {Preset::light, "walking, 0 -10 0 uT", "heading", 6, 55},

    // A walker's curves tilt the apparent vertical, and that misleads the compass of either run.
    {Preset::filter, "walking, 5 s lost at 20, 9 axes", "tilt", 2, 2.5},
    {Preset::filter, "walking, 5 s lost at 20, 6 axes", "tilt", 2, 2.8},
    {Preset::filter, "walking, at 2 Hz", "total", 1, 2},
    {Preset::filter, "walking, silent for a minute", "total", 1, 2.4},
    {Preset::light, "walking, silent for a minute", "total", 2, 4.7},

    // A minute of the gyro's scale error.
    {Preset::filter, "waved about, silent for a minute", "total", 1, 1.5},

    // A take-off at 1 g, seen by the slowest and latest receiver.
    {Preset::filter, "turn, GPS 1 Hz 1 s late, heading 219, 9 axes", "tilt", 2, 2.8},

    // In the first two seconds noisy fixes move the tilt, and with it the compass.
    {Preset::filter, "free, 0.4 m/s of noise, 9 axes", "heading", 5, 10},
    {Preset::filter, "plane, 0.4 m/s of noise, 9 axes", "heading", 5, 10},
    {Preset::filter, "car, 0.4 m/s of noise, 9 axes", "heading", 5, 10},
};

inline std::optional<KnownMiss> knownMiss(Preset preset, const std::string& name, const std::string& what) {
  for (const KnownMiss& miss : knownMisses) {
    if (miss.preset == preset && miss.name == name && miss.what == what) {
      return miss;
    }
  }
  return std::nullopt;
}

}  // namespace dcm::test
