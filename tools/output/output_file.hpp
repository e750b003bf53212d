#pragma once

#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

namespace dcm::tools {

constexpr unsigned mostOutputs = 64;  ///< That may be open at once

/// A file that replaces the one at its path only when commit() is called: until then, and if that never
/// happens, the old one stands. "" and "-" are standard output. It refuses a name that promises a
/// binary format. Failures throw std::runtime_error.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Refuses to be one of these, by any path or link. "-" is standard input. Call it before writing.
  void keepOff(const std::vector<std::string>& inputs) const;

  /// Buffered, so small pieces are cheap.
  void write(std::string_view text);

  /// Passes on what is buffered, for whoever reads the other end of a pipe.
  void flush();
  void commit();

 private:
  void open();
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;
  std::string draft_;  ///< Empty when writing straight to a stream or a device.
  std::FILE* file_ = nullptr;
};

/// Takes the place of each standard stream that is closed, so that no file that is opened later does.
void holdStandardStreams();

}  // namespace dcm::tools
