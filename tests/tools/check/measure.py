#!/usr/bin/env python3
"""Measure dcm check on recorded logs: false alarms, and how often its options undo a scrambling.

FOLDER holds a folder of logs for each set, in dcm's own format and with a reference attitude. A copy counts
as restored when dcm score, with the options of dcm check, comes within 10 % and 0.5 degrees of the original's
total error, or its tilt error if it has no magnetometer. The motion suffices where the check of the
original is certain of the axes and the gyro's scale.
"""
import argparse
import gzip
import itertools
import math
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

TARGET = 0.95
# In the names of the logs that should raise an alarm: a magnet on the sensor, and a gyro that clips.
TRUE_FAULTS = ("attached_magnet", "tstick_test10")
HARD_IRON = "magnetometer hard iron"  # no scrambling, and so outside the target
ARRANGEMENTS = list(itertools.product(itertools.permutations("xyz"), itertools.product((1, -1), repeat=3)))[1:]
Columns = dict[str, list[str]]


class Case(NamedTuple):
    log: str
    kind: str
    suffices: bool
    restored: bool
    warned: bool


def convert(log: Columns, column: str, factor: float, offset: float = 0) -> None:
    log[column] = [cell and f"{float(cell) * factor + offset:.12g}" for cell in log[column]]


def scale(log: Columns, sensor: str, factor: float) -> None:
    for axis in "xyz":
        convert(log, f"{sensor}_{axis}", factor)


def sensors_of(log: Columns) -> list[str]:
    return [sensor for sensor in ("gyr", "acc", "mag") if any(log.get(f"{sensor}_x", []))]


def rearrange(log: Columns, rng: random.Random, *sensors: str) -> None:
    """Gives each sensor one of the 47 wrong orders and signs."""
    for sensor in sensors:
        order, signs = rng.choice(ARRANGEMENTS)
        for axis, sign, cells in zip("xyz", signs, [log[f"{sensor}_{source}"] for source in order]):
            log[f"{sensor}_{axis}"] = cells
            if sign < 0:
                convert(log, f"{sensor}_{axis}", sign)


def change_units(log: Columns, rng: random.Random) -> None:
    scale(log, "gyr", math.degrees(1) * rng.choice((1, 1, 16.4)))
    scale(log, "acc", rng.choice((1, 1000, 2048)) / 9.80665)
    convert(log, "time", rng.choice((1e3, 1e6, 1e9)))


def change_units_and_axes(log: Columns, rng: random.Random) -> None:
    change_units(log, rng)
    rearrange(log, rng, rng.choice(sensors_of(log)))


def add_hard_iron(log: Columns, rng: random.Random) -> None:
    for axis in "xyz":
        convert(log, f"mag_{axis}", 1, rng.uniform(-150, 150))


SCRAMBLES: dict[str, Callable[[Columns, random.Random], None]] = {
    "gyro axes": lambda log, rng: rearrange(log, rng, "gyr"),
    "accelerometer axes": lambda log, rng: rearrange(log, rng, "acc"),
    "magnetometer axes": lambda log, rng: rearrange(log, rng, "mag"),
    "accelerometer reversed": lambda log, rng: scale(log, "acc", -1),
    "gyro in deg/s": lambda log, rng: scale(log, "gyr", math.degrees(1)),
    "gyro scale": lambda log, rng: scale(log, "gyr", rng.choice((0.25, 0.5, 2, 4))),
    "all units": change_units,
    "all units and one sensor's axes": change_units_and_axes,
    "two sensors' axes": lambda log, rng: rearrange(log, rng, *rng.sample(sensors_of(log), 2)),
    HARD_IRON: add_hard_iron,
}


def run(dcm: Path, *words: object) -> subprocess.CompletedProcess[str]:
    result = subprocess.run([dcm, *map(str, words)], capture_output=True, text=True, check=False)
    if result.returncode not in (0, 1):
        sys.exit(f"dcm {' '.join(map(str, words))}: {result.stderr}")
    return result


def error_of(dcm: Path, log: Path, options: list[str], figure: str) -> float:
    header, *_, mean = (line.split(",") for line in run(dcm, "score", log, *options).stdout.splitlines())
    return float(mean[header.index(figure)])


def options_in(report: str) -> list[str]:
    _, found, rest = report.partition("For dcm replay")
    return rest.splitlines()[2].split() if found else []


def raises_alarm(path: Path, dcm: Path) -> bool:
    alarm = run(dcm, "check", path).returncode == 1
    if alarm:
        print(f"{path.name}: an alarm", file=sys.stderr)
    return alarm


def measure(path: Path, dcm: Path, seed: int) -> list[Case]:
    """Returns how each scrambled copy fares."""
    name = path.name.split(".")[0]
    original = run(dcm, "check", path)
    text = " ".join(original.stdout.split())
    suffices = "to tell the gyro's scale" not in text and "on the gyro's axes" not in text
    header, *rows = (line.split(",") for line in gzip.decompress(path.read_bytes()).decode().splitlines())
    columns: Columns = dict(zip(header, map(list, zip(*rows))))
    figure = "total" if "mag" in sensors_of(columns) else "tilt"
    # A true fault's cure is among the options for every copy too.
    error = error_of(dcm, path, options_in(original.stdout) if original.returncode else [], figure)

    cases = []
    with tempfile.TemporaryDirectory() as folder:
        for index in path.parent.glob("index.csv"):
            shutil.copy(index, folder)
        copy = Path(folder, name + ".csv")
        for kind, scramble in SCRAMBLES.items():
            if kind.startswith("magnetometer") and "mag" not in sensors_of(columns):
                continue
            log = dict(columns)
            scramble(log, random.Random(f"{seed} {name} {kind}"))
            copy.write_text("\n".join(map(",".join, [header, *zip(*log.values())])) + "\n")
            check = run(dcm, "check", copy)
            options = options_in(check.stdout)
            after = error_of(dcm, copy, options, figure)
            restored = after <= 1.1 * error + 0.5
            warned = check.returncode == 1 or "Not certain" in check.stdout
            cases.append(Case(name, kind, suffices, restored, warned))
            if not restored:
                print(f"{name}, {kind}: {error:.1f} became {after:.1f} with", *options, file=sys.stderr)
    return cases


def summary(label: str, cases: list[Case]) -> str:
    enough = [case for case in cases if case.suffices]
    silent = sum(not case.restored and not case.warned for case in cases)
    shares = (f"{sum(case.restored for case in part)} of {len(part)}" for part in (enough, cases))
    return "{:<33}{:>16}{:>12}{:>20}".format(label, *shares, silent)


def judge(cases: list[Case], known_misses: Path | None) -> None:
    if not cases:
        sys.exit("FAILED: the motion suffices in no log")
    misses = [case for case in cases if not case.restored]
    share = 1 - len(misses) / len(cases)
    if share < TARGET:
        print(f"MISSED: {share:.0%} are restored where they can be, and the target is {TARGET:.0%}")
    if known_misses is None:
        sys.exit(share < TARGET)
    known = [line.partition(":")[0] for line in known_misses.read_text().splitlines()]
    new = [name for case in misses if (name := f"{case.log}, {case.kind}") not in known or not case.warned]
    if new:
        sys.exit("FAILED: newly missed, or missed in silence: " + "; ".join(new))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("dcm", type=Path, help="the command")
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="scramble only every Nth log")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--known-misses", type=Path, metavar="FILE",
                        help="in place of the target, require every copy but those named there, each with its reason, to be restored")
    args = parser.parse_args()

    logs = sorted(args.folder.glob("*/*.csv.gz"))
    if not logs:
        sys.exit(f"there are no logs in {args.folder}")
    with ProcessPoolExecutor(args.jobs) as pool:
        raised = list(pool.map(partial(raises_alarm, dcm=args.dcm.resolve()), logs))
        results = list(pool.map(partial(measure, dcm=args.dcm.resolve(), seed=args.seed), logs[:: args.every]))

    alarms: dict[bool, list[bool]] = {False: [], True: []}
    for log, alarm in zip(logs, raised):
        alarms[any(name in log.name for name in TRUE_FAULTS)].append(alarm)
    print(f"False alarms: {sum(alarms[False])} in {len(alarms[False])} logs")
    print(f"True faults found: {sum(alarms[True])} in {len(alarms[True])} logs\n")

    cases = [case for of_log in results for case in of_log]
    print("{:<33}{:>16}{:>12}{:>20}".format("Restored", "motion suffices", "all logs", "missed in silence"))
    scrambled = [case for case in cases if case.kind != HARD_IRON]
    for kind in (kind for kind in SCRAMBLES if kind != HARD_IRON):
        print(summary(kind, [case for case in cases if case.kind == kind]))
    print(summary("all of those", scrambled))
    print(summary(HARD_IRON, [case for case in cases if case.kind == HARD_IRON]))

    if any(alarms[False]) or not all(alarms[True]):
        sys.exit("FAILED: the target is each true fault, and no false alarm")
    judge([case for case in scrambled if case.suffices], args.known_misses)


if __name__ == "__main__":
    main()
