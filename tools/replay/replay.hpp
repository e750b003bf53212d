#pragma once

#include <dcm/sensors/trim.hpp>
#include <functional>

#include "replay/runner.hpp"

namespace dcm::tools {

/// Fills in the next row, or returns false at the end.
using RowSource = std::function<bool(Row&)>;

/// Takes a row, as calibrated, and its estimate. Smoothing keeps only the time and the reference of a row.
using EstimateSink = std::function<void(const Row&, const Estimate&)>;

/// The calibration and the magnetometer offset together.
Calibration calibrationOf(const ReplayOptions& options);

/// Makes rows, as logged, into what a filter is fed.
class RowPreparer {
 public:
  explicit RowPreparer(const ReplayOptions& options);
  void prepare(Row& row) const;

 private:
  Calibration calibration_;
  std::optional<Trim<double>> trim_;
  bool onWheels_;
};

/// Gives a quaternion the sign that puts it nearer to the one before, and makes it that one.
void keepSign(Quaternion<double>& attitude, Quaternion<double>& before);

/// Calibrates each row, runs the filter and calls `sink` once for it, in order. Memory is constant, unless
/// the options ask for smoothing: then all the rows are read first. Returns the options with the trim that
/// was used.
ReplayOptions replay(const ReplayOptions& given, const RowSource& source, const EstimateSink& sink);

}  // namespace dcm::tools
