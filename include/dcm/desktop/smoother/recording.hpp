// Condenses a log into intervals of a tenth of a second, so that the solver's work does not depend on the
// rate.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <deque>
#include <optional>
#include <vector>

#include "clipping.hpp"
#include "recent_motion.hpp"
#include "spikes.hpp"
#include "state.hpp"

namespace dcm::detail::smoothing {

/// What the online filter believed at one moment.
struct Guess {
  Quaterniond attitude = Quaterniond::Identity();
  Vector3d gyroBias = Vector3d::Zero();
  double headingUncertainty = halfTurn;
  double mountingYaw = 0;
  bool outvotesCompass = false;
  bool leavesVehicle = false;
  bool rests = false;

  bool knowsNorth() const { return headingUncertainty < tuning::northFound; }
};

/// What the user has stated of the sensors. The sums allow for it, and the solver finds what delay is left.
struct Installation {
  double forceLatency = 0;               ///< s that the accelerometer lags the gyro
  double fieldLatency = 0;               ///< s that the magnetometer does
  Vector3d leverArm = Vector3d::Zero();  ///< r: m in body axes, to the point whose velocity is solved for
};

/// Sums over an interval. Vectors are in the body's axes as they stood at its start: R takes a reading there.
struct Interval {
  Guess guess;          ///< at the start; its bias is taken out of the sums
  double start = 0;     ///< s
  double duration = 0;  ///< s
  std::size_t sampleCount = 0;

  Quaterniond turn = Quaterniond::Identity();
  Matrix3d axes = Matrix3d::Zero();        ///< ∫R·dt: what a bias adds
  Matrix3d turnByAxis = Matrix3d::Zero();  ///< ∫R·diag(ω)·dt: what a scale error adds
  Vector3d swept = Vector3d::Zero();       ///< ∫ω·dt, in the body's moving axes
  bool rateChanged = false;                ///< Some reading differs from the one before it.
  double turnDoubt = 0;                    ///< rad that the gyro may have missed

  Vector3d force = Vector3d::Zero();        ///< ∫R·f·dt
  Vector3d swing = Vector3d::Zero();        ///< the change of R·(ω×r): what the lever arm adds
  Matrix3d swingByBias = Matrix3d::Zero();  ///< what a gyro's bias adds to that
  Vector3d path = Vector3d::Zero();         ///< ∫(force + swing)·dt
  Vector3d forceSlip = Vector3d::Zero();    ///< ∫R·(ω×f)·dt: what a delay adds
  Vector3d bodyForce = Vector3d::Zero();    ///< ∫f·dt, in the body's moving axes
  Vector3d forceDoubt = Vector3d::Zero();   ///< m/s that saturated or wild readings may have missed
  double blindTime = 0;                     ///< s with no accelerometer

  Vector3d field = Vector3d::Zero();      ///< ΣR·m
  Vector3d fieldSlip = Vector3d::Zero();  ///< ΣR·(ω×m)
  Matrix3d fieldAxes = Matrix3d::Zero();  ///< ΣR: what hard iron adds to `field`
  Matrix3d fieldSpin = Matrix3d::Zero();  ///< ΣR·[ω]×: and to `fieldSlip`
  double fieldCount = 0;
  bool fieldChanged = false;  ///< Some reading differs from the one before it.

  double speed = 0;  ///< Σ m/s along the nose
  double speedCount = 0;
  Vehicle speedOf = Vehicle::free;  ///< plane for airspeed, car for wheel speed

  Vector3d nose = Vector3d::Zero();  ///< at the last external heading, or zero without one
  double heading = 0;
  double headingAccuracy = 0;

  double end() const { return start + duration; }

  /// The duration, safe to divide by.
  double span() const { return (std::max)(duration, 1e-6); }

  Vector3d meanForce() const { return force / span(); }

  /// The gyro's mean reading, less a bias.
  Vector3d rateLess(const Vector3d& bias) const { return swept / span() + guess.gyroBias - bias; }
};

/// All that is kept of a gyro sample. Floats do, since both numbers count from the interval's start.
struct Sample {
  Eigen::Quaternion<float, Eigen::DontAlign> turn;
  float time;
  Status status;
};

struct Fix {
  double time;  ///< s, when the summed force had reached that velocity
  Vector3d velocity;
};

class Recording {
 public:
  /// At least one.
  const std::deque<Interval>& intervals() const { return intervals_; }
  const std::deque<Sample>& samples() const { return samples_; }
  const std::vector<Fix>& fixes() const { return fixes_; }

  /// It holds for the samples that follow.
  void install(const Installation& installation) { installation_ = installation; }

  bool isDue() const { return intervals_.back().duration >= tuning::period; }

  void close(const Guess& guess) {
    const double time = now();
    intervals_.emplace_back();
    open().start = time;
    open().guess = guess;
  }

  /// A gap is an interval of its own, in which the last rate is the best guess for a short while.
  void addGap(double dt, const Guess& after) {
    Guess reached = open().guess;
    reached.attitude *= open().turn;
    close(reached);
    open().duration = open().blindTime = dt;
    open().turn = rotation(dt < 1 ? Vector3d(rate() * dt) : Vector3d::Zero());
    open().turnDoubt = doubtOver(dt);
    open().rateChanged = open().fieldChanged = true;
    close(after);
    recent_.clear();
    lastSwung_.reset();
  }

  void addForce(const Vector3d& force, bool saturated) {
    force_ = force;
    // A real knock looks like a wild reading, so it stays in, with its size as its doubt.
    forceDoubt_ = forceSpikes_.judge(force, forceAge_).leap;
    forceAge_ = 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (saturated && std::abs(force(axis)) > (1 - tuning::untrueGain) * force.cwiseAbs().maxCoeff()) {
        forceDoubt_(axis) = force(axis);
      }
    }
  }

  /// `status` is the online filter's verdict on this sample and its step.
  void addRate(const Vector3d& reading, double dt, Status status) {
    const bool isRepeat = reading == reading_;
    if (!status.has(Flag::badGyro) && !status.has(Flag::badTimeStep)) {
      reading_ = reading;
      open().rateChanged = open().rateChanged || !isRepeat;
    }
    if (samples_.empty() && !status.has(Flag::badGyro)) {
      recent_.start(reading);
    }
    if (!status.has(Flag::badTimeStep) && !status.has(Flag::gap)) {
      withholdSpike(dt);
      integrate(dt);
      if (status.has(Flag::badGyro) || status.has(Flag::gyroSaturated)) {
        open().turnDoubt += doubtOver(dt);
      } else if (!isRepeat) {
        open().turnDoubt += plateaus_[0].missedTurn(reading.x(), dt) +
                            plateaus_[1].missedTurn(reading.y(), dt) +
                            plateaus_[2].missedTurn(reading.z(), dt);
      }
    }
    samples_.push_back({open().turn.cast<float>(), static_cast<float>(open().duration), status});
    ++open().sampleCount;
  }

  /// Other sensors' flags belong to the gyro sample before them.
  void noteStatus(Status status) {
    if (!samples_.empty()) {
      samples_.back().status = status;
    }
  }

  void addField(const Vector3d& field) {
    const Moment taken = recent_.before(installation_.fieldLatency, gyroBias());
    const Matrix3d axes = (open().turn * taken.turn).toRotationMatrix();
    const Matrix3d spin = axes * crossMatrix(rateAt(taken));
    open().field += axes * field;
    open().fieldSlip += spin * field;
    open().fieldAxes += axes;
    open().fieldSpin += spin;
    open().fieldChanged = open().fieldChanged || field != field_;
    field_ = field;
    ++open().fieldCount;
  }

  void addFix(const Vector3d& velocity, double delay) {
    const double time = now() - (delay > 0 ? delay : 0) + velocityLag();
    if (time >= 0 && (fixes_.empty() || time > fixes_.back().time)) {
      fixes_.push_back({time, velocity});
    }
  }

  void addSpeed(double speed, Vehicle of) {
    open().speed += speed;
    open().speedOf = of;
    ++open().speedCount;
  }

  void addHeading(double heading, double accuracy) {
    open().nose = open().turn * Vector3d::UnitX();
    open().heading = heading;
    open().headingAccuracy = accuracy;
  }

 private:
  Interval& open() { return intervals_.back(); }
  double now() const { return intervals_.back().end(); }
  const Vector3d& gyroBias() const { return intervals_.back().guess.gyroBias; }
  Vector3d rate() const { return reading_ - gyroBias(); }
  Vector3d rateAt(const Moment& moment) const { return moment.reading - gyroBias(); }
  double doubtOver(double dt) const { return (rate().norm() + tuning::unseenRate) * dt / 2; }

  /// s by which the summed force lags the velocity. A reading stands for half a step on either side of it.
  double velocityLag() const { return installation_.forceLatency - recent_.lastDuration() / 2; }

  /// Takes ω to R·(ω×r), by which the lever arm's end outruns the sensor.
  Matrix3d armVelocityByRate(const Quaterniond& turn) const {
    return turn * crossMatrix(-installation_.leverArm);
  }

  /// A suspect rate is left out until the next one shows whether it was real. If so, its turn is made up.
  void withholdSpike(double dt) {
    const SpikeWatch::Verdict verdict = rateSpikes_.judge(reading_, dt);
    reading_ -= verdict.leap;
    if (verdict.lastWasWild) {
      samples_.back().status.set(Flag::badGyro);
    } else if (!verdict.lastLeap.isZero(0)) {
      const Vector3d missed = verdict.lastLeap * recent_.lastDuration();
      open().turn *= rotation(missed);
      open().swept += missed;
      if (open().sampleCount > 0) {
        samples_.back().turn = open().turn.cast<float>();
      }
    }
  }

  void integrate(double dt) {
    Interval& sums = open();
    const Vector3d step = rate() * dt;
    const Quaterniond halfStep = rotation(step / 2);
    const Quaterniond halfway = sums.turn * halfStep;
    const Matrix3d axes = halfway.toRotationMatrix();
    const Quaterniond turnBefore = sums.turn;
    sums.turn = (halfway * halfStep).normalized();
    sums.duration += dt;
    sums.axes += axes * dt;
    sums.turnByAxis += axes * step.asDiagonal();
    sums.swept += step;
    recent_.add(reading_, halfStep * halfStep, dt);

    if (!installation_.leverArm.isZero(0)) {
      const Moment swung = recent_.before(velocityLag(), gyroBias());
      if (lastSwung_) {
        const Matrix3d after = armVelocityByRate(sums.turn * swung.turn);
        const Matrix3d before = armVelocityByRate(turnBefore * lastSwung_->turn);
        sums.swing += after * rateAt(swung) - before * rateAt(*lastSwung_);
        // A bias is in both ω and R.
        sums.swingByBias += after - before - crossMatrix(after * rateAt(swung)) * axes * dt;
      }
      lastSwung_ = swung;
    }

    if (forceAge_ < tuning::longestHold) {
      // A reading with no latency is of the moment at which the step ends.
      const Moment felt = recent_.before(installation_.forceLatency, gyroBias());
      const Matrix3d feltAxes = (sums.turn * felt.turn).toRotationMatrix();
      const Vector3d change = feltAxes * force_ * dt;
      sums.path += (sums.force + change / 2 + sums.swing) * dt;
      sums.force += change;
      sums.forceSlip += feltAxes * rateAt(felt).cross(force_) * dt;
      sums.bodyForce += force_ * dt;
      sums.forceDoubt += feltAxes * forceDoubt_ * dt;
    } else {
      sums.blindTime += dt;
    }
    forceAge_ += dt;
  }

  Installation installation_;
  RecentMotion recent_;
  std::optional<Moment> lastSwung_;  ///< up to which `swing` is summed
  std::deque<Interval> intervals_ = std::deque<Interval>(1);
  std::deque<Sample> samples_;
  std::vector<Fix> fixes_;
  Vector3d reading_ = Vector3d::Zero();
  std::array<PlateauWatch, 3> plateaus_;
  SpikeWatch rateSpikes_{tuning::wildLeap};
  SpikeWatch forceSpikes_{gravity().z()};
  Vector3d force_ = Vector3d::Zero();
  double forceAge_ = tuning::longestHold;
  Vector3d forceDoubt_ = Vector3d::Zero();
  Vector3d field_ = Vector3d::Zero();
};

}  // namespace dcm::detail::smoothing
