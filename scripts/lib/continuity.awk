# Reads a log's rows with their replay beside them. Prints the fastest turn of the output beyond the gyro less its
# bias, in °/s, and fails above the limit. Rows in which the filter did not take the gyro as it came are passed over.

BEGIN {
  limit = 20
  degree = atan2(0, -1) / 180
}

NR == 1 {
  for (i = 1; i <= NF; i++) at[$i] = i
  next
}

$at["gyr_x"] == "" { next }

{
  w = $at["qw"]; x = $at["qx"]; y = $at["qy"]; z = $at["qz"]
  dt = $1 - time
  if (rows++ > 1 && dt > 0 && $at["status"] !~ /attitudeReset|badGyro|gap|badTimeStep/) {
    # The output's step, as a rotation vector in the body's axes.
    c = w0 * w + x0 * x + y0 * y + z0 * z
    sx = w0 * x - x0 * w - y0 * z + z0 * y
    sy = w0 * y - y0 * w - z0 * x + x0 * z
    sz = w0 * z - z0 * w - x0 * y + y0 * x
    s = sqrt(sx * sx + sy * sy + sz * sz)
    scale = (s > 0 ? 2 * atan2(s, c) / s : 2) / dt / degree
    ex = sx * scale - $at["gyr_x"] / degree + bx
    ey = sy * scale - $at["gyr_y"] / degree + by
    ez = sz * scale - $at["gyr_z"] / degree + bz
    excess = sqrt(ex * ex + ey * ey + ez * ez)
    if (excess > fastest) {
      fastest = excess
      when = $1
    }
  }
  time = $1; w0 = w; x0 = x; y0 = y; z0 = z
  bx = $at["bias_x"]; by = $at["bias_y"]; bz = $at["bias_z"]
}

END {
  printf "%s: %s %.1f deg/s at %s s\n", (rows && fastest <= limit) ? "ok" : "FAILED", name, fastest, when
  exit !rows || fastest > limit
}
