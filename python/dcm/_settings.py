"""The keywords that set a filter up, and how they become the options of the command."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._calibration import Calibration
from ._inputs import as_numbers

_FILE_LIMIT = 1 << 20  # bytes: enough for the native code to refuse a longer calibration or state
_TRIPLES = ("lever_arm", "mag_offset", "trim")
_SWITCHES = ("smooth", "skip_bad_rows")
_WORDS = (
    "filter",
    "frame",
    "vehicle",
    "scalar",
    "turned",
    "columns",
    "imu",
    "topic",
    "without",
    "hemisphere",
)


class Settings(TypedDict, total=False):
    """The keywords of `estimate` and `Filter`. Each is the option of `dcm replay` with the same name."""

    axes: str
    """Which of the sensors' axes point forward, right and down: "x,-y,-z" for a chip with z up."""
    gyro_axes: str
    """The same for one sensor, as are the next two."""
    acc_axes: str
    mag_axes: str
    gyro_unit: str
    """Such as "deg/s", or "deg/s/131" for counts."""
    acc_unit: str
    mag_unit: str
    turned: str
    """For `calibration`: the `axes` that have been applied to the samples already."""
    frame: Literal["ned", "enu", "nwu"]
    """The convention of the results. It does not change how the samples are read."""
    vehicle: Literal["free", "copter", "plane", "car"]
    scalar: Literal["double", "float", "fixed32", "fixed16"]
    declination: float
    """Degrees that magnetic north lies east of true north."""
    gps_delay: float
    """Seconds that the fixes come late."""
    gyro_range: float
    """The gyro's full scale, in degrees a second."""
    acc_range: float
    """The accelerometer's full scale, in g."""
    acc_latency: float
    """Seconds by which the accelerometer lags the gyro."""
    mag_latency: float
    """The same for the magnetometer."""
    gyro_noise: float
    """The filter's setting of that name, in rad/√s."""
    gyro_bias_walk: float
    """The same, in rad/s/√s."""
    state: bytes | str | os.PathLike[str]
    """To start from: what `filter.save()` wrote on a chip, or a file that holds it."""
    lever_arm: ArrayLike
    """Metres forward, right and down from the IMU to the GPS antenna or the centre of rotation."""
    calibration: Calibration | str | os.PathLike[str]
    """A result of `calibrate`, or a file from `dcm calibrate` or `dcm replay --save-calibration`."""
    mag_offset: ArrayLike
    """Hard iron in µT, forward, right and down."""
    trim: ArrayLike
    """The roll, pitch and yaw at which the board sits in the vehicle, in degrees."""


class LogSettings(Settings, total=False):
    """The keywords of `read`, `check` and `calibrate`: `Settings`, and the options for reading a file."""

    columns: str
    time_unit: str
    rate: float
    gyro_scale: float
    imu: str | int
    topic: str | Sequence[str]
    without: str
    skip_bad_rows: bool
    hemisphere: Literal["north", "south"]


@dataclass(frozen=True)
class Setup:
    """Settings as built-in types, with the files read: all that another machine needs."""

    values: dict[str, Any]
    calibration_text: bytes | None

    @classmethod
    def of(cls, settings: Mapping[str, object], allowed: type, **presets: object) -> Setup:
        for name in settings:
            if name not in allowed.__annotations__:
                known = ", ".join(allowed.__annotations__)
                raise TypeError(f"there is no keyword {name!r}; the settings are {known}")
        given = {name: value for name, value in {**settings, **presets}.items() if value is not None}
        text = None
        if isinstance(calibration := given.get("calibration"), Calibration):
            text, given["calibration"] = calibration.text.encode(), "the calibration"
        elif calibration is not None:
            text = _contents("calibration", calibration)
        if not isinstance(state := given.get("state", b""), bytes):
            given["state"] = bytes(state) if isinstance(state, bytearray) else _contents("state", state)
        return cls({name: _plain(name, value) for name, value in given.items()}, text)

    def request(self) -> _native.Request:
        request = _native.Request()
        for name, value in self.values.items():
            if name == "state":
                request.set_state(value)
            elif name == "calibration":
                request.set_calibration(value, self.calibration_text or b"")
            else:
                for text in _texts(name, value):
                    with in_keywords(f"{name} "):
                        request.set(name.replace("_", "-"), text)
        with in_keywords():
            request.check()
        return request


def keywords_of(options: Mapping[str, str]) -> dict[str, Any]:
    """From the command's options, which are named without their dashes."""
    named = {option.replace("-", "_"): text for option, text in options.items()}
    return {
        name: text
        if _is_text(name)
        else tuple(map(float, text.split(",")))
        if name in _TRIPLES
        else float(text)
        for name, text in named.items()
    }


def with_keywords(message: str) -> str:
    """Respells the command's --gps-delay as gps_delay."""
    return re.sub(r"(?<![^\s(])--([a-z-]+)", lambda option: option[1].replace("-", "_"), message)


@contextmanager
def in_keywords(prefix: str = "") -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(prefix + with_keywords(str(error))) from None


def _contents(name: str, path: object) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"{name} must be the path of a file, not {path!r}")
    with open(path, "rb") as file:
        return file.read(_FILE_LIMIT)


def _is_text(name: str) -> bool:
    return name in _WORDS or name.endswith(("axes", "unit"))


def _plain(name: str, value: object) -> object:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, str | bytes | int | float) or _is_text(name):
        return value
    numbers = as_numbers(name, value)
    if not np.isfinite(numbers).all():
        raise ValueError(f"{name} must be finite, not {value!r}")
    return numbers.tolist()


def _texts(name: str, value: Any) -> list[str]:
    """What follows the option on a command line, for each time that it is given."""
    if name in _SWITCHES:
        return [""] if value else []
    if name in _TRIPLES:
        if np.shape(value) == (3,):
            return [",".join(map(repr, value))]
    elif isinstance(value, str if _is_text(name) else int | float) or (
        name == "imu" and isinstance(value, int)
    ):
        return [str(value)]
    elif name == "topic":
        return list(value)
    raise TypeError(f"{name} cannot be {value!r}")
