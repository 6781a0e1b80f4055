"""Installing for Windows and for a Mac, into a home folder of the test's own."""

import sys
from dataclasses import replace

import pytest

from storcap_xl.hosts.excel import setup
from storcap_xl.hosts.setup import examine_python
from storcap_xl.hosts.stamp import Stamp


def faults(findings):
    return [f"{finding.text} {finding.remedy}" for finding in findings if finding.remedy]


def files(home):
    return sorted(path.name for path in home.rglob("*") if path.is_file())


@pytest.fixture
def python(home, monkeypatch):
    """A virtual environment as pip leaves it on Windows."""
    folder = home.parent / "env"
    (folder / "Scripts").mkdir(parents=True)
    for bits in (32, 64):
        (folder / f"xlwings{bits}-{Stamp.here().xlwings}.dll").touch()
    monkeypatch.setattr(sys, "executable", str(folder / "Scripts/python.exe"))
    return folder


@pytest.mark.usefixtures("python")
@pytest.mark.parametrize(("system", "extra"), [("win32", []), ("darwin", ["storcap.applescript"])])
def test_install_twice_then_remove_only_ours(home, system, extra):
    assert "is missing. Run: storcap install" in faults(setup.examine(system))[0]
    assert faults(setup.install(system) + setup.install(system) + setup.examine(system)) == []
    setup.addin_path(system).with_name("personal.xlsb").touch()
    assert files(home) == ["personal.xlsb", *extra, "storcap.xlam"]
    assert faults(setup.uninstall(system) + setup.uninstall(system)) == []
    assert files(home) == ["personal.xlsb"]


def test_someone_elses_file_of_that_name_is_left_alone(home):
    path = setup.addin_path("win32")
    path.parent.mkdir(parents=True)
    path.write_bytes(b"not ours")
    assert "not StorCap's" in faults(setup.install("win32"))[0]
    setup.uninstall("win32")
    assert path.read_bytes() == b"not ours"


@pytest.mark.usefixtures("python")
@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"python": "/old/python"}, "another Python"),
        ({"xlwings": "0.1"}, "xlwings 0.1"),
        ({"interface": "0"}, "another version"),
    ],
)
def test_the_doctor_finds_a_stale_add_in(monkeypatch, change, fault):
    old = replace(Stamp.here(), **change)
    with monkeypatch.context() as earlier:
        earlier.setattr(Stamp, "here", lambda: old)
        setup.install("win32")
    assert fault in faults(setup.examine("win32"))[0]


def test_the_doctor_finds_a_missing_dll(python):
    setup.install("win32")
    next(python.glob("xlwings64*")).unlink()
    assert "pip install --force-reinstall xlwings==" in faults(setup.examine("win32"))[0]


def test_the_doctor_tries_the_interpreter(tmp_path):
    assert faults([examine_python()]) == []
    assert "cannot run StorCap" in faults([examine_python(str(tmp_path / "gone"))])[0]


def test_out_only_writes_the_two_files(storcap, home):
    assert storcap("install", "--out", home / "out").code == 0
    assert files(home) == ["storcap.oxt", "storcap.xlam"]
