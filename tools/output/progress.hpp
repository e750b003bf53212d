#pragma once

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

namespace dcm::tools {

/// A line that shows how far a long run has come. It appears only on a terminal, and is wiped at the end.
class Progress {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Progress(std::string_view label, std::FILE* terminal = stderr,
                    Clock::duration delay = std::chrono::milliseconds(500));
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Call it once a row: most calls cost only a count. `fraction()` gives nothing where the end is not known.
  template <class Fraction>
  void step(const Fraction& fraction) {
    if (++steps_ % stepsBetweenLooks == 0 && terminal_ != nullptr) {
      show(fraction());
    }
  }

 private:
  static constexpr std::uint64_t stepsBetweenLooks = 4096;

  void show(std::optional<double> fraction);

  std::string label_;
  std::FILE* terminal_;
  Clock::time_point nextShowing_;
  std::uint64_t steps_ = 0;
  bool shown_ = false;
};

}  // namespace dcm::tools
