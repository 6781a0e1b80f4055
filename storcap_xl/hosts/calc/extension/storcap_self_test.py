"""The Self-test entry of Calc's menu. Runs in LibreOffice's Python.

It works only on workbooks that it makes. `plan` is hosts/self_test_plan.py's `for_calc`.
"""

from __future__ import annotations

import platform
import re
import struct
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import uno
from storcap_link import Link
from storcap_workbook import CalcWorkbook

_SECONDS = 120
_BOLD = 150.0
_HOW_TO_COPY = "The lines on this sheet are selected, ready to copy. They hold none of your data."


class _Failed(Exception):
    pass


def _expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise _Failed(otherwise)


def without_folders(text: str) -> str:
    """A folder can name the user or the company. Only the last part of the last path stays."""
    text = " ".join(text.replace(str(Path.home()), "/~").split())
    return re.sub(r"(?:\b[A-Za-z]:[\\/]|\\\\|(?<!\w)/)(?:.*[\\/])?", ".../", text, count=1)


class SelfTest:
    def __init__(self, desktop: Any, plan: dict[str, Any], formulas: Link, commands: Link) -> None:
        self._desktop, self._plan = desktop, plan
        self._formulas, self._commands = formulas, commands
        self._lines: list[str] = []
        self._made: list[Any] = []
        self._scratch: Any = None
        self._example: Any = None

    def run(self) -> str:
        """Shows the report in a new workbook, and returns its summary."""
        self._lines = [f"StorCap's self-test. {self._plan['VERSIONS']}", *_host_lines()]
        self._run_checks()
        for document in self._made:
            self._discard(document)
        passes, faults = (sum(line.startswith(v) for line in self._lines) for v in ("PASS", "FAIL"))
        summary = f"{passes} passed, {faults} failed."
        if faults:
            summary += " For the cause, run: storcap doctor"
        self._show([*self._lines, summary])
        return f"{summary}\n\n{_HOW_TO_COPY}"

    def _run_checks(self) -> None:
        if not self._check("Python starts", self._check_python):
            self._record("SKIP", "The rest", "it needs Python")
        elif not self._check("A scratch workbook opens", self._open_scratch):
            self._record("SKIP", "The rest", "it needs that workbook")
        else:
            for title, formula, wanted in self._plan["cells"]:
                self._check(title, partial(self._expect_from_cell, formula, wanted))
            self._run_workbook_checks()
            self._check("Formulas come back after Python is ended", self._check_recovery)

    def _run_workbook_checks(self) -> None:
        if not self._check("Button: New workbook", self._open_example):
            self._record(
                "SKIP", "The new workbook and the other buttons", "they need that workbook"
            )
            return
        first = partial(self._expect_answer, self._plan["FIRST_ANSWER"])
        self._check("The new workbook shows its answer", first)
        self._check("The answer follows an edit", self._check_edit)
        self._check("A row under the items counts", self._check_new_row)
        for button in self._plan["buttons"]:
            self._check(f"Button: {button['label']}", partial(self._check_button, button))
        self._check("Button: Are we on plan?", self._check_signed)
        self._check("Button: Open an export", self._check_export)
        self._check("The saved workbook holds no link to the extension", self._check_links)

    def _check(self, title: str, check: Callable[[], str | None]) -> bool:
        """Each check may return a remark if it passes, and raises an error if it fails."""
        try:
            self._record("PASS", title, check() or "")
        except Exception as error:
            self._record("FAIL", title, str(error) or type(error).__name__)
            return False
        return True

    def _record(self, verdict: str, title: str, remark: str) -> None:
        line = f"{verdict}  {title}"
        self._lines.append(f"{line}: {without_folders(remark)}" if remark else line)

    def _ask_python(self) -> Any:
        request = {"function": "STORCAP_CHECK", "arguments": ["RAN1", 1]}
        return self._formulas.request(request, _SECONDS)

    def _check_python(self) -> str:
        began = time.monotonic()
        answer = self._ask_python()
        _expect(answer == "OK", answer)
        return f"{time.monotonic() - began:.1f} s"

    def _new_workbook(self) -> Any:
        return self._desktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, ())

    def _open_scratch(self) -> None:
        self._scratch = self._new_workbook()
        self._made.append(self._scratch)
        rows = self._plan["MANY_ROWS"]
        ones = self._scratch.Sheets.getByIndex(0).getCellRangeByName(f"A1:A{rows}")
        ones.setDataArray(((1.0,),) * rows)

    def _expect_from_cell(self, formula: str, wanted: float) -> None:
        cell = self._scratch.Sheets.getByIndex(0).getCellRangeByName("C1")
        cell.Formula = formula
        is_right = not cell.getError() and abs(cell.Value - wanted) < 1e-6
        shown, cell.Formula = cell.String, ""
        _expect(is_right, f"the cell shows {shown}, and not {wanted}")

    def _press(self, action: str, document: Any, opens_workbook: bool, picked: str = "") -> Any:
        """Returns the workbook that the button opened. A button that has nothing to say has worked."""
        book, before = CalcWorkbook(self._desktop, document), list(self._desktop.Components)
        book.pick_files, book.confirm = lambda *asked: [picked], lambda question: True
        message = self._commands.request(
            {"command": action}, _SECONDS, lambda ask, arguments: getattr(book, ask)(*arguments)
        )
        opened = [one for one in self._desktop.Components if one not in before and _is_ours(one)]
        self._made += opened
        _expect(not message, message)
        _expect(opened or not opens_workbook, "no workbook opened")
        return opened[0] if opened else None

    def _open_example(self) -> None:
        self._example = self._press(self._plan["NEW_WORKBOOK"], self._scratch, opens_workbook=True)

    def _check_button(self, button: dict[str, Any]) -> None:
        self._press(button["action"], self._example, button["opens_workbook"])
        if button["fills_sheet"]:
            self._expect_answer("", button["fills_sheet"])

    def _expect_answer(self, opening: str, sheet: str = "") -> None:
        """Wherever on the sheet, or the first sheet, the answer's sentence stands."""
        sheet = sheet or self._example.Sheets.ElementNames[0]
        rows = _used_cells(self._example.Sheets.getByName(sheet))
        texts = [cell for row in rows for cell in row if isinstance(cell, str)]
        answers = [text for text in texts if re.match(r"Own \d", text)]
        status = " ".join(text for text in texts if text.startswith(("No answer", "StorCap ")))
        _expect(answers, f"the sheet {sheet} has no answer. {status}")
        _expect(answers[0].startswith(opening), f"it says {answers[0][:10]}and not {opening}")

    @contextmanager
    def _counting_calls(self) -> Iterator[list[Any]]:
        calls, request = [], self._formulas.request

        def counted(message: dict[str, Any], seconds: float) -> Any:
            calls.append(message["function"])
            return request(message, seconds)

        self._formulas.request = counted
        try:
            yield calls
        finally:
            del self._formulas.request

    def _check_edit(self) -> str:
        began = time.monotonic()
        lease_cost = self._example.NamedRanges.getByName("lease_cost").ReferredCells
        with self._counting_calls() as calls:
            lease_cost.setDataArray(((float(self._plan["DEAR_LEASE"]),),))
            self._expect_answer(self._plan["DEAR_ANSWER"])
        took = f"{time.monotonic() - began:.1f} s, calls of Python: {len(calls)}"
        _expect(len(calls) <= self._plan["MOST_CALLS"], took)
        return took

    def _check_new_row(self) -> None:
        """Types the first item again under the last. Calc does not grow a table."""
        own_cost = self._example.NamedRanges.getByName("own_cost").ReferredCells
        own_cost.setDataArray(((float(self._plan["OWN_COST"]),),))
        sheet = self._example.Sheets.getByName(self._plan["ITEMS_SHEET"])
        rows = _used_cells(sheet)
        height = sum(row[0] != "" for row in rows)
        typed = [
            "" if sheet.getCellByPosition(column, 1).Formula.startswith("=") else value
            for column, value in enumerate(rows[1])
        ]
        new_row = sheet.getCellRangeByPosition(0, height, len(typed) - 1, height)
        new_row.setDataArray((("One more", *typed[1:]),))
        self._expect_answer(self._plan["GROWN_ANSWER"])

    def _check_signed(self) -> None:
        """Signs a report, and holds the same stock against it."""
        existing = self._example.NamedRanges.getByName("existing").ReferredCells
        existing.setDataArray(((float(self._plan["EXISTING_POSITIONS"]),),))
        try:
            signed = self._press(self._plan["REPORT_BUTTON"], self._example, True)
            report = self._press(self._plan["signed"], self._example, True, str(_path(signed)))
        finally:
            existing.getCellByPosition(0, 0).Formula = ""  # the next check is of a new building
        headline = report.Sheets.getByIndex(0).getCellRangeByName("A3").String
        _expect(self._plan["ON_PLAN"] in headline, "the report does not open with the comparison")

    def _check_export(self) -> None:
        """Over a filtered sheet."""
        sheet = self._example.Sheets.getByName(self._plan["ITEMS_SHEET"])
        items = sheet.getCellRangeByPosition(0, 0, 1, len(_used_cells(sheet)) - 1)
        rule = uno.createUnoStruct("com.sun.star.sheet.TableFilterField")
        rule.Field, rule.IsNumeric, rule.NumericValue = 1, True, self._plan["LEAST_SHOWN"]
        rule.Operator = uno.Enum("com.sun.star.sheet.FilterOperator", "GREATER_EQUAL")
        by_demand = items.createFilterDescriptor(True)
        by_demand.ContainsHeader = True
        by_demand.setFilterFields((rule,))
        items.filter(by_demand)
        with tempfile.TemporaryDirectory() as folder:
            sample = Path(folder, "sample.csv")
            sample.write_text(self._plan["export"], "ascii")
            self._press(self._plan["open"], self._example, False, str(sample))
        for row, code in enumerate(self._plan["EXPORT_CODES"].split(), 1):
            cell = sheet.getCellByPosition(0, row)
            _expect(cell.String == code, f"the code {code} became {cell.String}")
            _expect(cell.Rows.IsVisible, f"a filter still hides row {row + 1}")
        self._expect_answer(self._plan["EXPORT_ANSWER"])

    def _check_links(self) -> None:
        self._example.store()
        with zipfile.ZipFile(_path(self._example)) as package:
            links = [name for name in package.namelist() if name.startswith("xl/externalLinks/")]
        _expect(not links, "it links to another file, so its formulas would fail on another PC")

    def _check_recovery(self) -> None:
        self._ask_python()
        ended = self._formulas._process
        ended.kill()  # and not Link.stop, after which the link would know
        ended.wait()
        self._expect_from_cell("=STORCAP_RAN1(7;1)", 7)

    def _discard(self, document: Any) -> None:
        try:
            path = _path(document) if document.URL else None
            document.close(True)
            if path:
                path.unlink()
        except Exception as error:
            self._record("NOTE", "A scratch workbook was left in your StorCap folder", str(error))

    def _show(self, lines: list[str]) -> None:
        report = self._new_workbook()
        sheet = report.Sheets.getByIndex(0)
        cells = sheet.getCellRangeByPosition(0, 0, 0, len(lines) - 1)
        cells.setDataArray(tuple((line,) for line in lines))
        cells.Columns.Width, cells.IsTextWrapped = 24_000, True
        for row, line in enumerate(lines):
            if line.startswith("FAIL"):
                sheet.getCellByPosition(0, row).CharWeight = _BOLD
        report.CurrentController.select(cells)
        report.setModified(False)


def _used_cells(sheet: Any) -> Any:
    cursor = sheet.createCursor()
    cursor.gotoStartOfUsedArea(False)
    cursor.gotoEndOfUsedArea(True)
    return cursor.DataArray


def _path(document: Any) -> Path:
    return Path(uno.fileUrlToSystemPath(document.URL))


def _is_ours(document: Any) -> bool:
    """Only what lies in StorCap's own folder is ever closed and deleted."""
    url = getattr(document, "URL", "")
    return url.startswith("file:") and _path(document).parent.name == "StorCap"


def _host_lines() -> list[str]:
    services = uno.getComponentContext().ServiceManager
    provider = services.createInstance("com.sun.star.configuration.ConfigurationProvider")

    def setup(node: str) -> Any:
        path = f"/org.openoffice.Setup/{node}"
        where = uno.createUnoStruct("com.sun.star.beans.PropertyValue", "nodepath", 0, path, 0)
        access = "com.sun.star.configuration.ConfigurationAccess"
        return provider.createInstanceWithArguments(access, (where,))

    version, bits = setup("Product").ooSetupVersionAboutBox, 8 * struct.calcsize("P")
    language, region = setup("L10N").ooLocale, setup("L10N").ooSetupSystemLocale
    return [
        f"LibreOffice {version}, {bits}-bit, on {platform.system()}",
        f"Language {language or 'as the system'}, region {region or 'as the system'}",
    ]
