# Turns on the project's warnings for one target's own sources. Nothing reaches the targets that link it.
function(dcm_strict_warnings target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 $<$<BOOL:${DCM_WARNINGS_AS_ERRORS}>:/WX>)
  else()
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wold-style-cast -Wcast-qual -Wnon-virtual-dtor
      -Woverloaded-virtual -Wimplicit-fallthrough -Wundef
      $<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-sign-conversion>  # as GCC's -Wconversion
      $<$<BOOL:${DCM_WARNINGS_AS_ERRORS}>:-Werror>)
  endif()
endfunction()
