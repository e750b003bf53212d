// For libFuzzer: any bytes give rows or a LogError, and every message is fit for a terminal.

#include <cstdint>
#include <cstdlib>
#include <string>

#include "log/open/log_reader.hpp"
#include "log/table/columns.hpp"
#include "log/text.hpp"

namespace {

using namespace dcm::tools;

void require(bool condition) {
  if (!condition) {
    std::abort();
  }
}

void requirePrintable(const std::string& message) {
  for (const std::string_view line : pieces(message, '\n')) {
    require(printable(line) == line);
  }
}

/// The input's length chooses the options, so that every seed is a plain log.
ReadOptions optionsFor(std::size_t size) {
  ReadOptions options;
  options.note = requirePrintable;
  options.skipBadRows = size % 2 == 0;
  if (size % 7 == 0) {
    options.rate = 100;
  }
  if (size % 11 == 0) {
    options.topics = {"1"};
  }
  if (size % 5 == 0) {
    options.columns = parseColumns(size % 10 == 0 ? "time,-,-,-,gyr_x,gyr_y,gyr_z" : "gyr_x=ax,time=date");
  }
  return options;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    LogReader reader("log", std::string(data, data + size), optionsFor(size));
    std::uint64_t line = 0;
    for (Row row; reader.next(row); line = row.line) {
      require(row.line > line);
    }
    require(line > 0);
  } catch (const LogError& error) {
    requirePrintable(error.what());
  }
  return 0;
}
