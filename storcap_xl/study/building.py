"""A study's allowances, its years and any rack, as tables and as JSON."""

from collections.abc import Sequence
from dataclasses import asdict, fields
from statistics import fmean
from typing import Any

from storcap_xl.frozen import frozen
from storcap_xl.results.table import ResultTable, steps_table, year_table
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.assess import Answer
from storcap_xl.solver.building.growth import Projection, Steps
from storcap_xl.study.rack_choice import Racks


@frozen
class Building:
    """Of several zones, the allowances and the rack are the largest one's, and the rest are sums."""

    allowances: Allowances
    projection: Projection
    steps: Steps  # to one new building: the running total after each
    racks: Racks | None
    by_year: Sequence[Answer]  # how the recommended course fares

    def tables(self) -> dict[str, ResultTable]:
        own = {"steps": steps_table(self.steps), "years": year_table(self.projection)}
        return own | (self.racks.tables() if self.racks else {})

    def as_dict(self) -> dict[str, Any]:
        short = self.projection.falls_short
        planning = {
            **{one.name: getattr(self.allowances, one.name) for one in fields(Allowances)},
            "positions_to_build": int(self.steps[-1][1]),
            "steps": [{"step": name, "positions": total} for name, total in self.steps],
            "by_year": [
                {**asdict(year), "answer": answer.as_dict()}
                for year, answer in zip(self.projection.years, self.by_year, strict=True)
            ],
            "mean_cost": fmean(year.cost for year in self.by_year),
            "falls_short_in_year": short.year if short else None,
        }
        return {"planning": planning, **(self.racks.as_dict() if self.racks else {})}
