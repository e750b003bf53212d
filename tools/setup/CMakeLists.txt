find_package(Threads REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
dcm_add_tool_library(dcm_setup SOURCES ${sources} LIBRARIES dcm_check dcm_replay Threads::Threads)
