dcm_add_test(calibration_test SOURCES calibration_test.cpp LIBRARIES dcm_simulation Eigen3::Eigen)
