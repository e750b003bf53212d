from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from . import _native
from ._inputs import Floats, as_numbers, checked_samples
from ._results import Estimate
from ._settings import Settings, Setup, in_keywords, with_keywords

if TYPE_CHECKING:
    from typing_extensions import Unpack

_PICKLE_VERSION = 2


class Filter:
    """A filter that takes samples as they come. It gives what `estimate` gives for the same rows.

    It can be copied and pickled, and the copy goes on bit for bit.

    Args:
        filter: The preset, as `dcm replay --filter` names it.
        **settings: See `Settings`.
    """

    __module__ = "dcm"

    def __init__(self, filter: str = "default", **settings: Unpack[Settings]) -> None:
        self._start(Setup.of(settings, Settings, filter=filter))

    def update(
        self,
        gyro: ArrayLike | None = None,
        acc: ArrayLike | None = None,
        mag: ArrayLike | None = None,
        *,
        time: float | None = None,
        dt: float | None = None,
        gps_velocity: ArrayLike | None = None,
        airspeed: float | None = None,
        wheel_speed: float | None = None,
        heading: float | None = None,
    ) -> Estimate:
        """Takes the samples of one moment, in the units of `estimate`. None or NaN is no sample.

        A gyro sample needs either `time`, its stamp in seconds, or `dt`, the seconds since the last call that
        had a time or a dt. The first sample only starts the clock.

        Once some seconds of samples have shown that they cannot be in their units, it raises ValueError until
        `reset`.
        """
        given = {"gyro": gyro, "acc": acc, "mag": mag, "gps_velocity": gps_velocity, "time": time, "dt": dt}
        given |= {"airspeed": airspeed, "wheel_speed": wheel_speed, "heading": heading}
        checked = checked_samples(given, single=True)
        samples: dict[str, Any] = {name: value.tolist() for name, value in checked.items()}
        if (time is not None and dt is not None) or (time is None and dt is None and gyro is not None):
            raise TypeError(
                "give either time, the sample's stamp, or dt, the step since the last, in seconds"
            )
        stamp = self._stamp(samples.pop("time", None), samples.pop("dt", None))
        try:
            return Estimate(self._columns, *self._stream.update(stamp, **samples))
        except ValueError as error:
            raise ValueError(with_keywords(str(error))) from None

    def reset(self) -> None:
        """Forgets all but the settings, and `state` too."""
        values = {name: value for name, value in self._setup.values.items() if name != "state"}
        self._start(Setup(values, self._setup.calibration_text))

    def set_attitude(self, quaternion: ArrayLike) -> None:
        """Starts from an attitude that is good to about 1°: w first, in the convention of the results."""
        values = as_numbers("quaternion", quaternion)
        if values.shape != (4,) or not self._stream.set_attitude(values.tolist()):
            raise ValueError(f"quaternion must be four numbers of unit length, not {quaternion!r}")

    def set_gyro_bias(self, bias: ArrayLike) -> None:
        """Learns on from this bias: what `gyro` reads at rest, in its unit and axes."""
        values = as_numbers("bias", bias)
        if values.shape != (3,) or not self._stream.set_gyro_bias(values.tolist()):
            raise ValueError(f"bias must be three numbers of up to 0.5 rad/s, not {bias!r}")

    def save(self) -> bytes:
        """All that `reset` would forget, as `filter.save()` writes it in C++ and as `state` takes it."""
        return self._stream.save()[0]

    @property
    def quaternion(self) -> Floats:
        """The attitude now, w first: body to earth."""
        return self.update().quaternion

    def _start(self, setup: Setup) -> None:
        self._setup = setup
        request = setup.request()
        with in_keywords():
            self._stream = _native.Stream(request)
        self._columns = self._stream.columns()
        self._time: float | None = None

    def _stamp(self, time: float | None, dt: float | None) -> float:
        """A step that is not a positive number gives NaN, which the filter flags."""
        if dt is not None:
            time = 0.0 if self._time is None else self._time + dt if dt > 0 else math.nan
        if time is None:
            return self._time or 0.0
        if math.isfinite(time):
            self._time = time
        return time

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": _PICKLE_VERSION,
            "settings": self._setup.values,
            "calibration": self._setup.calibration_text,
            "time": self._time,
            "stream": self._stream.save(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > _PICKLE_VERSION:
            raise ValueError("this filter was pickled by a later release of dcm")
        self._start(Setup(state["settings"], state["calibration"]))
        stream = state["stream"] if state["version"] > 1 else (*state["stream"], (1, 0, 0, 0))
        self._stream.restore(*stream)
        self._time = state["time"]
