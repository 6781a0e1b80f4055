"""What each lever frees in a warehouse, and what that does to its plan."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from storcap_xl.errors import OutOfRangeError
from storcap_xl.solver.building.brief import Brief
from storcap_xl.solver.building.random_storage import lanes_wanted
from storcap_xl.solver.decision.options import Options
from storcap_xl.solver.decision.pricing import Pricing
from storcap_xl.solver.levers import FreesNothing, Lever, Unfit
from storcap_xl.solver.levers.catalogue import LEVERS, Pulled, Turns, in_turn
from storcap_xl.solver.levers.inventory import Holdings
from storcap_xl.solver.levers.years import lowered_years
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.slot_sizes import why_one_size

WORTH_SHOWING = 0.01  # of the positions


class _Plan:
    """A zone's plan for some stock, with the same storage."""

    def __init__(self, zone: Zone, holdings: Holdings) -> None:
        self._zone, self._is_its_own = zone, holdings is zone.turns.holdings
        self._holdings = holdings

    @cached_property
    def _brief(self) -> Brief:
        brief = self._zone.brief
        return (
            brief if self._is_its_own else brief.with_stock(self._holdings.need, brief.allowances)
        )

    @cached_property
    def positions(self) -> int:
        """Those needed today where some exist. Else a new building's, before classes and whole bays."""
        brief, storage = self._brief, self._zone.design.storage
        if self._zone.existing:
            return brief.allowances.to_build(brief.need_in(0).peak(brief.prices.peak_risk))
        return lanes_wanted(brief, storage) * storage.pallets_in_lane

    @cached_property
    def _pricing(self) -> Pricing:
        zone = self._zone
        if self._is_its_own:
            return zone.pricing
        need_in = lowered_years(zone.brief, zone.turns.holdings, self._holdings)
        return zone.pricing.under(replace(zone.brief, need_in=need_in))

    @cached_property
    def months_with_room(self) -> int:
        """With nothing added. The plan's last year of growth is carried on for as long again."""
        timeline = self._pricing.timeline
        peaks = np.append(timeline.peak_today, timeline.peaks())
        later = peaks[-1] * (peaks[-1] / (peaks[-13] or 1)) ** (timeline.months / 12)
        is_short = np.append(peaks[1:], later) * (1 - 1e-9) > self._pricing.space.usable
        return int(np.append(is_short, True).argmax())

    def capital_by(self, months: int) -> list[float]:
        """What the recommended course has spent by each month."""
        pricing, existing = self._pricing, self._zone.existing
        if not existing or not (pricing.capital_a_position or pricing.extending.project_cost):
            return [0] * months
        options = existing.options if self._is_its_own else Options(pricing, existing.options.own)
        return [options.recommended.capital_in(range(month + 2)) for month in range(months)]


@dataclass(frozen=True, eq=False)
class Saving:
    """One lever in all the zones where it frees anything."""

    lever: Lever
    pulled: dict[str, Pulled]
    before: dict[str, _Plan]  # of every zone
    after: dict[str, _Plan]
    months: int  # of the plan, where positions exist

    @property
    def items(self) -> int:
        return sum(int(one.change.items.sum()) for one in self.pulled.values())

    @property
    def positions(self) -> int:
        return sum(plan.positions for plan in self.after.values())

    @property
    def freed(self) -> int:
        return sum(plan.positions for plan in self.before.values()) - self.positions

    @property
    def share(self) -> float:
        return self.freed / (self.freed + self.positions or 1)

    @property
    def months_gained(self) -> int | None:
        """Until a zone runs out, and the plan's length at most. None if none runs out within it."""
        if not self.months:
            return None
        before, after = (
            min(plan.months_with_room for plan in plans.values())
            for plans in (self.before, self.after)
        )
        return min(max(after - before, 0), self.months) if before < self.months else None

    @cached_property
    def capital_put_off(self) -> float | None:
        """The most by which less has been spent, in any month. None where no positions exist."""
        if not self.months:
            return None
        before, after = (
            np.sum([plans[zone].capital_by(self.months) for zone in self.pulled], axis=0)
            for plans in (self.before, self.after)
        )
        return max(float((before - after).max()), 0)

    def slots_in(self, zone: str) -> dict[float, int]:
        """By the share of a position that each size takes. Empty for a lever that makes none."""
        slots = self.pulled[zone].change.after.slots
        return slots.counts(self.after[zone].positions) if slots and self.lever.makes_slots else {}


class Savings:
    """Those of the levers that the plan has taken in, and of each other one on top of them."""

    def __init__(self, zones: Mapping[str, Zone]) -> None:
        self._zones, self._plan = zones, cache(_Plan)

    def _saving(self, lever: Lever, turns: Mapping[str, Turns]) -> Saving:
        pulled = {name: one.pulled[lever] for name, one in turns.items() if lever in one.pulled}
        before, after = {}, {}
        for name, zone in self._zones.items():
            own, as_planned = pulled.get(name), zone.turns.holdings
            before[name] = self._plan(zone, own.before if own else as_planned)
            after[name] = self._plan(zone, own.change.after if own else as_planned)
        years = [zone.allowances.years for zone in self._zones.values() if zone.existing]
        return Saving(lever, pulled, before, after, 12 * max(years, default=0))

    @cached_property
    def applied(self) -> list[Saving]:
        """In the order in which they were."""
        turns = {name: zone.turns for name, zone in self._zones.items()}
        savings = (self._saving(lever, turns) for lever in LEVERS)
        return [saving for saving in savings if saving.pulled]

    @cached_property
    def _tried(self) -> dict[Lever, dict[str, Turns]]:
        return {
            lever: {
                name: _trial(zone, lever)
                for name, zone in self._zones.items()
                if lever not in zone.settings.levers
            }
            for lever in LEVERS
        }

    @cached_property
    def ranked(self) -> list[Saving]:
        """The others that are worth showing, the best first."""
        savings = (self._saving(lever, turns) for lever, turns in self._tried.items())
        worthy = [saving for saving in savings if saving.share >= WORTH_SHOWING]
        return sorted(worthy, key=lambda saving: -saving.freed)

    @property
    def untried(self) -> dict[Lever, dict[str, str]]:
        """Why, in each zone where a lever could not be tried."""
        found: dict[Lever, dict[str, str]] = {}
        for lever, turns in self._tried.items():
            for name, one in turns.items():
                if lever in one.unfit and not isinstance(one.unfit[lever], FreesNothing):
                    found.setdefault(lever, {})[name] = str(one.unfit[lever])
        return found

    @property
    def too_small(self) -> list[Lever]:
        """Those that were tried, and are not worth showing."""
        shown, untried = {saving.lever for saving in self.ranked}, self.untried
        tried = (
            one for one, turns in self._tried.items() if len(turns) > len(untried.get(one, ()))
        )
        return [lever for lever in tried if lever not in shown]


def _trial(zone: Zone, lever: Lever) -> Turns:
    holdings = zone.turns.holdings
    try:
        return in_turn(holdings, {lever: None}, why_one_size([zone.design.storage]))
    except OutOfRangeError as refusal:  # a lever that nobody asked for must not stop the study
        return Turns(holdings, unfit={lever: Unfit(f"cannot be sized, since {refusal}")})
