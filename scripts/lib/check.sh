# shellcheck shell=bash
# Source this file for $work, a folder that is removed at exit, and the functions below.

work=$(mktemp -d)
trap 'wait; rm -rf "$work"' EXIT
background=()

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# quietly COMMAND...: shows what it prints only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || fail "$*"$'\n'"$output"
}

# in_background COMMAND...: starts it, once a processor is free.
in_background() {
  if ((${#background[@]} >= ${jobs:-2})); then
    wait "${background[0]}" || exit
    background=("${background[@]:1}")
  fi
  "$@" &
  background+=($!)
}

# wait_for_background: exits if any of those commands fails.
wait_for_background() {
  local job
  for job in "${background[@]}"; do
    wait "$job" || exit
  done
  background=()
}
