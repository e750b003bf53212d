#pragma once

#include <memory>

#include "output/output_file.hpp"
#include "output/progress.hpp"
#include "setup/arguments.hpp"
#include "setup/resolved_log.hpp"

namespace dcm::tools {

/// Runs a command and returns the exit status. An exception is printed, and gives status 2.
using Action = std::function<int()>;
constexpr int failureStatus = 2;

/// A subcommand of dcm. Defining one at namespace scope, in its own source file, adds it to the program.
class Command {
 public:
  /// `define` adds the arguments and returns the action, which must keep their targets alive.
  Command(const char* name, const char* summary, Action (*define)(Arguments&));
};

/// Parses the command line and runs the command that it names. Returns the exit status.
int runCommandLine(int argc, const char* const* argv);

/// Prints a message on standard error.
void tell(const std::string& text);

/// A request whose notes are told.
inline Request toldRequest() {
  Request request;
  request.reading.note = tell;
  return request;
}

/// The log's rows, with their progress on a terminal for as long as the result lives.
inline RowSource rowsOf(ResolvedLog& log, const std::string& label) {
  return [&log, progress = std::make_shared<Progress>(label)](Row& row) {
    progress->step([&log] { return log.fractionRead(); });
    return log.next(row);
  };
}

}  // namespace dcm::tools
