#pragma once

#include <cstdint>
#include <optional>

#include "replay/attitude_error.hpp"
#include "replay/runner.hpp"

namespace dcm::tools {

/// How a stated uncertainty compares with the error.
struct Honesty {
  double meanStated = 0;  ///< degrees
  double covered = 0;     ///< the fraction of rows whose error is within twice the stated value
};

/// Angles in degrees.
struct Errors : AttitudeError {
  double drift =
      0;  ///< the change of the heading error since the first row that counts, whole turns included
};

/// Sums the errors of a log's estimates, which must be north-east-down, against its reference.
class Score {
 public:
  /// A row counts if it has a reference that is finite and not zero. Once a heading is known, those before
  /// it no longer do.
  void add(const Row& row, const Estimate& estimate);

  std::uint64_t rows() const { return rows_; }

  std::uint64_t rowsBeforeHeading() const { return rowsBeforeHeading_; }

  /// Root mean square over the rows that count.
  Errors rms() const;

  /// The largest of each over those rows.
  Errors worst() const { return worst_; }

  /// Nothing for a filter that states no uncertainty.
  std::optional<Honesty> tiltHonesty() const { return mean(tilt_); }
  std::optional<Honesty> headingHonesty() const { return mean(heading_); }

 private:
  std::optional<Honesty> mean(const std::optional<Honesty>& sums) const;

  std::uint64_t rows_ = 0;
  std::uint64_t rowsBeforeHeading_ = 0;
  bool hasHeading_ = false;
  Errors squares_;
  Errors worst_;
  double lastHeadingError_ = 0;  ///< degrees, signed
  double drift_ = 0;             ///< degrees, signed
  std::optional<Honesty> tilt_;
  std::optional<Honesty> heading_;
};

}  // namespace dcm::tools
