# .ci/checks/c has the C programs, and the other choices.
function(dcm_add_c_test name)
  dcm_add_test(${name} SOURCES c_test.cpp ${PROJECT_SOURCE_DIR}/c/dcm_c.cpp)
  target_compile_definitions(${name} PRIVATE C_HEADER="${PROJECT_SOURCE_DIR}/include/dcm/c.h" ${ARGN})
endfunction()

dcm_compile_alone(${PROJECT_SOURCE_DIR}/c/dcm_c.cpp)
dcm_add_c_test(c_test DCM_C_FULL)
dcm_add_c_test(c_light_fixed_test DCM_C_LIGHT DCM_C_FIXED_POINT)
