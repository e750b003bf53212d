#include "output/progress.hpp"

#include <unistd.h>

#include "log/text.hpp"

namespace dcm::tools {

// The cursor goes back to the start of the line, so that a message writes over the meter.
Progress::Progress(std::string_view label, std::FILE* terminal, Clock::duration delay)
    : label_(printable(label)),
      terminal_(terminal != nullptr && ::isatty(::fileno(terminal)) != 0 ? terminal : nullptr),
      nextShowing_(Clock::now() + delay) {}

Progress::~Progress() {
  if (shown_) {
    std::fputs("\33[K", terminal_);
    std::fflush(terminal_);
  }
}

void Progress::show(std::optional<double> fraction) {
  const Clock::time_point now = Clock::now();
  if (now < nextShowing_) {
    return;
  }
  nextShowing_ = now + std::chrono::milliseconds(100);
  shown_ = true;
  const std::string amount =
      fraction ? std::to_string(static_cast<int>(*fraction * 100)) + " %" : std::to_string(steps_) + " rows";
  std::fprintf(terminal_, "%s: %s\33[K\r", label_.c_str(), amount.c_str());
  std::fflush(terminal_);
}

}  // namespace dcm::tools
