#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "log/native/decoder.hpp"
#include "log/rotation.hpp"

/// What ROS's messages mean, in whichever container they come.
namespace dcm::tools::native::ros {

inline constexpr Conventions conventions = {"forward-left-up", fromForwardLeftUp, fromEastNorthUp, 1e6,
                                            "the IMU's own orientation"};

/// The topics of one file that are of use, by the number that the file gives them.
class Topics {
 public:
  explicit Topics(Catalog& catalog);

  /// `encoding` is "ros1" or "cdr"; a topic in another is of no use.
  void add(std::uint64_t id, std::string_view name, std::string_view type, std::string_view encoding);

  /// Null for a topic that is not wanted.
  const Connection* find(std::uint64_t id);

  /// Returns whether the message gave a sample. `recorded` is in nanoseconds.
  bool read(const Connection& topic, std::string_view message, std::uint64_t recorded, Sample& sample);

 private:
  void listAmongOthers(std::string_view name, std::string_view type);

  Catalog& catalog_;
  std::map<std::uint64_t, Connection>& topics_;  ///< Kept from pass to pass
  std::set<std::uint64_t> undefined_;
  std::set<std::string> others_;
};

}  // namespace dcm::tools::native::ros
