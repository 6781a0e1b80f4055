"""Installing, removing and checking the Excel add-in."""

import ctypes
import os
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from storcap_xl.disk.failures import cause_of
from storcap_xl.disk.saving import make_folder, save_bytes
from storcap_xl.errors import FileError
from storcap_xl.hosts.blocking import excel_fault
from storcap_xl.hosts.excel.addin import build_addin, narrow_path, stored_command
from storcap_xl.hosts.excel.interpreter import GET_PYTHON, unsuitability
from storcap_xl.hosts.excel.mac_scripts import build_scripts, script_paths
from storcap_xl.hosts.excel.managed import examine_policies
from storcap_xl.hosts.excel.trial import server_fault
from storcap_xl.hosts.excel.workbook import ADDIN_NAME
from storcap_xl.hosts.finding import REINSTALL, START_AFRESH, Finding
from storcap_xl.hosts.stamp import Stamp

_NO_EXCEL = Finding("Excel: it does not run on this system.")
_REFUSED_BY_MACOS = Finding(
    "Excel: macOS has not let StorCap into Excel's folders.",
    "Try again in a new Terminal, and choose Allow when macOS asks about data from other apps.\n"
    "If it does not ask, turn on Terminal in System Settings > Privacy & Security > Full Disk Access.",
)


def addin_path(system: str) -> Path | None:
    """In the folder whose files Excel opens, and trusts, at every start."""
    if system == "win32":
        roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming")
        return roaming / "Microsoft/Excel/XLSTART" / ADDIN_NAME
    if system == "darwin":
        office = Path.home() / "Library/Group Containers/UBF8T346G9.Office"
        return office / "User Content.localized/Startup.localized/Excel" / ADDIN_NAME
    return None


def _wrong_python(system: str) -> list[Finding]:
    fault = unsuitability() if system == "win32" else ""
    if not fault:
        return []
    remedy = f"{GET_PYTHON} Then double-click Install StorCap."
    return [Finding(f"Excel: {sys.executable} {fault}.", remedy)]


def _stamp(addin: Path) -> Stamp | None:
    """None for a file that is not ours."""
    try:
        with zipfile.ZipFile(addin) as package:
            properties = ElementTree.fromstring(package.read("docProps/core.xml"))
    except (OSError, KeyError, zipfile.BadZipFile, ElementTree.ParseError):
        return None
    return Stamp.read(properties.findtext("{*}description") or "")


def _refused_by_macos(system: str, error: BaseException | None) -> bool:
    """A Mac locks no open file, so there a refusal is never because Excel is running."""
    return system == "darwin" and isinstance(error, PermissionError)


def _closed_folder(system: str, addin: Path) -> list[Finding]:
    """macOS asks the user before one program reaches into another's Group Container."""
    try:
        addin.open("rb").close()
    except OSError as error:
        if _refused_by_macos(system, error):
            return [_REFUSED_BY_MACOS]
    return []


def install(system: str = sys.platform) -> list[Finding]:
    addin, stamp = addin_path(system), Stamp.here()
    if addin is None:
        return [_NO_EXCEL]
    if faults := _wrong_python(system) or _closed_folder(system, addin):
        return faults
    if addin.exists() and _stamp(addin) is None:
        return [
            Finding(f"Excel: {addin} is damaged or not StorCap's.", f"Move it away. {REINSTALL}")
        ]
    files = {addin: build_addin(stamp)}
    if system == "darwin":
        files |= build_scripts(stamp.python)
    try:
        for path, content in files.items():
            make_folder(path.parent)
            save_bytes(path, content)
    except FileError as error:
        if _refused_by_macos(system, error.__context__):
            return [_REFUSED_BY_MACOS]
        return [Finding(f"Excel: {error}.", f"Close Excel. {REINSTALL}")]
    return [Finding(f"Excel: installed {addin}. Start Excel again to load it.")]


def uninstall(system: str = sys.platform) -> list[Finding]:
    addin = addin_path(system)
    if addin is None:
        return [_NO_EXCEL]
    if faults := _closed_folder(system, addin):
        return faults
    ours = [addin] if _stamp(addin) else []
    if system == "darwin":
        ours += filter(Path.exists, script_paths())
    try:
        for path in ours:
            path.unlink()
    except OSError as error:
        if _refused_by_macos(system, error):
            return [_REFUSED_BY_MACOS]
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
    if faults := _wrong_python(system) or _closed_folder(system, addin):
        return faults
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
    if system == "darwin":
        absent = (path for path in script_paths() if not path.exists())
        return found + [
            Finding(f"Excel: {p} is missing, so buttons fail.", REINSTALL) for p in absent
        ]
    found += examine_windows(addin if stamp else None)
    return [*found, examine_policies(sys.executable, str(addin))]


def examine_windows(addin: Path | None) -> list[Finding]:
    """All that a formula needs besides Excel. With an add-in of ours, that includes its server."""
    here = Stamp.here()
    # Excel's bitness decides which DLL it loads, so both should be there.
    found = [_examine_dll(here, bits) for bits in (32, 64)]
    try:
        narrow_path(here.python).encode("mbcs")
    except UnicodeError:
        text = f"Excel: Windows' code page cannot spell {here.python}, and it has no short name."
        remedy = (
            r"Extract StorCap's download for Windows to a plain folder, such as C:\StorCap, and run:"
            "\n"
            r"C:\StorCap\python\python.exe -I -m storcap_xl install"
        )
        found.append(Finding(text, remedy))
    if addin:
        found.append(_examine_server(addin))
    return found


def _examine_dll(stamp: Stamp, bits: int) -> Finding:
    name = f"xlwings{bits}-{stamp.xlwings}.dll"
    places = [folder / name for folder in Path(stamp.python).parents[:2]]
    path = next(filter(Path.exists, places), None)
    if path is None:
        text = f"Excel: {name} is not beside {stamp.python}, as after pip install --user."
        return Finding(text, START_AFRESH)
    if bits == 64:  # this Python cannot load the other
        try:
            ctypes.CDLL(str(path))
        except OSError as error:
            return excel_fault(f"Excel: {path} does not load ({cause_of(error)}).")
    return Finding(f"Excel: {name} is beside Python.")


def _examine_server(addin: Path) -> Finding:
    try:
        command = stored_command(addin)
    except Exception as error:  # a damaged VBA project fails in many ways
        return Finding(f"Excel: the add-in's VBA cannot be read ({cause_of(error)}).", REINSTALL)
    if fault := server_fault(command):
        return excel_fault(f"Excel: no formula can run, as its server fails ({fault}).")
    return Finding("Excel: the add-in's server starts outside Excel, and works out a formula.")
