#include "writers.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <sqlite3.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace dcm::test {

namespace {

std::string archived(const char* format, const std::string& filter, const Files& files) {
  std::string packed;
  archive* writer = archive_write_new();
  archive_write_set_format_by_name(writer, format);
  if (!filter.empty()) {
    archive_write_add_filter_by_name(writer, filter == "bz2" ? "bzip2" : filter.c_str());
  }
  archive_write_set_bytes_per_block(writer, 0);
  const auto append = [](archive* /*writer*/, void* to, const void* bytes, std::size_t size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(bytes), size);
    return static_cast<la_ssize_t>(size);
  };
  archive_write_open(writer, &packed, nullptr, append, nullptr);
  for (const auto& [name, bytes] : files) {
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, name.c_str());
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_write_header(writer, entry);
    archive_write_data(writer, bytes.data(), bytes.size());
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  return packed;
}

}  // namespace

std::string compressed(const std::string& method, const std::string& bytes) {
  const bool isKnown =
      method == "gzip" || method == "zstd" || method == "lz4" || method == "bz2" || method == "xz";
  return isKnown ? archived("raw", method, {{"", bytes}}) : bytes;
}

std::string zipped(const Files& files) { return archived("zip", "", files); }

namespace ros {
namespace {

U64 nanoseconds(double time) {
  return U64(std::floor(time)) * 1'000'000'000 + U64(std::llround((time - std::floor(time)) * 1e9));
}
U32 wholeSeconds(double time) { return U32(nanoseconds(time) / 1'000'000'000); }
U32 fraction(double time) { return U32(nanoseconds(time) % 1'000'000'000); }

std::string field(const std::string& name, const std::string& value) { return counted(name + "=" + value); }

std::string bagRecord(U8 op, const std::string& fields, const std::string& data) {
  return counted(fields + field("op", pack(op))) + counted(data);
}

std::string mcapRecord(U8 op, const std::string& body) { return pack(op, U64(body.size()), body); }

/// Calls `take` with each chunk's records, the first after `definitions`, and whether it is the last.
template <class Record, class Take>
void inChunks(const Recording& recording, std::string definitions, Record record, Take take) {
  std::string records = std::move(definitions);
  std::size_t count = 0;
  for (const Message& message : recording.messages) {
    records += record(message);
    if (++count % recording.messagesInAChunk == 0 && count < recording.messages.size()) {
      take(records, false);
      records.clear();
    }
  }
  take(records, true);
}

std::string typeInRos2(std::string type) { return type.insert(type.find('/'), "/msg"); }

}  // namespace

std::string stamped(Encoding encoding, double time, const std::string& frame,
                    const std::vector<double>& values) {
  const auto ordered = [encoding](std::string bytes) {
    if (encoding == Encoding::bigEndianCdr) {
      std::reverse(bytes.begin(), bytes.end());
    }
    return bytes;
  };
  std::string body = ordered(pack(wholeSeconds(time))) + ordered(pack(fraction(time)));
  if (encoding == Encoding::ros1) {
    body += counted(frame);
  } else {
    body += ordered(pack(U32(frame.size() + 1))) + frame + '\0';
    const std::size_t alignment = encoding == Encoding::cdr2 ? 4 : 8;
    body.resize((body.size() + alignment - 1) / alignment * alignment);
  }
  for (const double value : values) {
    body += ordered(pack(value));
  }
  constexpr U8 representations[] = {0, 1, 0, 7};
  return pack(U8(0), representations[static_cast<std::size_t>(encoding)], U16(0), body);
}

std::vector<double> imu(const Xyz& rate, const Xyz& force, const std::array<double, 4>& orientation) {
  std::vector<double> values(37);
  std::copy(orientation.begin(), orientation.end(), values.begin());
  std::copy(rate.begin(), rate.end(), values.begin() + 13);
  std::copy(force.begin(), force.end(), values.begin() + 25);
  return values;
}

std::vector<double> vector(const Xyz& value, std::size_t more) {
  std::vector<double> values(value.begin(), value.end());
  values.resize(3 + more);
  return values;
}

std::string bag(const Recording& recording, bool isClosed) {
  std::string connections;
  U32 id = 0;
  for (const Topic& topic : recording.topics) {
    connections += bagRecord(7, field("conn", pack(id++)) + field("topic", topic.name),
                             field("md5sum", "*") + field("type", topic.type));
  }
  const auto record = [](const Message& message) {
    return bagRecord(2,
                     field("conn", pack(U32(message.topic))) +
                         field("time", pack(wholeSeconds(message.recorded), fraction(message.recorded))),
                     message.data);
  };
  const std::string method = recording.compression.empty() ? "none" : recording.compression;
  std::string chunks;
  std::string index = connections;
  U32 chunkCount = 0;
  inChunks(recording, connections, record, [&](const std::string& records, bool isLast) {
    const bool isOpen = isLast && !isClosed;
    const std::string data = compressed(method, records);
    chunks +=
        bagRecord(5, field("compression", method) + field("size", pack(U32(isOpen ? 0 : records.size()))),
                  isOpen ? "" : data);
    chunks += isOpen ? data : "";
    index += bagRecord(6, field("ver", pack(U32(1))), "");
    ++chunkCount;
  });
  const auto start = [](U64 indexAt, U32 count) {
    return "#ROSBAG V2.0\n" +
           bagRecord(3, field("index_pos", pack(indexAt)) + field("chunk_count", pack(count)), "    ");
  };
  return isClosed ? start(start(0, 0).size() + chunks.size(), chunkCount) + chunks + index
                  : start(0, 0) + chunks;
}

std::string mcap(const Recording& recording, bool hasCrc, const std::string& encoding) {
  std::string definitions;
  U16 id = 0;
  for (const Topic& topic : recording.topics) {
    const std::string type = encoding == "cdr" ? typeInRos2(topic.type) : topic.type;
    definitions += mcapRecord(3, pack(U16(id + 1), counted(type), counted("ros2msg"), counted("")));
    definitions += mcapRecord(4, pack(id, U16(id + 1), counted(topic.name), counted(encoding), U32(0)));
    ++id;
  }
  const auto record = [](const Message& message) {
    return mcapRecord(5, pack(message.topic, U32(0), nanoseconds(message.recorded), U64(0), message.data));
  };
  const std::string magic = "\x89MCAP0\r\n";
  std::string file = magic + mcapRecord(1, counted("ros2") + counted(""));
  inChunks(recording, definitions, record, [&](const std::string& records, bool /*isLast*/) {
    const std::string data = compressed(recording.compression, records);
    const auto crc =
        U32(hasCrc ? crc32_z(0, reinterpret_cast<const Bytef*>(records.data()), records.size()) : 0);
    file += mcapRecord(6, pack(U64(0), U64(0), U64(records.size()), crc, counted(recording.compression),
                               U64(data.size()), data));
  });
  file += mcapRecord(0x0F, pack(U32(0))) + mcapRecord(2, std::string(20, '\0')) + magic;
  return file;
}

void writeSqlite(const Recording& recording, const std::string& path, bool leavesWal) {
  sqlite3* database = nullptr;
  sqlite3_open(path.c_str(), &database);
  const auto run = [database](const std::string& sql) {
    if (sqlite3_exec(database, sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) {
      throw std::runtime_error(sqlite3_errmsg(database));
    }
  };
  run(recording.messages.size() < 10 ? "PRAGMA page_size = 512" : "");  // small enough to seed a fuzzer
  run("PRAGMA synchronous = OFF; CREATE TABLE topics(id INTEGER PRIMARY KEY, name, type, "
      "serialization_format);"
      "CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB)");
  if (leavesWal) {
    run("PRAGMA journal_mode = WAL");
    sqlite3_db_config(database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
  }
  run("BEGIN");
  for (const Topic& topic : recording.topics) {
    run("INSERT INTO topics VALUES (NULL, '" + topic.name + "', '" + typeInRos2(topic.type) + "', 'cdr')");
  }
  sqlite3_stmt* insert = nullptr;
  sqlite3_prepare_v2(database, "INSERT INTO messages VALUES (NULL, ?, ?, ?)", -1, &insert, nullptr);
  for (const Message& message : recording.messages) {
    sqlite3_bind_int(insert, 1, message.topic + 1);
    sqlite3_bind_int64(insert, 2, static_cast<sqlite3_int64>(nanoseconds(message.recorded)));
    sqlite3_bind_blob(insert, 3, message.data.data(), static_cast<int>(message.data.size()), nullptr);
    sqlite3_step(insert);
    sqlite3_reset(insert);
  }
  sqlite3_finalize(insert);
  run("COMMIT");
  sqlite3_close(database);
}

}  // namespace ros
}  // namespace dcm::test
