"""The rows that a workbook itself declares as totals, by a table's setting or by a formula."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.inputs.files.layout import is_figure
from storcap_xl.inputs.grid import Grid
from storcap_xl.solver.arrays import Flags

# Both Excel's SUBTOTAL(9,B2:B9) and OpenDocument's of:=SUBTOTAL(9;[.B2:.B9]).
_CALL = re.compile(
    r"(?:\w+:=|=)?\+?(?:_xlfn\.|COM\.MICROSOFT\.)?(SUM|AVERAGE|SUBTOTAL|AGGREGATE)\((.*)\)", re.I
)
_OPTIONS = {"SUM": 0, "AVERAGE": 0, "SUBTOTAL": 1, "AGGREGATE": 2}  # arguments before the range
_CORNER = r"\.?(\$?)([A-Z]{1,3})(\$?)(\d{1,9})"
_RANGE = re.compile(rf"\[?{_CORNER}:{_CORNER}\]?", re.I)


def column_of(letters: str) -> int:
    """
    >>> column_of("A"), column_of("XFD")
    (0, 16383)
    """
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


@frozen
class Summary:
    """A formula that sums up the rows from `first` to `last` of one column."""

    function: str  # with its options
    column: int
    first: int
    last: int
    fixed: tuple[bool, bool, bool] = (True, True, True)  # which of those three have a $

    def copied(self, down: int, across: int) -> "Summary":
        column_fixed, first_fixed, last_fixed = self.fixed
        return replace(
            self,
            column=self.column + (0 if column_fixed else across),
            first=self.first + (0 if first_fixed else down),
            last=self.last + (0 if last_fixed else down),
        )


def summary_in(formula: str, named: dict[str, tuple[int, int, int]]) -> Summary | None:
    """None for any other formula. `named` has the column and the rows of `table1[max]` and such."""
    call = _CALL.fullmatch("".join(formula.split()))
    if not call:
        return None
    *options, cells = re.split("[,;]", call[2], maxsplit=_OPTIONS[call[1].upper()])
    function = " ".join([call[1].upper(), *options])
    if cells.casefold() in named:
        return Summary(function, *named[cells.casefold()])
    found = _RANGE.fullmatch(cells.upper())
    if not found or found[2] != found[6]:
        return None
    fixed = bool(found[1]), bool(found[3]), bool(found[7])
    return Summary(function, column_of(found[2]), int(found[4]) - 1, int(found[8]) - 1, fixed)


class DeclaredTotals:
    """Takes places in the sheet, and gives rows of its grid."""

    def __init__(self) -> None:
        self._of_tables: list[tuple[int, int]] = []
        self._summaries: dict[tuple[int, int], Summary] = {}

    def add_table_row(self, row: int, first_column: int) -> None:
        self._of_tables.append((row, first_column))

    def add_formula(self, row: int, column: int, summary: Summary | None) -> None:
        if summary and summary.column == column and summary.first < summary.last:
            is_outside = row < summary.first or row > summary.last
            if is_outside:
                self._summaries[row, column] = summary

    def rows_in(self, grid: Grid) -> tuple[int, ...]:
        places = [place for place in self._summaries if not self._is_running(*place)]
        columns_by_row = defaultdict(list)
        for row, column in (*self._of_tables, *places):
            columns_by_row[int(grid.sheet_rows.in_grid(row))].append(
                int(grid.sheet_columns.in_grid(column))
            )
        if not columns_by_row:
            return ()
        # Empty columns part the lists that stand side by side.
        lists = np.cumsum(~grid.codes.any(axis=0))
        return tuple(
            row
            for row, columns in sorted(columns_by_row.items())
            if row < len(grid.codes)
            and grid.codes[row].any()
            and not _has_figures_beside(
                grid, row, ~np.isin(lists, lists.take(columns, mode="clip"))
            )
        )

    def _is_running(self, row: int, column: int) -> bool:
        """Whether the formula is filled down, as a running total or a moving average is."""
        steps = [self._is_filled_down(above, column) for above in range(row - 2, row + 2)]
        if self._summaries[row, column].function.startswith(("SUBTOTAL", "AGGREGATE")):
            # These skip each other, so a pair is a lone group's total and the grand total.
            return any(steps[step] and steps[step + 1] for step in range(3))
        return steps[1] or steps[2]

    def _is_filled_down(self, row: int, column: int) -> bool:
        """Whether the next row has the same formula, with its range moved on by a row."""
        upper, lower = self._summaries.get((row, column)), self._summaries.get((row + 1, column))
        if not upper or not lower or upper.function != lower.function:
            return False
        return (lower.first - upper.first, lower.last - upper.last) in ((0, 1), (1, 1), (1, 0))


def _has_figures_beside(grid: Grid, row: int, beside: Flags) -> bool:
    """The total of a small table beside the data shares its row with an item, which must stay."""
    return any(map(is_figure, grid.distinct(grid.codes[row, beside])[0]))
