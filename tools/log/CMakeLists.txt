file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
dcm_add_tool_library(dcm_log SOURCES ${sources} LIBRARIES fmt::fmt)
target_link_libraries(dcm_log PRIVATE Eigen3::Eigen FastFloat::fast_float ICU::uc LibArchive::LibArchive SQLite::SQLite3
                                      ZLIB::ZLIB)
dcm_optimize(dcm_log 2)
