# shellcheck shell=bash
# Source this file for $root, $build, require_packages and the functions below.
# DCM_BUILD_DIR moves the build folder; CMAKE_BUILD_PARALLEL_LEVEL sets the number of jobs.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=${DCM_BUILD_DIR:-$root/build}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# shellcheck source=scripts/lib/packages.sh
source "$root/scripts/lib/packages.sh"

# configure_project [CMAKE_OPTION...]: installs what the build needs and configures $build.
# shellcheck disable=SC2120 # other files pass options
configure_project() {
  require_packages g++ cmake ninja-build libeigen3-dev libcli11-dev libfast-float-dev libfmt-dev zlib1g-dev \
    libarchive-dev libicu-dev libsqlite3-dev catch2 libbenchmark-dev libjs-dygraphs nlohmann-json3-dev
  local generator=()
  if [[ ! -f $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then
    generator=(-G Ninja)
  fi
  cmake -S "$root" -B "$build" --log-level=WARNING ${generator[@]+"${generator[@]}"} "$@" >&2
}

# build_targets TARGET...: builds them in $build, which is configured already.
build_targets() {
  cmake --build "$build" --parallel "$jobs" --target "$@" >&2
}

# build_command: leaves an up-to-date command at $build/dcm.
build_command() {
  configure_project
  build_targets dcm-cli
}
