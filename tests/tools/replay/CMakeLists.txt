dcm_add_test(replay_test SOURCES replay_test.cpp LIBRARIES dcm_replay dcm_simulation)
