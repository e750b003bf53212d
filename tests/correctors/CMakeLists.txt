dcm_add_test(correctors_test SOURCES corrector_test.cpp LIBRARIES dcm_harness Eigen3::Eigen)
