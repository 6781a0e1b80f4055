"""One zone: its need, the design that is chosen for it, and that design's assessment."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property

from storcap_xl.errors import OutOfRangeError
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.roles import DAYS_IN
from storcap_xl.inputs.setting_kinds import Situation, month_of
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.assess import Assessment, PricedMonth
from storcap_xl.solver.building.brief import Brief, yearly_needs
from storcap_xl.solver.building.design import POSITIONS, Design, Storage
from storcap_xl.solver.building.growth import Projection, Steps
from storcap_xl.solver.building.money import Finance
from storcap_xl.solver.building.prices import Prices
from storcap_xl.solver.building.random_storage import (
    lanes_for_all_years,
    size_storage,
)
from storcap_xl.solver.building.search import Shortlist, under_random_storage, with_classes
from storcap_xl.solver.building.steps import with_allowances
from storcap_xl.solver.building.storage import CraneRack, table_storages
from storcap_xl.solver.building.yearly import project_storage
from storcap_xl.solver.classing import DEFAULT_CLASSES, Classes
from storcap_xl.solver.decision.ledger import Ledger
from storcap_xl.solver.items.demand import handling_cost
from storcap_xl.solver.items.policies import size_random
from storcap_xl.solver.need import LaneNeed, Need
from storcap_xl.solver.plan import Outcome, Plan
from storcap_xl.solver.problem import Bounds, Terms
from storcap_xl.study.answer import Answer
from storcap_xl.study.compared import Systems
from storcap_xl.study.existing import ExistingBuilding
from storcap_xl.study.heights import usual_height
from storcap_xl.study.rack_choice import Racks


class Zone(ABC):
    """Each result is worked out when it is first asked for, and then kept."""

    kind: str
    bounds: Bounds  # each item's min and max, given or observed

    def __init__(self, data: Dataset, settings: Settings, item_count: int) -> None:
        self.data, self.settings, self.item_count = data, settings, item_count
        self.allowances, self._given_terms = settings.allowances, settings.terms

    # From the data to the answer.

    @property
    @abstractmethod
    def given_need(self) -> Need:
        """As the data has it."""

    @cached_property
    def need(self) -> Need:
        """Today's, with any change in demand."""
        return self.given_need.with_demand(self._demand)

    @property
    def _demand(self) -> float:
        return 1 + (self.settings.demand_change or 0)

    @cached_property
    def prices(self) -> Prices:
        """Costs that name no period are taken to be for a year."""
        settings, days = self.settings, DAYS_IN[self.settings.cost_period or "year"]
        prices = replace(
            Prices.of(self._given_terms),
            handling=self._handling(days),
            periods_a_month=DAYS_IN["month"] / days,
        )
        if not settings.system_table:
            return prices
        finance = Finance(*map(settings.required, ("floor_cost", "interest", "life")))
        return replace(prices, own_cost=0, finance=finance)

    @cached_property
    def brief(self) -> Brief:
        extended_to = None if self.allowances.existing is None else cache(self._extended_to)
        return Brief(self._need_in, self.prices, self.allowances, extended_to)

    @cached_property
    def _random(self) -> Shortlist:
        return under_random_storage(self.brief, storages_of(self.settings, usual_height(self.data)))

    @cached_property
    def shortlist(self) -> Shortlist:
        return with_classes(self._random)

    @property
    def assessment(self) -> Assessment:
        """Of the recommended design, in the busiest year."""
        return self.shortlist.best.assessment

    @property
    def design(self) -> Design:
        return self.assessment.design

    @property
    def _random_design(self) -> Design:
        """The same storage, before any classes and whole bays."""
        storage = self.design.storage
        return next(c.design for c in self._random.candidates if c.design.storage is storage)

    @cached_property
    def result(self) -> Answer:
        return Answer.of(self.assessment)

    # Where positions exist already.

    @cached_property
    def existing(self) -> ExistingBuilding | None:
        if self.allowances.existing is None:
            return None
        design = self.design
        efficiency = self._random_design.lanes / design.lanes if design.lanes else 0
        ledger = self._ledger(design.storage, min(efficiency or 1, 1))
        if ledger.lacks_room.any():  # classes take room that the hall does not have
            ledger = self._ledger(design.storage)
        return ExistingBuilding(
            ledger, self._course_of_the_stock[0], self.start, self._is_postponed
        )

    @property
    def _is_postponed(self) -> bool:
        """Whether the data's coming months lie before the plan. A forecast's keep their own dates."""
        return False

    @property
    def need_at_the_start(self) -> LaneNeed:
        """Of a decision: before the rise that a history or a long forecast shows."""
        return self._years_ahead.need_in(0)

    def _ledger(self, storage: Storage, efficiency: float = 1) -> Ledger:
        return Ledger(self._years_ahead, storage, self.settings.extending, efficiency)

    def _extended_to(self, storage: Storage) -> int:
        return self._ledger(storage).lanes_to_house

    @cached_property
    def _years_ahead(self) -> Brief:
        today, allowances = self._course_of_the_stock
        is_the_answers = today is self.need and type(allowances) is Allowances
        need_in = self._need_in if is_the_answers else yearly_needs(today, allowances)
        return Brief(need_in, self.prices, allowances)

    @cached_property
    def _course_of_the_stock(self) -> tuple[Need, Allowances]:
        """Where a decision starts from, and how that changes. It has its years, with growth or without."""
        return self.need, replace(self.allowances, years=self.settings.years_ahead)

    @cached_property
    def start(self) -> YearMonth:
        """The plan's first month."""
        if self.settings.start:
            return month_of(self.settings.start, self.settings.name_of("start"))
        return self._start_of_the_data() or YearMonth.next()

    def end_of_year(self, year: int) -> YearMonth:
        """The month in which the stock has grown for that many years. Year 0 is just before the plan."""
        return self.start.plus(12 * year - 1)

    @abstractmethod
    def _start_of_the_data(self) -> YearMonth | None: ...

    # The same design, seen in other ways.

    @cached_property
    def by_year(self) -> list[Answer]:
        return [Answer.of(self.brief.assess(self.design, year)) for year in self.brief.years]

    @cached_property
    def this_year(self) -> Assessment:
        return self.brief.assess(self.design, year=0)

    @property
    def has_months(self) -> bool:
        return bool(self.need.month_names)

    @cached_property
    def months(self) -> dict[str, PricedMonth]:
        """The coming ones: in the positions that stand by then, or else in the design before growth."""
        if self.existing:
            return self.existing.months
        return dict(zip(self.need.month_names, self.this_year.months, strict=True))

    @cached_property
    def steps(self) -> Steps:
        """Every step from mean stock to the design's positions."""
        steps = self._first_steps()
        if self._demand != 1:
            capacity = self.need.lanes(1, self.usable_terms).outcome.capacity
            steps.append((f"Demand {100 * (self._demand - 1):+.3g}%", capacity))
        steps = with_allowances(steps, self.brief, self._random_design)
        return [*steps, *(self.racks.steps() if self.racks else [])]

    @cached_property
    def projection(self) -> Projection:
        return project_storage(self.brief, self.design.storage)

    @cached_property
    def racks(self) -> Racks | None:
        choice = self.shortlist.best.choice
        return Racks(choice, self.design) if choice else None

    @cached_property
    def systems(self) -> Systems | None:
        return Systems(self._random, self.shortlist) if self.settings.system_table else None

    # What if: the same storage, under random storage and before whole bays.

    def changed(self, swing: float | None = None, **changes: float) -> Brief:
        """The brief with another common swing, or other prices. A `lease_cost` includes handling."""
        if "lease_cost" in changes:
            changes["handling"] = 0
        brief = self.brief.with_prices(replace(self.prices, **changes))  # type: ignore[arg-type]
        return brief if swing is None else brief.with_swing(swing)

    def design_for(self, brief: Brief) -> Design:
        storage = self.design.storage
        lanes = self.allowances.to_build(lanes_for_all_years(brief, storage))
        return size_storage(brief, storage) or self.design_of(storage.within_the_hall(lanes))

    def best_design_for(self, brief: Brief) -> Design:
        """Of any system, which matters where the answer is to build none."""
        try:
            return under_random_storage(brief, self.shortlist.storages).best.design
        except OutOfRangeError:
            return self.design_for(brief)

    def design_of(self, lanes: int) -> Design:
        """Where no vehicles would keep up, it has those of the answer."""
        storage, occupancy = self.design.storage, self.allowances.occupancy
        design = storage.build(lanes, occupancy)
        return design or Design(storage, lanes, occupancy, self.design.vehicles)

    def sized(self, swing: float | None = None, **changes: float) -> Answer:
        brief = self.changed(swing, **changes)
        return Answer.of(brief.assess(self.design_for(brief)))

    def at(self, positions: int) -> Answer:
        lanes = positions // self.design.storage.pallets_in_lane
        return Answer.of(self.brief.assess(self.design_of(lanes)))

    # The paper's comparison, before any allowance.

    @cached_property
    def terms(self) -> Terms:
        """With any handling in the lease cost, and a position of the design as the own cost."""
        return self.prices.terms(self.design.storage)

    @property
    @abstractmethod
    def plans(self) -> dict[str, Plan]:
        """RAN, CN, FULL and RAN1."""

    @property
    @abstractmethod
    def curve(self) -> list[Outcome]:
        """Of random storage."""

    @abstractmethod
    def random_plan(self, terms: Terms) -> Plan: ...

    @cached_property
    def paper(self) -> Plan | None:
        """RAN under the paper's normal model, which has no answer to α0 = 0."""
        return size_random(self.bounds, self.terms) if self.terms.shortage else None

    @property
    def classes(self) -> Classes:
        return self.settings.classes or self.data.labels or min(DEFAULT_CLASSES, self.item_count)

    # What the above rests on.

    @property
    def mean_stock(self) -> float:
        return self.need.mean_stock

    @cached_property
    def _need_in(self) -> Callable[[int], Need]:
        return yearly_needs(self.need, self.allowances)

    @cached_property
    def usable_terms(self) -> Terms:
        """For random storage, with the cost of a position that can be used."""
        return self.prices.terms(self.design.storage, self.allowances.occupancy).for_one_class()

    @abstractmethod
    def _first_steps(self) -> Steps:
        """From mean stock to the given need's capacity, in single positions under random storage."""

    def _name_of_swings(self, usual: str) -> str:
        """Where cost alone decides, it may pay to own less than the mean stock."""
        return usual if self.usable_terms.risk_cap <= 0.5 else "Leasing instead"

    @abstractmethod
    def shipments(self) -> tuple[float, float | None]:
        """The pallets that go out in some time, and its days if they are known."""

    def _handling(self, days_in_cost_period: float) -> float:
        fee = self.settings.lease_handling
        if not fee:
            return 0
        shipped, days = self.shipments()
        if days:
            shipped *= days_in_cost_period / days
        return handling_cost(fee, shipped * self._demand, self.mean_stock)

    @property
    def situation(self) -> Situation:
        return situation_of(self.kind, self.data, self.settings)


def situation_of(kind: str, data: Dataset, settings: Settings) -> Situation:
    systems = settings.system_table
    return Situation(
        kind=kind,
        in_workbook=settings.in_workbook,
        has_growth=settings.growth is not None,
        has_systems=bool(systems),
        has_crane_system=any(system.has_crane and 1 in system.depths for system in systems),
        has_cover_column=any(column.role == "cover" for column in data.reading.columns),
        looks_ahead=False,
        has_existing=settings.existing is not None,
        has_capital=bool(settings.build_cost or settings.project_cost),
        has_rack=settings.rack is not None,
        settings_heeded=data.settings_heeded,
    )


def storages_of(settings: Settings, usual_load: float = 0) -> list[Storage]:
    """What may be built: the rows of the systems table, the crane rack, or plain positions."""
    site = replace(settings.site, usual_load=usual_load)
    if settings.system_table:
        return table_storages(settings.system_table, site, settings.aisles)
    if settings.rack:
        return [CraneRack(settings.rack, settings.crane_cost, settings.aisles, site)]
    return [POSITIONS]
