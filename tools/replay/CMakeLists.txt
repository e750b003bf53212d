file(GLOB sources CONFIGURE_DEPENDS *.cpp)
dcm_add_tool_library(dcm_replay SOURCES ${sources} LIBRARIES dcm_calibrate Eigen3::Eigen fmt::fmt)

# Printing, the default scalar and the smoother set the speed of a replay. Below -O3, std::to_chars stays a
# call, and the linker may then pick the copy from an unoptimized source.
dcm_optimize(dcm_replay 3)
dcm_optimize_sources(2 runner_double.cpp smooth.cpp)
dcm_optimize_sources(1 runner_fixed.cpp runner_float.cpp)
dcm_optimize_sources(0 runner_plain.cpp)
