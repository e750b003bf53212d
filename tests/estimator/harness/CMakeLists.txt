add_library(dcm_harness STATIC any_filter.cpp plain_filters.cpp aided_filters.cpp full_filters.cpp
            published_filters.cpp trial.cpp)
target_link_libraries(dcm_harness PUBLIC dcm_simulation)
dcm_optimize(dcm_harness 1)
dcm_compile_together(dcm_harness)
dcm_strict_warnings(dcm_harness)
