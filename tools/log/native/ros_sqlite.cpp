// The SQLite storage of ROS 2: a table of topics, and one of messages in the order in which they came.

#include <fmt/format.h>
#include <sqlite3.h>

#include <filesystem>
#include <fstream>

#include "log/bytes/input.hpp"
#include "log/limits.hpp"
#include "log/native/ros.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

constexpr const char* howToRecover = "`sqlite3 OLD.db3 .recover | sqlite3 NEW.db3` may save more";

constexpr const char* withoutLocks = "?vfs=unix-none";

using Database = std::unique_ptr<sqlite3, decltype(&sqlite3_close)>;
using Statement = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>;

std::string uriOf(const std::string& path) {
  std::string uri = "file:";
  for (const char byte : std::filesystem::absolute(path).lexically_normal().string()) {
    uri += fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  return uri;
}

class RosSqlite final : public Decoder {
 public:
  explicit RosSqlite(const Opening& opening)
      : catalog_(opening.catalog), topics_(catalog_), endsAtLimit_(opening.endsAtLimit) {
    if (opening.path.empty()) {
      openCopy(*opening.bytes);
    } else {
      // SQLite makes no file beside an immutable log. A crash leaves the last messages in a write-ahead log,
      // which it reads only for another; then it takes no lock, and keeps its index in memory.
      std::error_code missing;
      const bool hasLog = std::filesystem::file_size(opening.path + "-wal", missing) > 0 && !missing;
      open(opening.path, hasLog ? withoutLocks : "?immutable=1");
    }
    sqlite3_exec(database_.get(),
                 "PRAGMA locking_mode = EXCLUSIVE; PRAGMA cell_size_check = ON; PRAGMA cache_size = 64",
                 nullptr, nullptr, nullptr);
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
                            "FROM messages NOT INDEXED WHERE rowid > ?",
                            wanted));
    sqlite3_bind_int64(messages_.get(), 1, lastRow_);
    sqlite3_limit(database_.get(), SQLITE_LIMIT_LENGTH, limits::heldBytes);
  }

  bool next(Sample& sample) override {
    constexpr std::int64_t mostRows = std::int64_t{1} << 40;
    for (int status = 0; lastRow_ < mostRows && (status = sqlite3_step(messages_.get())) != SQLITE_DONE;) {
      if (status == SQLITE_TOOBIG && !endsAtLimit_) {
        throw PastLimit(fmt::format("a sensor's message is past the limit of {} MiB",
                                    limits::heldBytes / limits::mebibyte));
      }
      if (status != SQLITE_ROW || integerOf(0) <= lastRow_) {  // Ever longer leaps get past a damaged page.
        if (leap_ == 1) {
          catalog_.remark("cut",
                          fmt::format("it is cut short or damaged, and rows are lost: {}", howToRecover));
        }
        sqlite3_reset(messages_.get());
        sqlite3_bind_int64(messages_.get(), 1, lastRow_ += leap_);
        leap_ *= 2;
        continue;
      }
      lastRow_ = integerOf(0);
      leap_ = 1;
      if (const Connection* topic = topics_.find(static_cast<std::uint64_t>(integerOf(1)));
          topic != nullptr &&
          topics_.read(*topic, bytesOf(messages_, 3), static_cast<std::uint64_t>(integerOf(2)), sample)) {
        return true;
      }
    }
    return false;
  }

 private:
  /// The copy's header is set to a plain journal, or SQLite might begin a write-ahead log beside it.
  void openCopy(ByteSource& bytes) {
    constexpr std::streamoff journalModeAt = 18;
    std::fstream header;
    keepCopy(bytes, [&](const std::string& path) {
      header.open(path, std::ios::in | std::ios::out | std::ios::binary);
      open(path, withoutLocks);
    });
    header.seekp(journalModeAt) << "\1\1";
  }

  void open(const std::string& path, const char* parameters) {
    sqlite3* handle = nullptr;
    const int status = sqlite3_open_v2((uriOf(path) + parameters).c_str(), &handle,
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
    sqlite3_db_config(handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
  }

  Statement prepare(const std::string& query) {
    sqlite3_stmt* statement = nullptr;
    if (sqlite3_prepare_v2(database_.get(), query.c_str(), -1, &statement, nullptr) != SQLITE_OK) {
      throw std::runtime_error(fmt::format(
          "this is an SQLite database, but not a ROS 2 bag that can be read ({}): {}",
          printable(std::string_view(sqlite3_errmsg(database_.get())).substr(0, limits::nameBytes)),
          sqlite3_errcode(database_.get()) == SQLITE_ERROR ? "export its table as CSV" : howToRecover));
    }
    return {statement, sqlite3_finalize};
  }

  std::int64_t integerOf(int column) const { return sqlite3_column_int64(messages_.get(), column); }

  static std::string_view bytesOf(const Statement& statement, int column) {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement.get(), column));
    return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(statement.get(), column))};
  }

  Catalog& catalog_;
  ros::Topics topics_;
  bool endsAtLimit_;
  Database database_ = {nullptr, sqlite3_close};
  Statement messages_ = {nullptr, sqlite3_finalize};
  std::int64_t lastRow_ = -1;
  std::int64_t leap_ = 1;
};

}  // namespace

const Format rosSqlite = {"ROS 2 SQLite bag", ros::conventions,
                          [](std::string_view head) { return startsWith(head, "SQLite format 3"); },
                          openAs<RosSqlite>};

}  // namespace dcm::tools::native
