dcm_add_tool_library(dcm_calibrate
  SOURCES calibration.cpp calibration_file.cpp calibrator.cpp sensor_code.cpp summary.cpp
  LIBRARIES dcm_log Eigen3::Eigen fmt::fmt)
