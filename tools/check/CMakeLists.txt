file(GLOB sources CONFIGURE_DEPENDS *.cpp)
dcm_add_tool_library(dcm_check SOURCES ${sources} LIBRARIES dcm_calibrate Eigen3::Eigen fmt::fmt)
