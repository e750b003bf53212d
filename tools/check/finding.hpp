#pragma once

#include <string>
#include <vector>

namespace dcm::tools {

enum class Severity {
  fault,      ///< Something needs changing.
  undecided,  ///< The log holds too little to tell.
  remark      ///< Worth knowing, but the filter copes.
};

enum class Topic {
  timeUnit,
  timing,
  gaps,
  badSamples,
  missingSensor,
  stuckSensor,
  saturation,
  gyroUnit,
  gyroBias,
  accelerometerUnit,
  magnetometerUnit,
  axes,
  polarity,
  magnetometerCalibration,
  magneticDisturbance,
  gpsVelocity,
  gpsDelay
};

/// One thing that the check has to say. All of it is plain text.
struct Finding {
  Severity severity;
  Topic topic;
  std::string title;         ///< One sentence.
  std::string detail;        ///< The evidence, and what to do: one paragraph.
  std::string options = {};  ///< For `dcm replay`; may be empty.
};

struct Diagnosis {
  std::vector<Finding> findings;       ///< Faults first.
  std::vector<std::string> confirmed;  ///< What was tested and found right, as short phrases.
  std::string options;                 ///< Those of all the findings. They replace any of the same name.
  std::string code;                    ///< Lines of C++ that do the same as the options; may be empty.

  bool hasFault() const { return !findings.empty() && findings.front().severity == Severity::fault; }
};

/// "Fault", "Not certain" or "Remark".
const char* name(Severity severity);

/// One sentence that sums up.
std::string verdict(const Diagnosis& diagnosis);

/// All of it, wrapped for a terminal.
std::string toText(const Diagnosis& diagnosis);

}  // namespace dcm::tools
