#include "replay/replay.hpp"

#include <utility>

#include "replay/filter_settings.hpp"

namespace dcm::tools {

void replay(const ReplayOptions& options, const RowSource& source, const EstimateSink& sink) {
  checkOptions(options);
  const bool onWheels = vehicleOf(options) == Vehicle::car;
  const RowSource prepared = [&](Row& row) {
    if (!source(row)) {
      return false;
    }
    if (onWheels && row.airspeed) {
      row.wheelSpeed = row.wheelSpeed.value_or(*row.airspeed);
      row.airspeed.reset();
    }
    return true;
  };

  const std::unique_ptr<Runner> runner = makeRunner(options);
  for (Row row; prepared(row);) {
    sink(row, runner->update(row));
  }
}

}  // namespace dcm::tools
