dcm_add_test(geometry_test SOURCES geometry_test.cpp LIBRARIES dcm_simulation Eigen3::Eigen)
