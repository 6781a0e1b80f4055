"""A table whose columns have roles, as drafting and building both see it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.doubts import Answer, Option
from storcap_xl.inputs.mapping import MappingRow
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.measure import Measure, meaning
from storcap_xl.inputs.roles import DATA
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table, is_letter
from storcap_xl.solver.arrays import Floats, Ints

_ONLY = "Only the rows with {} under {} count"


class Mapped:
    table: Table
    settings: Settings
    meanings: dict[int, MappingRow]

    def having(self, *roles: str) -> list[int]:
        """The columns with any of these roles, from left to right."""
        return sorted(column for column, row in self.meanings.items() if row.role in roles)

    def measure(self, column: int | None) -> Measure:
        row = self.meanings.get(-1 if column is None else column)
        return row.measure if row else Measure()

    def title(self, column: int) -> str:
        return self.table.title(column)

    def glance(self, column: int) -> Floats:
        """A column's numbers, with NaN for anything else. It faults no row."""
        return self.table.glance(column, self.settings.decimal)

    def items(self) -> Ints:
        """A number for each row's item."""
        item = min(self.having("item"), default=None)
        return self.table.remembered(("items", item), lambda: self.table.item_numbers(item))

    def about(self, *columns: int) -> list[tuple[str, str]]:
        """The rows of these columns, for a doubt."""
        return [("column", self.table.label(column)) for column in columns]

    def option(self, role: str, column: int, unit: str = "") -> Option:
        """What the planner gives to put a column in a role, and to state its unit."""
        table, label = self.table, self.table.label(column)
        if table.use != DATA and (table.is_data or is_letter(label)):
            return map_option("column", label, f"{role} ({unit})" if unit else role, table.names[0])
        return "columns", (role, f"{label} ({unit})" if unit else label)

    def answer(self, claim: str, role: str, *columns: int, unit: str = "", why: str = "") -> Answer:
        """The answer that these columns have a role."""
        return Answer(claim, [self.option(role, column, unit) for column in columns], why)

    def one_of(self, role: str, columns: Iterable[int], claim: str = "It is {}") -> list[Answer]:
        """For each column, the answer that it has the role. Its title goes in the `claim`."""
        return [self.answer(claim.format(self.title(column)), role, column) for column in columns]

    def measured_as(self, column: int, **parts: Any) -> Option:
        """What the planner gives to say that a column's measure has these parts."""
        row = self.meanings[column]
        means = meaning(row.role, replace(row.measure, **parts))
        return map_option("column", self.table.label(column), means, row.sheet)

    def only(self, column: int, values: Iterable[str], claim: str = _ONLY) -> list[Answer]:
        """For each value of a column, the answer that only its rows count."""
        label, title = self.table.label(column), self.title(column)
        return [
            Answer(claim.format(quoted(own), title), [("where", (label, own))]) for own in values
        ]
