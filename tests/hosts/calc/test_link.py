"""The extension's line to the worker, with the real worker and with ones that misbehave."""

import sys

import pytest

from storcap_xl.hosts.calc.extension.storcap_blanks import calls_in
from storcap_xl.hosts.calc.extension.storcap_link import Link, WorkerError

RULE = {"function": "STORCAP_RAN1", "arguments": [[[100.0]]]}
SERVE = "from storcap_xl.hosts.calc.worker import *; serve(sys.stdin.buffer, sys.stdout.buffer)"


@pytest.fixture
def link_after(tmp_path):
    """A link whose first worker runs the given code instead of serving."""
    links = []

    def make(misbehaviour):
        mark = str(tmp_path / "started")
        first_time = f"if not os.path.exists({mark!r}): os.mkdir({mark!r}); {misbehaviour}"
        links.append(Link([sys.executable, "-c", f"import os, sys, time\n{first_time}\n{SERVE}"]))
        return links[-1]

    yield make
    for link in links:
        link.stop()


def test_a_worker_that_dies_is_restarted(link_after):
    link = link_after("sys.stdin.readline(); os._exit(1)")
    assert link.request(RULE, 60) == 85
    link._process.kill()
    assert link.request(RULE, 60) == 85


def test_a_worker_that_hangs_times_out_even_on_a_large_request(link_after):
    link = link_after("time.sleep(600)")
    with pytest.raises(WorkerError, match="no sign of life in 2 seconds"):
        link.request({**RULE, "arguments": [[[1.0]] * 200_000]}, 2)
    assert link.request(RULE, 60) == 85


def test_a_worker_that_is_only_slow_is_waited_for(link_after):
    link = link_after(
        "from storcap_xl import macros; macros.press = lambda *_: time.sleep(6) or 'done'"
    )
    assert link.request(RULE, 60) == 85  # so that it has started
    assert link.request({"command": "size"}, 4) == "done"


def test_a_missing_python_says_how_to_mend_it(tmp_path):
    with pytest.raises(WorkerError, match="storcap install"):
        Link([str(tmp_path / "gone")]).request(RULE, 5)


def test_a_worker_that_cannot_start_gives_its_cause_and_logs_it(tmp_path):
    link = Link([sys.executable, "-c", "import lost_part"], str(tmp_path / "new/storcap.log"))
    with pytest.raises(WorkerError, match="No module named 'lost_part'"):
        link.request(RULE, 60)
    assert "Traceback" in (tmp_path / "new/storcap.log").read_text("utf-8")


def test_arguments_are_found_past_text_and_nested_calls():
    formula = """=IF(A1;ORG.X.F("a;)";G(1;2); 'b;c'.B2;{1;2});0)+F()"""
    assert list(calls_in(formula, "F")) == [['"a;)"', "G(1;2)", "'b;c'.B2", "{1;2}"], [""]]
