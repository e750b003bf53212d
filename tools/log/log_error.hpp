#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace dcm::tools {

/// A log that cannot be read. what() is "FILE: line N: cause", without the line where none is to blame.
class LogError : public std::runtime_error {
 public:
  LogError(const std::string& file, std::uint64_t line, const std::string& cause)
      : std::runtime_error(file + ": " + (line > 0 ? "line " + std::to_string(line) + ": " : "") + cause),
        line_(line) {}

  std::uint64_t line() const { return line_; }

 private:
  std::uint64_t line_;
};

}  // namespace dcm::tools
