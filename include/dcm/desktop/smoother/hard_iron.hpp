// Finds the magnetometer's offset, and the moments at which it changed. It needs no attitude: across a turn
// the earth's field moves as the gyro says, and the offset stays with the body.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

#include "conditions.hpp"

namespace dcm::detail::smoothing {

class HardIronFit {
 public:
  HardIronFit(const Intervals& intervals, const std::vector<Knot>& knots, const std::vector<Conditions>& all,
              double pairTurn, const Poll& poll)
      : intervals_(intervals), poll_(poll), delay_(knots[0].state(part::fieldDelay)) {
    Quaterniond frame = Quaterniond::Identity();
    Matrix3d axes = Matrix3d::Zero();
    std::vector<double> strengths;
    for (std::size_t k = 0; k < all.size(); ++k) {
      const Interval& interval = intervals[k];
      if (all[k].hasField() && !all[k].gyroIsFrozen) {
        const double turn = interval.rateLess(knots[k].gyroBias()).norm() * all[k].fieldSpan;
        readings_.push_back({k, frame.toRotationMatrix(), axes,
                             (std::min)(turn / pairTurn, all[k].fieldSpan / tuning::activityTime)});
        strengths.push_back(interval.field.norm() / interval.fieldCount);
      }
      axes += frame.toRotationMatrix() * interval.axes;
      frame = (frame * gyroTurn(interval, knots[k])).normalized();
    }
    largestOffset_ = median(strengths);
    pairUp(pairTurn);
  }

  /// Sets the offset of every interval. `narrow` has the same readings in narrower pairs.
  void write(const HardIronFit& narrow, std::vector<Conditions>& all) const {
    std::vector<Piece> open{fitted({0, readings_.size()})};
    while (!open.empty()) {
      const Piece piece = open.back();
      open.pop_back();
      if (!split(piece, open)) {
        writePiece(piece, narrow, all);
      }
    }
  }

 private:
  /// The offset, and the errors of the gyro's bias and of the delay.
  using Unknowns = Eigen::Matrix<double, 7, 1>;
  using Normal = Eigen::Matrix<double, 7, 7>;
  using Jacobian = Eigen::Matrix<double, 3, 7>;

  /// An interval with a field, in a frame that the gyro alone holds still.
  struct Reading {
    std::size_t interval;
    Matrix3d frame;
    Matrix3d axes;  ///< ∫R·dt so far
    double weight;  ///< how many independent pairs the one that starts here is worth
    std::size_t partner = 0;
  };

  /// Readings that share an offset.
  struct Piece {
    std::size_t first = 0;
    std::size_t end = 0;
    Unknowns unknowns = Unknowns::Zero();
    Matrix3d covariance = Matrix3d::Zero();
    double strength = 0;  ///< the median of the earth's field

    /// The least variance of a residual.
    double floor() const { return squared(tuning::ironNoise * strength); }
  };

  /// The normal equations of some pairs.
  struct Sums {
    Normal curvature = Normal::Zero();
    Unknowns slope = Unknowns::Zero();
  };

  /// A pair that does not turn far enough says more of the gyro's errors than of the offset.
  void pairUp(double pairTurn) {
    const double turnedTrace = 1 + 2 * std::cos(pairTurn);
    for (std::size_t i = 0; i < readings_.size(); ++i) {
      Reading& reading = readings_[i];
      const double latest = intervals_[reading.interval].start + pairTurn / tuning::slowestTurn;
      bool turned = false;
      std::size_t j = i;
      while (!turned && j + 1 < readings_.size() && intervals_[readings_[j + 1].interval].start < latest) {
        turned = reading.frame.cwiseProduct(readings_[++j].frame).sum() < turnedTrace;
      }
      reading.partner = j;
      reading.weight = turned ? reading.weight : 0;
    }
  }

  Vector3d field(const Reading& reading, const Unknowns& x) const {
    return reading.frame * bodyField(intervals_[reading.interval], x.head<3>(), delay_ + x(6));
  }

  /// How far the field seems to move over the pair that starts at reading i.
  Vector3d residual(std::size_t i, const Unknowns& before, const Unknowns& after) const {
    const Reading& a = readings_[i];
    const Reading& b = readings_[a.partner];
    const Vector3d first = field(a, before);
    return field(b, after) - first + first.cross((b.axes - a.axes) * before.segment<3>(3));
  }

  Jacobian jacobian(std::size_t i, const Unknowns& x) const {
    const auto ofField = [&](const Reading& reading) {
      const Interval& interval = intervals_[reading.interval];
      Jacobian slopes = Jacobian::Zero();
      slopes.leftCols<3>() =
          reading.frame * (interval.fieldSpin * (delay_ + x(6)) - interval.fieldAxes) / interval.fieldCount;
      slopes.col(6) = -reading.frame * fieldSlip(interval, x.head<3>());
      return slopes;
    };
    const Reading& a = readings_[i];
    const Reading& b = readings_[a.partner];
    Jacobian slopes = ofField(b) - ofField(a);
    slopes.middleCols<3>(3) = crossMatrix(field(a, x)) * (b.axes - a.axes);
    return slopes;
  }

  bool counts(std::size_t i, const Piece& piece) const {
    return readings_[i].weight > 0 && readings_[i].partner < piece.end;
  }

  static double variance(const Vector3d& residual, double floor) {
    return floor + residual.squaredNorm() / 3;
  }

  /// The negative log-likelihood of a residual whose own size is the best guess at its noise.
  static double misfit(const Vector3d& residual, double floor) {
    return 1.5 * std::log(variance(residual, floor));
  }

  void addPair(std::size_t i, const Piece& piece, Sums& sums) const {
    if (counts(i, piece)) {
      const Vector3d off = residual(i, piece.unknowns, piece.unknowns);
      const Jacobian slopes = jacobian(i, piece.unknowns);
      const Eigen::Matrix<double, 7, 3> weighted =
          slopes.transpose() * (readings_[i].weight / variance(off, piece.floor()));
      sums.curvature += weighted.lazyProduct(slopes);
      sums.slope += weighted.lazyProduct(off);
    }
  }

  Unknowns priorWeights(double offsetSize) const {
    Unknowns spread;
    spread << Vector3d::Constant(offsetSize), Vector3d::Constant(tuning::firstBias), tuning::latency;
    return spread.cwiseAbs2().cwiseInverse();
  }

  /// Iteratively reweighted least squares. What the pairs do not show stays as it was.
  Piece fitted(Piece piece, double offsetSpread) const {
    constexpr int mostRounds = 6;
    constexpr double settled = 0.01;  // the χ² of a step, after which the next is too small to matter
    const Unknowns start = piece.unknowns;
    const Unknowns prior = priorWeights(offsetSpread);
    for (int round = 0; round < mostRounds; ++round) {
      poll_();
      std::vector<double> strengths;
      for (std::size_t i = piece.first; i < piece.end; ++i) {
        strengths.push_back(field(readings_[i], piece.unknowns).norm());
      }
      piece.strength = median(strengths);
      Sums sums{prior.asDiagonal(), prior.cwiseProduct(piece.unknowns - start)};
      for (std::size_t i = piece.first; i < piece.end; ++i) {
        addPair(i, piece, sums);
      }
      const Normal covariance = sums.curvature.ldlt().solve(Normal::Identity());
      const Unknowns step = covariance * sums.slope;
      piece.unknowns -= step;
      piece.covariance = covariance.topLeftCorner<3, 3>();
      if (step.dot(sums.slope) < settled) {
        break;
      }
    }
    return piece;
  }

  Piece fitted(const Piece& piece) const { return fitted(piece, largestOffset_); }

  /// The log-likelihood by which a piece's fit beats other unknowns, less what is asked of so long a piece.
  double gain(const Piece& piece, const Unknowns& other, double asked) const {
    double sum = 0;
    for (std::size_t i = piece.first; i < piece.end; ++i) {
      if (counts(i, piece)) {
        sum += readings_[i].weight *
               (misfit(residual(i, other, other), piece.floor()) -
                misfit(residual(i, piece.unknowns, piece.unknowns), piece.floor()) - asked);
      }
    }
    return sum;
  }

  /// The reading at which a change would explain most, by the score test.
  std::size_t likeliestChange(const Piece& piece) const {
    constexpr std::size_t stride = 10;
    Sums whole;
    for (std::size_t i = piece.first; i < piece.end; ++i) {
      addPair(i, piece, whole);
    }
    const Matrix3d prior = Matrix3d::Identity() / squared(largestOffset_);
    const auto explained = [&prior](const Normal& curvature, const Unknowns& slope) {
      return slope.head<3>().dot((curvature.topLeftCorner<3, 3>() + prior).inverse() * slope.head<3>());
    };
    Sums before;
    std::size_t best = piece.first;
    double most = 0;
    for (std::size_t i = piece.first; i < piece.end; ++i) {
      if ((i - piece.first) % stride == 0) {
        const double score = explained(before.curvature, before.slope) +
                             explained(whole.curvature - before.curvature, whole.slope - before.slope);
        best = score > most ? i : best;
        most = (std::max)(most, score);
      }
      addPair(i, piece, before);
    }
    return best;
  }

  /// The reading at which one fit had best give way to the next. The step in the field shows it even at rest.
  std::size_t handover(const Piece& before, const Piece& after) const {
    const Piece& surer = before.unknowns.head<3>().isZero(1e-3 * largestOffset_) ? after : before;
    const double floor = surer.floor();
    const auto strays = [&](std::size_t i, const Piece& piece) {
      return std::log(floor + squared(field(readings_[i], piece.unknowns).norm() - surer.strength)) / 2;
    };
    std::vector<double> change(after.end - before.first + 1);
    for (std::size_t i = before.first; i < after.end; ++i) {
      change[i + 1 - before.first] += strays(i, before) - strays(i, after);
      if (const std::size_t j = readings_[i].partner; j < after.end) {
        const double across = misfit(residual(i, before.unknowns, after.unknowns), floor);
        change[i + 1 - before.first] += across - misfit(residual(i, after.unknowns, after.unknowns), floor);
        change[j + 1 - before.first] += misfit(residual(i, before.unknowns, before.unknowns), floor) - across;
      }
    }
    std::partial_sum(change.begin(), change.end(), change.begin());
    change.front() -= tuning::convincing;
    change.back() -= tuning::convincing;
    return before.first +
           static_cast<std::size_t>(std::min_element(change.begin(), change.end()) - change.begin());
  }

  /// Binary segmentation: adds the two halves to `open` if they fit better apart.
  bool split(const Piece& piece, std::vector<Piece>& open) const {
    Piece before = piece;
    Piece after = piece;
    before.end = after.first = likeliestChange(piece);
    before.end = after.first = handover(fitted(before), fitted(after));
    if (before.end == piece.first || after.first == piece.end) {
      return false;
    }
    before = fitted(before);
    after = fitted(after);
    const auto worth = [&](const Piece& half) { return gain(half, piece.unknowns, tuning::evidenceRate); };
    if (!((std::max)(worth(before), 0.0) + (std::max)(worth(after), 0.0) > tuning::significant)) {
      return false;
    }
    open.push_back(before);
    open.push_back(after);
    return true;
  }

  /// The first reading stands for the start of the log, and one past the last for its end.
  std::size_t intervalOf(std::size_t reading) const {
    if (reading == readings_.size()) {
      return intervals_.size();
    }
    return reading == 0 ? 0 : readings_[reading].interval;
  }

  /// The sensor counts as calibrated unless the piece shows that it is not.
  void writePiece(const Piece& piece, const HardIronFit& narrow, std::vector<Conditions>& all) const {
    constexpr double none = 1e-6;
    const Piece calibrated = fitted({piece.first, piece.end}, none * largestOffset_);
    const double worth = gain(piece, calibrated.unknowns, tuning::evidenceRate);
    for (std::size_t k = intervalOf(piece.first); k < intervalOf(piece.end); ++k) {
      all[k].hardIronCovariance = piece.covariance;
    }
    if (!(worth > tuning::significant)) {
      return;
    }
    // The log may begin or end, at rest, with the iron not in place.
    Piece bare = piece;
    bare.unknowns.head<3>().setZero();
    const std::size_t first = intervalOf(piece.first == 0 ? handover(bare, piece) : piece.first);
    const std::size_t end = intervalOf(piece.end == readings_.size() ? handover(piece, bare) : piece.end);
    const Vector3d offset = narrow.fitted(piece, tuning::refinement * piece.strength).unknowns.head<3>();
    const Vector3d moved = offset - piece.unknowns.head<3>();
    for (std::size_t k = first; k < end; ++k) {
      all[k].ironIsFound = true;
      all[k].hardIron = offset;
      all[k].hardIronCovariance = piece.covariance + moved * moved.transpose();
    }
  }

  const Intervals& intervals_;
  const Poll& poll_;
  double delay_;
  double largestOffset_ = 0;  ///< the deviation of an offset of which nothing is known
  std::vector<Reading> readings_;
};

inline void judgeHardIron(const Intervals& intervals, const std::vector<Knot>& knots, const Poll& poll,
                          std::vector<Conditions>& all) {
  for (Conditions& conditions : all) {
    conditions.ironIsFound = false;
    conditions.hardIron.setZero();
    conditions.hardIronCovariance.setZero();
  }
  if (std::any_of(all.begin(), all.end(),
                  [](const Conditions& c) { return c.hasField() && !c.gyroIsFrozen; })) {
    HardIronFit(intervals, knots, all, tuning::wideTurn, poll)
        .write(HardIronFit(intervals, knots, all, tuning::narrowTurn, poll), all);
  }
}

}  // namespace dcm::detail::smoothing
