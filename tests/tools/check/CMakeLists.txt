dcm_add_test(check_test
  SOURCES agreement_test.cpp printed_code_test.cpp recording_test.cpp
  LIBRARIES dcm_check dcm_replay dcm_scratch dcm_simulation)
target_compile_definitions(check_test PRIVATE
  COMPILER="${CMAKE_CXX_COMPILER}" INCLUDE_FOLDER="${PROJECT_SOURCE_DIR}/include")
