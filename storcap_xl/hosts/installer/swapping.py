"""Putting a new installation in the working one's place, in a way that can be undone."""

import shutil
import time
from pathlib import Path

from storcap_xl.errors import StorcapError

_PATIENCE_SECONDS = 20


def swap(new: Path, place: Path, aside: Path) -> bool:
    """Move what is in `place` to `aside`, and `new` to `place`. Returns whether there was anything.

    After a failure, neither has moved.
    """
    shutil.rmtree(aside, ignore_errors=True)
    occupied = place.exists()
    if occupied:
        _move(place, aside)
    try:
        _move(new, place)
    except BaseException:
        if occupied:
            _move(aside, place)
        raise
    return occupied


def _move(folder: Path, to: Path) -> None:
    """Windows refuses while a file in it is open, if only for a virus scan."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while True:
        try:
            folder.rename(to)
            return
        except (PermissionError, FileExistsError):
            if time.monotonic() > deadline:
                raise StorcapError(
                    f"{folder} is in use. Close Excel and LibreOffice, and try again"
                ) from None
            time.sleep(0.5)
