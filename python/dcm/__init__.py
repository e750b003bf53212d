"""Attitude from a gyro, an accelerometer, a magnetometer and GPS.

`estimate` takes a whole recording, and `Filter` one sample at a time. `read`, `check` and `calibrate` take
the logs that the `dcm` command does. All run the command's code.
"""

from ._calibration import Calibration
from ._estimate import estimate
from ._filter import Filter
from ._logs import Diagnosis, Finding, Log, calibrate, check, read
from ._native import FLAGS
from ._results import Estimate, Estimates
from ._settings import LogSettings, Settings

__all__ = [
    "FLAGS",
    "Calibration",
    "Diagnosis",
    "Estimate",
    "Estimates",
    "Filter",
    "Finding",
    "Log",
    "LogSettings",
    "Settings",
    "calibrate",
    "check",
    "estimate",
    "read",
]
