from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._inputs import recording_of
from ._results import ACCELERATIONS, Estimates
from ._settings import Settings, Setup, in_keywords, with_keywords

if TYPE_CHECKING:
    from typing_extensions import Unpack


def estimate(
    gyro: ArrayLike,
    acc: ArrayLike,
    mag: ArrayLike | None = None,
    *,
    time: ArrayLike | None = None,
    rate: float | None = None,
    filter: str = "default",
    smooth: bool = False,
    level: float | None = None,
    gps_velocity: ArrayLike | None = None,
    airspeed: ArrayLike | None = None,
    wheel_speed: ArrayLike | None = None,
    heading: ArrayLike | None = None,
    **settings: Unpack[Settings],
) -> Estimates:
    """The attitude at each row of a recording, as `dcm replay` gives it.

    Every array has a row for each moment, and a row of NaN is no sample. The sensors' axes are forward,
    right and down, unless `axes` says otherwise. Other threads run meanwhile.

    Args:
        gyro: N×3, rad/s.
        acc: N×3, m/s²: (0, 0, −9.81) when level and still.
        mag: N×3, µT or any other unit.
        time: N stamps in seconds, or dates or durations. Give either this or `rate`.
        rate: Rows a second.
        filter: The preset, as `dcm replay --filter` names it.
        smooth: Whether to use the whole recording for each row, and not only its past.
        level: Seconds at the start in which the vehicle is level and still. They set the trim.
        gps_velocity: N×3, m/s north, east and down.
        airspeed: N, m/s.
        wheel_speed: N, m/s, negative in reverse.
        heading: N compass headings from another source, in radians east of north.
        **settings: See `Settings`.

    Raises:
        ValueError: For a wrong shape, length or value, and for data that cannot be in their units.
        TypeError: For a wrong or missing keyword.
    """
    request = Setup.of(settings, Settings, filter=filter, smooth=bool(smooth), level=level).request()
    given = {"gyro": gyro, "acc": acc, "mag": mag, "gps_velocity": gps_velocity}
    given |= {"airspeed": airspeed, "wheel_speed": wheel_speed, "heading": heading}
    for name in ("gyro", "acc"):
        if given[name] is None:
            raise TypeError(f"{name} must be an N×3 array, not None")
    samples, rows = recording_of(given, time, rate)

    numbers = np.empty((len(_native.COLUMNS) - 1, rows))
    flags = np.empty(rows, np.uint32)
    accelerations = np.empty((ACCELERATIONS, rows))
    with in_keywords():
        columns, written, notes = _native.replay(request, samples, numbers, flags, accelerations)
    for note in notes:
        if "levelled with" not in note:
            warnings.warn(with_keywords(note), stacklevel=2)
    return Estimates(columns, numbers, written, flags, accelerations)
