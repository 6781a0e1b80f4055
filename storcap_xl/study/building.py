"""A study's building in words and tables: its allowances, its years and any rack."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from statistics import fmean
from typing import TYPE_CHECKING, Any

from storcap_xl.results.table import Format, ResultTable, money_format, steps_table, year_table
from storcap_xl.results.wording import Money, counted, growing, percent
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.design import POSITIONS
from storcap_xl.solver.building.growth import Projection, Steps
from storcap_xl.study.answer import Answer
from storcap_xl.study.rack_choice import Racks
from storcap_xl.study.summed import year_by_year

if TYPE_CHECKING:
    from storcap_xl.study.base import Study


@dataclass(frozen=True)
class Building:
    """Of several zones, the allowances and the rack are the largest one's, and the rest are sums."""

    allowances: Allowances
    projection: Projection
    steps: Steps  # the running total after each
    racks: Racks | None
    doubts: Sequence[str]
    money: Money
    by_year: Sequence[Answer]  # how the recommended design fares
    description: str  # of that design, to follow its positions
    is_plain: bool  # single positions, with nothing allowed for

    @classmethod
    def of(cls, study: "Study") -> "Building":
        zones, largest = list(study.parts.values()), study.zone
        existing = [z.allowances.existing for z in zones if z.allowances.existing is not None]
        allowances = replace(largest.allowances, existing=sum(existing) if existing else None)
        design, cost = largest.design, study.money.rate(study.result.cost)
        description = design.storage.describe(design, cost)
        has_allowances = allowances.busiest_year > 0 or allowances.occupancy < 1
        return cls(
            allowances=allowances,
            projection=study.projection,
            steps=study.steps,
            racks=study.racks,
            doubts=(),
            money=study.money,
            by_year=[Answer.summed(year) for year in year_by_year([z.by_year for z in zones])],
            description=description if len(zones) == 1 else f", in {len(zones)} zones",
            is_plain=design.storage is POSITIONS and not has_allowances,
        )

    @property
    def mean_cost(self) -> float:
        """Over the years from today to the horizon."""
        return fmean(year.cost for year in self.by_year)

    @property
    def to_build(self) -> int:
        return int(self.steps[-1][1])

    def answer(self, today: list[str]) -> list[str]:
        """`today` is the headline where there is no allowance and no rack."""
        year = self.allowances.busiest_year
        if self.is_plain or not self.to_build:
            return today
        lasting = f" to last {counted(year, 'year')}" if year else ""
        headline = f"Build {self.to_build:,} pallet positions{lasting}{self.description}."
        if self.racks is None or self.racks.option.classes == 1:
            return [headline]
        classes = self.racks.option.classes
        places = f"each of {classes} groups of items" if classes else "each item"
        return [
            headline,
            f"The rack has its own area for {places}, with the busiest nearest its exit.",
        ]

    def assumptions(self) -> list[str]:
        allowed, found = self.allowances, []
        if allowed.years:
            change = f"{growing(allowed.growth)} for {counted(allowed.years, 'year')}"
            found.append(
                f"Demand {change}. Cycle stock follows its square root (EOQ), and safety stock "
                "stays as it is."
                if allowed.growth_of == "demand"
                else f"Stock itself {change}, at every level."
            )
        if allowed.occupancy < 1:
            share = f"{percent(allowed.occupancy)} of the positions"
            found.append(f"{share} can be used in practice, in an existing building too.")
        if self.racks:
            found.append(
                "The rack is single-deep, with a crane in each aisle. Crane times leave out acceleration, "
                "queues and breakdowns, and the footprint is that of the rack alone."
            )
        return found

    def warnings(self) -> list[str]:
        return [*self.doubts, *(self.racks.warnings() if self.racks else [])]

    def tables(self) -> dict[str, ResultTable]:
        own = {"steps": steps_table(self.steps), "years": year_table(self.projection)}
        if len(self.by_year) > 1:
            own["design"] = self._design_by_year()
        return own | (self.racks.tables() if self.racks else {})

    def _design_by_year(self) -> ResultTable:
        years, money = self.by_year, money_format(year.cost for year in self.by_year)
        return ResultTable.of(
            f"The {self.to_build:,} positions, year by year",
            ("Year", Format.WHOLE, range(len(years))),
            ("Shortage probability", Format.RISK, [year.shortage_probability for year in years]),
            ("Leased cost", money, [year.leased_cost for year in years]),
            ("Total cost", money, [year.cost for year in years]),
            highlight=self.allowances.busiest_year,
        )

    def as_dict(self) -> dict[str, Any]:
        short = self.projection.falls_short
        planning = {
            **asdict(self.allowances),
            "positions_to_build": self.to_build,
            "steps": [{"step": name, "positions": total} for name, total in self.steps],
            "by_year": [
                {**asdict(year), "answer": answer.as_dict()}
                for year, answer in zip(self.projection.years, self.by_year, strict=True)
            ],
            "mean_cost": self.mean_cost,
            "falls_short_in_year": short.year if short else None,
        }
        return {"planning": planning, **(self.racks.as_dict() if self.racks else {})}
