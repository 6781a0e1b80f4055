"""What calamine does not tell about a sheet.

It returns error cells and formulas with no saved value as blanks, which would be read as "no
stock". It knows no hidden rows, no totals, and merged cells in only some formats. It also allocates
a sheet's whole extent at once, so it is given a copy without the long runs of empty lines.
"""

from dataclasses import dataclass, field
from functools import cached_property

from storcap_xl import limits
from storcap_xl.inputs.cells import Cell
from storcap_xl.inputs.files.layout import Layout
from storcap_xl.inputs.files.workbook.declared_totals import DeclaredTotals
from storcap_xl.inputs.grid_blocks import Lines, check_extent

Place = tuple[int, int]


@dataclass
class Survey:
    """Places are those in the sheet itself."""

    used_rows: set[int] = field(default_factory=set)
    used_columns: set[int] = field(default_factory=set)
    broken: dict[Place, Cell] = field(default_factory=dict)
    formulas: list[Place] = field(default_factory=list)
    layout: Layout = field(default_factory=Layout)
    totals: DeclaredTotals = field(default_factory=DeclaredTotals)

    def use(self, row: int, column: int) -> None:
        self.used_rows.add(row)
        self.used_columns.add(column)

    @cached_property
    def rows(self) -> Lines:
        """The rows that calamine is to see. Ask only once the survey is complete."""
        return Lines.around(list(self.used_rows), limits.EMPTY_ROWS_KEPT)

    @cached_property
    def columns(self) -> Lines:
        return Lines.around(list(self.used_columns), limits.EMPTY_COLUMNS_KEPT)

    @property
    def has_gaps(self) -> bool:
        return self.rows.has_gaps or self.columns.has_gaps

    def check_extent(self) -> None:
        check_extent(
            int(self.rows.in_grid(max(self.used_rows, default=0))) + 1,
            int(self.columns.in_grid(max(self.used_columns, default=0))) + 1,
        )
