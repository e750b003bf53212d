dcm_add_tool_library(dcm_calibrate
  SOURCES calibration.cpp calibrator.cpp sensor_code.cpp summary.cpp
  LIBRARIES Eigen3::Eigen FastFloat::fast_float fmt::fmt)
