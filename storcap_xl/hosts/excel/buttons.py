"""Where the add-in's buttons enter Python."""

from typing import Any

import xlwings as xw

from storcap_xl import macros
from storcap_xl.hosts.excel.workbook import ExcelWorkbook


def _press(app: Any, action: str, hex_name: str) -> str:
    name = bytes.fromhex(hex_name.removeprefix("x")).decode("utf-16-be", "surrogatepass")
    try:
        return macros.press(action, ExcelWorkbook(app, name))
    except Exception as error:  # Excel's own refusals, such as a protected sheet, come untyped
        return f"StorCap could not finish. Is the workbook protected, or a cell being edited? ({error})"


@xw.sub
def press(action, hex_name):  # type: ignore[no-untyped-def]  # xlwings takes hints for converters
    """On Windows, in the process that also serves the formulas. VBA shows the message."""
    return _press(xw.Book.caller().app, action, hex_name or "")


def press_on_mac(action: str, hex_name: str) -> None:
    app = xw.apps.active
    if message := _press(app, action, hex_name):
        app.alert(message, title="StorCap")
