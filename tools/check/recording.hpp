#pragma once

#include <optional>
#include <vector>

#include "check/vectors.hpp"

namespace dcm::tools {

/// The means of the rows over about 20 ms, in whatever units and axes the rows have.
struct Sample {
  double time = 0;  ///< s from the first row, at the sample's end
  double span = 0;  ///< s
  Vector rate;
  std::optional<Vector> force;
  std::optional<Vector> field;
  bool afterGap = false;
};

struct Fix {
  double time;  ///< s, on the clock of the samples
  Vector velocity;
};

/// What the check keeps of a log. Its clock only runs forward.
struct Recording {
  std::vector<Sample> samples;
  std::vector<Fix> fixes;
};

/// Between the fixes on either side, unless they are far apart.
std::optional<Vector> velocityAt(const std::vector<Fix>& fixes, double time);

/// About a second in which the force stays the same, and the medians over it.
struct Rest {
  Vector force;
  Vector rate;
  std::size_t samples = 0;
  double noise = 0;  ///< The median departure from that rate, on the axis where it is greatest
};
std::vector<Rest> restsOf(const Recording& recording);

/// Condenses rows into a Recording, without readings that are not numbers or only repeat the last.
class Recorder {
 public:
  /// `timeScale` turns the rows' time into seconds, and `step` is their usual distance in seconds.
  Recorder(double timeScale, double step);

  void add(const Row& row);

  /// s, at the latest row.
  double clock() const { return clock_; }
  Recording& recording() { return recording_; }

 private:
  class Mean {
   public:
    void add(const std::optional<Triple>& reading);
    std::optional<Vector> take();

   private:
    Vector sum_;
    int count_ = 0;
  };

  void addRate(const Vector& rate);

  double timeScale_;
  double longestStep_;
  std::optional<double> stamp_;
  double clock_ = 0;
  double rateTime_ = 0;
  Sample open_;
  Vector turn_;
  Mean force_;
  Mean field_;
  std::optional<Triple> lastField_;
  std::optional<Triple> lastVelocity_;
  Recording recording_;
};

}  // namespace dcm::tools
