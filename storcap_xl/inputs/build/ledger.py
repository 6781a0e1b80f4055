"""A history's tables as one tidy frame, which has a row for each figure.

| Column    | Holds                                                                       |
| `period`  | Its place among the history's periods                                       |
| `item`    | Its item's number in the `Register`, which has the name, zone and class     |
| `lot`     | A number for its lot's name. The column is there only if some table has lots |
| `pallets` | A level, or a change in stock. It is not yet rounded                        |
| `type`    | Of a change: the movement type, or `OPENING`                                |
| `passing` | Of a row with both In and Out: the pallets that did both, and so are no change |
| `row`     | Its place in the table that it came from                                    |
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from storcap_xl.errors import InputError
from storcap_xl.inputs.build import conversion
from storcap_xl.inputs.build.built import Facts, Sources
from storcap_xl.inputs.build.lots import NO_LOT, LotNames
from storcap_xl.inputs.build.master import read_master
from storcap_xl.inputs.build.register import Register
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import is_missing
from storcap_xl.inputs.roles import PALLETS
from storcap_xl.solver.arrays import Floats

OPENING = "(opening stock)"


class Ledger:
    """Tables are entered, the ledger is closed, and only then can quantities become pallets."""

    def __init__(self, sources: Sources) -> None:
        self.sources, self.facts, self.register = sources, Facts(), Register()
        self.quantity_columns: list[int] = []  # of the main table
        self._lot_names = LotNames()

    def read(
        self, sheet: Sheet, columns: list[int], signed: bool = False
    ) -> tuple[Floats, pd.DataFrame]:
        """The figures in some columns, in base units or in pallets, with NaN for a blank.

        The frame has each `row`, whether it is `in_pallets`, and any pallet `size` that it gives.
        """
        main = self.sources.main
        if sheet is main:
            self.quantity_columns = columns
        counts = {sheet.measure(column).count: column for column in columns}
        if PALLETS in counts and (others := counts.keys() - {PALLETS, ""}):
            titles = [sheet.table.title(counts[count]) for count in (PALLETS, min(others))]
            raise InputError(
                f"{titles[0]} counts pallets, and {titles[1]} {min(others)}. Give both in one unit"
            )
        # Read together, since a decimal comma in one column settles the others.
        numbers = sheet.numbers(columns + conversion.size_columns(sheet), signed)
        figures = numbers[:, : len(columns)]
        for place, column in enumerate(columns):
            figures[:, place] = conversion.in_base_units(sheet, column, figures[:, place], main)
        rows = pd.DataFrame({"row": np.arange(len(sheet))}, copy=False)
        rows["in_pallets"] = conversion.in_pallets(sheet, columns[0]) if columns else True
        if "units_per_pallet" in sheet.columns:
            rows["size"] = conversion.pallet_sizes(sheet, numbers[:, len(columns) :], main)
        return figures, rows

    def enter(self, sheet: Sheet, rows: pd.DataFrame) -> pd.DataFrame:
        """The sound `rows`, with their items and lots. Call it once all their faults are known."""
        if "item" in sheet.columns:
            cells, index = sheet.table.distinct(sheet.columns["item"])
            is_unnamed = np.array([is_missing(cell) for cell in cells])
            if is_unnamed.any():
                sheet.fault_cells(is_unnamed[index], sheet.columns["item"])
        self.facts.faults.append(sheet.faults())
        sound = sheet.sound_rows()
        rows = rows if sound.all() else rows[sound].reset_index(drop=True)
        rows = rows.assign(item=self.register.enter(sheet, sound, rows.get("size")))
        if (lots := self._lot_names.of_rows(sheet, sound)) is not None:
            rows["lot"] = lots
        return rows

    def close(self) -> None:
        master = read_master(self.sources, self.register.names, self.facts)
        self.register.complete(master, self.sources)

    def pallets(self, rows: pd.DataFrame, column: str = "quantity") -> Floats:
        """A column of entered rows, in pallets."""
        quantities, items = rows[column].to_numpy(), rows["item"].to_numpy()
        in_units = ~rows["in_pallets"].to_numpy() & (quantities != 0)
        if not in_units.any():
            return quantities
        self.register.in_units[items[in_units]] = True
        return np.where(in_units, quantities / self.register.sizes[items], quantities)

    def with_pallets(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Entered changes, with their `quantity` as `pallets`, and anything `passing` in pallets too."""
        if "passing" in rows:
            rows = rows.assign(passing=self.pallets(rows, "passing"))
        return rows.assign(pallets=self.pallets(rows))

    def by_item(self, rows: pd.DataFrame) -> Floats:
        """The sum of each item's pallets."""
        return np.bincount(rows["item"], rows["pallets"], len(self.register.names)).astype(float)


def one_type(name: str, count: int) -> pd.Categorical:
    return pd.Categorical([name]).take(np.zeros(count, dtype=np.int8))


def as_opening(rows: pd.DataFrame) -> pd.DataFrame:
    """Pallets by item, and perhaps by lot, as the stock that a history starts with."""
    kept = rows[rows.columns.intersection(["item", "lot", "pallets"])]
    return kept.assign(period=0, row=-1, type=one_type(OPENING, len(rows)))


def joined(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Changes from several tables as one frame. Those from a table without lots have none."""
    if len(frames) == 1:
        return frames[0]
    for column, none in (("lot", NO_LOT), ("passing", 0.0)):
        if any(column in frame for frame in frames):
            frames = [own if column in own else own.assign(**{column: none}) for own in frames]
    whole = pd.concat([frame.drop(columns="type") for frame in frames], join="inner")
    whole["type"] = pd.api.types.union_categoricals([frame["type"] for frame in frames])
    return whole.reset_index(drop=True)
