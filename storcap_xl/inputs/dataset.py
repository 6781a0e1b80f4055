"""What a file gives: an item list or a history, and how it was read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from storcap_xl.inputs.loads import Loads
from storcap_xl.inputs.periods import Periods
from storcap_xl.inputs.reading import Reading
from storcap_xl.inputs.skipped import Skipped
from storcap_xl.solver.arrays import Flags, Floats, Ints
from storcap_xl.solver.history.flows import Flows
from storcap_xl.solver.history.lots import Lots
from storcap_xl.solver.history.past import History
from storcap_xl.solver.problem import Bounds


@dataclass(frozen=True, kw_only=True)
class Dataset:
    """The items that can be sized, those that hold no stock included."""

    names: list[str]
    reading: Reading
    descriptions: list[str] | None = None  # what each item is called, beside its code in `names`
    labels: list[str] | None = None  # from a class column
    zones: list[str] | None = None
    moves: Floats | None = None  # in proportion to the pallets that each item moves
    source: str = ""
    basis: str = ""  # how the stock levels were found, in a sentence or two
    skipped: tuple[Skipped, ...] = ()
    warnings: tuple[str, ...] = ()
    # By name, for the scenarios that change what the file gives, such as the days of cover.
    in_scenario: Mapping[str, "Dataset"] = field(default_factory=dict, repr=False)
    loads: Loads | None = None  # where the file has cartons, Ti and Hi, or pallet heights
    settings_heeded: frozenset[str] = frozenset()  # of those on cartons and lots

    @cached_property
    def zone_rows(self) -> dict[str, Ints]:
        """Under the first spelling of each zone."""
        zones = self.zones or []
        rows: dict[str, list[int]] = {}
        for row, zone in enumerate(zones):
            rows.setdefault(zone.casefold(), []).append(row)
        return {zones[some[0]]: np.array(some) for zone, some in rows.items() if zone}

    def by_zone(self) -> dict[str, "Dataset"]:
        """The zones that hold any stock."""
        return {name: part for name, rows in self.zone_rows.items() if (part := self._part(rows))}

    def _part(self, rows: Ints) -> "Dataset | None":
        stock = self._stock_of(rows)
        if stock is None:
            return None
        return replace(
            self,
            names=[self.names[row] for row in rows],
            descriptions=self.descriptions and [self.descriptions[row] for row in rows],
            labels=self.labels and [self.labels[row] for row in rows],
            zones=None,
            moves=None if self.moves is None else self.moves[rows],
            warnings=(),
            loads=self.loads and self.loads.at(rows),
            **stock,
        )

    def _stock_of(self, rows: Ints) -> dict[str, Any] | None:
        """The subclass's own fields for these items; None if they hold no stock."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class ItemList(Dataset):
    bounds: Bounds  # of a forecast, in its average month
    months: dict[str, Bounds | None] | None = None  # of a forecast; None for one with no stock
    by_cover: Flags | None = None  # the items whose stock grows in step with their demand
    by_orders: Flags | None = None  # and those whose economic order grows with its square root
    demand_days: float | None = None  # the days that `moves` are for, where that is known

    def _stock_of(self, rows: Ints) -> dict[str, Any] | None:
        def part(bounds: Bounds | None) -> Bounds | None:
            if bounds is None or not bounds.high[rows].any():
                return None
            return Bounds(bounds.low[rows], bounds.high[rows])

        stock = {
            "bounds": part(self.bounds),
            "months": self.months and {name: part(month) for name, month in self.months.items()},
            "by_cover": None if self.by_cover is None else self.by_cover[rows],
            "by_orders": None if self.by_orders is None else self.by_orders[rows],
        }
        return None if stock["bounds"] is None else stock


@dataclass(frozen=True, kw_only=True)
class StockHistory(Dataset):
    history: History
    periods: Periods
    reported: Periods  # those that the file has rows for
    lots: Lots | None = None  # where a column gives them, whether or not they are kept apart
    levels: Floats  # `history.stock` before it was rounded up, with each item's lots together
    receipts: Flows | None = None  # these two are None where the file has only levels
    issues: Flows | None = None

    def _stock_of(self, rows: Ints) -> dict[str, Any] | None:
        if not self.history.peaks[rows].any():
            return None
        return {
            "history": History(self.history.stock[:, rows]),
            "levels": self.levels[:, rows],
            "lots": self.lots and self.lots.of_items(rows),
            "receipts": self.receipts and self.receipts.of_items(rows),
            "issues": self.issues and self.issues.of_items(rows),
        }
