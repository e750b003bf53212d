#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace dcm::tools {

/// A file that replaces the one at its path only when commit() is called: until then, and if that never
/// happens, the old one stands. "" and "-" are standard output. Failures throw std::runtime_error.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Buffered, so small pieces are cheap.
  void write(std::string_view text);

  /// Passes on what is buffered, for whoever reads the other end of a pipe.
  void flush();
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string name_;
  std::string target_;
  std::string draft_;  ///< Empty when writing straight to a stream or a device.
  std::FILE* file_ = nullptr;
};

/// Throws if writing to `output` would replace `input`.
void refuseToOverwrite(const std::string& input, const std::string& output);

}  // namespace dcm::tools
