"""A full disk, a closed folder or a limit on file size gets a plain message, and leaves nothing."""

import errno
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from storcap_xl import samples, templates
from storcap_xl.templates import quick

resource = pytest.importorskip("resource", reason="needs POSIX resource limits")

SIZE = ("size", samples.ITEMS, "--own-cost", 1, "--lease-cost", 2, "--shortage", 0.05)
WRITERS = [
    (*SIZE, "--report", "r.xlsx"),
    ("read", samples.ITEMS, "--save-mapping", "m.csv"),
    ("demo",),
    ("new", "items", "a.xlsm"),
    ("new", "quick", "a.xlsx"),
    ("install", "--out", "out"),
]


def named(arguments):
    return " ".join(word for word in arguments if isinstance(word, str))


@pytest.fixture
def folder(tmp_path, home, monkeypatch):
    """The current folder, which is also the one for temporary files."""
    folder = tmp_path / "work"
    folder.mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    return folder


def run(*arguments, **how):
    command = [sys.executable, "-m", "storcap_xl", *map(str, arguments)]
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    return subprocess.run(command, text=True, **streams | how)


def message(*arguments, **how):
    done = run(*arguments, **how)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert done.stderr.startswith("storcap: ")
    return done.stderr


def files_of_at_most(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs the POSIX device /dev/full")
class TestOutputToAFullDisk:
    @pytest.mark.parametrize(
        "arguments",
        [SIZE, (*SIZE, "--json"), ("read", samples.ITEMS), ("--help",), ("--version",), ("demo",)],
        ids=named,
    )
    def test_it_is_said(self, folder, arguments):
        with Path("/dev/full").open("w") as full:
            assert "output was cut short (No space left" in message(*arguments, stdout=full)

    @pytest.mark.parametrize("arguments", [SIZE, ("no-such-command",)], ids=named)
    def test_with_no_room_for_the_message_the_exit_code_says_it(self, folder, arguments):
        with Path("/dev/full").open("w") as full:
            assert run(*arguments, stdout=full, stderr=full).returncode == 2


@pytest.mark.parametrize("arguments", [SIZE, (*SIZE, "--json"), ("size", "--help")], ids=named)
def test_a_closed_pipe(folder, arguments):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe:
        assert "output was cut short (Broken pipe)" in message(*arguments, stdout=pipe)


def test_a_report_needs_no_output_at_all(folder):
    assert run(*SIZE, "--report", "r.xlsx", preexec_fn=lambda: os.closerange(1, 3)).returncode == 0
    assert files_in(folder) == [folder / "r.xlsx"]


@pytest.mark.parametrize(
    "arguments", [*WRITERS, ("new", "history", "a.xlsm"), ("new", "paper", "a.xlsm")], ids=named
)
def test_a_limit_on_file_size(folder, monkeypatch, arguments):
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")  # or it could cache a module cut short
    said = message(*arguments, preexec_fn=files_of_at_most(100))
    assert "cannot be written (File too large)" in said
    assert "limit on the size" in said
    assert files_in(folder) == []


def test_a_limit_on_file_size_spoils_no_later_run(folder, monkeypatch):
    monkeypatch.setenv("PYTHONPYCACHEPREFIX", str(folder))  # as if nothing were compiled yet
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    # What loads before StorCap can act is cached beforehand.
    subprocess.run([sys.executable, "-c", "import runpy, storcap_xl.__main__"], check=True)
    assert run("--version", preexec_fn=files_of_at_most(20 * 1024)).returncode == 0
    assert run("--version").returncode == 0


@pytest.mark.parametrize("arguments", WRITERS, ids=named)
def test_a_current_folder_that_is_gone(folder, arguments):
    assert "No such file or directory" in message(*arguments, preexec_fn=folder.rmdir)


@pytest.mark.parametrize("arguments", WRITERS, ids=named)
def test_a_closed_folder_is_refused_before_the_work(storcap, folder, monkeypatch, arguments):
    def closed(path, *_, **__):  # no mode closes a folder to root
        raise PermissionError(errno.EACCES, "Permission denied", str(path))

    monkeypatch.setattr(Path, "touch", closed)
    for module, work in ((templates, "build_template"), (quick, "write_quick")):
        monkeypatch.setattr(module, work, lambda *_: pytest.fail("it began the work"))
    refused = storcap(*arguments)
    assert (refused.code, refused.out) == (2, "")
    assert "cannot be written (Permission denied)" in refused.err


def test_a_folder_for_temporary_files_that_is_gone(storcap, folder, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(folder / "gone"))
    refused = storcap("new", "paper", "a.xlsm")
    assert refused.code == 2
    assert str(folder / "gone") in refused.err
    assert "Check that the folder exists" in refused.err
    assert files_in(folder) == []
    assert storcap(*SIZE, "--report", "r.xlsx").code == 0
