// The way in for samples that come from Python and not from a file.
#pragma once

#include "check/glance.hpp"
#include "setup/setup.hpp"

namespace dcm::python {

/// Takes samples to the units and axes of a Row, as a reader and a ResolvedLog do for a file.
class Intake {
 public:
  explicit Intake(const tools::Request& request)
      : given_(layoutOf(request.reading)), setup_(request, given_, "the samples", "") {}

  const tools::Setup& setup() const { return setup_; }

  void convert(tools::Row& row) const {
    for (std::size_t sensor = 0; sensor < tools::sensorCount; ++sensor) {
      const tools::SensorLayout& layout = ofSensor(given_, sensor);
      const double unit = layout.unit * (sensor == tools::gyroIndex ? setup_.request().reading.gyroScale : 1);
      if (auto& sample = ofSensor(row, sensor); sample && (unit != 1 || layout.axes != tools::Axes())) {
        sample = layout.axes(tools::tripleOf(tools::vectorOf(*sample) * unit));
      }
    }
    setup_.convert(row);
  }

  /// What a finding of the glance means for arrays.
  static std::string complaintOf(const tools::Finding& finding) {
    switch (finding.topic) {
      case tools::Topic::gyroUnit:
        return finding.title + ": gyro must be in rad/s, or else give --gyro-unit";
      case tools::Topic::accelerometerUnit:
        return finding.title + ": acc must hold gravity, and be in m/s2, or else give --acc-unit";
      case tools::Topic::timeUnit:
        return finding.title + ": time must be in seconds, and rate in Hz";
      default:
        return finding.title + ": " + finding.detail;
    }
  }

 private:
  static tools::LogLayout layoutOf(const tools::ReadOptions& reading) {
    tools::LogLayout layout;
    layout.format = "arrays";
    layout.areAxesAssumed = true;
    layout.isTimeUnitStated = false;
    layout.hasGps = layout.hasAirspeed = layout.hasWheelSpeed = layout.hasHeading = true;
    for (std::size_t sensor = 0; sensor < tools::sensorCount; ++sensor) {
      const tools::SensorOptions& given = ofSensor(reading, sensor);
      ofSensor(layout, sensor) = {true, given.unit.value_or(1),
                                  given.axes.value_or(reading.axes.value_or(tools::Axes()))};
    }
    return layout;
  }

  tools::LogLayout given_;
  tools::Setup setup_;
};

}  // namespace dcm::python
