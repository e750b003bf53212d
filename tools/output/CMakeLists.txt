dcm_add_tool_library(dcm_output SOURCES output_file.cpp progress.cpp LIBRARIES dcm_log)
