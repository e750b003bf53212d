dcm_add_test(arithmetic_test SOURCES fixed_test.cpp scalar_test.cpp LIBRARIES dcm_simulation)

dcm_add_subfolders()
