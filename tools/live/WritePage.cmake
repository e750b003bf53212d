# cmake -DENGINE=<WebAssembly in base 64> -DDYGRAPHS=<folder> -DLICENCE=<file> -DOUTPUT=<page> -P WritePage.cmake

include(${CMAKE_CURRENT_LIST_DIR}/../web/JoinPage.cmake)
dcm_join_page(html ${CMAKE_CURRENT_LIST_DIR}/page ${DYGRAPHS} ${LICENCE})
file(READ ${ENGINE} engine)
string(REPLACE "{{engine}}" "${engine}" html "${html}")
file(WRITE ${OUTPUT} "${html}")
