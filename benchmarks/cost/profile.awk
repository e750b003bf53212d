# awk -v updates=N -v listing=FILE -f profile.awk TRACE DISASSEMBLY
# Prints each function's cost for an update, and writes the disassembly with each instruction's to the listing.

NR == FNR { cost[$1 ":"] += $2 / updates; next }

/^[0-9a-f]+ <.*>:$/ { name = substr($0, index($0, "<") + 1); sub(/>:$/, "", name) }

$1 in cost { total[name] += cost[$1] }

{ printf "%8s %s\n", ($1 in cost ? sprintf("%.2f", cost[$1]) : ""), $0 > listing }

END { for (name in total) printf "%9.1f  %s\n", total[name], name }
