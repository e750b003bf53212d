dcm_add_subfolders()
