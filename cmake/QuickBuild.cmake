# What keeps a build from cold short. Most of a source's time goes to the standard library's templates,
# so a target's sources are compiled as one, and no harder than its run time repays.

option(DCM_UNITY_BUILD "Compile each target's sources as one" ON)

# dcm_optimize(<target> <level>): -O<level> in place of the build type's, except in a Debug build.
# The last call counts.
function(dcm_optimize target level)
  if(DCM_SANITIZE AND level GREATER 1)
    set(level 1)
  endif()
  if(NOT MSVC)
    target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O${level}>)
  endif()
endfunction()

# dcm_optimize_sources(<level> <source>...): the same for single sources, which are then compiled alone.
function(dcm_optimize_sources level)
  if(NOT MSVC AND NOT DCM_SANITIZE)
    set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O${level}>)
  endif()
  dcm_compile_alone(${ARGN})
endfunction()

# dcm_compile_together(<target>): its sources, folder by folder.
# No two of a folder may then give one name to their private things.
function(dcm_compile_together target)
  if(DCM_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
      get_filename_component(path ${source} ABSOLUTE)
      get_filename_component(folder ${path} DIRECTORY)
      get_filename_component(folder ${folder} NAME)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
    endforeach()
  endif()
endfunction()

# dcm_compile_alone(<source>...): for one that is slow enough to deserve a processor, or whose names clash.
function(dcm_compile_alone)
  set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
