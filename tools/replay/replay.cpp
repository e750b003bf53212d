#include "replay/replay.hpp"

#include "replay/smooth.hpp"

namespace dcm::tools {

Calibration calibrationOf(const ReplayOptions& options) {
  Calibration calibration =
      options.calibration.empty() ? Calibration() : loadCalibration(options.calibration);
  if (options.magnetometerOffset) {
    calibration.addMagnetometerOffset(*options.magnetometerOffset);
  }
  return calibration;
}

void replay(const ReplayOptions& options, const RowSource& source, const EstimateSink& sink) {
  checkOptions(options);
  const Calibration calibration = calibrationOf(options);
  const bool onWheels = vehicleOf(options) == Vehicle::car;
  const RowSource prepared = [&](Row& row) {
    if (!source(row)) {
      return false;
    }
    calibration.apply(row);
    if (onWheels && row.airspeed) {
      row.wheelSpeed = row.wheelSpeed.value_or(*row.airspeed);
      row.airspeed.reset();
    }
    return true;
  };

  if (options.smooth) {
    smooth(options, prepared, sink);
    return;
  }
  const std::unique_ptr<Runner> runner = makeRunner(options);
  for (Row row; prepared(row);) {
    sink(row, runner->update(row));
  }
}

}  // namespace dcm::tools
