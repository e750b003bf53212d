#pragma once

#include <functional>
#include <string>

#include "log/native/decoder.hpp"
#include "log/native/ulog_definitions.hpp"

/// What PX4's topics and parameters mean.
namespace dcm::tools::native::px4 {

inline constexpr Conventions conventions = {"forward-right-down", {}, {}, 100, "PX4's own estimate"};

/// Reads one message of a topic into an empty row, and returns whether it holds a sample.
using Reading = std::function<bool(std::string_view message, Row& row)>;

struct Topic {
  Stream* stream = nullptr;  ///< Null for a topic that is of no use here.
  Reading read;
};

/// Throws Damage if a topic that is of use has a definition that cannot be laid out.
Topic subscribe(const std::string& name, int instance, UlogDefinitions& definitions, Catalog& catalog);

/// Fills in the catalog's settings, once all the parameters are known.
void conclude(Catalog& catalog);

}  // namespace dcm::tools::native::px4
