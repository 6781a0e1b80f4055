"""Installing beside the working StorCap, which is removed only once the new one has passed."""

import io
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import IO

from storcap_xl.disk.saving import make_folder
from storcap_xl.errors import StorcapError
from storcap_xl.hosts.blocking import ASK_IT
from storcap_xl.hosts.finding import FAULTY, ONLY_BLOCKED
from storcap_xl.hosts.installer import commands, places
from storcap_xl.hosts.installer.swapping import swap

_DOWNLOAD_AGAIN = (
    "Download StorCap again. If that does not help, send these lines to whoever gave it to you."
)
_FREE_THE_DISK = "Check that the disk has 1 GB free."


def main(source: Path | None) -> int:
    """`source` is a checkout. With None, this Python holds StorCap, and is itself copied."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace", line_buffering=True)
    try:
        program = make_folder(places.program_folder())
        with (program / "installing.lock").open("wb") as lock:
            _hold(lock)
            return _install(source, program)
    except (StorcapError, OSError) as error:
        print(f"\nStorCap was not installed: {str(error).removesuffix('.')}.")
    except KeyboardInterrupt:
        print("\nStorCap was not installed: you stopped it.")
    print("If an earlier StorCap is installed, it has been kept.")
    return FAULTY


def _hold(lock: IO[bytes]) -> None:
    """Two installers at once would each remove the other's work."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        raise StorcapError("it is being installed in another window. Wait for that one") from None


def _install(source: Path | None, program: Path) -> int:
    if Path(sys.prefix).resolve().is_relative_to(program.resolve()):
        raise StorcapError(f"it cannot be installed from within {program}. Extract it elsewhere")
    print(f"Installing StorCap in {program}")
    place, new, old = places.installation(), program / "python-new", program / "python-old"
    shutil.rmtree(new, ignore_errors=True)  # left by a window that was closed
    # Not by mkdtemp: what that makes under "Run as administrator" is closed to the user's Excel.
    new.mkdir()
    try:
        _prepare(source, new)
        replaced = swap(new, place, aside=old)
        outcome = FAULTY
        try:
            outcome = _add_to_hosts(place)
        finally:
            if outcome == FAULTY and replaced:
                _put_back(old, place, aside=new)
            else:
                places.write_launchers(place)
    finally:
        shutil.rmtree(new, ignore_errors=True)
    if outcome != FAULTY:
        for folder in _set_aside():
            shutil.rmtree(folder, ignore_errors=True)  # what is in use goes at the next upgrade
    _say_outcome(outcome)
    return outcome


def _set_aside() -> list[Path]:
    """With the installations of version 0.1, whose names were random."""
    return list(places.program_folder().glob("python-*"))


def _prepare(source: Path | None, new: Path) -> None:
    if source is None:
        _copy_this_python(new)
    else:
        _make_environment(source, new)
    print("Trying it out")
    python: list[str | Path] = [places.python_in(new), "-I", "-m"]
    with tempfile.TemporaryDirectory() as reports:
        commands.run([*python, "storcap_xl", "demo", "--out", reports], _DOWNLOAD_AGAIN)
    rehearsal = [*python, "storcap_xl.hosts.installer.rehearsal"]
    done = commands.run(rehearsal, _DOWNLOAD_AGAIN, allow=ONLY_BLOCKED)
    # With only Excel's parts blocked it is still worth having, but not in place of one that works.
    upgrading = places.installation().exists() or _set_aside() != [new]
    if done.returncode == ONLY_BLOCKED and upgrading:
        advice = (
            f"{ASK_IT}\nTo have this version for the command line alone, uninstall StorCap first."
        )
        raise commands.failure(done.stdout.splitlines(), advice)


def _copy_this_python(new: Path) -> None:
    print("Copying it. This can take a few minutes")
    try:
        # Contents only, so that no file is read-only for having come from a shared folder.
        shutil.copytree(
            sys.prefix,
            new,
            ignore=shutil.ignore_patterns("__pycache__"),
            copy_function=shutil.copyfile,
            dirs_exist_ok=True,
        )
    except shutil.Error as error:
        _, _, first_cause = error.args[0][0]
        raise commands.explained(first_cause, _FREE_THE_DISK) from None


def _make_environment(source: Path, new: Path) -> None:
    """It can be moved afterwards, since only its python is ever run, and none of its scripts."""
    print(f"Making a private copy of {sys.executable}")
    commands.run([sys.executable, "-I", "-m", "venv", new], _FREE_THE_DISK)
    print("Downloading and installing its packages. This can take a few minutes")
    # Not --quiet, with which pip hides why it could not fetch the tool that builds StorCap.
    pip = ["-m", "pip", "install", "--no-input", "--disable-pip-version-check"]
    commands.run(
        [places.python_in(new), "-I", *pip, "--only-binary=:all:", source],
        _DOWNLOAD_AGAIN,
        commands.PIP_FAILURES,
    )


def _add_to_hosts(place: Path) -> int:
    print("Adding it to Excel and Calc, and checking it\n")
    adding = [str(places.python_in(place)), "-I", "-m", "storcap_xl.hosts.installer.adding"]
    code = subprocess.run(adding).returncode
    return code if code in (0, ONLY_BLOCKED) else FAULTY


def _put_back(old: Path, place: Path, aside: Path) -> None:
    swap(old, place, aside)
    # Excel or Calc may have taken the new version's add-in, which suits only that.
    install = [str(places.python_in(place)), "-I", "-m", "storcap_xl", "install"]
    subprocess.run(install, stdin=subprocess.DEVNULL, capture_output=True)


def _say_outcome(outcome: int) -> None:
    if outcome == FAULTY:
        print("\nStorCap is not ready. Any earlier StorCap has been kept.")
        print("Do what FAULT says above, and double-click Install StorCap again.")
        return
    if outcome == ONLY_BLOCKED:
        print("\nStorCap is installed, but this PC may not let Excel use it: see POLICY above.")
    else:
        print("\nStorCap is installed. Start Excel, and look for the StorCap tab.")
    print("Keep the downloaded folder, which has quick.xlsx and the manual.")
    print(f"Repair StorCap and Uninstall StorCap are in {places.launcher_folder()}")
