"""Standard output and standard error, which may lead to a full disk or a closed pipe."""

import contextlib
import io
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TextIO

from storcap_xl.errors import FileError


class _CheckedOutput:
    """Fails at once and with our own error, since typer and rich hide a closed pipe."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            count = self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            raise FileError(
                f"the output was cut short ({error.strerror}). "
                "Check the disk or the program that it goes to"
            ) from None
        return count


@contextlib.contextmanager
def checked_streams() -> Iterator[None]:
    """Within this, printing either arrives or raises a `FileError`."""
    with Path(os.devnull).open("w", encoding="utf-8") as nowhere:
        streams = output, errors = sys.stdout or nowhere, sys.stderr or nowhere
        for stream in streams:
            if isinstance(stream, io.TextIOWrapper):  # an old console cannot show every item's name
                stream.reconfigure(errors="replace")
        try:
            with (
                contextlib.redirect_stdout(_CheckedOutput(output)),
                contextlib.redirect_stderr(errors),
            ):
                yield
        finally:
            for stream in streams:
                _drop_if_stuck(stream)


def _drop_if_stuck(stream: TextIO) -> None:
    """Python would try the unwritten text again as it exits, and complain in its own words."""
    try:
        stream.flush()
    except OSError:
        with contextlib.suppress(OSError):
            stream.close()
