add_library(dcm_log_writers STATIC turn.cpp writers.cpp)
target_link_libraries(dcm_log_writers PRIVATE fmt::fmt LibArchive::LibArchive SQLite::SQLite3 ZLIB::ZLIB)
dcm_optimize(dcm_log_writers g)
dcm_compile_together(dcm_log_writers)
dcm_strict_warnings(dcm_log_writers)

add_executable(write_turn write_turn.cpp)
target_link_libraries(write_turn PRIVATE dcm_log_writers)
dcm_optimize(write_turn 0)
dcm_strict_warnings(write_turn)

dcm_add_test(native_log_test SOURCES dataflash_test.cpp every_format_test.cpp ros_test.cpp ulog_test.cpp
             LIBRARIES dcm_log dcm_log_writers dcm_scratch)
target_compile_definitions(native_log_test PRIVATE DCM_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/../fixtures")
dcm_compile_alone(ulog_test.cpp)
