#pragma once

#include <dcm/desktop/calibration_fit.hpp>
#include <optional>

#include "check/excerpt.hpp"
#include "check/notebook.hpp"

namespace dcm::tools {

/// The part of the field that turns with the device, in the magnetometer's unit and on the gyro's axes.
struct HardIron {
  Vector offset;            ///< Zero unless it is too large to leave.
  double strength = 0;      ///< Of the field without it
  double leftOver = 0;      ///< How much is certainly there, of one that is small enough to leave
  Matrix3<double> gain;     ///< Undoes the soft iron, where the turns show it clearly.
  bool isComplete = false;  ///< The turns show it on every axis.
  struct Spell {
    double start;  ///< s
    double end;    ///< s
    Vector offset;
  };
  std::optional<Spell> passing;  ///< Hard iron that was there for only a part of the log
};

/// The named unit in which a field of this size is as strong as the earth's.
std::optional<double> earthlyUnit(double size);

/// The magnetometer must be on the gyro's axes.
HardIron hardIronOf(const Excerpt& excerpt, const CalibrationFit& ellipsoid);

/// `toBody` takes the gyro's axes to the body's. Call it after checkMagnetometerUnit().
void checkIron(const HardIron& iron, const Axes& toBody, Notebook& notes);

}  // namespace dcm::tools
