file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
dcm_add_tool_library(dcm_log SOURCES ${sources} LIBRARIES fmt::fmt)
target_link_libraries(dcm_log PRIVATE FastFloat::fast_float ZLIB::ZLIB dcm_codecs)
