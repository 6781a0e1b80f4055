"""A zone's existing positions through the years: its options, its trigger, and the months meanwhile."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.month_names import month_number
from storcap_xl.inputs.setting_kinds import month_of
from storcap_xl.results.decision import Decision
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.arrays import round_up
from storcap_xl.solver.building.allowances import LongForecast
from storcap_xl.solver.building.assess import PricedMonth
from storcap_xl.solver.decision.options import Options
from storcap_xl.solver.decision.trigger import USUAL_GROWTH, USUAL_SPREAD, Watch, watch
from storcap_xl.solver.need import Need
from storcap_xl.solver.plan import sum_of

SAME_RATE = 0.01  # growth rates closer than this are not told apart
_FASTER = 0.05


@frozen
class Prospects:
    """What the data says of the time ahead, beside today's stock."""

    today: Need  # from which each year's stock grows
    seasons: Need  # whose months are the coming ones
    is_postponed: bool = False  # those months then stand for their seasons in the plan's first year
    spread: float = USUAL_SPREAD
    own_rise: float | None = None  # a year, where a history shows one


@frozen
class Reserve:
    """Of outside storage, for one month."""

    positions: float
    cost: float


class ExistingBuilding:
    def __init__(
        self, options: Options, prospects: Prospects, start: YearMonth, has_build_cost: bool
    ) -> None:
        self.options, self.pricing = options, options.pricing
        self.prospects, self.start, self._has_build_cost = prospects, start, has_build_cost

    @cached_property
    def watch(self) -> Watch:
        return watch(self.options, self.prospects.spread)

    @cached_property
    def decision(self) -> Decision:
        return Decision.of(self.options, self.watch, self.start, self._has_build_cost)

    @cached_property
    def under_other_growth(self) -> dict[float, Options]:
        """No growth, the growth taken, and the history's own rise or else five points more."""
        brief, own_rise = self.pricing.brief, self.prospects.own_rise or 0
        taken = brief.allowances.growth
        faster = own_rise if own_rise > max(taken, 0) + SAME_RATE else max(taken, 0) + _FASTER
        rates = sorted({0, taken or USUAL_GROWTH, min(faster, 0.99)})

        def options_at(rate: float) -> Options:
            allowances = replace(brief.allowances, growth=rate)
            grown = brief.with_stock(self.prospects.today, allowances)
            return Options(self.pricing.under(grown), self.options.own)

        return {rate: self.options if rate == taken else options_at(rate) for rate in rates}

    @cached_property
    def _seasons(self) -> list[tuple[str, int, PricedMonth]]:
        """Each coming month's name, its place in the plan, and how it fares in what stands by then."""
        seasons, best, found = self.prospects.seasons, self.options.recommended, []
        has_its_own_growth = isinstance(self.pricing.brief.allowances, LongForecast)
        for index, name in enumerate(seasons.month_names):
            date = month_named(name, self.start.plus(12 * (index // 12)))
            place = date.since(self.start) + 1 if date else index + 1
            if self.prospects.is_postponed:
                place = (place - 1) % 12 + 1
                name = self.start.plus(place - 1).short
            growth = 1 if has_its_own_growth else self.pricing.timeline.growth_by(place)
            (month,) = best.in_a_season(seasons.one_month(index, growth), place)
            found.append((name, place, month))
        if self.prospects.is_postponed:
            # A year that begins within a month has that month twice. The fuller one stands for it.
            found.sort(key=lambda one: (one[1], one[2].high))
        return found

    @property
    def months(self) -> dict[str, PricedMonth]:
        """Where the plan has a reserve for a month, the month shows that one."""
        found = {}
        for name, place, month in self._seasons:
            own = self.meanwhile.get(place) or self._in_season[place]
            found[name] = replace(month, reserve=own.positions, reserve_cost=own.cost)
        return found

    @property
    def must_reserve_soon(self) -> bool:
        """Whether the reserves of the coming months are the plan's advice, and not just insurance."""
        return not self.meanwhile.keys().isdisjoint(self._in_season)

    @property
    def insurance(self) -> dict[int, Reserve]:
        """By month of the plan: what would hold each month of its first year to the limit on its own."""
        each = self._in_season.items()
        return {month: reserve for month, reserve in each if month <= 12 and reserve.positions}

    @cached_property
    def _in_season(self) -> dict[int, Reserve]:
        return {place: Reserve(one.reserve, one.reserve_cost) for _, place, one in self._seasons}

    @cached_property
    def meanwhile(self) -> dict[int, Reserve]:
        """What to book where the recommended course is short; with no limit, in its first year.

        The 12-month peak shows that a year is short, but not in which of its months. So if any coming
        month is short, all of them go by their seasons. Other months go by the peak.
        """
        has_limit, seasons = self.pricing.brief.prices.has_limit, self._in_season
        short = [m for m in self.options.recommended.short_months if has_limit or m <= 12]
        found = {month: self._for_the_peak(month) for month in short}
        if found.keys() & seasons.keys() and any(one.positions for one in seasons.values()):
            found |= seasons
        return {month: reserve for month, reserve in found.items() if reserve.positions}

    def _for_the_peak(self, month: int) -> Reserve:
        prices, best = self.pricing.brief.prices, self.options.recommended
        lacking = round_up(self.watch.planned[month - 1] - best.room[month - 1])
        rent = lacking * prices.overflow_cost * prices.periods_a_month
        return Reserve(lacking, max(rent, self.pricing.extending.lease_minimum))


def summed_reserves(zones: Sequence[dict[int, Reserve]]) -> dict[int, Reserve]:
    months = sorted({month for zone in zones for month in zone})
    return {month: sum_of([zone[month] for zone in zones if month in zone]) for month in months}


def month_named(name: str, earliest: YearMonth) -> YearMonth | None:
    """One that has no year is the first of that name from `earliest` on. "Month 3" is None.

    >>> [month_named(name, YearMonth(2026, 9)).iso for name in ("Mar", "Mar 2025")]
    ['2027-03', '2025-03']
    """
    try:
        return month_of(name, "")
    except InputError:
        number = month_number(name.partition(" (")[0].lower())
        return earliest.plus((number - earliest.month) % 12) if number else None
