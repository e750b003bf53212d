"""Turns what users give into arrays of a known shape, or says what is wrong with it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Floats = NDArray[np.float64]

_VECTORS = ("gyro", "acc", "mag", "gps_velocity")
SENSORS = (*_VECTORS, "airspeed", "wheel_speed", "heading")


def as_numbers(name: str, value: Any) -> Floats:
    """Masked and missing values become NaN."""
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O" and hasattr(value, "to_numpy"):  # such as pandas' nullable types
            array = value.to_numpy(dtype=object, na_value=np.nan)
        if array.dtype.kind not in "fiuOSU":
            raise TypeError(f"its type is {array.dtype}")
        numbers = np.require(array, np.float64, "A")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold real numbers: {error}") from None
    return np.where(np.ma.getmaskarray(value), np.nan, numbers) if np.ma.isMaskedArray(value) else numbers


def as_seconds(time: Any) -> Floats:
    """Durations become seconds, and dates the seconds since the first."""
    kind = getattr(getattr(time, "dtype", None), "kind", None)
    if kind not in ("m", "M"):
        return as_numbers("time", time)
    stamps = np.asarray(time, dtype=f"{kind}8[ns]")
    if kind == "M":
        known = stamps[~np.isnat(stamps)]
        stamps = stamps - (known[0] if known.size else stamps)
    return np.asarray(stamps / np.timedelta64(1, "s"), dtype=np.float64)


def checked_samples(given: Mapping[str, object], *, single: bool) -> dict[str, Floats]:
    """Each sensor that is given: as one sample, or as a row for each."""
    samples = {}
    for name, value in given.items():
        if value is None:
            continue
        array = as_numbers(name, value)
        is_vector = name in _VECTORS
        if array.ndim != is_vector + (not single) or (is_vector and array.shape[-1] != 3):
            raise ValueError(_shape_complaint(name, array.shape, single))
        samples[name] = array
    return samples


def recording_of(given: Mapping[str, object], time: Any, rate: Any) -> tuple[_native.Samples, int]:
    """The arrays as the native code takes them, and their length."""
    samples = checked_samples(given, single=False)
    if not samples:
        raise TypeError("there are no samples: give gyro and acc")
    first, rows = next((name, len(array)) for name, array in samples.items())
    stamps = _stamps(time, rate, rows)
    for name, array in {**samples, "time": stamps}.items():
        if len(array) != rows:
            advice = "" if name == "time" else ": where a sensor has no sample, give a row of NaN"
            raise ValueError(f"{name} has {len(array)} rows, and {first} has {rows}{advice}")
    return _native.Samples(stamps, **samples), rows


def _stamps(time: ArrayLike | None, rate: float | None, rows: int) -> Floats:
    if (time is None) == (rate is None):
        raise TypeError("give either time, in seconds, or rate, in Hz")
    if time is None:
        hertz = as_numbers("rate", rate)
        if hertz.ndim != 0 or not 0 < hertz < math.inf:
            raise ValueError(f"rate must be a positive number of Hz, not {rate!r}")
        return np.arange(rows) / hertz
    stamps = as_seconds(time)
    if stamps.ndim != 1:
        raise ValueError(f"time must have the shape (N,), not {stamps.shape}")
    return stamps


def _shape_complaint(name: str, shape: tuple[int, ...], single: bool) -> str:
    if single:
        wanted = "three numbers" if name in _VECTORS else "one number"
        return f"{name} must be {wanted}, and has the shape {shape}"
    wanted = "(N, 3)" if name in _VECTORS else "(N,)"
    advice = ": transpose it" if name in _VECTORS and len(shape) == 2 and shape[0] == 3 else ""
    return f"{name} must have the shape {wanted}, not {shape}{advice}"
