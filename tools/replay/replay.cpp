#include "replay/replay.hpp"

#include "replay/levelling.hpp"
#include "replay/smooth.hpp"

namespace dcm::tools {
namespace {

/// Finds the sensors that have samples, none of which the filter takes, and a vehicle that mostly does not
/// fit. A flag about a sample holds until the sensor's next, so the rows and the estimates need not come in
/// step.
class SensorUse {
 public:
  void add(const Row& row) {
    const bool has[] = {row.gyro.has_value(),           row.accelerometer.has_value(),
                        row.magnetometer.has_value(),   row.gpsVelocity.has_value(),
                        row.airspeed || row.wheelSpeed, row.heading.has_value()};
    ++rows_;
    for (std::size_t i = 0; i < sensors_.size(); ++i) {
      sensors_[i].firstRow = has[i] && sensors_[i].firstRow == 0 ? rows_ : sensors_[i].firstRow;
    }
  }

  void add(Status status) {
    ++estimates_;
    mismatches_ += status.has(Flag::vehicleMismatch) ? 1U : 0U;
    for (Use& sensor : sensors_) {
      sensor.isUsed =
          sensor.isUsed || (sensor.firstRow != 0 && estimates_ >= sensor.firstRow && !status.has(sensor.bad));
    }
  }

  void report(Preset inputs, const std::function<void(const std::string&)>& note) const {
    for (const Use& sensor : sensors_) {
      if (sensor.firstRow != 0 && inputs < sensor.takenFrom) {
        note(std::string("this filter takes no ") + sensor.name + ", so the log's was not used");
      } else if (sensor.firstRow != 0 && !sensor.isUsed) {
        note(std::string("the filter left out every sample of the ") + sensor.name + ", as " +
             name(sensor.bad));
      }
    }
    if (2 * mismatches_ > estimates_) {
      note(
          "most of the motion does not fit the vehicle, so it was taken for a free body: check the vehicle, "
          "the "
          "unit of its speed, and that x points forward");
    }
  }

 private:
  struct Use {
    const char* name;
    Flag bad;
    Preset takenFrom = Preset::starlino;
    std::uint64_t firstRow = 0;  ///< from 1
    bool isUsed = false;
  };

  std::array<Use, 6> sensors_{{{"gyro", Flag::badGyro},
                               {"accelerometer", Flag::badAccelerometer},
                               {"magnetometer", Flag::badMagnetometer},
                               {"GPS velocity", Flag::badGps, Preset::premerlani},
                               {"speed", Flag::badSpeed, Preset::premerlani},
                               {"external heading", Flag::badHeading, Preset::light}}};
  std::uint64_t rows_ = 0;
  std::uint64_t estimates_ = 0;
  std::uint64_t mismatches_ = 0;
};

}  // namespace

Calibration calibrationOf(const ReplayOptions& options) {
  Calibration calibration = options.calibration;
  if (options.magnetometerOffset) {
    calibration.addMagnetometerOffset(*options.magnetometerOffset);
  }
  return calibration;
}

RowPreparer::RowPreparer(const ReplayOptions& options)
    : calibration_(calibrationOf(options)), onWheels_(options.vehicle == "car") {
  if (options.trim) {
    trim_ = trimOf(*options.trim);
  }
}

void RowPreparer::prepare(Row& row) const {
  calibration_.apply(row);
  if (trim_) {
    applyTrim(*trim_, row);
  }
  if (onWheels_ && row.airspeed) {  // Version 1 of the log format allows wheel speed in that column.
    row.wheelSpeed = row.wheelSpeed.value_or(*row.airspeed);
    row.airspeed.reset();
  }
}

void keepSign(Quaternion<double>& attitude, Quaternion<double>& before) {
  const Quaternion<double>& q = attitude;
  if (q.w * before.w + q.x * before.x + q.y * before.y + q.z * before.z < 0) {
    attitude = {-q.w, -q.x, -q.y, -q.z};
  }
  before = attitude;
}

ReplayOptions replay(const ReplayOptions& given, const RowSource& source, const EstimateSink& sink) {
  checkOptions(given);
  const std::unique_ptr<Runner> runner = given.smooth ? nullptr : makeRunner(given);
  std::deque<Row> ahead;
  ReplayOptions options = given.level ? levelled(given, source, ahead) : given;
  const RowPreparer preparer(options);
  SensorUse use;
  const auto prepared = [&](Row& row) {
    if (!ahead.empty()) {
      row = ahead.front();
      ahead.pop_front();
    } else if (!source(row)) {
      return false;
    }
    preparer.prepare(row);
    use.add(row);
    return true;
  };
  Quaternion<double> last;
  const auto give = [&](const Row& row, Estimate estimate) {
    keepSign(estimate.attitude, last);
    use.add(estimate.status);
    sink(row, estimate);
  };

  if (runner) {
    for (Row row; prepared(row);) {
      give(row, runner->update(row));
    }
  } else {
    smooth(options, prepared, give);
  }
  if (options.note) {
    use.report(runner ? runner->inputs() : Preset::full, options.note);
  }
  return options;
}

}  // namespace dcm::tools
