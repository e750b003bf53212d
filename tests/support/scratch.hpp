#pragma once

#include <string>

namespace dcm::test {

struct CommandResult {
  int status;
  std::string output;
  std::string errors;
};

/// A temporary folder for one test, in which it can run the dcm command.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  void write(const std::string& name, const std::string& bytes) const;
  std::string read(const std::string& name) const;

  /// Runs a line of shell in the folder, with the freshly built dcm first on the path.
  CommandResult run(const std::string& line) const;

 private:
  std::string folder_;
};

}  // namespace dcm::test
