if(MSVC)
  return()
endif()

set(source ${CMAKE_CURRENT_SOURCE_DIR}/misuse.cpp)
set(compile ${CMAKE_CXX_COMPILER} -std=c++11 -fsyntax-only -Wfatal-errors -I${PROJECT_SOURCE_DIR}/include ${source})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})

add_test(NAME refuses_nothing_right COMMAND ${compile})

set(pattern "^#(el)?if defined\\(([A-Z0-9_]+)\\) +// (.+)$")
file(STRINGS ${source} blocks REGEX "${pattern}")
foreach(block IN LISTS blocks)
  string(REGEX MATCH "${pattern}" block "${block}")
  string(TOLOWER refuses_${CMAKE_MATCH_2} name)
  add_test(NAME ${name} COMMAND ${compile} -D${CMAKE_MATCH_2})
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "error[^\n]*dcm: [^\n]*${CMAKE_MATCH_3}")
endforeach()
