"""Installing for Windows and for a Mac, into a home folder of the test's own."""

import errno
import sys
import sysconfig
from dataclasses import replace
from pathlib import Path

import pytest

from storcap_xl.hosts.excel import setup
from storcap_xl.hosts.setup import examine_python
from storcap_xl.hosts.stamp import Stamp


def faults(findings):
    return [f"{finding.text} {finding.remedy}" for finding in findings if finding.remedy]


def files(home):
    return sorted(path.name for path in home.rglob("*") if path.is_file())


@pytest.mark.parametrize(
    ("system", "extra"), [("win32", []), ("darwin", ["storcap.applescript", "storcap.sh"])]
)
def test_install_twice_then_remove_only_ours(home, system, extra):
    assert faults(setup.install(system) + setup.install(system)) == []
    setup.addin_path(system).with_name("personal.xlsb").touch()
    assert files(home) == ["personal.xlsb", *extra, "storcap.xlam"]
    assert faults(setup.uninstall(system) + setup.uninstall(system)) == []
    assert files(home) == ["personal.xlsb"]


def test_the_doctor_finds_what_a_mac_lacks(home):
    assert "is missing. Run: storcap install" in faults(setup.examine("darwin"))[0]
    assert faults(setup.install("darwin") + setup.examine("darwin")) == []
    next(home.rglob("storcap.sh")).unlink()
    assert "storcap.sh is missing" in faults(setup.examine("darwin"))[0]


@pytest.mark.usefixtures("home")
@pytest.mark.parametrize(
    ("command", "refused"),
    [
        (setup.install, ["open", "stat", "mkdir"]),
        (setup.install, ["mkdir"]),
        (setup.install, ["replace"]),
        (setup.examine, ["open", "stat"]),
        (setup.uninstall, ["open", "stat", "unlink"]),
        (setup.uninstall, ["unlink"]),
    ],
)
def test_a_refusal_by_macos_is_not_laid_to_excel(monkeypatch, command, refused):
    def refusing(method):
        def refuse(path, *arguments, **options):
            if "Group Containers" in path.parts:
                raise PermissionError(errno.EPERM, "Operation not permitted", str(path))
            return method(path, *arguments, **options)

        return refuse

    setup.install("darwin")
    with monkeypatch.context() as macos:
        for name in refused:
            macos.setattr(Path, name, refusing(getattr(Path, name)))
        [fault] = faults(command("darwin"))
    assert "choose Allow" in fault
    assert "Close Excel" not in fault


def test_someone_elses_file_of_that_name_is_left_alone(home):
    path = setup.addin_path("win32")
    path.parent.mkdir(parents=True)
    path.write_bytes(b"not ours")
    assert "not StorCap's" in faults(setup.install("win32"))[0]
    setup.uninstall("win32")
    assert path.read_bytes() == b"not ours"


@pytest.mark.usefixtures("home")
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
        setup.install("darwin")
    assert fault in faults(setup.examine("darwin"))[0]


@pytest.mark.parametrize(
    ("prefix", "platform", "named"),
    [
        (
            r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.13",
            "win-amd64",
            "Store",
        ),
        (r"C:\Python313-arm64", "win-arm64", "ARM64"),
        (r"C:\Python313-32", "win32", "32-bit"),
    ],
)
def test_a_python_that_cannot_serve_excel_is_named(home, monkeypatch, prefix, platform, named):
    monkeypatch.setattr(sys, "base_prefix", prefix)
    monkeypatch.setattr(sysconfig, "get_platform", lambda: platform)
    for command in (setup.install, setup.examine):
        [fault] = faults(command("win32"))
        assert named in fault
        assert "Windows installer (64-bit)" in fault
    assert files(home) == []


def test_the_doctor_tries_the_interpreter(tmp_path):
    assert faults([examine_python()]) == []
    assert "cannot run StorCap" in faults([examine_python(str(tmp_path / "gone"))])[0]


def test_out_only_writes_the_two_files(storcap, home):
    assert storcap("install", "--out", home / "out").code == 0
    assert files(home) == ["storcap.oxt", "storcap.xlam"]
