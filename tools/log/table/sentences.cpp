#include "log/table/printed.hpp"

#include <fmt/format.h>

#include <charconv>
#include <stdexcept>
#include <utility>

#include "log/text.hpp"

namespace dcm::tools {
namespace {

/// Each has the field, the force and the rate, after so many fields of attitude.
constexpr std::pair<std::string_view, std::size_t> sensorSentences[] = {
    {"VNYMR", 3}, {"VNQMR", 4}, {"VNMAR", 0}, {"VNIMU", 0}};

/// These lack a sensor, or have gravity taken out.
constexpr std::string_view otherOutputs =
    "VNYPR VNQTN VNMAG VNACC VNGYR VNYBA VNYIA VNDTV VNINS VNINE VNISL VNISE";

unsigned exclusiveOr(std::string_view bytes) {
  unsigned sum = 0;
  for (const char byte : bytes) {
    sum ^= static_cast<unsigned char>(byte);
  }
  return sum;
}

/// CRC-16 with the CCITT polynomial, starting from zero.
unsigned crc16(std::string_view bytes) {
  constexpr unsigned polynomial = 0x1021;
  unsigned crc = 0;
  for (const char byte : bytes) {
    crc ^= unsigned{static_cast<unsigned char>(byte)} << 8;
    for (int bit = 0; bit < 8; ++bit) {
      crc = (crc << 1 ^ ((crc & 0x8000) != 0 ? polynomial : 0)) & 0xFFFF;
    }
  }
  return crc;
}

}  // namespace

Sentence findSentence(std::string_view line) {
  const std::size_t start = line.rfind("$VN");
  if (start == std::string_view::npos) {
    return {};
  }
  line.remove_prefix(start + 1);
  const std::string_view fields = line.substr(0, line.find('*'));
  const std::string_view checksum = line.substr(std::min(fields.size() + 1, line.size()));
  unsigned stated = 0;
  const auto digits =
      std::from_chars(checksum.data(), checksum.data() + checksum.size(), stated, 16).ptr - checksum.data();
  return {fields, (digits == 2 && stated == exclusiveOr(fields)) || (digits == 4 && stated == crc16(fields))};
}

Titles titlesOfSentence(std::string_view line) {
  const std::string_view fields = findSentence(line).fields;
  const std::string_view name = fields.substr(0, fields.find(','));
  for (const auto& [known, attitudeFields] : sensorSentences) {
    if (name == known) {
      Titles titles(1 + attitudeFields);
      titles.front() = name;
      for (const auto& [sensor, unit] : {std::pair("Mag", "gauss"), {"Accel", "m/s2"}, {"Gyro", "rad/s"}}) {
        for (const char axis : {'X', 'Y', 'Z'}) {
          titles.push_back(fmt::format("{}{} ({})", sensor, axis, unit));
        }
      }
      return titles;
    }
  }
  if (name.size() == 5 && otherOutputs.find(name) != std::string_view::npos) {
    throw std::invalid_argument(fmt::format(
        "VectorNav's {} sentences are not read: set the sensor's output to VNYMR, VNQMR, VNMAR or VNIMU",
        inQuotes(name)));
  }
  return {};
}

}  // namespace dcm::tools
