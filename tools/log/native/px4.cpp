#include "log/native/px4.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <utility>

namespace dcm::tools::native::px4 {
namespace {

constexpr double microseconds = 1e6;     // in a second
constexpr double noSample = 0x7FFFFFFF;  // as a relative time stamp
constexpr double threeDimensionalFix = 3;

/// Looks up a topic's fields by the names that they have had.
class Fields {
 public:
  Fields(const UlogDefinitions& definitions, const std::string& topic)
      : definitions_(definitions), topic_(topic) {}

  UlogField optional(std::initializer_list<const char*> names, std::size_t count = 1) const {
    for (const char* name : names) {
      if (const UlogField field = definitions_.find(topic_, name); field.count >= count) {
        return field;
      }
    }
    return {};
  }

  UlogField needed(std::initializer_list<const char*> names, std::size_t count = 1) {
    const UlogField field = optional(names, count);
    lacking = field.count == 0 ? *names.begin() : lacking;
    return field;
  }

  const char* lacking = nullptr;

 private:
  const UlogDefinitions& definitions_;
  const std::string& topic_;
};

Triple tripleIn(std::string_view message, const UlogField& field, double factor = 1) {
  return {field.in(message, 0) * factor, field.in(message, 1) * factor, field.in(message, 2) * factor};
}

/// When a message's sample was taken, or else when it was published.
auto sampleTime(Fields& fields) {
  return [published = fields.needed({"timestamp"}),
          taken = fields.optional({"timestamp_sample"})](std::string_view message) {
    const double stamp = published.in(message);
    const double earlier = taken.inOr(message, 0);
    return (earlier > 0 && std::abs(stamp - earlier) < microseconds ? earlier : stamp) / microseconds;
  };
}

/// Up to version 1.7 it carries the magnetometer too, whose last sample it repeats.
Reading sensorCombined(Fields& fields) {
  return [stamp = fields.needed({"timestamp"}), gyro = fields.needed({"gyro_rad", "gyro_rad_s"}, 3),
          force = fields.needed({"accelerometer_m_s2"}, 3),
          forceDelay = fields.optional({"accelerometer_timestamp_relative"}),
          field = fields.optional({"magnetometer_ga"}, 3),
          fieldDelay = fields.optional({"magnetometer_timestamp_relative"}), lastField = Triple(),
          lastFieldStamp = -1.0](std::string_view message, Row& row) mutable {
    row.time = stamp.in(message) / microseconds;
    row.gyro = tripleIn(message, gyro);
    if (forceDelay.inOr(message, 0) != noSample) {
      row.accelerometer = tripleIn(message, force);
    }
    if (const double delay = fieldDelay.inOr(message, 0); field.count > 0 && delay != noSample) {
      const Triple value = tripleIn(message, field);
      const bool isNewValue = std::exchange(lastField, value) != value;
      const bool isNewStamp =
          std::exchange(lastFieldStamp, stamp.in(message) + delay) != stamp.in(message) + delay;
      if (isNewValue || (fieldDelay.count > 0 && isNewStamp)) {
        row.magnetometer = value;
      }
    }
    return true;
  };
}

Reading vehicleImu(Fields& fields) {
  return
      [time = sampleTime(fields), angle = fields.needed({"delta_angle"}, 3),
       angleStep = fields.needed({"delta_angle_dt", "dt"}), velocity = fields.needed({"delta_velocity"}, 3),
       velocityStep = fields.needed({"delta_velocity_dt", "dt"})](std::string_view message, Row& row) {
        row.time = time(message);
        row.gyro = tripleIn(message, angle, microseconds / angleStep.in(message));
        row.accelerometer = tripleIn(message, velocity, microseconds / velocityStep.in(message));
        return true;
      };
}

Reading magnetometer(Fields& fields) {
  return [time = sampleTime(fields), field = fields.needed({"magnetometer_ga"}, 3)](std::string_view message,
                                                                                    Row& row) {
    row.time = time(message);
    row.magnetometer = tripleIn(message, field);
    return true;
  };
}

/// A fix counts from when it came: the filter allows for the delay.
Reading gps(Fields& fields) {
  return [stamp = fields.needed({"timestamp"}),
          north = fields.needed({"vel_n_m_s", "vel_north", "receiver.vel_north"}),
          east = fields.needed({"vel_e_m_s", "vel_east", "receiver.vel_east"}),
          down = fields.needed({"vel_d_m_s", "vel_down", "receiver.vel_down"}),
          fix = fields.optional({"fix_type", "receiver.fix_type"}),
          isValid = fields.optional({"vel_ned_valid", "receiver.vel_ned_valid"})](std::string_view message,
                                                                                  Row& row) {
    row.time = stamp.in(message) / microseconds;
    row.gpsVelocity = {north.in(message), east.in(message), down.in(message)};
    return fix.inOr(message, threeDimensionalFix) >= threeDimensionalFix && isValid.inOr(message, 1) != 0;
  };
}

/// The validated airspeed may be one that PX4 made from the ground speed and the wind, which is no sample.
Reading airspeed(Fields& fields) {
  return [time = sampleTime(fields), speed = fields.needed({"true_airspeed_m_s"}),
          isValid = fields.optional({"airspeed_sensor_measurement_valid"}),
          source = fields.optional({"selected_airspeed_index", "airspeed_source"})](std::string_view message,
                                                                                    Row& row) {
    constexpr double lastSensor = 3;
    const double sensor = source.inOr(message, 1);
    row.time = time(message);
    row.airspeed = speed.in(message);
    return std::isfinite(*row.airspeed) && isValid.inOr(message, 1) != 0 && sensor >= 1 &&
           sensor <= lastSensor;
  };
}

Reading attitude(Fields& fields) {
  return [time = sampleTime(fields), q = fields.needed({"q"}, 4)](std::string_view message, Row& row) {
    row.time = time(message);
    row.reference = {q.in(message, 0), q.in(message, 1), q.in(message, 2), q.in(message, 3)};
    return true;
  };
}

struct Known {
  const char* name;
  Part part;
  Reading (*reading)(Fields&);
  bool hasInstances;
};

/// Of those that give the same, the better comes first.
constexpr Known knownTopics[] = {{"sensor_combined", Part::gyro, sensorCombined, false},
                                 {"vehicle_imu", Part::gyro, vehicleImu, true},
                                 {"vehicle_magnetometer", Part::magnetometer, magnetometer, false},
                                 {"vehicle_gps_position", Part::gps, gps, false},
                                 {"vehicle_gnss", Part::gps, gps, false},
                                 {"sensor_gps", Part::gps, gps, true},
                                 {"sensor_gnss", Part::gps, gps, true},
                                 {"airspeed", Part::airspeed, airspeed, false},
                                 {"airspeed_validated", Part::airspeed, airspeed, false},
                                 {"vehicle_attitude", Part::attitude, attitude, false}};

/// By MAVLink's MAV_TYPE. A VTOL, or a rover on mecanum wheels, need not move along its nose.
const char* vehicleOf(double type, const Catalog& catalog) {
  constexpr double fixedWing = 1;
  constexpr double groundRover = 10;
  constexpr double multirotors[] = {2, 13, 14, 15, 29, 35, 43};
  constexpr double mecanumGeometry = 13;
  constexpr double mecanumAirframes = 52;  // in thousands
  if (type == groundRover) {
    const bool isMecanum =
        catalog.parameter("CA_AIRFRAME") == mecanumGeometry ||
        std::floor(catalog.parameter("SYS_AUTOSTART").value_or(0) / 1000) == mecanumAirframes;
    return isMecanum ? "free" : "car";
  }
  return type == fixedWing                                                      ? "plane"
         : std::count(std::begin(multirotors), std::end(multirotors), type) > 0 ? "copter"
                                                                                : "free";
}

}  // namespace

Topic subscribe(const std::string& name, int instance, UlogDefinitions& definitions, Catalog& catalog) {
  constexpr int mostInstances = 256;
  int rank = instance;
  for (const Known& known : knownTopics) {
    rank += mostInstances;
    if (name != known.name) {
      continue;
    }
    definitions.sizeOf(name);
    Fields fields(definitions, name);
    Reading reading = known.reading(fields);
    if (fields.lacking != nullptr) {
      catalog.remark("fields", fmt::format("{} is not read: it has no field {}", name, fields.lacking));
      break;
    }
    const bool isNumbered = known.hasInstances || instance > 0;
    return {&catalog.stream(isNumbered ? fmt::format("{}[{}]", name, instance) : name, known.part, rank,
                            instance),
            std::move(reading)};
  }
  return {};
}

void conclude(Catalog& catalog) {
  LoggedSettings& settings = catalog.settings;
  if (const auto type = catalog.parameter("MAV_TYPE")) {
    settings.vehicle = vehicleOf(*type, catalog);
  }
  // Up to version 1.11 the estimator kept the hard iron that it had learned, and took it off by itself.
  for (std::size_t axis = 0; axis < 3; ++axis) {
    catalog.fieldOffset[axis] = catalog.parameter(std::string("EKF2_MAGBIAS_") + "XYZ"[axis]).value_or(0);
  }
  for (const char* name : {"EKF2_MAG_DECL", "ATT_MAG_DECL"}) {
    if (settings.declination.value_or(0) == 0 && catalog.parameter(name)) {
      settings.declination = catalog.parameter(name);
    }
  }
  constexpr std::pair<const char*, double> delays[] = {{"SENS_GNSS0_DELAY", 1000},
                                                       {"SENS_GPS0_DELAY", 1000},
                                                       {"EKF2_GPS_DELAY", 1000},
                                                       {"LPE_GPS_DELAY", 1},
                                                       {"INAV_DELAY_GPS", 1}};
  for (const auto& [name, inASecond] : delays) {
    if (const auto delay = catalog.parameter(name); delay && !settings.gpsDelay) {
      settings.gpsDelay = *delay / inASecond;
    }
  }
  catalog.withoutImu =
      "the IMU was not logged: it has no sample of sensor_combined. Set bit 0 of the parameter "
      "SDLOG_PROFILE, "
      "and give the full log and not the mission log";
}

}  // namespace dcm::tools::native::px4
