"""The rows of a zone's systems table, side by side."""

from functools import cached_property

from storcap_xl.solver.building.choice import PolicyChoice
from storcap_xl.solver.building.costing import SystemPlan
from storcap_xl.solver.building.search import Candidate, Shortlist, contenders
from storcap_xl.solver.building.switching import Switch
from storcap_xl.solver.building.systems import Comparison


class Systems:
    """`plans` has each system under its cheapest policy, and `best` is one of them."""

    def __init__(self, random: Shortlist, final: Shortlist) -> None:
        self._random, self._final = random, final
        comparison = Comparison.of(final)
        self.plans, self.best = list(comparison.plans), comparison.best
        self.finance = comparison.finance

    @cached_property
    def under_random_storage(self) -> Comparison:
        return Comparison.of(self._random)

    @cached_property
    def floor_cost_switches(self) -> tuple[Switch | None, Switch | None]:
        return self.under_random_storage.floor_cost_switches()

    @property
    def contenders(self) -> list[SystemPlan]:
        """The plans that cost decided between."""
        names = {one.design.storage.name for one in contenders(self._final.candidates)}
        return [plan for plan in self.plans if plan.name in names]

    def choice_of(self, plan: SystemPlan) -> PolicyChoice | None:
        """None for a plan that stands as random storage sized it."""
        return self._candidate(plan).choice

    def compared_cost(self, plan: SystemPlan) -> float:
        return self._candidate(plan).cost

    def _candidate(self, plan: SystemPlan) -> Candidate:
        return next(one for one in self._final.candidates if one.design.storage.name == plan.name)
