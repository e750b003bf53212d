"""`read`, `check` and `calibrate`: the commands of those jobs, on a file or on arrays."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _native
from ._calibration import Calibration
from ._inputs import SENSORS, Floats, recording_of
from ._settings import LogSettings, Settings, Setup, in_keywords, keywords_of, with_keywords

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Where each sensor is in a row from the native code
_PLACES: dict[str, slice | int] = dict(zip(SENSORS, (*(slice(i, i + 3) for i in (1, 4, 7, 10)), 13, 14, 15)))
_REFERENCE = slice(16, 20)


class Log(dict[str, Any]):
    """What `read` returns: the keywords for `estimate`, in its units and axes."""

    __module__ = "dcm"

    reference: Floats | None
    """N×4, w first: the log's own attitude, north-east-down, with NaN in the rows that have none."""
    setup: dict[str, tuple[Any, str]]
    """Each setting that is no default, and who gave it: "user", "file" or "data"."""
    notes: list[str]
    """What the command would print about the log."""


class Finding(NamedTuple):
    severity: str
    """One of "fault", "not certain" and "remark"."""
    title: str
    detail: str
    keywords: dict[str, Any]
    """The cure, if a keyword of `read` is one."""


@dataclass(frozen=True, repr=False)
class Diagnosis:
    """What `check` returns. Printed, it is the text of `dcm check`."""

    __module__ = "dcm"

    findings: list[Finding]
    confirmed: list[str]
    """What was tested and found right."""
    keywords: dict[str, Any]
    """The cures of all the findings. They replace any that were given."""
    code: str
    """C++ that does the same."""
    text: str

    @property
    def has_fault(self) -> bool:
        return any(finding.severity == "fault" for finding in self.findings)

    def __repr__(self) -> str:
        return self.text


def read(path: str | os.PathLike[str], **settings: Unpack[LogSettings]) -> Log:
    """Reads any log that the command does, so that `estimate(**log)` gives what `dcm replay` prints.

    Raises:
        ValueError: For a log that cannot be read, or whose units the data do not show.
    """
    request = Setup.of(settings, LogSettings).request()
    with in_keywords():
        table, found, turned, notes = _native.read(request, _existing(path))
    setup = keywords_of({option: text for option, (text, _) in found.items()})
    sensors = {name: table[:, place] for name, place in _PLACES.items()}

    log = Log(time=table[:, 0].copy())
    log |= {name: array.copy() for name, array in sensors.items() if not np.isnan(array).all()}
    log |= {name: value for name, value in {**setup, **settings}.items() if _is_left_for_the_filter(name)}
    log |= {"turned": turned} if turned else {}
    log.reference = None if np.isnan(table[:, _REFERENCE]).all() else table[:, _REFERENCE].copy()
    log.setup = {name: (value, origin) for (name, value), (_, origin) in zip(setup.items(), found.values())}
    log.notes = [with_keywords(note) for note in notes]
    return log


def check(log: str | os.PathLike[str] | Mapping[str, Any], **settings: Unpack[LogSettings]) -> Diagnosis:
    """Finds wrong axes, units, timing and calibration in a file, or in a mapping of `estimate`'s keywords."""
    request, source = _opened(log, settings)
    with in_keywords():
        findings, confirmed, options, code, text = _native.check(request, source)
    return Diagnosis(
        [Finding(kind, title, with_keywords(detail), _cure(cure)) for kind, title, detail, cure in findings],
        confirmed,
        _cure(options),
        code,
        text,
    )


def calibrate(
    log: str | os.PathLike[str] | Mapping[str, Any], **settings: Unpack[LogSettings]
) -> Calibration:
    """Fits the sensors' corrections to a file, or to a mapping of `estimate`'s keywords.

    Raises:
        ValueError: If nothing could be fitted. It says what to record.
    """
    request, source = _opened(log, settings)
    with in_keywords():
        text, summary, code = _native.calibrate(request, source)
        if not text:
            raise ValueError(f"nothing could be fitted.\n{summary}")
    return Calibration(text, summary, code)


def _existing(path: str | os.PathLike[str]) -> bytes:
    os.stat(path)  # for the usual FileNotFoundError
    return os.fsencode(path)


def _is_left_for_the_filter(name: str) -> bool:
    return name in Settings.__annotations__ and not name.endswith(("axes", "unit", "turned"))


def _cure(options: str) -> dict[str, Any]:
    words = options.split()
    return keywords_of({option.removeprefix("--"): text for option, text in zip(words[::2], words[1::2])})


def _opened(
    log: str | os.PathLike[str] | Mapping[str, Any], settings: Mapping[str, object]
) -> tuple[_native.Request, bytes | _native.Samples]:
    if not isinstance(log, Mapping):
        return Setup.of(settings, LogSettings).request(), _existing(log)
    given = {**log, **settings}
    time, rate = given.pop("time", None), given.pop("rate", None)
    sensors = {name: given.pop(name, None) for name in SENSORS}
    return Setup.of(given, LogSettings).request(), recording_of(sensors, time, rate)[0]
