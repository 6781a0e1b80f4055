"""Whether the pallets suit the storage: their height, and lots in its lanes."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from storcap_xl.inputs.cells import listed, whole_words
from storcap_xl.results.table import Column, Format, ResultTable
from storcap_xl.results.wording import counted, pallets, percent
from storcap_xl.solver.building.design import Storage
from storcap_xl.solver.history.lots import more_apart
from storcap_xl.study import HistoryStudy, Study
from storcap_xl.study.heights import mean_stocks
from storcap_xl.study.sections import Section


class _Tall(NamedTuple):
    items: int
    pallets: float  # on average


class TallPallets(Section):
    study: Study
    title, sheet, order = "Pallet heights", "Systems", 24

    def applies(self) -> bool:
        return self.study.data.loads is not None and bool(self._too_tall)

    @cached_property
    def _too_tall(self) -> dict[Storage, _Tall]:
        """The stocked items that are too tall for each system, where there are any."""
        data, found = self.study.data, {}
        stocks = mean_stocks(data)
        assert data.loads is not None
        for candidate in self.study.zone.shortlist.candidates:
            storage = candidate.design.storage
            items = storage.is_too_low_for(data.loads.heights) & (stocks > 0)
            if items.any():
                found[storage] = _Tall(int(items.sum()), float(stocks[items].sum()))
        return found

    def sentences(self) -> Iterator[str]:
        zone, too_tall = self.study.zone, self._too_tall
        low = [storage.name for storage in too_tall if storage.is_too_low]
        if low and not zone.design.storage.is_too_low:
            yield f"Not recommended, being too low for most of the stock: {listed(low, 8)}."
        if zone.design.storage in too_tall:
            yield (
                "The answer counts every pallet as fitting a position. The tall ones need higher "
                "positions, or lower loads and so more pallets."
            )
        else:
            yield f"No pallet is known to be too tall for {zone.design.storage.name}."

    def tables(self) -> list[ResultTable]:
        found, stock = self._too_tall, float(mean_stocks(self.study.data).sum())
        columns: list[Column] = [
            ("System", Format.TEXT, [storage.name for storage in found]),
            ("Position height (m)", Format.HUNDREDTHS, [one.position_height for one in found]),
            ("Items", Format.WHOLE, [tall.items for tall in found.values()]),
            ("Mean pallets", Format.TENTHS, [tall.pallets for tall in found.values()]),
            ("Of the stock", Format.RISK, [tall.pallets / stock for tall in found.values()]),
        ]
        return [ResultTable.of("What is too tall for each", *columns)]

    def warnings(self) -> Iterator[str]:
        data, chosen = self.study.data, self.study.zone.design.storage
        assert data.loads is not None
        stocks = mean_stocks(data)
        if tall := self._too_tall.get(chosen):
            tallest = int(np.argmax(np.where(stocks > 0, np.nan_to_num(data.loads.heights), 0)))
            yield (
                f"{chosen.name}, which is recommended, has positions {chosen.position_height:.3g} m high, "
                f"too low for {counted(tall.items, 'item')} with {pallets(tall.pallets)} pallets on "
                f"average, {percent(tall.pallets / stocks.sum())} of the stock. The tallest is item "
                f"{whole_words(data.names[tallest])}, at {data.loads.heights[tallest]:.3g} m."
            )
        others = [
            f"{storage.name} ({storage.position_height:.3g} m) for {pallets(tall.pallets)} pallets, "
            f"{percent(tall.pallets / stocks.sum())} of the stock"
            for storage, tall in self._too_tall.items()
            if storage is not chosen
        ]
        if others:
            yield f"The positions of these systems are too low: {listed(others, 8, '; ')}."

    def json(self) -> dict[str, Any]:
        found = self._too_tall.items()
        return {"too_tall": [{"system": storage.name, **tall._asdict()} for storage, tall in found]}


class LotsInLanes(Section):
    """Lots of whole pallets take no more positions apart, and yet may take many more lanes."""

    study: HistoryStudy
    title, sheet, order = "Lots in lanes", "Systems", 24

    def applies(self) -> bool:
        return not self.study.settings.lots_apart and self._more_lanes() > 0

    def _more_lanes(self) -> float:
        lots, size = self.study.data.lots, self.study.zone.design.storage.pallets_in_lane
        if lots is None or size == 1:
            return 0
        pooled = np.array([np.ceil(stock / size).sum() for stock in self.study.history.stock])
        return more_apart(pooled, lots.summed(np.ceil(lots.pallets / size)))

    def sentences(self) -> list[str]:
        return ["An item's lots were taken to share its lanes."]

    def warnings(self) -> Iterator[str]:
        yield (
            f"If lots may not share a lane, {self.study.zone.design.storage.name} needs up to "
            f"{percent(self._more_lanes())} more lanes, and another system or depth may win: "
            f"{self.study.settings.advice('lots_apart')}."
        )
