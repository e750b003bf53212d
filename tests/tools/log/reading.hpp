#pragma once

#include <cmath>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "log/open/log_reader.hpp"

namespace dcm::test {

/// All that comes of reading a log.
struct Reading {
  std::vector<tools::Row> rows;
  tools::LogLayout layout;
  std::uint64_t skipped = 0;
  std::string notes;
};

template <class... Source>
Reading readFrom(tools::ReadOptions options, const Source&... source) {
  Reading reading;
  options.note = [&reading](const std::string& note) { reading.notes += note + "\n"; };
  tools::LogReader reader(source..., options);
  reading.rows = reader.readAll();
  reading.layout = reader.layout();
  reading.skipped = reader.skippedRows();
  return reading;
}

inline Reading read(const std::string& bytes, const tools::ReadOptions& options = {}) {
  return readFrom(options, "log", bytes);
}

inline tools::ReadOptions picking(const std::string& topic) {
  tools::ReadOptions options;
  options.topics = {topic};
  return options;
}

/// The message that refuses a log.
inline std::string refusal(const std::string& bytes, const tools::ReadOptions& options = {}) {
  try {
    read(bytes, options);
  } catch (const tools::LogError& error) {
    return error.what();
  }
  return "it was read";
}

inline std::string fixture(const std::string& name) {
  std::ostringstream bytes;
  bytes << std::ifstream(DCM_FIXTURES "/" + name, std::ios::binary).rdbuf();
  return bytes.str();
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// A row's time, gyro, accelerometer and magnetometer to six digits, for tests to compare.
inline std::string textOf(const tools::Row& row) {
  std::ostringstream text;
  text << row.time;
  for (const auto& vector : {row.gyro, row.accelerometer, row.magnetometer}) {
    text << " |";
    for (std::size_t axis = 0; vector && axis < 3; ++axis) {
      text << ' ' << (*vector)[axis] + 0.0;
    }
  }
  return text.str();
}

inline std::string textOf(const Reading& reading) {
  std::string text;
  for (const tools::Row& row : reading.rows) {
    text += textOf(row) + "\n";
  }
  return text;
}

}  // namespace dcm::test
