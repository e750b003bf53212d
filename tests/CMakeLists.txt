# Results are the same without the library's hints on inlining, which multiply the time to compile.
add_compile_definitions(DCM_QUICK_BUILD)

# Catch2's main() comes with the system's package, or is compiled once for all the test programs.
if(TARGET Catch2::Catch2WithMain)
  add_library(dcm_catch INTERFACE)
  target_link_libraries(dcm_catch INTERFACE Catch2::Catch2WithMain)
  if(Catch2_VERSION VERSION_LESS 3)
    target_compile_definitions(dcm_catch INTERFACE CATCH_CONFIG_FAST_COMPILE)
  endif()
else()
  file(CONFIGURE OUTPUT catch_main.cpp CONTENT "#define CATCH_CONFIG_MAIN\n#include <catch2/catch.hpp>\n")
  add_library(dcm_catch STATIC ${CMAKE_CURRENT_BINARY_DIR}/catch_main.cpp)
  target_link_libraries(dcm_catch PUBLIC Catch2::Catch2)
  target_compile_definitions(dcm_catch PUBLIC CATCH_CONFIG_FAST_COMPILE)
  target_compile_options(dcm_catch PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0 -fno-sanitize=all>)
endif()

# For tests that need a temporary folder or run the command: "support/scratch.hpp".
add_library(dcm_scratch STATIC support/scratch.cpp)
target_include_directories(dcm_scratch PRIVATE .)
target_compile_definitions(dcm_scratch PRIVATE DCM_COMMAND_FOLDER="$<TARGET_FILE_DIR:dcm-cli>")
add_dependencies(dcm_scratch dcm-cli)
dcm_optimize(dcm_scratch g)
dcm_strict_warnings(dcm_scratch)

# dcm_add_test(<name> SOURCES <file>... [LIBRARIES <target>...])
# One Catch2 program, which is the target and the CTest test <name>.
function(dcm_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${test_SOURCES})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE dcm::dcm dcm_catch ${test_LIBRARIES})
  # Higher levels cost more in compiling a test than they save in running it.
  dcm_optimize(${name} g)
  dcm_compile_together(${name})
  dcm_strict_warnings(${name})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

dcm_add_subfolders()
