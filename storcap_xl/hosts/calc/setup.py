"""Installing, removing and checking the Calc extension, with LibreOffice's own unopkg."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from storcap_xl.errors import StorcapError
from storcap_xl.frozen import frozen
from storcap_xl.hosts.calc.package import EXTENSION_NAME, IDENTIFIER, build_extension
from storcap_xl.hosts.finding import REINSTALL, Finding
from storcap_xl.hosts.stamp import Stamp

# Before this, a plain STORCAP_RAN in an Excel file shows #NAME?.
OLDEST_VERSION = (25, 2)
_SECONDS = 180


@frozen
class Office:
    """The folder that holds LibreOffice's programs."""

    folder: Path

    @classmethod
    def find(cls) -> "Office | None":
        folders = [
            Path(found).resolve().parent
            for name in ("soffice", "libreoffice")
            if (found := shutil.which(name))
        ]
        folders += [
            Path(os.environ[name], "LibreOffice/program")
            for name in ("PROGRAMFILES", "PROGRAMFILES(X86)")
            if name in os.environ
        ]
        folders.append(Path("/Applications/LibreOffice.app/Contents/MacOS"))
        return next(
            (office for office in map(cls, folders) if office.program("unopkg").exists()), None
        )

    def program(self, name: str) -> Path:
        return self.folder / (
            f"{name}.com" if sys.platform == "win32" else name
        )  # .com has a console

    def run(self, program: str, *arguments: str) -> subprocess.CompletedProcess[str]:
        try:
            return subprocess.run(
                [self.program(program), *arguments],
                capture_output=True,
                stdin=subprocess.DEVNULL,
                text=True,
                errors="replace",
                timeout=_SECONDS,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise StorcapError(f"{program} did not run ({error})") from None

    def version(self) -> tuple[int, ...]:
        found = re.search(r"(\d+)\.(\d+)", self.run("soffice", "--version").stdout)
        return tuple(map(int, found.groups())) if found else (0, 0)

    def unopkg(self, command: str, *arguments: str) -> subprocess.CompletedProcess[str]:
        # LibreOffice refuses root an extension of its own.
        scope = ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        return self.run("unopkg", command, *scope, *arguments)

    def change(self, command: str, *arguments: str) -> None:
        done = self.unopkg(command, *arguments)
        if done.returncode:
            raise StorcapError(
                f"unopkg failed: {' '.join((done.stderr + done.stdout).split())[:400]}"
            )

    def listing(self) -> str:
        """What unopkg says of our extension; empty if it is not installed."""
        done = self.unopkg("list", IDENTIFIER)
        return done.stdout.replace("\0", "") if done.returncode == 0 else ""


def _shadowed_python() -> list[Finding]:
    """Linux builds adopt the first python3 on the PATH, and then cannot load any Python extension."""
    python = shutil.which("python3")
    if (
        sys.platform != "linux"
        or not python
        or not (Path(python).parents[1] / "pyvenv.cfg").exists()
    ):
        return []
    return [
        Finding(
            "Calc: start it from the desktop, or after 'deactivate'. Started from this terminal, "
            "it would take the virtual environment's Python for its own and fail to open files."
        )
    ]


def _with_office(task: Callable[[Office], Finding], any_version: bool = False) -> list[Finding]:
    office = Office.find()
    if office is None:
        return [Finding("Calc: LibreOffice was not found. It is optional.")]
    try:
        if not any_version and (version := office.version()) < OLDEST_VERSION:
            old, needed = (".".join(map(str, v)) for v in (version, OLDEST_VERSION))
            return [
                Finding(f"Calc: LibreOffice {old} is too old; StorCap needs {needed} or later.")
            ]
        return [task(office), *([] if any_version else _shadowed_python())]
    except StorcapError as error:
        remedy = "Close LibreOffice and try again. On Linux, it needs the package python3-uno."
        return [Finding(f"Calc: {error}", remedy)]


def install() -> list[Finding]:
    def add(office: Office) -> Finding:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, EXTENSION_NAME)
            path.write_bytes(build_extension(Stamp.here()))
            office.change("add", "--force", str(path))
        return Finding("Calc: installed the extension. Start LibreOffice again to load it.")

    return _with_office(add)


def uninstall() -> list[Finding]:
    def remove(office: Office) -> Finding:
        if not office.listing():
            return Finding("Calc: nothing to remove.")
        office.change("remove", IDENTIFIER)
        return Finding("Calc: removed the extension.")

    return _with_office(remove, any_version=True)


def examine() -> list[Finding]:
    def check(office: Office) -> Finding:
        listing = office.listing()
        if not listing:
            return Finding("Calc: the extension is not installed.", REINSTALL)
        if "is registered: no" in listing:
            return Finding(
                "Calc: the extension is switched off.", f"Close LibreOffice. {REINSTALL}"
            )
        built_for = re.search(r"\{.*\}", listing)
        stamp = Stamp.read(built_for[0]) if built_for else None
        if stale := stamp.staleness() if stamp else "is damaged":
            return Finding(f"Calc: the extension {stale}.", f"Close LibreOffice. {REINSTALL}")
        return Finding("Calc: the extension suits this Python.")

    return _with_office(check)
