# shellcheck shell=bash
# The rows of the cost table, and how one is measured.

# shellcheck source=benchmarks/cost/targets.sh
source "$(dirname "${BASH_SOURCE[0]}")/targets.sh"

# A row is TARGET,FILTER,SCALAR,LEVEL,HERTZ. Without the rate it names a program.
all_rows() {
  local program row
  for program in {m0,m3,m4f}:{O2,Os} avr:Os x86:O2; do
    for row in {default,light,premerlani,starlino},{float,double,fixed32} premerlani,fixed16 \
      {default,light}-{six-axes,gps},{float,fixed32} full,{float,double,fixed32}; do
      echo "${program%:*},$row,${program#*:},100"
    done
    printf '%s\n' "${program%:*}",{default,light},{float,fixed32},"${program#*:}",1000
  done | grep -vE '^avr,(full|default-gps),' # these are not meant for an ATmega328P
}

# use_row ROW: sets $folder for its program's files, $workload, and the compiler's $subject flags.
use_row() {
  local name type gps=0 magnetometer=1
  IFS=, read -r name filter scalar level hertz <<<"$1"
  use_target "$name"
  folder=$out/$target/$filter-$scalar-$level workload=$out/motion-$hertz.workload known_loop=501
  [[ $target != avr ]] || known_loop=750
  case $filter in
    default*) type=Filter ;;
    full*) type=FullFilter ;;
    light*) type=LightFilter ;;
    premerlani) type=PremerlaniFilter ;;
    starlino) type=StarlinoFilter ;;
  esac
  case $filter in
    *-gps) type+='<T,dcm::GpsVelocity>' gps=1 workload=$out/flight-$hertz.workload ;;
    *-six-axes) type+='<T>' magnetometer=0 ;;
    *) type+='<T>' ;;
  esac
  number=-DCOST_SCALAR=${scalar/fixed/dcm::Fixed}
  subject=("$number" "-DCOST_FILTER=dcm::$type" "-DCOST_GPS=$gps" "-DCOST_MAGNETOMETER=$magnetometer")
  [[ $level != Og ]] || subject+=(-DDCM_QUICK_BUILD) # the host's twin, which is not timed
  mkdir -p "$folder"
}

# build_program PROGRAM: links one object twice, as count.elf to be timed and as size.elf to be weighed.
build_program() {
  local use
  use_row "$1"
  compile "$sources/subject.cpp" "$folder/subject.o" "-$level" "${subject[@]}"
  for use in count size; do
    compile "$sources/$use.cpp" "$folder/$use.o" -Os "$number"
    link_program "$folder/$use.elf" "$folder/$use.o" "$folder/subject.o"
  done
}

samples_in_workload() {
  local record=56 # bytes of a cost::Sample
  echo $(($(wc -c <"$workload") / record))
}

flash_of() {
  "${tools}size" "$1" | awk 'NR == 2 { print $1 + $2 }'
}

# feed CALLS: writes $input, which asks for `update` (1) or for `integrate` and `correct` (2).
feed() {
  input=$folder/input-$hertz
  { printf '%b' "\\0$1" && cat "$workload"; } >"$input"
}

# count CALLS: prints what summary.awk does.
count() {
  local host exact=0 program=$folder/count-$hertz.elf
  feed "$1"
  host=$("$out/x86/$filter-$scalar-Og/count.elf" <"$input" | words | tr '\n' ' ')
  [[ $scalar != fixed* ]] || exact=1
  cp "$folder/count.elf" "$program" # the emulators leave notes beside it
  emulate "$program" <"$input" >"$program.words"
  awk -v updates="$(samples_in_workload)" -v loop="$known_loop" -v exact="$exact" -v host="$host" \
    -v warmed="$((hertz != 100))" -f "$sources/summary.awk" "$program.words"
}

# measure_row ROW: leaves its line of the table in $folder/row-$hertz. It and its x86 twin are built already.
measure_row() {
  local counts mean worst integrate_worst with_quaternion with_euler flash state stack
  use_row "$1"
  counts=$(count 2)
  read -r _ integrate_worst _ <<<"$counts"
  counts=$(count 1)
  read -r mean worst with_quaternion with_euler stack <<<"$counts"
  case $target in
    avr) read -r _ stack <"$folder/count-$hertz.elf.notes" ;;
    x86) stack= ;;
  esac
  flash=$(($(flash_of "$folder/size.elf") - $(flash_of "$out/$target/empty.elf")))
  state=$("${tools}nm" -C -S -td "$folder/size.elf" | awk '$4 == "cost::filter" { print $2 + 0 }')
  echo "$1,$mean,$worst,$integrate_worst,$flash,$state,$stack,$with_quaternion,$with_euler" >"$folder/row-$hertz"
}

# Shortens the C++ names that follow a number.
abridge() {
  sed -E -e 's/dcm::(detail::)?//g' -e 's/operator(<<?|>>?)/operator_/g' -e ':a' -e 's/<[^<>]*>//g' -e ta \
    -e 's/\(.*//' | sort -rn
}

# profile_row ROW: describes a row that has been measured.
profile_row() {
  use_row "$1"
  feed 1
  printf '\n%s: cost of an update, quaternion() and a sixteenth of euler(), by function (by instruction: %s)\n' \
    "$1" "$folder/listing"
  awk -v updates="$(samples_in_workload)" -v listing="$folder/listing" -f "$sources/profile.awk" \
    <(trace "$folder/count.elf" <"$input") <("${tools}objdump" -dC --no-show-raw-insn "$folder/count.elf") |
    abridge
  [[ $target != x86 ]] || return 0
  printf '\n%s: flash, by function\n' "$1"
  "${tools}nm" -C -S -td "$folder/size.elf" |
    awk 'NF > 3 && $3 !~ /[bB]/ && !seen[$1]++ { size = $2; $1 = $2 = $3 = ""; printf "%9d%s\n", size, $0 }' | abridge
}
