// Finds the moments at which the attitude or the gyro's bias jumped unannounced. The backward sweep gives the
// score test for a jump at every knot.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "conditions.hpp"
#include "linear.hpp"

namespace dcm::detail::smoothing {

class Shocks {
 public:
  explicit Shocks(const Intervals& intervals) : intervals_(&intervals), tests_(intervals.size()) {}

  /// Takes what the sweep says about a jump in interval k, at the knot that ends it.
  void test(std::size_t k, const Posterior& after) {
    tests_[k] = {after.jumpStatistic(part::attitude, tuning::turnJump),
                 after.jumpStatistic(part::gyroBias, tuning::biasJump), after.pull(part::attitude),
                 after.pull(part::gyroBias)};
  }

  double largestStatistic() const {
    return std::max_element(tests_.begin(), tests_.end(), isWeaker)->statistic();
  }

  /// Lets the state jump wherever the test is significant and stronger than anywhere near. Returns whether
  /// it did. A tentative shock is from a sweep about the first guess, and may be tried again later.
  bool admit(bool isTentative, std::vector<Conditions>& all) {
    const std::size_t before = shocks_.size();
    for (std::size_t k = 0; k < tests_.size(); ++k) {
      const Test& made = tests_[k];
      // A poor guess disagrees with any measured velocity, and a car's braking looks like a jump of tilt.
      const bool isLikely = isTentative ? made.statistic() > tuning::convincing && !made.isOfBias() &&
                                              !all[k].isAided() && tipsFast(k)
                                        : made.statistic() > tuning::certain;
      if (isLikely && isStrongest(k) && !isAdmitted(k, made.isOfBias()) && !wasWithdrawn(k) &&
          !excusesAnEnd(k)) {
        shocks_.push_back({k, made.isOfBias(), isTentative});
      }
    }
    write(all);
    return shocks_.size() > before;
  }

  /// Lets the attitude or the bias jump where its test is strongest, however weak. Returns the interval.
  std::size_t admitStrongest(bool isOfBias, std::vector<Conditions>& all) {
    const auto strongest = std::max_element(
        tests_.begin(), tests_.end(),
        [isOfBias](const Test& a, const Test& b) { return isOfBias ? a.bias < b.bias : a.turn < b.turn; });
    const auto k = static_cast<std::size_t>(strongest - tests_.begin());
    shocks_.push_back({k, isOfBias, true});
    write(all);
    return k;
  }

  bool strongestIsOfBias() const {
    return std::max_element(tests_.begin(), tests_.end(), isWeaker)->isOfBias();
  }

  void clear(std::vector<Conditions>& all) {
    shocks_.clear();
    write(all);
  }

  /// Whether the gyro read, near interval k, a tipping that it could have got wrong.
  bool tipsFast(std::size_t k) const {
    const auto [first, end] = around(k, tuning::jumpWidth);
    for (std::size_t j = first; j < end; ++j) {
      const Interval& interval = at(j);
      if ((interval.guess.attitude * interval.swept).head<2>().norm() >
          tuning::fastTipping * interval.span()) {
        return true;
      }
    }
    return false;
  }

  /// Withdraws those that came to nothing, and jumps of heading that undo each other. Returns whether there
  /// was one.
  bool prune(std::vector<Conditions>& all) {
    std::vector<Vector3d> jumps;
    jumps.reserve(shocks_.size());
    for (const Shock& found : shocks_) {
      jumps.push_back(jumpOf(found));
    }
    std::vector<Shock> kept;
    for (std::size_t i = 0; i < shocks_.size(); ++i) {
      const bool isSlight = jumps[i].norm() < tuning::leastShare * shocks_[i].size();
      if (!isSlight && !isUndone(i, jumps)) {
        kept.push_back(shocks_[i]);
        continue;
      }
      if (!isSlight || !shocks_[i].isTentative) {
        withdrawn_.push_back(shocks_[i].interval);
      }
    }
    const bool changed = kept.size() < shocks_.size();
    shocks_ = std::move(kept);
    write(all);
    return changed;
  }

 private:
  struct Test {
    double turn = 0;  ///< χ² that a jump of the attitude would explain
    double bias = 0;
    Vector3d turnPull = Vector3d::Zero();
    Vector3d biasPull = Vector3d::Zero();

    double statistic() const { return (std::max)(turn, bias); }
    bool isOfBias() const { return bias > turn; }
  };

  struct Shock {
    std::size_t interval;
    bool isOfBias;
    bool isTentative;

    double size() const { return isOfBias ? tuning::biasJump : tuning::turnJump; }
  };

  const Interval& at(std::size_t k) const { return (*intervals_)[k]; }

  static bool isWeaker(const Test& a, const Test& b) { return a.statistic() < b.statistic(); }

  double apart(std::size_t a, std::size_t b) const { return std::abs(at(a).start - at(b).start); }

  /// The first and the end of the intervals within `reach` seconds of interval k.
  std::pair<std::size_t, std::size_t> around(std::size_t k, double reach) const {
    std::size_t first = k;
    std::size_t end = k + 1;
    while (first > 0 && apart(first - 1, k) < reach) {
      --first;
    }
    while (end < tests_.size() && apart(end, k) < reach) {
      ++end;
    }
    return {first, end};
  }

  bool isStrongest(std::size_t k) const {
    const auto [first, end] = around(k, tuning::jumpReach);
    return std::max_element(tests_.data() + first, tests_.data() + end, isWeaker) == &tests_[k];
  }

  /// Near an end of the log, a jump would excuse any reference, such as a receiver's first fixes. There the
  /// gyro must at least have read a turn.
  bool excusesAnEnd(std::size_t k) const {
    const auto [first, end] = around(k, 2 * tuning::jumpWidth);
    const auto turns = [](const Interval& interval) {
      return interval.rateLess(interval.guess.gyroBias).norm() > tuning::turningRate ||
             interval.turnDoubt > 0;
    };
    const auto begin = intervals_->begin();
    return (first == 0 || end == tests_.size()) &&
           std::none_of(begin + static_cast<std::ptrdiff_t>(first), begin + static_cast<std::ptrdiff_t>(end),
                        turns);
  }

  /// One on top of another would make a whole turn cheap, and no reference can see that.
  bool isAdmitted(std::size_t k, bool isOfBias) const {
    return std::any_of(shocks_.begin(), shocks_.end(), [&](const Shock& found) {
      return found.isOfBias == isOfBias && apart(found.interval, k) < tuning::jumpWidth;
    });
  }

  bool wasWithdrawn(std::size_t k) const {
    return std::any_of(withdrawn_.begin(), withdrawn_.end(),
                       [&](std::size_t j) { return apart(j, k) < tuning::jumpWidth; });
  }

  bool isUndone(std::size_t i, const std::vector<Vector3d>& jumps) const {
    const auto isOfHeading = [&](std::size_t j) {
      return !shocks_[j].isOfBias && jumps[j].head<2>().norm() < tuning::leftShare * jumps[j].norm();
    };
    for (std::size_t j = 0; j < shocks_.size() && isOfHeading(i); ++j) {
      if (isOfHeading(j) && apart(shocks_[i].interval, shocks_[j].interval) < tuning::fieldWindow &&
          (jumps[i] + jumps[j]).norm() < tuning::leftShare * jumps[i].norm()) {
        return true;
      }
    }
    return false;
  }

  /// Calls `take(k, variance)` with the share of a jump's variance that falls to each interval near it.
  template <class Take>
  void share(const Shock& found, const Take& take) const {
    const auto weight = [&](std::size_t k) {
      // The gyro goes wrong where it reads a turn.
      const double rate = found.isOfBias ? 0 : at(k).swept.norm() / at(k).span();
      return squared(1 - apart(k, found.interval) / tuning::jumpWidth) *
             (squared(rate) + squared(tuning::turningRate));
    };
    const auto [first, end] = around(found.interval, tuning::jumpWidth);
    double sum = 0;
    for (std::size_t k = first; k < end; ++k) {
      sum += weight(k);
    }
    for (std::size_t k = first; k < end; ++k) {
      take(k, squared(found.size()) * weight(k) / sum);
    }
  }

  /// What the last sweep made of a shock.
  Vector3d jumpOf(const Shock& found) const {
    Vector3d jump = Vector3d::Zero();
    share(found, [&](std::size_t k, double variance) {
      jump += (found.isOfBias ? tests_[k].biasPull : tests_[k].turnPull) * variance;
    });
    return jump;
  }

  void write(std::vector<Conditions>& all) const {
    for (Conditions& conditions : all) {
      conditions.turnShock = conditions.biasShock = 0;
    }
    for (const Shock& found : shocks_) {
      share(found, [&](std::size_t k, double variance) {
        (found.isOfBias ? all[k].biasShock : all[k].turnShock) += variance;
      });
    }
  }

  const Intervals* intervals_;
  std::vector<Test> tests_;
  std::vector<Shock> shocks_;
  std::vector<std::size_t> withdrawn_;  ///< intervals near which there will be no more
};

}  // namespace dcm::detail::smoothing
