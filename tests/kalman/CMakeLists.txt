dcm_add_test(kalman_test LIBRARIES Eigen3::Eigen
  SOURCES aiding_test.cpp arbiter_test.cpp composing_test.cpp dense.cpp hard_iron_test.cpp
          measurement_test.cpp propagation_test.cpp reports_test.cpp rough_test.cpp update_test.cpp)
# Unrolling the loops over every state would take far longer than these tests run.
target_compile_options(kalman_test PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
