"""The process that Calc's extension talks to: one JSON object a line, each way."""

import contextlib
import gc
import json
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Any, BinaryIO

from storcap_xl import macros
from storcap_xl.hosts.sparse_sheet import read_sheet
from storcap_xl.udfs import FUNCTIONS

_PULSE_SECONDS = 0.5


class _Conversation:
    def __init__(self, requests: BinaryIO, replies: BinaryIO) -> None:
        self.requests, self._replies = requests, replies

    def send(self, **message: Any) -> None:
        self._replies.write(json.dumps(message).encode() + b"\n")
        self._replies.flush()

    @contextlib.contextmanager
    def showing_life(self) -> Iterator[None]:
        """Sends empty lines meanwhile, so that Calc does not take slow work for a frozen worker."""
        done = threading.Event()

        def pulse() -> None:
            while not done.wait(_PULSE_SECONDS):
                self._replies.write(b"\n")
                self._replies.flush()

        thread = threading.Thread(target=pulse)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()

    def open_names(self) -> list[str]:
        return []  # Calc opens any number of files of one name

    def read(self, sheet: str) -> list[Sequence[Any]]:
        return read_sheet(self, sheet)

    def __getattr__(self, method: str) -> Callable[..., Any]:
        """Stands for the `Workbook`, whose methods run on Calc's side."""

        def ask(*arguments: Any) -> Any:
            self.send(ask=method, arguments=arguments)
            return json.loads(self.requests.readline())["answer"]

        return ask


def serve(requests: BinaryIO, replies: BinaryIO) -> None:
    calc = _Conversation(requests, replies)
    for line in iter(requests.readline, b""):
        request = json.loads(line)
        with calc.showing_life():
            if "command" in request:
                calc.send(result=macros.press(request["command"], calc))
            else:
                calc.send(result=FUNCTIONS[request["function"]].for_cell(*request["arguments"]))


if __name__ == "__main__":
    channel, sys.stdout = sys.stdout.buffer, sys.stderr  # a stray print must not reach Calc
    gc.set_threshold(100_000)  # each row of a range is a new list, which would set off a search
    serve(sys.stdin.buffer, channel)
