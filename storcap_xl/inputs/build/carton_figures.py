"""Ti, Hi and the carton's measures on some rows of a table, in metres and kilograms."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import Cell, text_of, whole_words
from storcap_xl.inputs.measure import Measure, scale_named
from storcap_xl.inputs.numbers import read_numbers
from storcap_xl.inputs.roles import JOINED_ROLES, KILOGRAMS_IN, METRES_IN, SCALES, UNIT_COLUMNS
from storcap_xl.solver.arrays import Flags, Floats, Ints

_TIMES = re.compile(r"\s*[x×*/]\s*")
_UNIT_AT_THE_END = re.compile(rf"(.*?\d)\s*({'|'.join([*METRES_IN, *KILOGRAMS_IN])})s?\.?")
_INCHES = re.compile(r"""\s*(?:"|''|[”″]|inch(?:es)?\b)""")


def _without_unit(text: str) -> tuple[str, str]:
    found = _UNIT_AT_THE_END.fullmatch(_INCHES.sub("in", text))
    return (found[1], found[2]) if found else (text, "")


def parts_of(cell: Cell, count: int) -> tuple[Sequence[Cell], str]:
    """The figures in a cell, and any unit that they have. A cell with another number of them is one.

    >>> parts_of("40 x 30 x 25 cm", 3), parts_of('12" x 10" x 8"', 3)
    ((['40', '30', '25'], 'cm'), (['12', '10', '8'], 'in'))
    """
    if count == 1:
        figure, unit = _without_unit(cell[:60].casefold()) if isinstance(cell, str) else ("", "")
        return [figure if unit else cell], unit
    text = text_of(cell)[:60].casefold()
    split = [_without_unit(part) for part in _TIMES.split(text)]
    units = {unit for _, unit in split if unit}
    if len(split) == count and len(units) <= 1:
        return [figure for figure, _ in split], min(units, default="")
    return [None if text in ("", "0", "-") else "?"] * count, ""


def _in_order(roles: Sequence[str], measure: Measure) -> Sequence[str]:
    """The roles as a cell has them. The height comes last, unless the mapping says otherwise."""
    *others, last = roles
    place = 0 if measure.is_height_first else 1 if measure.is_height_second else len(others)
    return [*others[:place], last, *others[place:]]


class CartonFigures:
    """A figure that is blank or 0 is NaN. Reading faults no row, since few may need their figures."""

    def __init__(self, sheet: Sheet, rows: Ints) -> None:
        self.sheet, self.rows = sheet, rows
        nowhere = np.zeros(len(rows), dtype=bool)
        self._values = defaultdict[str, Floats](lambda: np.full(len(rows), np.nan))
        self.unreadable = defaultdict[str, Flags](lambda: nowhere)
        self.unitless = defaultdict[str, Flags](lambda: nowhere)  # a figure in no named unit
        self.columns: dict[str, int] = {}
        for role, column in sheet.columns.items():
            if role in JOINED_ROLES:
                self._read(column, _in_order(JOINED_ROLES[role], sheet.measure(column)))
        for role, column in sheet.columns.items():
            if role not in JOINED_ROLES and (role in SCALES or role in ("ti", "hi")):
                self._read(column, (role,))

    def _read(self, column: int, roles: Sequence[str]) -> None:
        sheet = self.sheet
        cells, index = sheet.table.distinct(column)
        index, scales = index[self.rows], SCALES.get(roles[0])
        units = [sheet.measure(column).scale] * len(cells)
        if scales or len(roles) > 1:
            split = [parts_of(cell, len(roles)) for cell in cells]
            cells = [part for parts, _ in split for part in parts]
            units = [own or unit for (_, own), unit in zip(split, units, strict=True)]
        factors = np.array([scales.get(unit, np.nan) if scales else 1 for unit in units])[index]
        if (unit_column := sheet.columns.get(UNIT_COLUMNS.get(roles[0], ""))) is not None:
            names, codes = sheet.table.distinct(unit_column)
            by_name = [SCALES[roles[0]].get(scale_named(text_of(name)), np.nan) for name in names]
            own_factors = np.array(by_name)[codes[self.rows]]
            factors = np.where(np.isnan(own_factors), factors, own_factors)
        # A file that separates with commas writes 1.234 for a little over one.
        has_commas = sheet.table.grid.delimiter == ","
        numbers = read_numbers(cells, sheet.settings.decimal)
        is_unusable = (
            numbers.unreadable | (numbers.values < 0) | (numbers.ambiguous & (not has_commas))
        )
        values = np.where(is_unusable | (numbers.values == 0), np.nan, numbers.values)
        for place, role in enumerate(roles):
            figures = values[place :: len(roles)][index]
            self._values[role] = figures * factors
            self.unreadable[role] = is_unusable[place :: len(roles)][index]
            self.unitless[role] = ~np.isnan(figures) & np.isnan(factors)
            self.columns[role] = column

    def __getitem__(self, role: str) -> Floats:
        return self._values[role]

    def filled(self, role: str) -> Flags:
        """The rows that have anything for a role, whether or not it can be used."""
        return ~np.isnan(self[role]) | self.unreadable[role] | self.unitless[role]

    def cell(self, role: str, place: int) -> str:
        """A row's cell for a role, as the start of a sentence."""
        table, row = self.sheet.table, self.rows[place]
        if (column := self.columns.get(role)) is None:
            return f"it has no {role.replace('_', ' ')}"
        header = whole_words(table.headers[column]) or "the value"
        return f"{header} in {table.address(row, column)} is {table.text(row, column) or 'blank'}"
