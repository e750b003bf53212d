// The SQLite storage of ROS 2: a table of topics, and one of messages in the order in which they came.

#ifdef DCM_HAS_SQLITE3
#include <fmt/format.h>
#include <sqlite3.h>
#endif

#include <filesystem>

#include "log/bytes/compression.hpp"
#include "log/native/limits.hpp"
#include "log/native/ros.hpp"
#include "log/native/sqlite_salvage.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

#ifdef DCM_HAS_SQLITE3

using Database = std::unique_ptr<sqlite3, decltype(&sqlite3_close)>;
using Statement = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>;

/// As immutable, SQLite makes no file beside the log. A write-ahead log comes only with our own copy.
std::string uriOf(const std::string& path) {
  std::string uri = "file:";
  for (const char byte : std::filesystem::absolute(path).lexically_normal().string()) {
    uri += fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  std::error_code missing;
  const bool hasLog = std::filesystem::file_size(path + "-wal", missing) > 0 && !missing;
  return hasLog ? uri : uri + "?immutable=1";
}

class RosSqlite final : public Decoder {
 public:
  explicit RosSqlite(const Opening& opening)
      : path_(opening.path), catalog_(opening.catalog), topics_(catalog_), endsAtLimit_(opening.endsAtLimit) {
    open(opening.path);
    const Statement topics = prepare("SELECT id, name, type, serialization_format FROM topics");
    std::string wanted;
    for (std::uint64_t count = 0; sqlite3_step(topics.get()) == SQLITE_ROW; ++count) {
      withinLimit(count * limits::nameBytes, limits::definitionBytes, "a set of definitions");
      const std::int64_t id = sqlite3_column_int64(topics.get(), 0);
      topics_.add(static_cast<std::uint64_t>(id), bytesOf(topics, 1), bytesOf(topics, 2), bytesOf(topics, 3));
      if (topics_.find(static_cast<std::uint64_t>(id)) != nullptr) {
        wanted += fmt::format("{}{}", wanted.empty() ? "" : ",", id);
      }
    }
    // The data of other topics is not loaded, though each row is visited.
    messages_ =
        prepare(fmt::format("SELECT rowid, topic_id, timestamp, CASE WHEN topic_id IN ({}) THEN data END "
                            "FROM messages NOT INDEXED",
                            wanted));
    sqlite3_limit(database_.get(), SQLITE_LIMIT_LENGTH, limits::heldBytes);
  }

  bool next(Sample& sample) override {
    for (StoredMessage message; nextMessage(message);) {
      if (lastRow_ && message.row <= *lastRow_) {
        continue;
      }
      lastRow_ = message.row;
      if (const ros::Topic* topic = topics_.find(static_cast<std::uint64_t>(message.topic));
          topic != nullptr &&
          topics_.read(*topic, message.data, static_cast<std::uint64_t>(message.recorded), sample)) {
        return true;
      }
    }
    return false;
  }

 private:
  void open(const std::string& path) {
    sqlite3* handle = nullptr;
    const int status = sqlite3_open_v2(uriOf(path).c_str(), &handle,
                                       SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(handle);
    if (status != SQLITE_OK) {
      throw std::runtime_error(std::string("cannot open it: ") + sqlite3_errstr(status));
    }
    // Nothing that the file defines is run, and a file with fewer pages than it says is still opened.
    sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
    sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
    sqlite3_db_config(handle, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, nullptr);
    sqlite3_drop_modules(handle, nullptr);
    sqlite3_limit(handle, SQLITE_LIMIT_LENGTH, limits::definitionBytes);
    sqlite3_exec(handle, "PRAGMA cell_size_check = ON; PRAGMA cache_size = 64", nullptr, nullptr, nullptr);
  }

  Statement prepare(const std::string& query) {
    sqlite3_stmt* statement = nullptr;
    if (sqlite3_prepare_v2(database_.get(), query.c_str(), -1, &statement, nullptr) != SQLITE_OK) {
      throw std::runtime_error(fmt::format(
          "this is an SQLite database, but not a ROS 2 bag that can be read ({}): export its table as CSV",
          printable(std::string_view(sqlite3_errmsg(database_.get())).substr(0, limits::nameBytes))));
    }
    return {statement, sqlite3_finalize};
  }

  bool nextMessage(StoredMessage& message) {
    if (messages_) {
      const int status = sqlite3_step(messages_.get());
      if (status == SQLITE_ROW && (!lastRow_ || integerOf(0) > *lastRow_)) {
        message = {integerOf(0), integerOf(1), integerOf(2), bytesOf(messages_, 3)};
        return true;
      }
      messages_.reset();
      if (status == SQLITE_TOOBIG && !endsAtLimit_) {
        throw PastLimit(fmt::format("a sensor's message is past the limit of {} MiB",
                                    limits::heldBytes / limits::mebibyte));
      }
      if (status != SQLITE_DONE) {
        catalog_.remark("cut", "it is cut short or damaged; the messages on its whole pages are read");
        salvage_.emplace(openLogFile(path_));
      }
    }
    return salvage_ && salvage_->next(message);
  }

  std::int64_t integerOf(int column) const { return sqlite3_column_int64(messages_.get(), column); }

  static std::string_view bytesOf(const Statement& statement, int column) {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement.get(), column));
    return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(statement.get(), column))};
  }

  std::string path_;
  Catalog& catalog_;
  ros::Topics topics_;
  bool endsAtLimit_;
  Database database_ = {nullptr, sqlite3_close};
  Statement messages_ = {nullptr, sqlite3_finalize};
  std::optional<SqliteSalvage> salvage_;
  std::optional<std::int64_t> lastRow_;
};

#else

struct RosSqlite final : Decoder {
  explicit RosSqlite(const Opening& /*opening*/) { failForWantOf("SQLite", "libsqlite3-dev"); }
  bool next(Sample& /*sample*/) override { return false; }
};

#endif

}  // namespace

const Format rosSqlite = {"ROS 2 SQLite bag", ros::conventions,
                          [](std::string_view head) { return startsWith(head, "SQLite format 3"); },
                          openAs<RosSqlite>, true};

}  // namespace dcm::tools::native
