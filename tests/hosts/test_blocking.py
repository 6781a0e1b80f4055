"""A blocked file is told from a damaged one, and what is then advised does work."""

import subprocess
import sys

import pytest

from storcap_xl.errors import StorcapError
from storcap_xl.hosts import blocking
from storcap_xl.hosts.excel.managed import covers
from storcap_xl.hosts.finding import START_AFRESH
from storcap_xl.hosts.installer import commands
from storcap_xl.hosts.setup import examine_python

pytestmark = pytest.mark.usefixtures("home")

BLOCKED_IMPORT = (
    "DLL load failed while importing _ufuncs: An Application Control policy has blocked this file."
)


@pytest.mark.parametrize(
    ("said", "blocker"),
    [
        (f"ImportError: {BLOCKED_IMPORT}", "App Control"),
        (
            "[WinError 4551] Eine Anwendungssteuerungsrichtlinie hat diese Datei blockiert",
            "App Control",
        ),
        ("[WinError 4580] ?", "App Control"),
        ("Unable to create process: This program is blocked by group\r\npolicy.", "AppLocker"),
        ("[WinError 225] ?", "antivirus"),
    ],
)
def test_a_block_is_named(said, blocker):
    advice = blocking.advice_for(said)
    assert blocker in advice
    assert "quick.xlsx" in advice
    assert "Download" not in advice


@pytest.mark.parametrize(
    "said",
    [
        "DLL load failed while importing _ufuncs: The specified module could not be found.",
        "[WinError 126] Module not found",
        "[WinError 5] Access is denied: 'a file that is open'",
        'File "stats.py", line 4551',
        "",
    ],
)
def test_damage_is_no_block(said):
    assert blocking.advice_for(said) == START_AFRESH


def test_a_start_that_is_denied_is_a_block(monkeypatch):
    def deny(*arguments, **options):
        raise OSError("[WinError 5] Access is denied")

    monkeypatch.setattr(subprocess, "run", deny)
    finding = examine_python()
    assert str(finding).startswith("POLICY")
    assert "size plan.xlsm" not in finding.remedy, "the command line needs this Python too"
    with pytest.raises(StorcapError, match="blocked by security software"):
        commands.run(["python.exe"], "Download it again.")


def test_the_installer_shows_the_block_wherever_it_stands_in_the_output():
    script = f"print({BLOCKED_IMPORT!r} + '\\nDownload it again' * 9); exit(1)"
    with pytest.raises(StorcapError, match="_ufuncs") as failure:
        commands.run([sys.executable, "-c", script], "Download it again.")
    assert "Download" not in str(failure.value)


def test_a_failure_that_ends_in_a_blank_line_is_still_one(monkeypatch):
    """As numpy's does, when its binary cannot load."""
    done = subprocess.CompletedProcess([], 1, "", f"Original error was: {BLOCKED_IMPORT}\n\n")
    monkeypatch.setattr(subprocess, "run", lambda *arguments, **options: done)
    finding = examine_python()
    assert finding.blocked
    assert "_ufuncs" in finding.text


def test_the_commands_that_are_advised_run(storcap, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = blocking.USE_THE_COMMAND_LINE.splitlines()
    advised = [line.split()[1:] for line in lines if line.startswith("    storcap ")]
    assert [storcap(*arguments).code for arguments in advised] == [0, 0]
    assert (tmp_path / "report.xlsx").exists()


def test_sizing_uses_no_network(tmp_path):
    """The page for IT says so."""
    script = (
        "import os, sys\n"
        "calls = ('socket.connect', 'socket.bind', 'socket.sendto', 'socket.getaddrinfo')\n"
        "sys.addaudithook(lambda event, _: event in calls and os._exit(9))\n"
        "from storcap_xl.__main__ import run\n"
        "run()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "demo", "--out", tmp_path], capture_output=True
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("exclusion", "covered"),
    [
        (r"C:\Users\*\AppData\Local\StorCap\python\python.exe", True),
        ("c:\\users\\*\\appdata\\local\\storcap\\", True),
        (r"C:\Users\Zoë [2]\AppData\Local\StorCap\*", True),
        (r"C:\Users\*\StorCap", False),
        (r"C:\Users\*\AppData\Local\Stor", False),
        (r"C:\Users\*\AppData\Local\StorCap\python\python.exe\more", False),
        (r"%LOCALAPPDATA%\StorCap", False),
        ("python.exe", False),
        ("", False),
    ],
)
def test_which_exclusions_cover_storcaps_python(monkeypatch, exclusion, covered):
    local = r"C:\Users\Zoë [2]\AppData\Local"
    monkeypatch.setenv("LOCALAPPDATA", local)
    assert covers(exclusion, rf"{local}\StorCap\python\python.exe") == covered
