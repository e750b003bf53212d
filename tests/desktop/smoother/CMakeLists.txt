dcm_add_test(smoother_test SOURCES copter_test.cpp motion_test.cpp options_test.cpp smoother_test.cpp
  LIBRARIES dcm_replay dcm_simulation Eigen3::Eigen)
dcm_compile_alone(options_test.cpp)
dcm_optimize(smoother_test 1)  # Eigen is ten times slower at -Og
