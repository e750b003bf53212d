dcm_add_tool_library(dcm_simulation SOURCES motion.cpp scenarios.cpp schedule.cpp sensor_model.cpp simulator.cpp)
