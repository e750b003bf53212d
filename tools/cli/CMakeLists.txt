file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(dcm-cli ${sources})
set_target_properties(dcm-cli PROPERTIES OUTPUT_NAME dcm RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(dcm-cli PRIVATE DCM_VERSION="${PROJECT_VERSION}")
target_link_libraries(dcm-cli PRIVATE dcm_output dcm_report dcm_setup dcm_simulation CLI11::CLI11 fmt::fmt)
dcm_optimize(dcm-cli g)
dcm_compile_together(dcm-cli)
dcm_strict_warnings(dcm-cli)

# Parsing the arguments takes no time, while optimizing CLI11 does.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
dcm_compile_alone(command_line.cpp)
