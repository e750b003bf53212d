dcm_add_test(smoother_test SOURCES smoother_test.cpp LIBRARIES dcm_simulation Eigen3::Eigen)
