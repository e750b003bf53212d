# awk -v updates=N -v loop=COST -v exact=0|1 -v host="STACK W X Y Z DIGEST" -v warmed=0|1 -f summary.awk WORDS
# Checks what count.cpp wrote, and prints "MEAN WORST WITH_QUATERNION WITH_EULER STACK". The means are of the
# second half. The worst update is of all, or with `warmed` of the second half too.

function fail(reason) {
  print FILENAME ": " reason > "/dev/stderr"
  exit 1
}

{ word[NR] = $1 }

END {
  if (updates < 2 || NR != 8 + 2 * updates + int((updates + 15) / 16)) fail("the program stopped early")
  if (word[2] - word[1] != loop) fail("a loop of " loop " was counted as " word[2] - word[1])

  if (split(host, expected) != 6) fail("the host gave no attitude")
  for (i = 1; i <= 5; i++) {
    got = word[NR - 5 + i]
    if (exact && got != expected[i + 1]) fail("the attitude is not the host's to the bit")
    if (i < 5) overlap += got * expected[i + 1] / 2 ^ 60
    if (i < 5) size += (got ^ 2 + expected[i + 1] ^ 2) / 2 ^ 61
  }
  # The overlap of two unit quaternions is the cosine of half the angle between them.
  if (size < 0.99 || (overlap / size) ^ 2 < cos(0.001) ^ 2) fail("the attitude is over 0.002 rad from the host's")

  at = 3
  for (i = 0; i < updates; i++) {
    counts = i + 1 > updates / 2
    cost = word[at++] - word[1]
    if (cost > worst && (counts || !warmed)) worst = cost
    sum += counts * cost
    quaternions += counts * (word[at++] - word[1])
    counted += counts
    if (i % 16 == 0) {
      counts = counts || updates < 64
      angles += counts * (word[at++] - word[1])
      sampled += counts
    }
  }
  mean = sum / counted + 0.5
  printf "%d %d %d %d %d\n", mean, worst, mean + quaternions / counted, mean + angles / sampled, word[NR - 5]
}
