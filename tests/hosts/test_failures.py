"""A failure that is no fault of the input is told by its cause, and logged."""

import io
import json
import os
import subprocess
import sys

import pytest

from storcap_xl.disk import failures
from storcap_xl.hosts.calc.worker import serve
from storcap_xl.inputs.ranges import Range
from tests.conftest import ROOT
from tests.test_architecture import imported

pytestmark = pytest.mark.usefixtures("home")


def test_calcs_worker_outlives_a_failure(monkeypatch):
    monkeypatch.delattr(Range, "bounds")
    requests = [
        {"function": "STORCAP_RAN1", "arguments": [100]},
        {"function": "STORCAP_CHECK", "arguments": ["RAN1", 100]},
        {"command": "size"},
        {"answer": None},  # for the workbook's name
        {"answer": None},  # for the sheets' names
    ]
    replies = io.BytesIO()
    serve(io.BytesIO("\n".join(map(json.dumps, requests)).encode()), replies)
    cell, check, *_, button = (json.loads(r).get("result") for r in replies.getvalue().splitlines())
    assert cell.startswith("#VALUE! StorCap could not finish: AttributeError")
    assert check.startswith("StorCap could not finish: AttributeError")
    assert button.startswith("StorCap could not finish: TypeError")
    assert failures.log_path().read_text("utf-8").count("Traceback") == 3


def test_the_log_is_kept_small():
    for _ in range(5):
        failures.record("size", ValueError("x" * 600_000))
    assert sum(path.stat().st_size for path in failures.log_path().parent.iterdir()) < 2_500_000


def test_a_log_that_cannot_be_written_hides_no_cause():
    failures.log_path().mkdir(parents=True)
    assert "ValueError: odd" in failures.report("size", ValueError("odd"))


def test_a_missing_package_gives_no_traceback(tmp_path):
    (tmp_path / "scipy.py").write_text("raise ImportError('DLL load failed')")
    done = subprocess.run(
        [sys.executable, "-m", "storcap_xl", "doctor"],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
    )
    assert done.returncode == 1
    assert b"DLL load failed" in done.stderr
    assert b"Traceback" not in done.stderr


def test_a_blocked_package_is_not_called_damaged(tmp_path):
    blocked = "DLL load failed: An Application Control policy has blocked this file."
    (tmp_path / "scipy.py").write_text(f"raise ImportError({blocked!r})")
    done = subprocess.run(
        [sys.executable, "-m", "storcap_xl", "doctor"],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
    )
    assert b"quick.xlsx" in done.stderr
    assert b"Download" not in done.stderr


def test_xlwings_is_imported_in_one_place_only():
    """Anywhere else, its exit hook would stay."""
    importers = [
        path.name
        for path in (ROOT / "storcap_xl").rglob("*.py")
        if any(name.split(".")[0] == "xlwings" for name in imported(path))
    ]
    assert importers == ["safe_xlwings.py"]
