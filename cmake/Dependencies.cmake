# What the command, tests, examples and benchmarks use: the system's copy, or else a pinned release.
# The library itself needs none of it.

include(FetchContent)

# Downloads a release, without adding it to the build, and sets <name>_SOURCE_DIR and <name>_BINARY_DIR.
macro(dcm_fetch name repository tag)
  message(STATUS "${name} is not installed: fetching ${tag}")
  FetchContent_Declare(${name} GIT_REPOSITORY ${repository} GIT_TAG ${tag} GIT_SHALLOW ON
                       SOURCE_SUBDIR no-such-folder)
  FetchContent_MakeAvailable(${name})
endmacro()

function(dcm_import_headers target folder)
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE ${folder})
endfunction()

if(DCM_BUILD_TOOLS OR DCM_BUILD_EXAMPLES OR SKBUILD)
  find_package(Eigen3 QUIET NO_MODULE)
  if(NOT TARGET Eigen3::Eigen)
    dcm_fetch(eigen https://gitlab.com/libeigen/eigen.git 3.4.0)
    dcm_import_headers(Eigen3::Eigen ${eigen_SOURCE_DIR})
  endif()
endif()

if(DCM_BUILD_TOOLS)
  find_package(CLI11 2 QUIET)
  if(NOT TARGET CLI11::CLI11)
    dcm_fetch(cli11 https://github.com/CLIUtils/CLI11.git v2.1.2)
    dcm_import_headers(CLI11::CLI11 ${cli11_SOURCE_DIR}/include)
  endif()
endif()

if(DCM_BUILD_TOOLS OR SKBUILD)
  find_package(FastFloat QUIET)
  if(NOT TARGET FastFloat::fast_float)
    dcm_fetch(fast_float https://github.com/fastfloat/fast_float.git v3.9.0)
    dcm_import_headers(FastFloat::fast_float ${fast_float_SOURCE_DIR}/include)
  endif()

  find_package(fmt 8 QUIET)
  if(NOT TARGET fmt::fmt)
    dcm_fetch(fmt https://github.com/fmtlib/fmt.git 9.1.0)
    dcm_import_headers(fmt::fmt ${fmt_SOURCE_DIR}/include)
    target_compile_definitions(fmt::fmt INTERFACE FMT_HEADER_ONLY)
  endif()

  # On Debian: libarchive-dev, libicu-dev, libsqlite3-dev and zlib1g-dev.
  find_package(LibArchive REQUIRED)
  find_package(ICU REQUIRED COMPONENTS uc)
  find_package(SQLite3 REQUIRED)
  find_package(ZLIB REQUIRED)
endif()

if(DCM_BUILD_TOOLS)
  find_package(nlohmann_json 3.9 QUIET)
  if(NOT TARGET nlohmann_json::nlohmann_json)
    dcm_fetch(json https://github.com/nlohmann/json.git v3.11.2)
    dcm_import_headers(nlohmann_json::nlohmann_json ${json_SOURCE_DIR}/single_include)
  endif()
endif()

if(DCM_BUILD_TESTS)
  find_package(Catch2 QUIET)
  if(NOT TARGET Catch2::Catch2)
    dcm_fetch(catch2 https://github.com/catchorg/Catch2.git v2.13.10)
    dcm_import_headers(Catch2::Catch2 ${catch2_SOURCE_DIR}/single_include)
  endif()
endif()

if(DCM_BUILD_BENCHMARKS)
  find_package(benchmark QUIET)
  if(NOT TARGET benchmark::benchmark)
    dcm_fetch(benchmark https://github.com/google/benchmark.git v1.7.1)
    set(BENCHMARK_ENABLE_TESTING OFF CACHE INTERNAL "")
    set(BENCHMARK_ENABLE_INSTALL OFF CACHE INTERNAL "")
    add_subdirectory(${benchmark_SOURCE_DIR} ${benchmark_BINARY_DIR} EXCLUDE_FROM_ALL)
  endif()
endif()
