#include "output/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <utility>

#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t bufferBytes = 1 << 16;
constexpr mode_t readAndWrite = 0666;

/// A signal's handler has no other way to find them.
std::array<std::atomic<const char*>, mostOutputs> drafts;

extern "C" void removeDraftsAndStop(int signal) {
  for (const std::atomic<const char*>& slot : drafts) {
    if (const char* draft = slot.load()) {
      ::unlink(draft);
    }
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void replaceDraft(const char* old, const char* with) {
  for (std::atomic<const char*>& slot : drafts) {
    if (const char* expected = old; slot.compare_exchange_strong(expected, with)) {
      return;
    }
  }
}

/// Leaves alone a signal that the program ignores.
void removeOnInterruption(const std::string& draft) {
  replaceDraft(nullptr, draft.c_str());
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGQUIT, SIGXFSZ}) {
    if (struct sigaction before = {};
        ::sigaction(signal, nullptr, &before) == 0 && before.sa_handler == SIG_DFL) {
      std::signal(signal, removeDraftsAndStop);
    }
  }
}

void forget(const std::string& draft) { replaceDraft(draft.c_str(), nullptr); }

void refuseBinaryName(const std::string& path) {
  for (const char* ending :
       {".bag", ".mcap", ".db3", ".ulg",     ".bin", ".tlog", ".bbl", ".gz",  ".zst",  ".bz2", ".lz4", ".xz",
        ".zip", ".xlsx", ".xls", ".parquet", ".mat", ".h5",   ".npy", ".npz", ".json", ".png", ".pdf"}) {
    if (endsWith(folded(path), ending)) {
      throw std::runtime_error("cannot write " + path + ": dcm writes no " + ending +
                               " files. Give the name of a text file, such as a .csv");
    }
  }
}

/// Through symbolic links, so that the link stays and its target is replaced.
std::string resolved(const std::string& path) {
  const std::unique_ptr<char, void (*)(void*)> real(::realpath(path.c_str(), nullptr), std::free);
  return real ? real.get() : path;
}

mode_t modeOfNewFile() {
  static const mode_t mask = [] {
    const mode_t was = ::umask(0);
    ::umask(was);
    return was;
  }();
  return readAndWrite & ~mask;
}

/// A terminal or a pipe may well be both.
void requireDistinct(const std::string& input, const std::string& output) {
  const auto find = [](const std::string& path, int stream, struct stat& status) {
    return (path == "-" ? ::fstat(stream, &status) : ::stat(path.c_str(), &status)) == 0;
  };
  struct stat read = {};
  struct stat written = {};
  if (find(input, STDIN_FILENO, read) && find(output, STDOUT_FILENO, written) &&
      (S_ISREG(read.st_mode) || S_ISBLK(read.st_mode)) && read.st_dev == written.st_dev &&
      read.st_ino == written.st_ino) {
    throw std::runtime_error("the output" + (output == "-" ? "" : ", " + output + ",") +
                             " would replace the input" + (input == "-" ? "" : " " + input) +
                             ": choose another name");
  }
}

}  // namespace

void holdStandardStreams() {
  // Standard output is opened for reading, so that writing to it still fails.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0) {
      ::open("/dev/null", stream == STDOUT_FILENO ? O_RDONLY : O_WRONLY);
    }
  }
}

OutputFile::OutputFile(const std::string& path) : path_(path.empty() || path == "/dev/stdout" ? "-" : path) {
  refuseBinaryName(path_);
  if (path_ == "-") {
    file_ = stdout;
  } else {
    open();
  }
}

void OutputFile::keepOff(const std::vector<std::string>& inputs) const {
  for (const std::string& input : inputs) {
    requireDistinct(input, path_);
  }
}

void OutputFile::open() {
  struct stat status = {};
  const bool exists = ::stat(path_.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) {
    file_ = std::fopen(path_.c_str(), "wb");
  } else if (!exists || ::access(path_.c_str(), W_OK) == 0) {
    target_ = resolved(path_);
    draft_ = target_.substr(0, target_.rfind('/') + 1) + ".dcm-XXXXXX";
    if (const int descriptor = ::mkstemp(draft_.data()); descriptor >= 0) {
      removeOnInterruption(draft_);
      ::fchmod(descriptor, exists ? status.st_mode & 0777 : modeOfNewFile());
      file_ = ::fdopen(descriptor, "wb");
    }
  }
  if (file_ == nullptr) {
    forget(draft_);
    fail();
  }
  std::setvbuf(file_, nullptr, _IOFBF, bufferBytes);
}

OutputFile::~OutputFile() {
  if (file_ != nullptr && file_ != stdout) {
    std::fclose(file_);
  }
  if (!draft_.empty()) {
    ::unlink(draft_.c_str());
    forget(draft_);
  }
}

void OutputFile::write(std::string_view text) {
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), file_) != text.size()) {
    fail();
  }
}

void OutputFile::flush() {
  if (std::fflush(file_) != 0) {
    fail();
  }
}

void OutputFile::commit() {
  flush();
  if (draft_.empty()) {
    return;
  }
  if (::fsync(::fileno(file_)) != 0 || std::fclose(std::exchange(file_, nullptr)) != 0 ||
      std::rename(draft_.c_str(), target_.c_str()) != 0) {
    fail();
  }
  forget(draft_);
  draft_.clear();
}

void OutputFile::fail() const {
  throw std::runtime_error("cannot write " + (path_ == "-" ? "standard output" : path_) + ": " +
                           std::strerror(errno));
}

}  // namespace dcm::tools
