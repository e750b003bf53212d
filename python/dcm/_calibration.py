from __future__ import annotations

import os
import shutil
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path

from . import _native


@dataclass(frozen=True, repr=False)
class Calibration:
    """What `calibrate` returns, and the setting `calibration` takes. Printed, it says what was fitted."""

    __module__ = "dcm"

    text: str
    """That of a calibration file."""
    summary: str
    code: str
    """C++ that makes the same corrections."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Adds to the calibration file there, if any, which is replaced only once the new one is complete."""
        target = Path(path).resolve()
        text, note = _native.added_to_file(self.text, os.fsencode(target))
        with tempfile.TemporaryDirectory(prefix=".dcm-", dir=target.parent) as folder:
            draft = Path(folder, "draft")
            draft.write_text(text, "utf-8")
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        if note:
            warnings.warn(note, stacklevel=2)

    def __repr__(self) -> str:
        return self.summary
