"""Timing two things side by side. Only their ratio means anything on another machine."""

import itertools
import os
import subprocess
import sys
import time
from dataclasses import dataclass

from storcap_xl.solver.memory import forget_solves


@dataclass(frozen=True)
class Row:
    work: str
    beside: str
    figure: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    detail: str = ""

    @property
    def met(self):
        return (self.at_least or 0) <= self.figure <= (self.at_most or self.figure)

    def __str__(self):
        target = (
            f"≤ {self.at_most:g}"
            if self.at_most
            else f"≥ {self.at_least:g}"
            if self.at_least
            else "none"
        )
        missed = "" if self.met else " MISSED"
        cells = (
            self.work,
            self.beside,
            f"{self.figure:.3g} {self.unit}",
            target + missed,
            self.detail,
        )
        return f"| {' | '.join(cells)} |"


def best_times(*tasks, repeats, in_a_row=1):
    """Each task's shortest time and its answer, taking turns, with no solve cached."""
    times, answers = [float("inf")] * len(tasks), [None] * len(tasks)
    for _, (index, task), _ in itertools.product(range(repeats), enumerate(tasks), range(in_a_row)):
        forget_solves()
        start = time.perf_counter()
        answers[index] = task()
        times[index] = min(times[index], time.perf_counter() - start)
    return times, answers


def milliseconds(times):
    return (
        " and ".join(f"{1000 * seconds:,.{2 if seconds < 0.01 else 0}f}" for seconds in times)
        + " ms"
    )


@dataclass(frozen=True)
class Process:
    out: str
    megabytes: float
    seconds: float  # of processor time, which other work on the machine changes least


def python(*arguments):
    """A whole process, with its peak memory. Linux only."""
    # A small launcher in between, or the child would inherit this process's peak.
    launcher = (
        "import resource, subprocess, sys; subprocess.run([sys.executable, *sys.argv[1:]], check=True); "
        "used = resource.getrusage(resource.RUSAGE_CHILDREN); "
        "print(used.ru_maxrss, used.ru_utime + used.ru_stime)"
    )
    command = [sys.executable, "-S", "-c", launcher, *map(os.fspath, arguments)]
    # OpenBLAS's idle threads spin, which would count as processor time.
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    out, _, usage = (
        subprocess.check_output(command, text=True, env=environment).rstrip().rpartition("\n")
    )
    kilobytes, seconds = map(float, usage.split())
    return Process(out, kilobytes / 1024, seconds)
