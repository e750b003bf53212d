#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace dcm::tools {

/// One argument of a command. A name with dashes is an option; one without is positional, and required.
struct Argument {
  /// Where the value goes. A bool makes a flag; numbers must be finite; a function is called with each value
  /// and may throw to refuse it.
  using Target = std::variant<bool*, std::string*, std::vector<std::string>*, double*, std::optional<double>*,
                              std::uint64_t*, std::function<void(const std::string&)>>;

  std::string name;
  std::string valueName;  ///< As in "--output FILE".
  Target target;
  std::string help;
  std::vector<std::string> choices = {};  ///< The values allowed, or none for any.

  /// Throws std::invalid_argument for a value that is not allowed.
  void store(const std::string& text) const;
};

/// What a command takes, as plain data, from which CLI11's options and Python's keywords are both made.
class Arguments {
 public:
  void add(Argument argument) { entries_.push_back({std::move(argument), heading_}); }

  /// The heading in the help for the options added from now on.
  void heading(std::string text) { heading_ = std::move(text); }

  /// If set, it is given the options as they were typed, but for --output and the folders of files.
  std::string* typed = nullptr;

  struct Entry {
    Argument argument;
    std::string heading;
  };
  const std::vector<Entry>& entries() const { return entries_; }

 private:
  std::vector<Entry> entries_;
  std::string heading_ = "Options";
};

struct Request;

/// Each adds its options under a heading of its own: those of a run of a filter, and those that say how to
/// read a log.
void addReplayOptions(Arguments& arguments, Request& request);
void addReadingOptions(Arguments& arguments, Request& request);
void addHemisphere(Arguments& arguments, Request& request);

}  // namespace dcm::tools
