"""A caller's DataFrame, where a file is wanted."""

from typing import TYPE_CHECKING

from storcap_xl.errors import InputError
from storcap_xl.inputs.frames import table_of
from storcap_xl.inputs.grid import Grid, check_extent

if TYPE_CHECKING:
    from pandas import DataFrame


class GivenFrame:
    def __init__(self, frame: "DataFrame", name: str) -> None:
        if not len(frame.columns):
            raise InputError(f"{name} has no columns. Give a row an item, or a row a movement")
        check_extent(*frame.shape)
        self.name, self._frame = name, frame
        self.sheet_names = [name]
        self.hidden_names: list[str] = []

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        import pandas as pd

        from storcap_xl.inputs.files.sheet import Sheet
        from storcap_xl.inputs.files.to_grid import grid_of

        return grid_of(
            Sheet(pd.DataFrame(table_of(self._frame, self.name), dtype=object), self.name)
        )
