# The plots are drawn by dygraphs, which goes into each page with its licence. Debian and npm both package it.
find_path(DCM_DYGRAPHS_DIR dygraph.min.js
  PATHS /usr/share/javascript/dygraphs /usr/local/lib/node_modules/dygraphs/dist
        ${PROJECT_SOURCE_DIR}/node_modules/dygraphs/dist
  DOC "The folder with dygraph.min.js, for dcm report; OFF to do without" NO_DEFAULT_PATH)

set(licence "")
foreach(file IN ITEMS /usr/share/doc/libjs-dygraphs/copyright ${DCM_DYGRAPHS_DIR}/../LICENSE.txt)
  if(EXISTS ${file})
    set(licence ${file})
  endif()
endforeach()

set(dygraphs "")
file(GLOB inputs CONFIGURE_DEPENDS page/* ../web/*.js ../web/*.css ../web/*.cmake)
if(EXISTS ${DCM_DYGRAPHS_DIR}/dygraph.min.js AND licence)
  set(dygraphs ${DCM_DYGRAPHS_DIR})
  list(APPEND inputs ${dygraphs}/dygraph.min.js ${dygraphs}/dygraph.min.css ${licence})
else()
  message(NOTICE "dygraphs or its licence was not found, so `dcm report` will only say how to get it.")
endif()

set(page ${CMAKE_CURRENT_BINARY_DIR}/page.cpp)
add_custom_command(OUTPUT ${page} DEPENDS Embed.cmake ${inputs} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DPAGE=${CMAKE_CURRENT_SOURCE_DIR}/page -DDYGRAPHS=${dygraphs} -DLICENCE=${licence}
          -DOUTPUT=${page} -P ${CMAKE_CURRENT_SOURCE_DIR}/Embed.cmake)

dcm_add_tool_library(dcm_report SOURCES overview.cpp report.cpp ${page} LIBRARIES dcm_check dcm_replay)
target_link_libraries(dcm_report PRIVATE nlohmann_json::nlohmann_json)
