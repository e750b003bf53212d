dcm_add_test(output_test SOURCES output_test.cpp LIBRARIES dcm_output dcm_scratch)
