dcm_add_tool_library(dcm_replay
  SOURCES csv_formats.cpp csv_line.cpp replay.cpp replay_options.cpp runner.cpp score.cpp
  LIBRARIES fmt::fmt)
