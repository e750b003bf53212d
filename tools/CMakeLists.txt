include(ToolLibrary.cmake)
dcm_add_subfolders()
