"""What a table of several exports says of each date, in a form in which they can be compared.

An entry is a row, or one filled cell where each period has a column.

| Column   | Holds                                                                      |
| `part`   | Which of the stack's exports it is from                                    |
| `row`    | Its place in the table                                                     |
| `column` | Of a cell: its column. Rows have no such column                            |
| `first`  | The key of its date, or of the date on which a stay began                  |
| `last`   | The same, or the date on which the stay ended. It is infinite until it has |
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from storcap_xl.inputs.build import cross_table
from storcap_xl.inputs.build.dating import row_dates
from storcap_xl.inputs.build.period_columns import period_columns
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.build.stays import stay_dates
from storcap_xl.inputs.cells import text_of
from storcap_xl.inputs.files.stack import Stack
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.roles import CROSS_TABLE, LEVEL_KINDS, MOVE_ROLES, STAYS, sized_roles
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.words import value_key
from storcap_xl.solver.arrays import Flags, Floats, Ints

_WHOSE = ("item", "site", "zone", "direction", "from", "to")
_WHICH = ("lot", "pallet_id", "unit")


@dataclass(frozen=True, eq=False)
class Entries:
    sheet: Sheet
    frame: pd.DataFrame  # without the rows that have no date
    calendar: Periods

    @classmethod
    def of(cls, sheet: Sheet) -> "Entries":
        calendar, frame = dated_entries(sheet)
        parts = stack_of(sheet.table).parts_of(sheet.table.rows[frame["row"]])
        return cls(sheet, frame.assign(part=parts), calendar)

    def by_export(self) -> Iterator[tuple[str, pd.DataFrame]]:
        """The name and the entries of each."""
        for _, own in self.frame.groupby("part"):
            yield stack_of(self.sheet.table).parts[own["part"].iloc[0]].name, own

    def label(self, first: float, last: float) -> str:
        """Such as 2026-01-01 to 2026-03-31, or one date alone."""
        return " to ".join(dict.fromkeys(self.calendar.label(np.floor(k)) for k in (first, last)))

    @cached_property
    def whose(self) -> Ints:
        """A number for each entry, equal where they are of one item and site, and go one way."""
        moves = [] if self._are_levels else self.sheet.having(*MOVE_ROLES)
        ways = [np.sign(self._figures(column)).astype(np.int64) + 1 for column in moves]
        nobody = np.zeros(len(self.frame), dtype=np.int64)
        return combined(nobody, *map(self._words, self.sheet.having(*_WHOSE)), *ways)

    @cached_property
    def what(self) -> Ints:
        """The same, where they are alike in all that is read but for the end of a stay.

        A level of nothing has -1, since an export may as well leave it out.
        """
        if "column" in self.frame:
            cells = self.frame.groupby("column")["row"]
            figures = [cells.transform(lambda rows: self.sheet.glance(rows.name)[rows]).to_numpy()]
        else:
            columns = self.sheet.having(*sized_roles(self.sheet.mapping.kind))
            figures = list(map(self._figures, columns + cross_table.under_the_star(self.sheet)))
        numbers = [
            np.unique(np.nan_to_num(own).round(6), return_inverse=True)[1]
            for own in (self.frame["first"].to_numpy(), *figures)
        ]
        what = combined(self.whose, *map(self._words, self.sheet.having(*_WHICH)), *numbers)
        return np.where(np.any(figures, axis=0), what, -1) if self._are_levels else what

    def facts(self, some: pd.DataFrame, end: float) -> pd.Series:
        """A number for each entry as it was known on the date `end`. No two have the same."""
        last = some["last"].where(some["last"] <= end, np.inf)
        facts = pd.DataFrame({"what": self.what[some.index], "last": last}).query("what >= 0")
        facts = facts.assign(number=facts.groupby(["what", "last"]).cumcount())
        return pd.util.hash_pandas_object(facts, index=False)

    def table_without(self, gone: Flags) -> Table:
        table, frame = self.sheet.table, self.frame[gone]
        if "column" not in frame or frame.empty:
            rows = np.isin(np.arange(len(table)), frame["row"])
            return table.without(rows, "another export has their dates")
        codes = table.grid.codes.copy(order="F")
        codes[table.rows[frame["row"]], frame["column"]] = 0
        return replace(table, grid=replace(table.grid, codes=codes))

    @property
    def _are_levels(self) -> bool:
        return self.sheet.mapping.kind in LEVEL_KINDS

    def _figures(self, column: int) -> Floats:
        return np.nan_to_num(self.sheet.glance(column))[self.frame["row"]]

    def _words(self, column: int) -> Ints:
        cells, index = self.sheet.table.distinct(column)
        keys = [value_key(text_of(cell)) for cell in cells]
        return np.unique(keys, return_inverse=True)[1][index][self.frame["row"]]


def stack_of(table: Table) -> Stack:
    assert isinstance(table.grid, Stack)
    return table.grid


def dated_entries(sheet: Sheet) -> tuple[Periods, pd.DataFrame]:
    """The calendar, and the entries that have a date, without their `part`."""
    sheet = Sheet(sheet.table, sheet.mapping, sheet.settings)  # reading dates marks its faults
    has_cells = sheet.mapping.kind == CROSS_TABLE and not cross_table.has_periods_down(sheet)
    calendar, frame = _cells(sheet) if has_cells else _rows(sheet)
    return calendar, frame.dropna(subset="first").reset_index(drop=True)


def _rows(sheet: Sheet) -> tuple[Periods, pd.DataFrame]:
    if sheet.mapping.kind == STAYS:
        calendar, first, last = stay_dates(sheet)
        last = np.where(np.isnan(last), np.inf, last)
    else:
        [calendar] = row_dates(sheet)
        first = last = calendar.keys
    return calendar, pd.DataFrame({"row": np.arange(len(sheet)), "first": first, "last": last})


def _cells(sheet: Sheet) -> tuple[Periods, pd.DataFrame]:
    table = sheet.table
    columns, calendar, _ = period_columns(sheet, "stock", *cross_table.stock_columns(sheet))
    calendar = cross_table.with_years(sheet, calendar)
    is_filled = table.grid.codes[:, columns][table.rows] > 0
    rows, places = np.nonzero(is_filled)
    keys = np.broadcast_to(calendar.keys, is_filled.shape)[is_filled]
    frame = {"row": rows, "column": np.array(columns)[places], "first": keys, "last": keys}
    return calendar, pd.DataFrame(frame)


def span(frame: pd.DataFrame) -> tuple[float, float]:
    """The first and the last date of an export. A stay may have begun long before the first."""
    ends = frame["last"][np.isfinite(frame["last"])]
    last = max(frame["first"].max(), ends.max() if len(ends) else -np.inf)
    return float(ends.min() if len(ends) else frame["first"].min()), float(last)
