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
};

/// What a command takes, as plain data: CLI11 is slow to compile, so one source file alone includes it.
class Arguments {
 public:
  void add(Argument argument) { entries_.push_back({std::move(argument), heading_}); }

  /// The heading in the help for the options added from now on.
  void heading(std::string text) { heading_ = std::move(text); }

  struct Entry {
    Argument argument;
    std::string heading;
  };
  const std::vector<Entry>& entries() const { return entries_; }

 private:
  std::vector<Entry> entries_;
  std::string heading_ = "Options";
};

/// Runs a command and returns the exit status. An exception is printed, and gives status 2.
using Action = std::function<int()>;

/// A subcommand of dcm. Defining one at namespace scope, in its own source file, adds it to the program.
class Command {
 public:
  /// `define` adds the arguments and returns the action, which must keep their targets alive.
  Command(const char* name, const char* summary, Action (*define)(Arguments&));
};

/// Parses the command line and runs the command that it names. Returns the exit status.
int runCommandLine(int argc, const char* const* argv);

}  // namespace dcm::tools
