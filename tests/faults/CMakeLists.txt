dcm_add_test(faults_test
  SOURCES bad_sample_test.cpp inertial_test.cpp magnetic_test.cpp timing_test.cpp vehicle_test.cpp
  LIBRARIES dcm_harness)
