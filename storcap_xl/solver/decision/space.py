"""What the existing positions and some added lanes hold, and how many lanes the limit asks for."""

from functools import cached_property

import numpy as np

from storcap_xl.solver.arrays import Flags, Floats, round_down, round_up
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.building.design import POSITIONS, Design, Storage
from storcap_xl.solver.decision.timeline import Timeline

_NOISE = 1e-9


class Space:
    """The existing positions are single ones. Added lanes are of `storage`.

    `efficiency` is the share of those lanes that random storage would take: classes and whole bays
    take the rest.
    """

    def __init__(
        self, brief: Brief, storage: Storage, timeline: Timeline, efficiency: float
    ) -> None:
        self._brief, self._storage, self._timeline = brief, storage, timeline
        self._occupancy, self.efficiency = brief.allowances.occupancy, efficiency
        self.existing = brief.allowances.existing or 0
        self.usable = self.existing * self._occupancy

    @cached_property
    def pallets_in_a_lane(self) -> Floats:
        """What a lane holds, by month, when the stock is as high as the limit lets it be."""
        size = self._storage.pallets_in_lane
        if size == 1:
            return np.full(len(self._timeline.months), float(self.efficiency))
        lanes = self._timeline.lanes_at_the_peak(size)
        pallets = self._timeline.lanes_at_the_peak(1)
        held = np.divide(pallets, lanes, out=np.ones_like(lanes), where=lanes > 0)
        return np.clip(held, 1, size) * self.efficiency

    def room(self, added: Floats) -> Floats:
        """In pallets. `added` is a count of lanes, with a row for each month or one row for all."""
        return self.usable + self._occupancy * added * self.pallets_in_a_lane[:, None]

    def lanes_for(self, stock: Floats) -> Floats:
        """To add by each month, for room for that stock. Past the plan, lanes fill as at its end."""
        in_a_lane = self.pallets_in_a_lane.take(np.arange(len(stock)), mode="clip")
        lacking = stock * (1 - _NOISE) / self._occupancy - self.existing
        return np.ceil(np.maximum(lacking, 0) / in_a_lane)

    def lanes_needed(self, months: int | None = None) -> Floats:
        """To add by each month, so that it keeps the limit."""
        return self.lanes_for(self._timeline.peaks(months))

    def as_design(self, positions: int, month: int) -> Design:
        """Single positions that hold what these do: the existing ones first, and then added ones."""
        room = self._occupancy * min(positions, self.existing)
        if (added := positions - round(self.existing)) > 0:
            in_a_lane = float(self.pallets_in_a_lane.take(month - 1, mode="clip"))
            room += self._occupancy * added / self._storage.pallets_in_lane * in_a_lane
        if self._brief.need_in(0).counts_whole_pallets:
            room = round_down(room)
        # The product of the two must not fall a hair short of a whole pallet.
        return Design(POSITIONS, positions, room * (1 + 1e-14) / positions if positions else 1)

    # In a hall.

    @property
    def existing_lanes(self) -> int:
        """The existing positions are taken to need as much floor as that many added ones."""
        return round_up(self.existing / self._storage.pallets_in_lane)

    @property
    def lanes_to_house(self) -> int:
        """What a hall must have room for: the existing positions, and what a limit adds to them."""
        added = int(self.lanes_needed().max()) if self._brief.prices.has_limit else 0
        return self.existing_lanes + added

    @cached_property
    def most_lanes(self) -> float:
        """That the hall has room for, beside the existing positions."""
        storage = self._storage
        if storage.most_lanes is None:
            return np.inf
        # In whole bays, a smaller rack with other aisles may fill the hall better.
        fit = max(map(storage.within_the_hall, (storage.most_lanes, self.lanes_to_house)))
        return float(max(fit - self.existing_lanes, 0))

    @property
    def lacks_room(self) -> Flags:
        """Whether the hall keeps each month from its limit."""
        return (self.lanes_needed() > self.most_lanes) & self._brief.prices.has_limit
