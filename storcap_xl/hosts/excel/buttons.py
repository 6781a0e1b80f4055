"""Where the add-in's buttons enter Python."""

import contextlib
import sys

from storcap_xl import macros
from storcap_xl.disk import failures
from storcap_xl.hosts.excel.workbook import ExcelWorkbook
from storcap_xl.udfs.safe_xlwings import xw

_NOT_PERMITTED = -1743
_PERMIT = (
    "macOS does not let StorCap control Excel. Allow it in System Settings, under "
    "Privacy & Security > Automation, and press the button again."
)


def decoded(hex_name: str) -> str:
    return bytes.fromhex(hex_name.removeprefix("x")).decode("utf-16-be", "surrogatepass")


@xw.sub
def press(action, hex_name):  # type: ignore[no-untyped-def]  # xlwings takes hints for converters
    """On Windows, in the process that also serves the formulas. VBA shows the message."""
    try:
        return macros.press(action, ExcelWorkbook(xw.Book.caller().app, decoded(hex_name or "")))
    except Exception as error:
        return failures.report(action, error)


def press_on_mac(action: str, hex_name: str) -> str:
    """In a process of its own. storcap.sh shows the message."""
    try:
        app = xw.apps.active
        # Set here and not in VBA: a Python that cannot reach Excel could never clear it.
        app.status_bar = "StorCap is working..."
    except Exception as error:
        message = failures.report(action, error)
        return _PERMIT if getattr(error, "errornumber", None) == _NOT_PERMITTED else message
    try:
        return macros.press(action, ExcelWorkbook(app, decoded(hex_name)))
    finally:
        with contextlib.suppress(Exception):  # Excel may have been closed meanwhile
            app.status_bar = False


if __name__ == "__main__":
    print(press_on_mac(*sys.argv[1:]))
