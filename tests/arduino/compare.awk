# Reads the output of uno.cpp, and compares the NAME:VALUE pairs that a sketch printed with the truth.
# Takes -v from=SECONDS -v tilt=DEGREES -v heading=DEGREES; fails past those, or with under 10 lines.
function abs(x) { return x < 0 ? -x : x }
function apart(a, b,    d) { d = abs(a - b) % 360; return d > 180 ? 360 - d : d }
function larger(a, b) { return a > b ? a : b }

BEGIN { FS = "\t"; degree = atan2(0, -1) / 180 }

$2 ~ /:/ && $1 + 0 >= from {
  split($1, truth, " ")
  count = split($2, cells, /[:,]/)
  for (i = 1; i < count; i += 2) {
    printed[cells[i]] = cells[i + 1] + 0
    if (cells[i + 1] !~ /^-?[0-9]/) unreadable++
  }
  if ("bankSine" in printed) {
    sine = printed["bankSine"]
    worstTilt = larger(worstTilt, apart(atan2(sine, sqrt(1 - sine * sine)) / degree, truth[2]))
  } else {
    worstTilt = larger(worstTilt, larger(apart(printed["roll"], truth[2]), apart(printed["pitch"], truth[3])))
    worstHeading = larger(worstHeading, apart(printed["heading"], truth[4]))
  }
  lines++
}

END {
  printf "%d lines, at worst %.1f degrees of roll or pitch", lines, worstTilt
  print heading ? sprintf(" and %.1f of heading", worstHeading) : ""
  exit !(lines >= 10 && !unreadable && worstTilt <= tilt && worstHeading <= heading + 0)
}
