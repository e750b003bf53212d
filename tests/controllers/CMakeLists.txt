dcm_add_test(controllers_test SOURCES controller_test.cpp LIBRARIES dcm_harness Eigen3::Eigen)
