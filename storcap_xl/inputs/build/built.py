"""What building gives: the stock, and the facts on the way to it that the checks look at."""

from dataclasses import dataclass, field

import pandas as pd

from storcap_xl.frozen import frozen
from storcap_xl.inputs.build.chain import Chain
from storcap_xl.inputs.build.sheet import Faults, Sheet
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.roles import LEVEL_KINDS
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.skipped import Skipped
from storcap_xl.solver.arrays import Floats


@frozen
class Sources:
    """All that building reads: the tables under one mapping."""

    mapping: Mapping
    settings: Settings
    data: list[Sheet]  # several only for movements, whose receipts and issues may be apart
    opening: Sheet | None = None
    closing: Sheet | None = None
    master: Sheet | None = None
    is_saved: bool = False  # whether the mapping is a whole one, under which nothing is guessed

    @property
    def main(self) -> Sheet:
        return self.data[0]

    @property
    def counts(self) -> list[Sheet]:
        """The opening and the closing stock, as far as they are there."""
        return [sheet for sheet in (self.opening, self.closing) if sheet is not None]

    @property
    def every_sheet(self) -> list[Sheet]:
        return [*self.data, *self.counts, *([] if self.master is None else [self.master])]


@frozen
class Mismatch:
    """The items for which an opening or closing stock differs from what the rows give."""

    which: str
    names: list[str]
    counted: float
    expected: float


@frozen
class Dips:
    """The items whose stock fell below zero. It was counted as none."""

    items: list[Skipped]
    depth: float  # their lowest points together, in pallets


@dataclass
class Facts:
    faults: list[Faults] = field(default_factory=list)
    tidy: pd.DataFrame | None = None  # of a history, as `ledger.py` describes it
    moves: pd.DataFrame | None = None  # of movements: with each `date` and own `quantity`
    own_totals: Floats | None = None  # of a history: its stock by period, in the file's quantities
    taken_as_pallets: list[int] = field(default_factory=list)  # columns that do not say so
    respelled: dict[str, str] = field(default_factory=dict)  # each with its item's first spelling
    counted_items: dict[str, set[str]] = field(default_factory=dict)  # by opening or closing
    moving_items: set[str] = field(default_factory=set)
    mismatches: list[Mismatch] = field(default_factory=list)
    chain: Chain | None = None  # of a running balance, in the order of `tidy`
    unsure_start: float = 0  # the pallets on a balance's first rows whose way is not known
    dips: Dips | None = None
    forecast_dates: Periods | None = None  # of a forecast in rows, which has a `tidy` frame too
    held_today: float = 0  # the pallets in an item list's stock column
    held_without_a_max: float = 0  # those of them whose items come to no stock
    settings_heeded: set[str] = field(default_factory=set)  # of those on cartons and lots
    pallet_sizes: dict[str, int] = field(default_factory=dict)  # the items sized in each way
    pooled_lots: list[str] = field(default_factory=list)  # the items whose lots do not add up


@frozen
class Built:
    data: Dataset
    sources: Sources
    facts: Facts

    @property
    def kind(self) -> str:
        return self.sources.mapping.kind

    @property
    def are_levels(self) -> bool:
        """Whether it is a history of the stock as it was counted, and not of its changes."""
        return self.kind in LEVEL_KINDS

    @property
    def is_kind_given(self) -> bool:
        """Whether the planner said what the file is, outright or by a role that only it has."""
        return all(row.is_given for row in self.sources.mapping.about("file"))

    @property
    def peak(self) -> float:
        """The most pallets that the stock comes to."""
        return max(total.pallets for total in self.data.reading.totals.values())

    @property
    def tidy(self) -> pd.DataFrame:
        assert self.facts.tidy is not None
        return self.facts.tidy
