file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
dcm_add_test(log_test SOURCES ${sources} LIBRARIES dcm_log dcm_scratch ZLIB::ZLIB)
dcm_compile_alone(recognition_test.cpp sources_test.cpp)
target_compile_definitions(log_test PRIVATE DCM_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")

# .ci/checks/fuzz links this with libFuzzer. Here it is only compiled, for the warnings and the linter.
add_library(reader_fuzzer OBJECT fuzz/reader_fuzzer.cpp)
target_link_libraries(reader_fuzzer PRIVATE dcm_log)
dcm_optimize(reader_fuzzer 0)
dcm_strict_warnings(reader_fuzzer)

add_subdirectory(native)
