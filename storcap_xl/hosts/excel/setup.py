"""Installing, removing and checking the Excel add-in."""

import os
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from storcap_xl.errors import FileError
from storcap_xl.hosts.excel.addin import (
    ADDIN_NAME,
    MAC_SCRIPT,
    XLWINGS_FOLDER,
    build_addin,
    narrow_path,
)
from storcap_xl.hosts.finding import REINSTALL, Finding
from storcap_xl.hosts.stamp import Stamp
from storcap_xl.saving import make_folder, save_bytes

_NO_EXCEL = Finding("Excel: it does not run on this system.")


def addin_path(system: str) -> Path | None:
    """In the folder whose files Excel opens, and trusts, at every start."""
    if system == "win32":
        roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming")
        return roaming / "Microsoft/Excel/XLSTART" / ADDIN_NAME
    if system == "darwin":
        office = Path.home() / "Library/Group Containers/UBF8T346G9.Office"
        return office / "User Content.localized/Startup.localized/Excel" / ADDIN_NAME
    return None


def _script_path() -> Path:
    return Path.home() / "Library/Application Scripts/com.microsoft.Excel" / MAC_SCRIPT


def _stamp(addin: Path) -> Stamp | None:
    """None for a file that is not ours."""
    try:
        with zipfile.ZipFile(addin) as package:
            properties = ElementTree.fromstring(package.read("docProps/core.xml"))
    except (OSError, KeyError, zipfile.BadZipFile, ElementTree.ParseError):
        return None
    return Stamp.read(properties.findtext("{*}description") or "")


def install(system: str = sys.platform) -> list[Finding]:
    addin, stamp = addin_path(system), Stamp.here()
    if addin is None:
        return [_NO_EXCEL]
    if addin.exists() and _stamp(addin) is None:
        return [
            Finding(f"Excel: {addin} is damaged or not StorCap's.", f"Move it away. {REINSTALL}")
        ]
    try:
        make_folder(addin.parent)
        save_bytes(addin, build_addin(stamp))
        if system == "darwin":
            make_folder(_script_path().parent)
            save_bytes(
                _script_path(),
                (XLWINGS_FOLDER / f"xlwings-{stamp.xlwings}.applescript").read_bytes(),
            )
    except FileError as error:
        return [Finding(f"Excel: {error}.", f"Close Excel. {REINSTALL}")]
    return [Finding(f"Excel: installed {addin}. Start Excel again to load it.")]


def uninstall(system: str = sys.platform) -> list[Finding]:
    addin = addin_path(system)
    if addin is None:
        return [_NO_EXCEL]
    ours = [addin] if _stamp(addin) else []
    if system == "darwin" and _script_path().exists():
        ours.append(_script_path())
    try:
        for path in ours:
            path.unlink()
    except OSError as error:
        return [
            Finding(
                f"Excel: {error.filename} cannot be removed.", "Close Excel. Run: storcap uninstall"
            )
        ]
    return [Finding(f"Excel: removed {path}.") for path in ours] or [
        Finding("Excel: nothing to remove.")
    ]


def examine(system: str = sys.platform) -> list[Finding]:
    addin = addin_path(system)
    if addin is None:
        return [_NO_EXCEL]
    stamp = _stamp(addin)
    if stamp is None:
        state = "is damaged or not StorCap's" if addin.exists() else "is missing"
        found = [
            Finding(
                f"Excel: the add-in {addin} {state}.", "Move it away. " * addin.exists() + REINSTALL
            )
        ]
    elif stale := stamp.staleness():
        found = [Finding(f"Excel: the add-in {stale}.", f"Close Excel. {REINSTALL}")]
    else:
        found = [Finding(f"Excel: the add-in {addin} suits this Python.")]
    if system == "win32":
        return found + _examine_windows(Stamp.here())
    if not _script_path().exists():
        found.append(Finding(f"Excel: {_script_path()} is missing, so buttons fail.", REINSTALL))
    return found


def _examine_windows(stamp: Stamp) -> list[Finding]:
    """Excel's bitness decides which DLL it loads, so both should be there."""
    found = []
    for name in (f"xlwings{bits}-{stamp.xlwings}.dll" for bits in (32, 64)):
        if any((folder / name).exists() for folder in Path(stamp.python).parents[:2]):
            found.append(Finding(f"Excel: {name} is beside Python."))
        else:
            remedy = (
                "Install StorCap in a virtual environment, not with --user. If it is in one, run: "
                f"pip install --force-reinstall xlwings=={stamp.xlwings}"
            )
            found.append(Finding(f"Excel: {name} is not beside {stamp.python}.", remedy))
    try:
        narrow_path(stamp.python).encode("mbcs" if sys.platform == "win32" else "utf-8")
    except UnicodeError:
        text = f"Excel: Windows' code page cannot spell {stamp.python}, and it has no short name."
        found.append(Finding(text, r"Install StorCap in a plain folder, such as C:\storcap."))
    return found
