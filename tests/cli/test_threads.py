"""The command keeps to one thread, since several wait for each other on a busy machine."""

import subprocess
import sys

import pytest

COUNT_THREADS = """
import atexit, os
from storcap_xl.__main__ import run

atexit.register(lambda: print(len(os.listdir("/proc/self/task"))))
run()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs the POSIX folder /proc")
def test_numpy_starts_no_threads(monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS")
    said = subprocess.check_output([sys.executable, "-c", COUNT_THREADS, "--version"], text=True)
    assert said.splitlines()[-1] == "1"
