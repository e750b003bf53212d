#include "check/glance.hpp"

#include <fmt/format.h>

#include <dcm/sensors/units.hpp>
#include <utility>

#include "check/steps.hpp"
#include "check/time_unit.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t enoughRows = 8;
constexpr const char* giveGyroUnit = "if it is in another unit, give --gyro-unit";

}  // namespace

void Glance::add(const Row& row) {
  constexpr std::size_t rowsToWatch = 200;  // and as many more as make up the first look, up to the next
  constexpr std::size_t mostRowsToWatch = 4000;
  constexpr double lastLook = 64;  // s
  watchGyro(row);
  if (!isStartJudged_) {
    start_.push_back(row);
    if (start_.size() >= (row.time - start_.front().time > nextLook_ ? rowsToWatch : mostRowsToWatch)) {
      judgeStart();
    }
  } else if (recorder_) {
    recorder_->add(row);
    if (recorder_->clock() > nextLook_) {
      judgeTurns(recorder_->recording());
      if ((nextLook_ *= 4) > lastLook) {
        recorder_.reset();
      }
    }
  }
}

void Glance::finish() {
  judgeStart();
  if (recorder_) {
    judgeTurns(recorder_->recording());
  }
  if (layout_.accelerometer.present && !firstForce_) {
    say({Severity::remark, Topic::missingSensor, "the accelerometer's columns are empty",
         "nothing has corrected the tilt"});
  }
  if (layout_.gyro.present && !hasTurned_ && hasTilted_) {
    say({Severity::remark, Topic::stuckSensor, "the gyro reads zero throughout while the force turns",
         "no turn has been followed"});
  }
}

// A motion in the wrong unit runs smoothly past the limit, where garbage jumps or stands still.
void Glance::watchGyro(const Row& row) {
  constexpr double fastestRate = 70;  // rad/s
  constexpr double smoothStep = 0.2;  // of the rate
  constexpr double farSine = 0.7;
  if (row.gyro) {
    const Vector rate = vectorOf(*row.gyro);
    const Vector change = rate - std::exchange(lastRate_, rate);
    hasTurned_ = hasTurned_ || *row.gyro != Triple{};
    const double square = dot(rate, rate);
    if (square > fastestRate * fastestRate && dot(change, change) > 0 &&
        dot(change, change) < smoothStep * smoothStep * square && ++tooFast_ == enoughRows) {
      say({Severity::fault, Topic::gyroUnit, "the gyro often reads more than 4000 deg/s", giveGyroUnit});
    }
  }
  if (row.accelerometer && !(hasTurned_ && firstForce_)) {
    const Vector up = direction(vectorOf(*row.accelerometer));
    firstForce_ = firstForce_.value_or(up);
    hasTilted_ = hasTilted_ || magnitude(cross(up, *firstForce_)) > farSine;
  }
}

void Glance::judgeStart() {
  const std::vector<Row> rows = std::exchange(start_, {});
  if (std::exchange(isStartJudged_, true) || rows.size() < enoughRows) {
    return;
  }
  judgeForce(rows);
  if (!layout_.gyro.present) {
    return;
  }
  const Pace pace = paceOf(rows, layout_.isTimeUnitStated);
  const double step = pace.step / pace.timeScale;
  const std::string otherUnit =
      pace.timeScale == 1 ? "" : "; if the time is in another unit, give --time-unit";
  const Severity severity = pace.timeScale == 1 ? Severity::remark : Severity::fault;
  if (step == 0) {
    say({Severity::remark, Topic::timeUnit, "the time does not advance, so the gyro is left out",
         "give --rate HZ"});
  } else if (step > longestUsefulStep) {
    say({severity, Topic::timeUnit,
         fmt::format("the rows are {:.3g} s apart, and {} is too slow to follow a turn", step,
                     roundRate(step)),
         "the filter needs 10 Hz" + otherUnit});
  } else if (pace.timeScale != 1) {
    say({severity, Topic::timeUnit, fmt::format("the rows are {:g} s apart", step),
         "no IMU is so fast" + otherUnit});
  } else if (pace.bursts) {
    say({severity, Topic::timing, "the time stamps come in bursts",
         "if the sensor keeps a steady pace, give --rate HZ, which dcm check finds"});
  } else {
    Recorder& recorder = recorder_.emplace(1, step);
    for (const Row& row : rows) {
      recorder.add(row);
    }
  }
}

void Glance::judgeForce(const std::vector<Row>& rows) {
  constexpr double leastForce = 3;       // m/s²
  constexpr double greatestForce = 160;  // m/s²: no vehicle holds 16 g for seconds
  std::vector<Vector> forces;
  std::vector<double> lengths;
  for (const Row& row : rows) {
    if (const Vector force = vectorOf(row.accelerometer.value_or(Triple{})); detail::isReading(force)) {
      forces.push_back(force);
      lengths.push_back(magnitude(force));
    }
  }
  if (forces.size() < enoughRows) {
    return;
  }
  if (lacksGravity(forces)) {
    say({Severity::fault, Topic::accelerometerUnit,
         "the accelerometer swings about zero, as if gravity had been taken out",
         "the tilt is then wrong, so log the raw acceleration"});
    return;
  }
  if (const double force = median(lengths); force < leastForce || force > greatestForce) {
    say({Severity::fault, Topic::accelerometerUnit,
         fmt::format("the accelerometer starts at {:.3g} m/s2 where gravity gives 9.8", force),
         "if it is in another unit, give --acc-unit; if gravity has been taken out, the tilt is wrong"});
  }
  forces.resize(std::max(enoughRows, forces.size() / 8));
  if (!layout_.ifUpsideDown.empty() && direction(median(forces)).z > 0.5) {
    say({Severity::remark, Topic::polarity, "the device starts upside down", layout_.ifUpsideDown});
  }
}

void Glance::judgeTurns(const Recording& recording) {
  constexpr double briskRate = 3;     // rad/s; as deg/s, less would show nothing
  constexpr double gentleRate = 0.2;  // rad/s; 57 times more is no usual motion
  const Excerpt passages = passagesOf(recording);
  const double fast = fastRateOf(passages);
  if (fast > gentleRate && fast < briskRate) {
    return;
  }
  const Agreement agreement(recording, passages, assumedGpsDelay({}));
  const double other = agreement.support({{fast > gentleRate ? units::degree : 1 / units::degree}, {}, {}});
  if (other > agreement.margin() && other > agreement.bestFor({1}).second + agreement.margin()) {
    say({Severity::fault, Topic::gyroUnit,
         fast > gentleRate ? "the gyro turns 57 times as far as the other sensors"
                           : "the other sensors turn 57 times as far as the gyro",
         giveGyroUnit});
  }
}

void Glance::say(const Finding& finding) {
  if (said_.insert(finding.topic).second) {
    say_(finding);
  }
}

}  // namespace dcm::tools
