dcm_add_test(calibration_file_test SOURCES calibration_file_test.cpp LIBRARIES dcm_calibrate)
target_compile_definitions(calibration_file_test PRIVATE VERSION_1="${CMAKE_CURRENT_SOURCE_DIR}/version1.cal"
  VERSION_2="${CMAKE_CURRENT_SOURCE_DIR}/version2.cal" VERSION_3="${CMAKE_CURRENT_SOURCE_DIR}/version3.cal")
