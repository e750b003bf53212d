dcm_add_test(setup_test SOURCES glance_test.cpp resolving_test.cpp LIBRARIES dcm_scratch dcm_setup dcm_simulation)
