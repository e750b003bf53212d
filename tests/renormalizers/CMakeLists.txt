dcm_add_test(renormalizers_test SOURCES renormalizer_test.cpp LIBRARIES dcm_simulation Eigen3::Eigen)
