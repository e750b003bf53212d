# Turns on the project's warnings for one target's own sources. Nothing reaches the targets that link it.
function(dcm_strict_warnings target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 $<$<BOOL:${DCM_WARNINGS_AS_ERRORS}>:/WX>)
  else()
    # Sources compiled as one see each other's private names, and GCC takes them for headers.
    # scripts/lint looks for shadowing in each source alone.
    set(together "$<$<CXX_COMPILER_ID:GNU>:-Wshadow=local;-Wno-subobject-linkage>")
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wconversion -Wold-style-cast -Wcast-qual -Wnon-virtual-dtor
      -Woverloaded-virtual -Wimplicit-fallthrough -Wundef
      "$<IF:$<BOOL:$<TARGET_PROPERTY:UNITY_BUILD>>,${together},-Wshadow>"
      $<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-sign-conversion>  # as GCC's -Wconversion
      $<$<BOOL:${DCM_WARNINGS_AS_ERRORS}>:-Werror>)
  endif()
endfunction()
