# shellcheck shell=bash
# How to build and run a program for each target.

# shellcheck source=scripts/lib/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib/build.sh"

sources=$root/benchmarks/cost
out=$build/cost

# use_target TARGET: sets $target, the prefix $tools of its binutils, and what the functions below need.
use_target() {
  target=$1 tools=arm-none-eabi- board=arm
  linking=(-nostartfiles --specs=nano.specs -T "$sources/boards/arm.ld")
  case $target in
    m0) machine=microbit chip=(-mcpu=cortex-m0 -DBOARD_MEGAHERTZ=16) ;;
    m3) machine=mps2-an385 chip=(-mcpu=cortex-m3 -DBOARD_MEGAHERTZ=25) ;;
    m4f) machine=mps2-an386 chip=(-mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard -DBOARD_MEGAHERTZ=25) ;;
    avr)
      tools=avr- board=avr chip=(-mmcu=atmega328p)
      linking=("-Wl,--defsym=__TEXT_REGION_LENGTH__=0x20000,--defsym=__stack=0x10FF")
      ;;
    x86) tools='' board=x86 chip=(-fno-pie) linking=(-static) ;;
  esac
}

# compile SOURCE OBJECT FLAG...
compile() {
  # shellcheck disable=SC2046 # nothing, where there is no ccache
  $(command -v ccache) "${tools}g++" -std=gnu++11 "${chip[@]}" -Wall -Wextra -fno-exceptions -fno-rtti \
    -fno-threadsafe-statics -ffunction-sections -fdata-sections -I"$root/include" -I"$sources" "${@:3}" \
    -c "$1" -o "$2"
}

# link_program PROGRAM OBJECT...: adds the board.
link_program() {
  "${tools}gcc" "${chip[@]}" "${linking[@]}" -Wl,--gc-sections "${@:2}" "$out/$target/board.o" -lm -o "$1"
}

# prepare_targets TARGET...: installs the tools, and builds each board and its empty program.
prepare_targets() {
  local name simavr
  for name in "$@"; do
    use_target "$name"
    mkdir -p "$out/$target"
    case $board in
      arm)
        require_packages gcc-arm-none-eabi libnewlib-arm-none-eabi libstdc++-arm-none-eabi-newlib qemu-system-arm
        ;;
      avr)
        require_packages gcc-avr avr-libc libsimavr-dev libelf-dev pkg-config g++
        if [[ $sources/boards/avr_runner.cpp -nt $out/avr/runner ]]; then
          read -ra simavr <<<"$(pkg-config --cflags --libs simavr)"
          g++ -std=c++17 -O2 "$sources/boards/avr_runner.cpp" "${simavr[@]}" -lelf -o "$out/avr/runner"
        fi
        ;;
      x86) require_packages g++ valgrind ;;
    esac
    compile "$sources/boards/$board.cpp" "$out/$target/board.o" -Os
    compile "$sources/size.cpp" "$out/$target/empty.o" -Os
    link_program "$out/$target/empty.elf" "$out/$target/empty.o"
  done
}

words() {
  od -An -v -td4 -w4
}

# qemu PROGRAM OPTION...
qemu() {
  timeout 600 qemu-system-arm -machine "$machine" -display none -serial none -monitor none \
    -semihosting-config enable=on,target=native -kernel "$@"
}

# callgrind PROGRAM OPTION...: the C library is kept from choosing its routines by the processor.
callgrind() {
  GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX,-AVX2,-FMA,-FMA4,-ERMS valgrind --quiet --tool=callgrind \
    --toggle-collect=counted --callgrind-out-file="$1.notes" "${@:2}" "$1"
}

# emulate PROGRAM < INPUT: prints each word that it writes on a line. INPUT must be a file.
emulate() {
  case $board in
    arm) qemu "$1" -icount shift=10,align=off,sleep=off | words ;;
    avr) timeout 600 "$out/avr/runner" "$1" "$1.notes" | words ;;
    x86)
      callgrind "$1" --dump-after=counted --combine-dumps=yes >"$1.output"
      awk '$1 == "totals:" && $2 > 0 { print $2 }' "$1.notes"
      words <"$1.output"
      ;;
  esac
}

# trace PROGRAM < INPUT: prints "ADDRESS COST" for the instructions in the measured calls.
trace() {
  case $board in
    arm) qemu "$1" -d in_asm,exec,nochain 2>&1 >/dev/null | awk -f "$sources/qemu_trace.awk" ;;
    avr) emulate "$1" >/dev/null && sed 1d "$1.notes" ;;
    x86)
      callgrind "$1" --dump-instr=yes --dump-line=no --compress-pos=no >/dev/null
      awk '/^0x/ && last !~ /^calls=/ { print substr($1, 3), $2 } { last = $0 }' "$1.notes"
      ;;
  esac
}
