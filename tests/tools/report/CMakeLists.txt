dcm_add_test(report_test SOURCES report_test.cpp LIBRARIES dcm_report dcm_scratch)
