"""Where the installer puts StorCap, and the files with which a planner repairs or removes it."""

import os
import shlex
import sys
from pathlib import Path

from storcap_xl.disk.failures import log_path
from storcap_xl.disk.saving import make_folder, save_bytes

_TEMPLATES = Path(__file__).with_name("launchers")


def program_folder() -> Path:
    if sys.platform == "win32":
        return log_path().parent
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/StorCap"
    return Path.home() / ".local/share/storcap"


def installation() -> Path:
    """The same for every version, so that an IT department can allow it by its path."""
    return program_folder() / "python"


def python_in(environment: Path) -> Path:
    if sys.platform != "win32":
        return environment / "bin/python"
    whole_python = environment / "python.exe"
    return whole_python if whole_python.exists() else environment / "Scripts/python.exe"


def launcher_folder() -> Path:
    """Where New workbook saves, too. The program's folder is a hidden one."""
    return Path.home() / "StorCap"


def write_launchers(environment: Path) -> None:
    if sys.platform == "win32":
        # cmd.exe reads a file in the console's code page, so the profile's name stays out of it.
        python = (
            f'"%LOCALAPPDATA%\\StorCap\\{python_in(environment).relative_to(program_folder())}"'
        )
        templates = list(_TEMPLATES.glob("*.cmd"))
    else:
        python = shlex.quote(str(python_in(environment)))
        templates = [*_TEMPLATES.glob("*.command"), _TEMPLATES / "storcap"]
    for template in templates:
        text = template.read_text("ascii").replace("\n", os.linesep)
        text = text.replace("@PROGRAM@", shlex.quote(str(program_folder())))
        path = make_folder(launcher_folder()) / template.name
        save_bytes(path, text.replace("@PYTHON@", python).encode())
        path.chmod(0o755)
