"""The extension's line to the worker. Runs in LibreOffice's Python: standard library only."""

from __future__ import annotations

import contextlib
import json
import os
import queue
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

_REPAIR = "Double-click Repair StorCap in your StorCap folder, or run"
_SIGN_OF_LIFE = b"\n"


class WorkerError(Exception):
    pass


class _Died(WorkerError):
    pass


class Link:
    """One JSON object a line, each way. The worker starts at the first request."""

    def __init__(self, command: list[str], log: str = os.devnull) -> None:
        self._command, self._log = command, Path(log)
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115  the worker's, for as long as it runs
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._replies: queue.Queue[bytes] = queue.Queue()

    def request(
        self,
        message: dict[str, Any],
        seconds: float,
        serve: Callable[[str, list[Any]], Any] | None = None,
    ) -> Any:
        """The worker may be silent for `seconds`. `serve` answers whatever it asks in the meantime."""
        # A second click can arrive, on the same thread, while a command shows a dialog.
        if not self._lock.acquire(timeout=0 if serve else seconds):
            raise WorkerError("StorCap is still busy. Try again in a moment")
        try:
            return self._converse(message, seconds, serve)
        except _Died:
            if serve:  # a command may already have written something
                raise
            return self._converse(message, seconds, serve)
        finally:
            self._lock.release()

    def stop(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
            self._process = None

    def _converse(
        self, message: dict[str, Any], seconds: float, serve: Callable[[str, list[Any]], Any] | None
    ) -> Any:
        if self._process is None or self._process.poll() is not None:
            self._start()
        try:
            reply = self._exchange(message, seconds)
            while serve and "ask" in reply:
                reply = self._exchange({"answer": serve(reply["ask"], reply["arguments"])}, seconds)
        except BaseException as error:
            self.stop()  # or a late reply would be taken for the next request's
            self._record(f"{error}\n{self._worker_said()}")
            raise
        return reply["result"]

    def _worker_said(self) -> str:
        self._errors.seek(0)
        return self._errors.read().decode(errors="replace").strip()

    def _record(self, entry: str) -> None:
        with contextlib.suppress(OSError):
            self._log.parent.mkdir(parents=True, exist_ok=True)
            with self._log.open("a", encoding="utf-8", errors="backslashreplace") as log:
                print(time.strftime("%Y-%m-%d %H:%M:%S"), "Calc:", entry, file=log)

    def _exchange(self, message: dict[str, Any], seconds: float) -> dict[str, Any]:
        line = json.dumps(message).encode() + b"\n"
        # From a thread, since writing to a worker that hangs would block too.
        threading.Thread(target=_send, args=(self._process, line), daemon=True).start()
        try:
            while (reply := self._replies.get(timeout=seconds)) == _SIGN_OF_LIFE:
                pass
        except queue.Empty:
            raise WorkerError(
                f"StorCap's Python gave no sign of life in {seconds:g} seconds. Try again"
            ) from None
        if not reply:
            cause = self._worker_said().rpartition("\n")[2] or "it gave no reason"
            raise _Died(f"StorCap's Python stopped ({cause}). {_REPAIR}: storcap doctor")
        return json.loads(reply)

    def _start(self) -> None:
        # LibreOffice points these at its own Python and libraries.
        own = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH")
        self._errors.seek(0)
        self._errors.truncate()
        try:
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                env={name: value for name, value in os.environ.items() if name not in own},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            self._record(str(error))
            raise WorkerError(
                f"StorCap's Python cannot be started ({error}). {_REPAIR}: storcap install"
            ) from None
        self._replies = queue.Queue()
        threading.Thread(target=_listen, args=(self._process, self._replies), daemon=True).start()


def _send(process: subprocess.Popen[bytes], line: bytes) -> None:
    assert process.stdin
    with contextlib.suppress(OSError, ValueError):  # the listener reports a dead worker
        process.stdin.write(line)
        process.stdin.flush()


def _listen(process: subprocess.Popen[bytes], replies: queue.Queue[bytes]) -> None:
    assert process.stdout
    with process.stdout:
        for line in process.stdout:
            if line == _SIGN_OF_LIFE or (line.startswith(b"{") and line.endswith(b"\n")):
                replies.put(line)
    replies.put(b"")
