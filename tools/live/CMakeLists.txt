# scripts/live builds this as WebAssembly. The target is here for editors and clang-tidy.
add_library(dcm_live OBJECT EXCLUDE_FROM_ALL engine.cpp)
target_link_libraries(dcm_live PRIVATE dcm::dcm Eigen3::Eigen)
dcm_strict_warnings(dcm_live)
