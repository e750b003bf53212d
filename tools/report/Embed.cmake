# cmake -DPAGE=<folder> -DDYGRAPHS=<folder> -DLICENCE=<file> -DOUTPUT=<source> -P Embed.cmake
# Joins the page into one file, and writes that as C++.

include(${CMAKE_CURRENT_LIST_DIR}/../web/JoinPage.cmake)
dcm_join_page(html ${PAGE} "${DYGRAPHS}" "${LICENCE}")

set(found false)
if(DYGRAPHS)
  set(found true)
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
