# Built only when it is asked for: every preset, fully inlined, is slow to compile.
add_executable(dcm-benchmarks EXCLUDE_FROM_ALL host.cpp)
target_link_libraries(dcm-benchmarks PRIVATE dcm::dcm dcm_simulation benchmark::benchmark)
dcm_strict_warnings(dcm-benchmarks)

# scripts/cost cross-compiles the rest of cost/.
add_executable(dcm-cost-workload cost/workload.cpp)
target_link_libraries(dcm-cost-workload PRIVATE dcm_log)
dcm_strict_warnings(dcm-cost-workload)

add_executable(dcm-read native/read.cpp)
target_link_libraries(dcm-read PRIVATE dcm_log)
dcm_strict_warnings(dcm-read)
