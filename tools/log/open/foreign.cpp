#include "log/open/foreign.hpp"

#include <utility>

#include "log/text.hpp"

namespace dcm::tools {
namespace {

/// The length of the MAVLink 1 or 2 packet that starts `bytes`, or 0.
std::size_t mavlinkLength(std::string_view bytes) {
  constexpr std::size_t overhead1 = 8;
  constexpr std::size_t overhead2 = 12;
  constexpr std::size_t signature = 13;
  if (bytes.size() < overhead1) {
    return 0;
  }
  const std::size_t payload = static_cast<unsigned char>(bytes[1]);
  if (bytes[0] == '\xFD' && (bytes[2] == 0 || bytes[2] == 1)) {
    return payload + overhead2 + (bytes[2] == 1 ? signature : 0);
  }
  return bytes[0] == '\xFE' ? payload + overhead1 : 0;
}

/// Packets in a row, each after a big-endian stamp in microseconds.
bool startsWithTelemetry(std::string_view bytes, bool mayBeShort) {
  constexpr std::size_t stampBytes = 8;
  constexpr int enough = 4;
  int packets = 0;
  for (; packets < enough && bytes.size() > stampBytes && bytes[0] == '\0'; ++packets) {
    const std::size_t length = mavlinkLength(bytes.substr(stampBytes));
    if (length == 0 || stampBytes + length > bytes.size()) {
      return false;
    }
    bytes.remove_prefix(stampBytes + length);
  }
  return packets == enough || (mayBeShort && packets > 0 && bytes.empty());
}

/// A ground station may log some text or part of a packet first.
bool isTelemetry(std::string_view head) {
  for (std::size_t start = 0; start < head.size(); ++start) {
    if (startsWithTelemetry(head.substr(start), start == 0)) {
      return true;
    }
  }
  return false;
}

using namespace std::string_view_literals;

constexpr std::pair<std::string_view, const char*> signatures[] = {
    {"ULogEnc", "an encrypted ULog: decrypt it with PX4's decrypt_logs.py, and give the .ulg file"},
    {"#ROSRECORD V1.", "a ROS bag older than version 2.0: migrate it with `rosbag fix`"},
    {"#ROSLOG V1.", "a ROS bag older than version 2.0: migrate it with `rosbag fix`"},
    {"MD\xFC\3", "an Axivity .cwa recording: export it as CSV with OmGui or cwa-convert"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook: save it as CSV"},
    {"\x89HDF", "an HDF5 file: write its samples as CSV, with h5py for one"},
    {"MATLAB ", "a MATLAB file: write its samples as CSV, with writetable for one"},
    {"\x93NUMPY", "a NumPy array: write it as CSV, with numpy.savetxt"},
    {"PAR1", "a Parquet file: write it as CSV"},
    {"7z\xBC\xAF", "a 7-Zip archive: unpack it"},
    {"Rar!", "a RAR archive: unpack it"}};

}  // namespace

const char* foreignFormatOf(std::string_view head) {
  constexpr std::size_t tarMagicAt = 257;
  for (const auto& [signature, advice] : signatures) {
    if (startsWith(head, signature)) {
      return advice;
    }
  }
  if (startsWith(head, "\xBC\1\0"sv) || startsWith(head, "\xBC\2\0"sv)) {
    return "a log from a Crazyflie's micro-SD card: decode it with cfusdlog.py, from tools/usdlog in "
           "crazyflie-firmware, and write its samples as CSV";
  }
  if (head.size() > 4 && ((head[0] == 0 && head[2] == 0 && head[1] > 0 && head[3] > 0) ||
                          (head[1] == 0 && head[3] == 0 && head[0] > 0 && head[2] > 0))) {
    return "binary, or UTF-16 without a byte-order mark: save it as UTF-8";
  }
  if (head.find("ustar", tarMagicAt) == tarMagicAt) {
    return "a tar archive: unpack it";
  }
  if (head.find("H Product:Blackbox flight data recorder") != std::string_view::npos) {
    return "a Betaflight blackbox log, or one of INAV or Cleanflight: decode it with blackbox_decode, from "
           "blackbox-tools, and give the CSV file that it writes";
  }
  return isTelemetry(head)
             ? "MAVLink telemetry (a .tlog), whose IMU samples are too few and too uneven to follow: "
               "download the "
               "log that the vehicle itself wrote, ArduPilot's DataFlash .bin or PX4's .ulg, and give that"
             : nullptr;
}

bool looksLikeJson(std::string_view head) {
  const std::size_t first = head.find_first_not_of("[{ \t\r\n");
  return first != std::string_view::npos && head[first] == '"' && head.find('{') < first;
}

}  // namespace dcm::tools
