dcm_add_test(faults_test
  SOURCES bad_sample_test.cpp bias_test.cpp force_test.cpp inertial_test.cpp lying_sensor_test.cpp magnetic_test.cpp
          mounting_test.cpp raw_gyro_test.cpp reference_test.cpp rest_test.cpp spin_test.cpp timing_test.cpp
          unaided_vehicle_test.cpp upset_test.cpp vehicle_test.cpp vibration_test.cpp known_misses.cpp
  LIBRARIES dcm_harness)
dcm_compile_alone(known_misses.cpp)
