# cmake -DPAGE=<folder> -DDYGRAPHS=<folder> -DLICENCE=<file> -DOUTPUT=<source> -P Embed.cmake
# Puts each file that index.html names as {{file}} in its place, and writes the result as C++.

file(READ ${PAGE}/index.html html)

file(GLOB parts RELATIVE ${PAGE} ${PAGE}/*.css ${PAGE}/*.js)
foreach(part IN LISTS parts)
  file(READ ${PAGE}/${part} content)
  string(REPLACE "{{${part}}}" "${content}" html "${html}")
endforeach()

set(found false)
if(DYGRAPHS)
  set(found true)
  file(READ ${LICENCE} licence)
  string(REPLACE "&" "&amp;" licence "${licence}")
  string(REPLACE "<" "&lt;" licence "${licence}")
  string(REPLACE "{{licence}}" "${licence}" html "${html}")
  foreach(part IN ITEMS dygraph.min.css dygraph.min.js)
    file(READ ${DYGRAPHS}/${part} content)
    string(REGEX REPLACE "/[/*]# sourceMappingURL=[^\n]*" "" content "${content}")
    string(REPLACE "{{${part}}}" "${content}" html "${html}")
  endforeach()
endif()

# As numbers, since compilers limit the length of a string.
string(HEX "${html}" bytes)
string(REGEX REPLACE "................................" "\\0\n" bytes "${bytes}")
string(REGEX REPLACE "[0-9a-f][0-9a-f]" "0x\\0," bytes "${bytes}")
file(WRITE ${OUTPUT} "#include \"report/page.hpp\"

namespace dcm::tools::page {

const unsigned char bytes[] = {
${bytes}};
const bool hasChartLibrary = ${found};
const std::string_view html(reinterpret_cast<const char*>(bytes), sizeof(bytes));

}  // namespace dcm::tools::page
")
