#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "log/bytes/input.hpp"

namespace dcm::tools::native {

/// A row of a ROS 2 bag's table of messages.
struct StoredMessage {
  std::int64_t row = 0;
  std::int64_t topic = 0;
  std::int64_t recorded = 0;  ///< ns
  std::string_view data;      ///< Valid until the next is read.
};

/// Finds the messages of a broken database without its tree, which SQLite cannot do. A recorder only appends,
/// so the leaf pages lie in the order of their rows. Messages too large for a page are passed over.
class SqliteSalvage {
 public:
  explicit SqliteSalvage(std::unique_ptr<ByteSource> file);

  bool next(StoredMessage& message);

 private:
  Input file_;
  std::size_t pageBytes_ = 0;
  std::string_view page_;
  std::size_t cell_ = 0;
  std::size_t cells_ = 0;
};

}  // namespace dcm::tools::native
