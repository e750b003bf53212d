# Reads the baseline, then the results, both as filter,scalar,set,without,total,tilt,heading.
# Prints the results as a table, and fails if any is worse than it may be.

function check(name, value, reference, margin, what) {
  # The last term is for the rounding of the printed figures.
  if (value > reference * (1 + margin) + 0.001) {
    remarks = remarks sprintf("  WORSE: %s, against %s in %s", name, reference, what)
  }
}

BEGIN {
  baselineMargin = 0.02  # for other compilers and maths libraries
  scalarMargin["float"] = scalarMargin["fixed32"] = 0.05
  scalarMargin["fixed16"] = 0.25
  format = "%-11s %-8s %-9s %-13s %7s %7s %8s%s\n"
}

{ row = $1 FS $2 FS $3 FS $4 }

FILENAME == ARGV[1] {
  baselineTotal[row] = $5
  baselineTilt[row] = $6
  next
}

{ remarks = "" }

FNR > 1 {
  total[row] = $5
  tilt[row] = $6
  if (row in baselineTotal) {
    check("total", $5, baselineTotal[row], baselineMargin, "the baseline")
    check("tilt", $6, baselineTilt[row], baselineMargin, "the baseline")
  } else {
    remarks = "  NOT IN THE BASELINE"
  }
  if ($2 in scalarMargin) {
    inDouble = $1 FS "double" FS $3 FS $4
    check("total", $5, total[inDouble], scalarMargin[$2], "double")
    check("tilt", $6, tilt[inDouble], scalarMargin[$2], "double")
  }
  failures += (remarks != "")
}

{ printf format, $1, $2, $3, $4, $5, $6, $7, remarks }

END {
  if (failures) {
    printf "%d of %d rows are worse than they may be.\n", failures, FNR - 1
    exit 1
  }
}
