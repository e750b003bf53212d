"""The columns of `dcm replay`, for a whole recording and for one moment."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._inputs import Floats

ACCELERATIONS = 6  # in the body's axes, then in the earth's
_QUATERNION = slice(_native.COLUMNS.index("qw"), _native.COLUMNS.index("qz") + 1)

Value = TypeVar("Value")


class Columns(Generic[Value]):
    """A value that the filter does not give is NaN."""

    time: Value
    """s"""
    qw: Value
    qx: Value
    qy: Value
    qz: Value
    roll: Value
    """Degrees, as are all the angles."""
    pitch: Value
    yaw: Value
    tilt_uncertainty: Value
    """The RMS error to expect."""
    heading_uncertainty: Value
    bias_x: Value
    """The gyro's bias, in degrees a second."""
    bias_y: Value
    bias_z: Value
    wind_n: Value
    """m/s, for a plane."""
    wind_e: Value
    reset_x: Value
    """The rotation vector, in the earth's axes, by which this row set the attitude afresh."""
    reset_y: Value
    reset_z: Value
    hard_iron_x: Value
    """µT. This and the rest are learned, each by some filters only."""
    hard_iron_y: Value
    hard_iron_z: Value
    hard_iron_uncertainty_x: Value
    hard_iron_uncertainty_y: Value
    hard_iron_uncertainty_z: Value
    gyro_gain_x: Value
    """What the axis reads for a true rate of 1."""
    gyro_gain_y: Value
    gyro_gain_z: Value
    gyro_gain_uncertainty_x: Value
    gyro_gain_uncertainty_y: Value
    gyro_gain_uncertainty_z: Value
    acc_latency: Value
    """Seconds behind the gyro."""
    acc_latency_uncertainty: Value
    mag_latency: Value
    mag_latency_uncertainty: Value
    compass_offset: Value
    """East, beyond the declination."""
    compass_offset_uncertainty: Value

    def __init__(self, columns: Iterable[str], numbers: Iterable[Value]) -> None:
        vars(self).update(zip((name for name in columns if name != "status"), numbers))

    def to_dict(self) -> dict[str, Any]:
        """The columns that `dcm replay` prints, by name and in order, as `pandas.DataFrame` takes them."""
        return {
            name: getattr(self, name) for name in _native.COLUMNS if name in vars(self) or name == "status"
        }


class Estimates(Columns[Floats]):
    """What `estimate` returns: an array for each column, with an element for each row of the input."""

    __module__ = "dcm"

    quaternion: Floats
    """N×4, w first: body to earth. Its sign does not jump from one row to the next."""
    linear_acceleration: Floats
    """N×3, m/s² without gravity, in the body's axes. NaN where there is no accelerometer sample."""
    earth_acceleration: Floats
    """The same in the earth's axes."""

    def __init__(
        self,
        columns: Sequence[str],
        numbers: Floats,
        written: Sequence[int],
        flags: NDArray[np.uint32],
        accelerations: Floats,
    ) -> None:
        empty = np.broadcast_to(np.nan, len(flags))
        super().__init__(columns, (row if is_written else empty for row, is_written in zip(numbers, written)))
        self.linear_acceleration, self.earth_acceleration = accelerations[:3].T, accelerations[3:].T
        self.quaternion = numbers[_QUATERNION].T
        self._flags = flags

    @cached_property
    def status(self) -> NDArray[np.object_]:
        """Strings: "ok", or the flags with "|" between them."""
        kinds, kind_of_row = np.unique(self._flags, return_inverse=True)
        return np.array([_native.status_words(int(bits)) for bits in kinds], dtype=object)[kind_of_row]

    def has(self, flag: str) -> NDArray[np.bool_]:
        """The rows in which one of `FLAGS` is raised."""
        return (self._flags & np.uint32(_mask(flag))).astype(np.bool_)

    def __len__(self) -> int:
        return len(self._flags)

    def __repr__(self) -> str:
        return f"<dcm.Estimates: {len(self)} rows of quaternion, {', '.join(self.to_dict())}>"


class Estimate(Columns[float]):
    """What `Filter.update` returns: a number for each column."""

    __module__ = "dcm"

    quaternion: Floats
    """Four numbers, w first: body to earth. Its sign does not jump from one row to the next."""
    linear_acceleration: Floats
    """m/s² without gravity, in the body's axes. NaN if there was no accelerometer sample."""
    earth_acceleration: Floats
    """The same in the earth's axes."""

    def __init__(self, columns: Sequence[str], numbers: Sequence[float], flags: int) -> None:
        super().__init__(columns, numbers)
        self.linear_acceleration = np.array(numbers[-ACCELERATIONS:-3])
        self.earth_acceleration = np.array(numbers[-3:])
        self.quaternion = np.array(numbers[_QUATERNION])
        self._flags = flags

    @property
    def status(self) -> str:
        """The word "ok", or the flags with "|" between them."""
        return _native.status_words(self._flags)

    def has(self, flag: str) -> bool:
        """Whether one of `FLAGS` is raised."""
        return bool(self._flags & _mask(flag))

    def __repr__(self) -> str:
        angles = f"roll {self.roll:.2f}, pitch {self.pitch:.2f}, yaw {self.yaw:.2f}"
        return f"<dcm.Estimate at {self.time:g} s: {angles}, {self.status}>"


class _Absent:
    """Stands for a column that the filter does not have."""

    def __get__(self, result: object, _owner: type) -> Floats | float:
        return np.broadcast_to(np.nan, len(result)) if isinstance(result, Estimates) else math.nan


for _column in Columns.__annotations__:
    setattr(Columns, _column, _Absent())


def _mask(flag: str) -> int:
    if flag not in _native.FLAGS:
        raise ValueError(f"there is no flag {flag!r}; the flags are {', '.join(_native.FLAGS)}")
    return 1 << _native.FLAGS.index(flag)
