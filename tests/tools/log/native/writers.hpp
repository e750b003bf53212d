#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <type_traits>
#include <vector>

/// The pieces of each native format, as its specification gives them. They share no code with the readers.
namespace dcm::test {

using U8 = std::uint8_t;
using U16 = std::uint16_t;
using U32 = std::uint32_t;
using U64 = std::uint64_t;
using Xyz = std::array<double, 3>;

/// Numbers and strings, one after another.
template <class... Values>
std::string pack(const Values&... values) {
  std::string bytes;
  const auto add = [&bytes](const auto& value) {
    if constexpr (std::is_convertible_v<decltype(value), std::string>) {
      bytes += value;
    } else {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
  };
  (add(values), ...);
  return bytes;
}

inline std::string floats(const Xyz& v) { return pack(float(v[0]), float(v[1]), float(v[2])); }
inline std::string counted(const std::string& bytes) { return pack(U32(bytes.size()), bytes); }
inline std::string padded(const std::string& text, std::size_t size) {
  return text + std::string(size - text.size(), '\0');
}

/// `method` is gzip, zstd, lz4, bz2 or xz; any other leaves the bytes as they are.
std::string compressed(const std::string& method, const std::string& bytes);

using Files = std::vector<std::pair<std::string, std::string>>;
std::string zipped(const Files& files);

namespace ulog {

inline std::string message(char type, const std::string& body) { return pack(U16(body.size()), type, body); }
inline std::string start(U64 incompatibleFlags = 0, U64 appendedAt = 0) {
  return pack("ULog\x01\x12\x35\x01", U64(0),
              message('B', pack(U64(0), incompatibleFlags, appendedAt, U64(0), U64(0))));
}
inline std::string topic(U16 id, const std::string& name, const std::string& fields, U8 instance = 0) {
  return message('F', name + ":uint64_t timestamp;" + fields) + message('A', pack(instance, id, name));
}
inline std::string data(U16 id, double time, const std::string& fields) {
  return message('D', pack(id, U64(time * 1e6 + 0.25), fields));
}
template <class Value>
std::string parameter(const std::string& name, Value value) {
  const std::string key = (std::is_integral_v<Value> ? "int32_t " : "float ") + name;
  return message('P', pack(U8(key.size()), key, value));
}

}  // namespace ulog

namespace dataflash {

inline std::string message(U8 type, const std::string& body) { return pack("\xA3\x95", type, body); }
inline std::string format(U8 type, std::size_t bodyBytes, const std::string& name, const std::string& letters,
                          const std::string& titles) {
  return message(0x80,
                 pack(type, U8(bodyBytes + 3), padded(name, 4), padded(letters, 16), padded(titles, 64)));
}
/// Defines FMT, and PARM and MSG as the types 1 and 2.
inline std::string start(const std::string& firmware) {
  return format(0x80, 86, "FMT", "BBnNZ", "Type,Length,Name,Format,Columns") +
         format(1, 20, "PARM", "Nf", "Name,Value") + format(2, 64, "MSG", "Z", "Message") +
         message(2, padded(firmware, 64));
}
inline std::string parameter(const std::string& name, float value) {
  return message(1, pack(padded(name, 16), value));
}

}  // namespace dataflash

namespace ros {

enum class Encoding { ros1, cdr, bigEndianCdr, cdr2 };

/// A std_msgs/Header, then 64-bit floats.
std::string stamped(Encoding encoding, double time, const std::string& frame,
                    const std::vector<double>& values);

/// The floats of a sensor_msgs/Imu. The orientation is x, y, z, w.
std::vector<double> imu(const Xyz& rate, const Xyz& force,
                        const std::array<double, 4>& orientation = {0, 0, 0, 1});

/// Three floats, and `more` zeros for what follows them.
std::vector<double> vector(const Xyz& value, std::size_t more);

struct Topic {
  std::string name;
  std::string type;
};

struct Message {
  U16 topic;  ///< An index into the topics.
  double recorded;
  std::string data;
};

struct Recording {
  std::vector<Topic> topics;
  std::vector<Message> messages;
  std::string compression = {};
  std::size_t messagesInAChunk = 100;
};

/// A bag that was not closed has no index, and no sizes in its last chunk.
std::string bag(const Recording& recording, bool isClosed = true);
std::string mcap(const Recording& recording, bool hasCrc = true, const std::string& encoding = "cdr");

/// As after a crash, `leavesWal` keeps the messages in the write-ahead log beside the file.
void writeSqlite(const Recording& recording, const std::string& path, bool leavesWal = false);

}  // namespace ros
}  // namespace dcm::test
