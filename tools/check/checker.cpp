#include "check/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "calibrate/calibrator.hpp"
#include "check/bad_samples.hpp"
#include "check/saturation.hpp"
#include "check/steps.hpp"
#include "check/stuck_sensor.hpp"
#include "check/timing.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t rowsForPace = 3000;
constexpr std::size_t passagesToSearch = 4;
constexpr std::size_t passagesToJudge = 20;

/// All that is gathered row by row, once the pace is known.
struct Surveys {
  explicit Surveys(const Pace& found) : pace(found), timing(found), recorder(found.timeScale, found.step) {}

  void add(Row row) {
    timing.add(row);
    if (pace.coarse || pace.bursts) {
      row.time = evenTime += row.gyro ? pace.step / pace.timeScale : 0;
    }
    recorder.add(row);
    stuck.add(recorder.clock(), row);
    saturation.add(row);
  }

  Pace pace;
  double evenTime = 0;
  TimingSurvey timing;
  Recorder recorder;
  StuckSurvey stuck;
  SaturationSurvey saturation;
};

/// What dcm calibrate would find, once the gyro's unit is right. `bias` has been taken off the recording.
CalibrationFits calibrationOf(const Recording& recording, const Vector& bias, double accelerometerScale) {
  Calibrator calibrator;
  for (const Sample& sample : recording.samples) {
    Row row;
    row.time = sample.time;
    row.gyro = tripleOf(sample.rate + bias);
    row.accelerometer =
        sample.force ? std::optional(tripleOf(*sample.force * accelerometerScale)) : std::nullopt;
    row.magnetometer = sample.field ? std::optional(tripleOf(*sample.field)) : std::nullopt;
    calibrator.add(row);
  }
  return calibrator.finish();
}

/// What the accelerometer shows where the gyro cannot be compared with it.
void checkForceAlone(const Recording& recording, Notebook& notes) {
  checkAccelerometerUnit(recording, {}, 0, notes);
  checkStartingAttitude(polarityOf(recording, {}, {}, 0), notes);
}

/// Each step needs those before it put right: the gyro's scale, the sensors' axes, the iron, then the signs.
void compareSensors(Recording& recording, double step, Notebook& notes) {
  const double assumedDelay = assumedGpsDelay(notes.given);
  const Excerpt passages = passagesOf(recording);
  Agreement agreement(recording, livelyPart(passages, passagesToJudge), assumedDelay);
  if (!agreement.hasForce() && !agreement.hasField()) {
    notes.add({Severity::undecided, Topic::axes, "There is too little data to compare the sensors.",
               "Record a minute in which the device turns about each axis."});
    checkForceAlone(recording, notes);
    return;
  }

  const auto search = [&] {
    return searchArrangements({recording, livelyPart(passages, passagesToSearch), assumedDelay}, agreement);
  };
  Arrangement best = search();
  if (checkGpsUnit(recording, agreement, best.gyro, assumedDelay, notes)) {
    agreement = Agreement(recording, agreement.excerpt(), assumedDelay);
    best = search();
  }
  const Arrangement scaled = checkGyroUnit(agreement, best, notes);
  const Alignment alignment = align(agreement, scaled);
  rearrange(recording, alignment.arrangement);

  const Excerpt excerpt = livelyPart(passagesOf(recording), passagesToJudge);
  const double delay = checkGpsDelay(recording, excerpt, notes);
  checkAccelerometerUnit(recording, excerpt, delay, notes);
  const CalibrationFits fits =
      calibrationOf(recording, alignment.arrangement.gyro.bias,
                    notes.wanted.layout.accelerometer.unit / notes.given.layout.accelerometer.unit);
  checkGyroBias(recording, alignment.arrangement.gyro.bias, fits.gyro, notes);
  checkSampling(recording, step, notes);

  const HardIron iron = agreement.hasField() ? hardIronOf(excerpt, fits.magnetometer) : HardIron();
  Polarity polarity = polarityOf(recording, excerpt, iron.offset, delay);
  if (!iron.isComplete) {
    polarity.dip.reset();
    polarity.fieldIsRight.reset();
  }
  checkGpsAxes(alignment.arrangement, polarity, notes);
  const Axes fieldToBody = checkAxes(agreement, alignment, polarity, notes);
  if (agreement.hasField()) {
    checkMagnetometerUnit(iron, notes);
    checkIron(iron, fieldToBody, notes);
    checkDisturbance(recording, iron, notes);
  }
}

/// The command finds these units by itself, but a program has to be told.
void reportMeasuredUnits(Notebook& notes) {
  constexpr Topic topics[] = {Topic::gyroUnit, Topic::accelerometerUnit, Topic::magnetometerUnit};
  for (std::size_t sensor = notes.canFollowTurns ? gyroIndex : accelerometerIndex; sensor < sensorCount;
       ++sensor) {
    const SensorColumn& column = sensorColumns[sensor];
    double& unit = ofSensor(notes.given.layout, sensor).unit;
    const std::optional<double> asRead = notes.given.unmeasured[sensor];
    if (asRead && unit == ofSensor(notes.wanted.layout, sensor).unit) {
      const std::string name = unitText(column.dimension, std::exchange(unit, *asRead));
      notes.add(
          {Severity::remark, topics[sensor], fmt::format("The {} is in {}.", column.name, name),
           "The data show that, and every command finds it by itself. A log that starts otherwise may not.",
           fmt::format("--{}-unit {}", column.option, name)});
    }
  }
}

Diagnosis concluded(Notebook& notes) {
  Diagnosis& diagnosis = notes.diagnosis;
  const auto moved = [&](SensorLayout LogLayout::*sensor) {
    const SensorLayout& given = notes.given.layout.*sensor;
    const SensorLayout& wanted = notes.wanted.layout.*sensor;
    return given.unit != wanted.unit || given.axes != wanted.axes;
  };
  if (notes.given.calibrated &&
      (moved(&LogLayout::gyro) || moved(&LogLayout::accelerometer) || moved(&LogLayout::magnetometer) ||
       notes.given.gyroScale != notes.wanted.gyroScale)) {
    notes.add({Severity::remark, Topic::magnetometerCalibration, "The calibration file may no longer fit.",
               "It was made with other units or axes. Check without it, then calibrate again with the "
               "options found."});
  }

  reportMeasuredUnits(notes);
  std::stable_sort(diagnosis.findings.begin(), diagnosis.findings.end(),
                   [](const Finding& a, const Finding& b) {
                     return std::pair(a.severity, a.topic) < std::pair(b.severity, b.topic);
                   });
  for (const Finding& finding : diagnosis.findings) {
    diagnosis.options += (diagnosis.options.empty() || finding.options.empty() ? "" : " ") + finding.options;
  }
  diagnosis.code = codeFor(notes.given, notes.wanted);
  return std::move(diagnosis);
}

}  // namespace

struct Checker::State {
  bool isTimeUnitStated = false;
  SampleSurvey samples;
  std::vector<Row> firstRows;
  std::optional<Surveys> started;

  Surveys& surveys() {
    if (!started) {
      Surveys& fresh = started.emplace(paceOf(firstRows, isTimeUnitStated));
      for (const Row& row : std::exchange(firstRows, {})) {
        fresh.add(row);
      }
      return fresh;
    }
    return *started;
  }
};

Checker::Checker(bool isTimeUnitStated) : state_(std::make_unique<State>()) {
  state_->isTimeUnitStated = isTimeUnitStated;
}
Checker::~Checker() = default;

void Checker::add(const Row& row) {
  Row sifted = row;
  state_->samples.sift(sifted);
  if (state_->started || state_->firstRows.size() == rowsForPace) {
    state_->surveys().add(sifted);
  } else {
    state_->firstRows.push_back(sifted);
  }
}

Notebook Checker::examine(const CheckSetup& setup) {
  Notebook notes(setup);
  Surveys& surveys = state_->surveys();
  Recording& recording = surveys.recorder.recording();
  const bool isNoisy = state_->samples.isNoisy(gyroIndex) || state_->samples.isNoisy(accelerometerIndex) ||
                       state_->samples.isNoisy(magnetometerIndex);

  notes.canFollowTurns = surveys.pace.step > 0 && !surveys.pace.isTooSlow();
  notes.gyroUnitBySize = gyroUnitBySize(recording, setup.layout.gyro.unit * setup.gyroScale);
  if (state_->samples.hasGyro()) {
    checkTimeUnit(surveys.pace, notes);
  }
  if (!notes.canFollowTurns) {
    checkGravity(recording, notes);
    checkForceAlone(recording, notes);
  } else {
    surveys.timing.report(notes);
    if (isNoisy) {
      surveys.stuck.report(recording, state_->samples.isNoisy(magnetometerIndex), notes);
    }
    checkGravity(recording, notes);
    compareSensors(recording, surveys.pace.step, notes);
    if (isNoisy) {
      surveys.saturation.report(notes);
    }
  }
  state_->samples.report(notes);
  return notes;
}

Diagnosis Checker::finish(const CheckSetup& setup) {
  Notebook notes = examine(setup);
  return concluded(notes);
}

}  // namespace dcm::tools
