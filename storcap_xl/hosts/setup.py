"""`storcap install`, `uninstall` and `doctor`, across both hosts."""

import subprocess
import sys
from pathlib import Path

from storcap_xl.disk.failures import log_path
from storcap_xl.disk.saving import check_replaceable, make_folder, save_bytes
from storcap_xl.disk.seal import parts_of, sealed_package
from storcap_xl.hosts.blocking import ASK_IT, blocked_text, blocker_in, blocker_of_start
from storcap_xl.hosts.calc import setup as calc
from storcap_xl.hosts.calc.package import EXTENSION_NAME, build_extension
from storcap_xl.hosts.excel import setup as excel
from storcap_xl.hosts.excel.addin import build_addin
from storcap_xl.hosts.excel.workbook import ADDIN_NAME
from storcap_xl.hosts.finding import START_AFRESH, Finding
from storcap_xl.hosts.stamp import PYTHON_FLAGS, Stamp


def write_only(folder: Path, replace: bool = False) -> list[Finding]:
    files = {folder / ADDIN_NAME: build_addin, folder / EXTENSION_NAME: build_extension}
    make_folder(folder)
    for path in files:
        check_replaceable(path, replace)
    for path, build in files.items():
        save_bytes(path, sealed_package(parts_of(build(Stamp.here()))))
    return [Finding(f"Wrote {path}.") for path in files]


def install() -> list[Finding]:
    return [*excel.install(), *calc.install()]


def uninstall() -> list[Finding]:
    return [*excel.uninstall(), *calc.uninstall()]


def examine_python(python: str = sys.executable) -> Finding:
    """Start it as the hosts do, and have it work out a known figure."""
    # The file readers have binaries of their own, which a formula does not load.
    test = (
        "import charset_normalizer, pandas, python_calamine, selectolax.lexbor; "
        "from storcap_xl.udfs import STORCAP_RAN as f; print(f(100, 1, 1, 0.05, 'pallets'))"
    )
    try:
        done = subprocess.run(
            [python, *PYTHON_FLAGS, "-c", test],
            capture_output=True,
            text=True,
            errors="replace",
            timeout=120,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return _python_fault(python, str(error), blocker_of_start(str(error)))
    if done.stdout.strip() != "95.0":
        said = done.stderr.strip() or done.stdout.strip() or "no output"
        return _python_fault(python, said.splitlines()[-1], blocker_in(said))
    here = Stamp.here()
    return Finding(f"Python: {python} runs StorCap {here.storcap} with xlwings {here.xlwings}.")


def _python_fault(python: str, cause: str, blocker: str) -> Finding:
    text = f"Python: {python} cannot run StorCap by itself ({cause})."
    if blocker:
        return Finding(f"{text}\n{blocked_text(blocker)}", ASK_IT, blocked=True)
    return Finding(text, f"{START_AFRESH} PYTHONPATH is ignored.")


def examine() -> list[Finding]:
    log = Finding(f"Log: failures of formulas and buttons are written to {log_path()}")
    return [examine_python(), *excel.examine(), *calc.examine(), log]
