"""What a building is asked to do: hold each year's need, at some prices, with some allowances."""

from collections.abc import Callable
from dataclasses import field, replace
from functools import cache
from statistics import fmean
from typing import Any

from storcap_xl import limits
from storcap_xl.errors import OutOfRangeError
from storcap_xl.frozen import frozen
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.assess import Assessment, assess
from storcap_xl.solver.building.design import Design, Storage
from storcap_xl.solver.building.prices import Prices
from storcap_xl.solver.need import LaneNeed, Need


def yearly_needs(today: Need, allowances: Allowances) -> Callable[[int], Need]:
    """The need after any number of years of growth, each worked out once."""

    @cache
    def need_in(year: int) -> Need:
        try:
            then = today.in_months(allowances.months_of(year))
            return then.grown(allowances.factor(year), allowances.growth_of)
        except OutOfRangeError:
            raise OutOfRangeError(
                f"by year {year} an item passes {limits.PALLETS_PER_ITEM:,} pallets. "
                "Use less growth or fewer years"
            ) from None

    return need_in


@frozen
class Brief:
    need_in: Callable[[int], LaneNeed]
    prices: Prices
    allowances: Allowances = field(default_factory=Allowances)
    # Where a building stands: the fewest lanes of a storage that it must come to. Whether a system
    # fits in a hall goes by those, and not by the new building that is priced to compare it.
    extended_to: Callable[[Storage], int] | None = None

    @property
    def years(self) -> range:
        """From today, which is year 0, to the horizon."""
        return range(int(self.allowances.years) + 1)

    @property
    def need(self) -> LaneNeed:
        """That of the busiest year, in which the limit must still hold."""
        return self.need_in(self.allowances.busiest_year)

    @property
    def years_compared(self) -> range:
        """Under a limit, designs are compared in the busiest year. With none, every year counts."""
        busiest = self.allowances.busiest_year
        return range(busiest, busiest + 1) if self.prices.has_limit else self.years

    def assess(self, design: Design, year: int | None = None) -> Assessment:
        """In the busiest year, unless another is named."""
        return assess(self.need if year is None else self.need_in(year), design, self.prices)

    def mean_cost(self, design: Design) -> float:
        """Over the years from today to the horizon, which count equally."""
        return fmean(self.assess(design, year).cost for year in self.years)

    def compared_cost(self, design: Design) -> float:
        return fmean(self.assess(design, year).cost for year in self.years_compared)

    def for_year(self, year: int) -> "Brief":
        """That year's need alone, as if nothing stood yet."""
        alone = Allowances(occupancy=self.allowances.occupancy)
        return Brief(lambda _: self.need_in(year), self.prices, alone)

    def with_prices(self, **changes: Any) -> "Brief":
        return replace(self, prices=replace(self.prices, **changes))

    def with_stock(self, today: Need, allowances: Allowances) -> "Brief":
        return replace(self, need_in=yearly_needs(today, allowances), allowances=allowances)
