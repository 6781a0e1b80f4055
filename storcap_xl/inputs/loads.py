"""What stands on each item's pallet, and how that is known."""

from dataclasses import dataclass, fields
from enum import IntEnum

import numpy as np

from storcap_xl.solver.arrays import Floats, Ints


class Way(IntEnum):
    """How an item got its pallet size. Each comes before those after it."""

    NONE = 0  # it needs none, or has none
    GIVEN = 1
    TI_HI = 2
    CARTONS = 3
    USUAL = 4  # the setting for items with no figure of their own


WAY_NAMES = {
    Way.NONE: "",
    Way.GIVEN: "given",
    Way.TI_HI: "Ti and Hi",
    Way.CARTONS: "carton size",
    Way.USUAL: "the usual size",
}


@dataclass(frozen=True, eq=False)
class Loads:
    """An entry for each item, and NaN for what is not known."""

    ways: Ints  # each a `Way`
    sizes: Floats  # in what the quantities count
    ti: Floats
    hi: Floats
    heights: Floats  # in metres, with the pallet itself

    @classmethod
    def unknown(cls, count: int) -> "Loads":
        return cls(np.zeros(count, dtype=np.int64), *np.full((4, count), np.nan))

    def at(self, items: Ints) -> "Loads":
        return Loads(*(getattr(self, entry.name)[items] for entry in fields(self)))
