"""Whether the pallets suit the storage: their height, and lots in its lanes."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from storcap_xl.inputs.cells import listed, whole_words
from storcap_xl.results.wording import counted, pallets, percent
from storcap_xl.solver.arrays import Flags
from storcap_xl.solver.building.design import Storage
from storcap_xl.solver.history.lots import more_apart
from storcap_xl.study import HistoryStudy, Study
from storcap_xl.study.heights import mean_stocks
from storcap_xl.study.sections import Section


class TallPallets(Section):
    study: Study
    title, sheet, order = "Pallet heights", "Systems", 24

    def applies(self) -> bool:
        return self.study.data.loads is not None and bool(self._too_tall())

    def _too_tall(self) -> dict[Storage, Flags]:
        """The stocked items that are too tall for each system, where there are any."""
        data, found = self.study.data, {}
        assert data.loads is not None
        for candidate in self.study.zone.shortlist.candidates:
            storage = candidate.design.storage
            items = storage.is_too_low_for(data.loads.heights) & (mean_stocks(data) > 0)
            if items.any():
                found[storage] = items
        return found

    def sentences(self) -> Iterator[str]:
        zone, too_tall = self.study.zone, self._too_tall()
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

    def warnings(self) -> Iterator[str]:
        data, stocks = self.study.data, mean_stocks(self.study.data)
        assert data.loads is not None
        for storage, items in self._too_tall().items():
            tallest = int(np.argmax(np.where(items, data.loads.heights, 0)))
            chosen = ", which is recommended," if storage is self.study.zone.design.storage else ""
            yield (
                f"{storage.name}{chosen} has positions {storage.position_height:.3g} m high, too low for "
                f"{counted(int(items.sum()), 'item')} with {pallets(stocks[items].sum())} pallets on "
                f"average, {percent(stocks[items].sum() / stocks.sum())} of the stock. The tallest is "
                f"{whole_words(data.names[tallest])}, at {data.loads.heights[tallest]:.3g} m."
            )

    def json(self) -> dict[str, Any]:
        stocks = mean_stocks(self.study.data)
        described = [
            {
                "system": storage.name,
                "items": int(items.sum()),
                "pallets": float(stocks[items].sum()),
            }
            for storage, items in self._too_tall().items()
        ]
        return {"too_tall": described}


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
