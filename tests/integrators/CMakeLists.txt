dcm_add_test(integrators_test SOURCES integrator_test.cpp LIBRARIES dcm_simulation Eigen3::Eigen)
