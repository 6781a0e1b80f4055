"""Whether the pallets are too tall for the storage."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from storcap_xl.inputs.cells import listed, whole_words
from storcap_xl.results.table import Column, Format, ResultTable
from storcap_xl.results.wording import counted, pallets, percent
from storcap_xl.solver.building.design import Storage
from storcap_xl.study.heights import mean_stocks
from storcap_xl.study.sections.base import SLIGHT, Section


class _Tall(NamedTuple):
    items: int
    pallets: float  # on average


class TallPallets(Section):
    title, sheet = "Pallet heights", "Systems"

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

    @property
    def _share_too_tall(self) -> float:
        """Of the stock, for the system that is recommended."""
        tall = self._too_tall.get(self.study.zone.design.storage)
        return tall.pallets / float(mean_stocks(self.study.data).sum()) if tall else 0

    def premises(self) -> list[str]:
        return [self._on_the_tall_ones()] if self._share_too_tall > SLIGHT else []

    def notes(self) -> list[str]:
        return [self._on_the_tall_ones()] if 0 < self._share_too_tall <= SLIGHT else []

    def _on_the_tall_ones(self) -> str:
        data, chosen = self.study.data, self.study.zone.design.storage
        assert data.loads is not None
        tall, heights = self._too_tall[chosen], np.nan_to_num(data.loads.heights)
        tallest = int(np.argmax(np.where(mean_stocks(data) > 0, heights, 0)))
        return (
            f"The positions of {chosen.name} are {chosen.position_height:.3g} m high. They are taken "
            f"to be raised at no cost for {counted(tall.items, 'item')} with "
            f"{pallets(tall.pallets)} pallets on average, {percent(self._share_too_tall)} of the stock. "
            f"The tallest is item {whole_words(data.names[tallest])}, at {heights[tallest]:.3g} m."
        )

    def json(self) -> dict[str, Any]:
        found = self._too_tall.items()
        return {"too_tall": [{"system": storage.name, **tall._asdict()} for storage, tall in found]}
