# The Python package compiles some of these too (python/CMakeLists.txt), with no library but Eigen.
dcm_add_tool_library(dcm_replay
  SOURCES csv_formats.cpp csv_line.cpp learned_calibration.cpp levelling.cpp log_index.cpp replay.cpp
          replay_options.cpp runner.cpp runner_double.cpp runner_fixed.cpp runner_float.cpp score.cpp smooth.cpp
  LIBRARIES dcm_calibrate dcm_log Eigen3::Eigen fmt::fmt)

# Printing and the default scalar set the speed of a replay. Below -O3, std::to_chars stays a call, and the
# linker may then pick the copy from an unoptimized source.
dcm_optimize(dcm_replay 3)
dcm_optimize_sources(2 runner_double.cpp)
dcm_optimize_sources(1 runner_fixed.cpp runner_float.cpp smooth.cpp)
