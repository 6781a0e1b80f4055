"""What each month costs with some lanes added to the existing positions, and what a course costs."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from storcap_xl.solver.arrays import Flags, Floats, round_down, round_up
from storcap_xl.solver.building.assess import Assessment
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.building.design import POSITIONS, Design, Storage
from storcap_xl.solver.decision import EXTEND, EXTEND_TWICE, LEASE, Course, Extending, Extension
from storcap_xl.solver.decision.timeline import Timeline
from storcap_xl.solver.need import Need

_NOISE = 1e-9


class Ledger:
    """The existing positions are single ones, and are paid for. Added lanes are of `storage`.

    `efficiency` is the share of those lanes that random storage would take: classes and whole bays
    take the rest. `added` is a count of lanes, with a row for each month or one row for all, and any columns.
    """

    def __init__(
        self, brief: Brief, storage: Storage, extending: Extending, efficiency: float = 1
    ) -> None:
        self.brief, self.storage, self.extending = brief, storage, extending
        self.efficiency = efficiency
        self.timeline, self.existing = Timeline(brief), brief.allowances.existing or 0
        self.worth = extending.discount**self.timeline.months
        self._prices, self._occupancy = brief.prices, brief.allowances.occupancy

    def under(self, brief: Brief, extending: Extending | None = None) -> "Ledger":
        """The same way to store, for another stock or at other prices."""
        return Ledger(brief, self.storage, extending or self.extending, self.efficiency)

    @cached_property
    def pallets_in_a_lane(self) -> Floats:
        """What a lane holds, by month, when the stock is as high as the limit lets it be."""
        size = self.storage.pallets_in_lane
        lanes = self.timeline.lanes_needed(size)
        held = np.divide(self.timeline.needed, lanes, out=np.ones_like(lanes), where=lanes > 0)
        return np.clip(held, 1, size) * self.efficiency

    def room(self, added: Floats) -> Floats:
        """In pallets."""
        return self._occupancy * (self.existing + added * self.pallets_in_a_lane[:, None])

    @cached_property
    def lanes_needed(self) -> Floats:
        """To add by each month, so that it keeps the limit."""
        lacking = self.timeline.needed * (1 - _NOISE) / self._occupancy - self.existing
        return np.ceil(np.maximum(lacking, 0) / self.pallets_in_a_lane)

    @property
    def existing_lanes(self) -> int:
        """The existing positions are taken to need as much floor as that many added ones."""
        return round_up(self.existing / self.storage.pallets_in_lane)

    @property
    def lanes_to_house(self) -> int:
        """What a hall must have room for: the existing positions, and what a limit adds to them."""
        added = int(self.lanes_needed.max()) if self._prices.has_limit else 0
        return self.existing_lanes + added

    @cached_property
    def most_lanes(self) -> float:
        """That the hall has room for, beside the existing positions."""
        storage = self.storage
        if storage.most_lanes is None:
            return np.inf
        # In whole bays, a smaller rack with other aisles may fill the hall better.
        fit = max(map(storage.within_the_hall, (storage.most_lanes, self.lanes_to_house)))
        return float(max(fit - self.existing_lanes, 0))

    @property
    def lacks_room(self) -> Flags:
        """Whether the hall keeps each month from its limit."""
        return (self.lanes_needed > self.most_lanes) & self._prices.has_limit

    def is_short(self, added: Floats) -> Flags:
        return added < self.lanes_needed[:, None]

    def bills(self, added: Floats) -> Floats:
        """For leasing. A building that is short needs a contract, which has its minimum."""
        rate = self._prices.overflow_cost * self._prices.periods_a_month
        room, minimum = self.room(added), self.extending.lease_minimum
        as_used = rate * self.timeline.overflow(room)
        if not minimum:
            return as_used
        beyond_the_minimum = rate * self.timeline.overflow(room + minimum / rate) if rate else 0
        return np.where(self.is_short(added), minimum + beyond_the_minimum, as_used)

    def present_costs(self, added: Floats) -> Floats:
        """Of each month, without the project costs."""
        prices, extending = self._prices, self.extending
        owning = prices.of_a_position(self.storage) * prices.periods_a_month
        position = owning + extending.build_cost * extending.monthly_rate
        monthly = position * self.storage.pallets_in_lane * added + self.bills(added)
        return self.worth[:, None] * monthly

    @cached_property
    def project_costs(self) -> Floats:
        """The present cost of an extension that opens in each month, whatever its size."""
        monthly = self.extending.project_cost * self.extending.monthly_rate
        return monthly * self.worth[::-1].cumsum()[::-1]

    def lanes_by_month(self, extensions: Sequence[Extension]) -> Floats:
        """As `added`, in one column."""
        added = np.zeros((len(self.worth), 1))
        for step in extensions:
            added[step.month - 1 :] += step.positions / self.storage.pallets_in_lane
        return added

    def course(self, extensions: Sequence[Extension]) -> Course:
        """The one place that prices a course. Extensions past the horizon count for nothing."""
        extending, months = self.extending, self.timeline.months
        extensions = [step for step in extensions if step.month <= len(months)]
        added = self.lanes_by_month(extensions)
        projects = sum(self.project_costs[step.month - 1] for step in extensions)
        short = months[self.is_short(added)[:, 0]].tolist()
        # Nothing can open during the build time, so only leasing alone is held to those months.
        is_kept = max(short, default=0) <= (extending.build_time if extensions else 0)
        positions = sum(step.positions for step in extensions)
        per_month = self._prices.periods_a_month
        paid_once = extending.build_cost + self.storage.investment_per_position
        return Course(
            name=(LEASE, EXTEND, EXTEND_TWICE)[len(extensions)],
            extensions=tuple(extensions),
            present_cost=float(self.present_costs(added).sum() + projects),
            capital=positions * paid_once + len(extensions) * extending.project_cost,
            running_cost=12 * (self.running_cost * positions * per_month + self._last_bill(added)),
            keeps_limit=is_kept if self._prices.has_limit else None,
            short_months=tuple(short),
        )

    @property
    def running_cost(self) -> float:
        """Of an added position for a period, without its rack, which is capital."""
        racks = self.storage.investment_per_position * self._prices.rack_rate
        return self._prices.of_a_position(self.storage) - racks

    def _last_bill(self, added: Floats) -> float:
        """The last month ends a year, so it needs no interpolation."""
        if self.extending.lease_minimum and self.is_short(added)[-1, 0]:
            return float(self.bills(added)[-1, 0])
        positions = round(self.existing + added[-1, 0] * self.storage.pallets_in_lane)
        last = self.in_year(positions, self.brief.years[-1])
        return last.leased_cost * self._prices.periods_a_month

    def standing(self, positions: int, month: int) -> Design:
        """As single positions that hold what these do: the existing ones first, and then added ones."""
        added = max(positions - round(self.existing), 0) / self.storage.pallets_in_lane
        in_a_lane = self.pallets_in_a_lane[min(max(month, 1), len(self.worth)) - 1]
        room = self._occupancy * (min(positions, self.existing) + added * float(in_a_lane))
        need = self.brief.need_in(0)
        if isinstance(need, Need) and need.counts_whole_pallets:
            room = round_down(room)
        # The product of the two must not fall a hair short of a whole pallet.
        return Design(POSITIONS, positions, room * (1 + 1e-14) / positions if positions else 1)

    def in_year(self, positions: int, year: int) -> Assessment:
        """At that year's end. Its risk and its leasing hold, but it prices every position as new."""
        return self.brief.assess(self.standing(positions, 12 * year), year)
