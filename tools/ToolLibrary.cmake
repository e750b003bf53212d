# Reading and printing take most of the command's time, so it can spare the hints on inlining.
add_compile_definitions(DCM_QUICK_BUILD)

# dcm_add_tool_library(<name> SOURCES <file>... [LIBRARIES <target>...])
# One part of the command. Its headers are included from here, as "log/row.hpp".
function(dcm_add_tool_library name)
  cmake_parse_arguments(PARSE_ARGV 1 tool "" "" "SOURCES;LIBRARIES")
  add_library(${name} STATIC ${tool_SOURCES})
  target_include_directories(${name} PUBLIC ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  target_link_libraries(${name} PUBLIC dcm::dcm ${tool_LIBRARIES})
  dcm_optimize(${name} 1)
  dcm_compile_together(${name})
  dcm_strict_warnings(${name})
endfunction()
