add_subdirectory(harness)

dcm_add_test(estimator_test
  SOURCES arbitrary_input_test.cpp composition_test.cpp control_loop_test.cpp published_test.cpp readout_test.cpp
          saved_state_test.cpp status_test.cpp
  LIBRARIES dcm_harness)
target_compile_definitions(estimator_test PRIVATE DCM_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
