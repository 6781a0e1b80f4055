"""Telling a blank cell from a zero. Runs in LibreOffice's Python.

Calc hands an add-in 0 for a reference to one empty cell, and does not say which formula is calling.
A blank cost must not be read as 0, so when a 0 arrives we look at the formulas that could have sent it.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from typing import Any

_FORMULA_CELLS = 16
_WHOLE_COLUMN = 65_536
_TOKEN = re.compile(r""""(?:[^"]|"")*"|'(?:[^']|'')*'|[\w.]*\(|[){};]|[^"'(){};\w.]+|[\w.]+""")
_ONE_CELL = re.compile(r"(?:\$?('(?:[^']|'')+'|[^.'$]+)\.)?(\$?[A-Z]{1,3}\$?\d+)")
_DOUBT = "#N/A in place of 0, as another formula gives a blank cell here and Calc sends both alike"


def calls_in(formula: str, name: str) -> Iterator[list[str]]:
    """The arguments, as text, of each call to the function in a formula."""
    tokens = _TOKEN.findall(formula)
    for start, token in enumerate(tokens):
        if token.upper().rpartition(".")[2] != f"{name}(":
            continue
        arguments, depth = [""], 0
        for inner in tokens[start + 1 :]:
            depth += (inner.endswith("(") or inner == "{") - (inner in (")", "}"))
            if depth < 0:
                break
            if inner == ";" and depth == 0:
                arguments.append("")
            else:
                arguments[-1] += inner
        yield [argument.strip() for argument in arguments]


def _cell(document: Any, sheet: Any, text: str) -> Any:
    """The one cell that an argument refers to, by address or by name; or None."""
    for names in (sheet.NamedRanges, document.NamedRanges):
        if names.hasByName(text):
            cells = names.getByName(text).ReferredCells
            return (
                cells.getCellByPosition(0, 0)
                if cells and cells.Rows.Count == cells.Columns.Count == 1
                else None
            )
    found = _ONE_CELL.fullmatch(text)
    if not found:
        return None
    name = re.sub("^'|'$", "", found[1] or "").replace("''", "'") or sheet.Name
    sheets = document.Sheets
    return sheets.getByName(name).getCellRangeByName(found[2]) if sheets.hasByName(name) else None


def _source(document: Any, sheet: Any, text: str) -> str:
    cell = _cell(document, sheet, text)
    if cell is None:
        return "zero" if re.fullmatch(r"0+\.?0*%?", text) else "other"
    if cell.Type.value == "EMPTY":
        return "blank"
    return "zero" if cell.Type.value == "VALUE" and cell.Value == 0 else "other"


def without_false_zeros(document: Any, name: str, arguments: tuple[Any, ...]) -> list[Any]:
    """A 0 that can only be a blank becomes one; a 0 that may be either is refused."""
    values, name = list(arguments), "X" + name.replace("_", "")  # as the API spells it
    sources: dict[int, set[str]] = {i: set() for i, v in enumerate(values) if v in (0, ((0,),))}
    if not sources or not hasattr(document, "Sheets"):
        return values
    for sheet in document.Sheets:
        for block in sheet.queryContentCells(_FORMULA_CELLS):
            for formula in {formula for row in block.FormulaArray for formula in row}:
                for call in calls_in(formula, name) if name in formula.upper() else ():
                    for index in sources.keys() & range(len(call)):
                        sources[index].add(_source(document, sheet, call[index]))
    for index, kinds in sources.items():
        if "blank" in kinds:
            values[index] = _DOUBT if "zero" in kinds else None
    return values


def trimmed(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """Whole columns without the empty rows below the data, all cut at the same row."""
    whole = [isinstance(value, tuple) and len(value) >= _WHOLE_COLUMN for value in arguments]
    height = 2
    for rows in itertools.compress(arguments, whole):
        blank = ("",) * len(rows[0])
        height = max(height, next((n for n in range(len(rows), 0, -1) if rows[n - 1] != blank), 0))
    return tuple(
        value[:height] if cut else value for value, cut in zip(arguments, whole, strict=True)
    )
