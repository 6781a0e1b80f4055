"""What a plan allows for beyond today's stock: growth, occupancy and an existing building."""

from dataclasses import dataclass

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.solver.arrays import check_range, check_whole, round_up


@dataclass(frozen=True)
class Allowances:
    """`growth` is a year, of "stock" (every level) or of "demand" (cycle stock, by its square root)."""

    growth: float = 0
    years: int = 0
    growth_of: str = "stock"
    occupancy: float = 1
    existing: float | None = None  # the positions in today's building

    def __post_init__(self) -> None:
        check_range(self.growth, "growth", -0.5, 0.99, ". Give 5% a year as 0.05")
        check_whole(self.years, "years", 0, limits.YEARS)
        check_range(self.occupancy, "occupancy", 0.1, 1, ". Give 85% as 0.85")
        if self.growth_of not in ("stock", "demand"):
            raise InputError(f"growth_of is '{self.growth_of}', but must be stock or demand")
        if self.existing is not None:
            check_range(self.existing, "the existing building", 0)

    def factor(self, year: int) -> float:
        return (1 + self.growth) ** year

    def months_of(self, year: int) -> slice:
        """Which of the need's months stand for that year."""
        return slice(None)

    def to_build(self, capacity: float) -> int:
        return round_up(capacity / self.occupancy)

    @property
    def busiest_year(self) -> int:
        """The year to build for: the last, unless stock is shrinking."""
        return int(self.years) if self.growth >= 0 else 0

    @property
    def is_steady(self) -> bool:
        """Whether every level of stock changes at the rate of `growth`."""
        return self.growth_of == "stock"


@dataclass(frozen=True, kw_only=True)
class LongForecast(Allowances):
    """A forecast of over a year tells the years apart. Growth takes over from its last twelve months.

    >>> three_years = LongForecast(0.1, 5, months=36, busiest_month=12)
    >>> [three_years.months_of(year).start for year in range(5)]
    [0, 12, 18, 24, 24]
    >>> [round(three_years.factor(year), 2) for year in range(5)]
    [1.0, 1.0, 1.0, 1.1, 1.21]
    """

    months: int
    months_before: int = 0  # of them, before the plan's first
    busiest_month: int = 0  # the first of the twelve that need the most
    peak_year: int = 0  # of the plan

    def factor(self, year: int) -> float:
        foreseen = max(self.months - self.months_before - 12, 0) / 12
        if self.growth < 0:  # the last twelve must count once as they are, before they shrink
            foreseen = max(round_up((self.months - self.months_before - 6) / 12), 0)
        return float((1 + self.growth) ** max(year - foreseen, 0))

    def months_of(self, year: int) -> slice:
        """The twelve around that year's end, or the busiest twelve if no later year would have them."""
        first = self.first_month(year)
        # A plan for positions that exist has no month in year 0, so its first year stands in for it.
        since = self.first_month(0) if year == 1 and self.existing is not None else first
        if since <= self.busiest_month < self.first_month(year + 1):
            first = self.busiest_month
        return slice(first, first + 12)

    def first_month(self, year: int) -> int:
        return min(max(self.months_before + 12 * year - 6, 0), self.months - 12)

    @property
    def year_of_the_busiest(self) -> int:
        """The first that has the forecast's busiest twelve months. Growth may make a later one busier."""
        years = range(self.years + 1)
        return next(year for year in years if self.months_of(year).start == self.busiest_month)

    @property
    def busiest_in_the_plan(self) -> slice:
        """Those twelve, counted from the plan's first month."""
        first = self.busiest_month - self.months_before
        return slice(max(first, 0), max(first + 12, 0))

    @property
    def busiest_year(self) -> int:
        return self.peak_year

    @property
    def is_steady(self) -> bool:
        return False
