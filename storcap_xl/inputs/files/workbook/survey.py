"""What calamine does not tell about a sheet.

It returns a formula with no saved value as a blank, which would be read as "no stock". It knows no
hidden rows or columns, and no totals. It also takes room for every empty cell between the used ones.
"""

from dataclasses import dataclass, field

from storcap_xl import limits
from storcap_xl.errors import OutOfRangeError
from storcap_xl.inputs.cells import Cell, column_letters
from storcap_xl.inputs.files.declared_totals import DeclaredTotals
from storcap_xl.inputs.files.layout import Layout
from storcap_xl.inputs.grid_blocks import check_extent

Place = tuple[int, int]


@dataclass
class Survey:
    """Places are those in the sheet itself."""

    broken: dict[Place, Cell] = field(default_factory=dict)
    formulas: list[Place] = field(default_factory=list)
    layout: Layout = field(default_factory=Layout)
    totals: DeclaredTotals = field(default_factory=DeclaredTotals)
    _rows: set[int] = field(default_factory=set)
    _columns: set[int] = field(default_factory=set)

    def use(self, row: int, column: int) -> None:
        self._rows.add(row)
        self._columns.add(column)

    def check_extent(self, title: str) -> None:
        height, width = max(self._rows, default=0) + 1, max(self._columns, default=0) + 1
        if height * width - len(self._rows) * len(self._columns) > limits.EMPTY_CELLS:
            raise OutOfRangeError(
                f"{title} has cells as far out as row {height} and column {column_letters(width - 1)}, "
                "with little before them. Delete what lies far from the data, and save it again"
            )
        check_extent(height, width)
