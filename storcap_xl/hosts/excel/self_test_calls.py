"""What the add-in's self-test asks of the server, because VBA cannot do it."""

import os
import tempfile
import zipfile
from pathlib import Path

from storcap_xl import macros
from storcap_xl.hosts import self_test_plan
from storcap_xl.hosts.excel.buttons import decoded
from storcap_xl.hosts.excel.workbook import ExcelWorkbook
from storcap_xl.udfs.safe_xlwings import xw


def _press_unattended(action: str, hex_name: str, picked: str) -> str:
    """Press a button, pick that file, and answer Yes."""

    class Unattended(ExcelWorkbook):
        def pick_files(self, title: str, folder: str = "") -> list[str]:
            return [picked]

        def confirm(self, question: str) -> bool:
            return True

    return macros.press(action, Unattended(xw.Book.caller().app, decoded(hex_name)))


@xw.sub
def open_sample(hex_name):  # type: ignore[no-untyped-def]
    with tempfile.TemporaryDirectory() as folder:
        sample = Path(folder, "sample.csv")
        sample.write_text(self_test_plan.EXPORT, "ascii")
        return _press_unattended(self_test_plan.OPEN_EXPORT, hex_name, str(sample))


@xw.sub
def hold_against(hex_name, report):  # type: ignore[no-untyped-def]
    return _press_unattended(self_test_plan.SIGNED, hex_name, report)


@xw.sub
def count_links(path):  # type: ignore[no-untyped-def]  # xlwings takes hints for converters
    """How many other files a saved workbook links to. Excel stores an add-in's path as such a link."""
    with zipfile.ZipFile(path) as package:
        return sum(name.startswith("xl/externalLinks/externalLink") for name in package.namelist())


@xw.sub
def process_id():  # type: ignore[no-untyped-def]
    return os.getpid()


@xw.sub
def end_process():  # type: ignore[no-untyped-def]
    """At once, as the Task Manager would."""
    os._exit(0)
