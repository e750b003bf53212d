#pragma once

#include <string_view>

/// The files in page/ and the chart library, joined at build time.
namespace dcm::tools::page {

extern const bool hasChartLibrary;
extern const std::string_view html;

}  // namespace dcm::tools::page
