"""The plan of one zone: its need, the storage that is chosen for it, and the course to take."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, Self

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.proposal import proposed_extensions
from storcap_xl.inputs.roles import DAYS_IN
from storcap_xl.inputs.setting_kinds import Situation, month_of
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.assess import Answer, PricedMonth
from storcap_xl.solver.building.brief import Brief, yearly_needs
from storcap_xl.solver.building.design import POSITIONS, Design, Storage
from storcap_xl.solver.building.growth import Projection, Steps
from storcap_xl.solver.building.money import Finance
from storcap_xl.solver.building.prices import Prices
from storcap_xl.solver.building.search import Shortlist, under_random_storage, with_classes
from storcap_xl.solver.building.steps import with_allowances
from storcap_xl.solver.building.storage import CraneRack, table_storages
from storcap_xl.solver.building.systems import Comparison
from storcap_xl.solver.building.yearly import project_storage
from storcap_xl.solver.classing import DEFAULT_CLASSES, Classes
from storcap_xl.solver.decision import Course, Extending
from storcap_xl.solver.decision.options import Options
from storcap_xl.solver.decision.pricing import PricedCourse, Pricing
from storcap_xl.solver.items.demand import handling_cost
from storcap_xl.solver.items.policies import size_random
from storcap_xl.solver.levers.catalogue import Turns, in_turn
from storcap_xl.solver.levers.inventory import Holdings
from storcap_xl.solver.need import Need
from storcap_xl.solver.plan import Outcome, Plan
from storcap_xl.solver.problem import Bounds, Terms
from storcap_xl.study.alternatives import Alternatives
from storcap_xl.study.existing import ExistingBuilding, Prospects
from storcap_xl.study.heights import usual_height
from storcap_xl.study.in_vain import situation_of
from storcap_xl.study.rack_choice import Racks
from storcap_xl.study.slot_sizes import has_beams_to_move, why_one_size

_FRESH = 3  # months, from the data's last to next month


class Zone(ABC):
    """Each result is worked out when it is first asked for, and then kept."""

    kind: str
    bounds: Bounds  # each item's min and max, given or observed
    item_count: int
    demand_since: YearMonth | None = None  # the month from which the data shows the demand change

    def __init__(self, data: Dataset, settings: Settings) -> None:
        self.data, self.settings = data, settings
        self.demand = 1 + (settings.demand_change or 0)

    # The stock, and what is asked of a building.

    @property
    @abstractmethod
    def given_need(self) -> Need:
        """As the data has it."""

    @property
    @abstractmethod
    def holdings(self) -> Holdings:
        """Today's stock, with any change in demand, before any lever."""

    @property
    def _for_any_holdings(self) -> dict[str, Any]:
        allowed, loads = self.settings.allowances, self.data.loads
        risk = self.prices.peak_risk
        if allowed.existing is None and not self.settings.system_table:  # cost may set the size
            risk = min(
                self.prices.terms(POSITIONS, allowed.occupancy).for_one_class().risk_cap, 0.5
            )
        racks = filter(has_beams_to_move, storages_of(self.settings))
        return {
            "given": self.given_need,
            "risk": risk,
            "demand": self.demand,
            "allowances": allowed,
            "heights": loads and loads.heights,
            "position_height": min((rack.position_height for rack in racks), default=math.inf),
        }

    @cached_property
    def turns(self) -> Turns:
        """The levers that are applied."""
        levers = self.settings.levers
        no_slots = why_one_size(storages_of(self.settings)) if levers else ""
        return in_turn(self.holdings, levers, no_slots)

    @cached_property
    def need(self) -> Need:
        """Today's, with any change in demand and any levers."""
        return self.turns.holdings.need

    @property
    def is_as_given(self) -> bool:
        """Whether the plan is for the stock as the data has it."""
        return self.demand == 1 and not self.turns.pulled

    @cached_property
    def mean_stock(self) -> float:
        return self.given_need.with_demand(self.demand).mean_stock

    @cached_property
    def allowances(self) -> Allowances:
        return self.settings.allowances

    @cached_property
    def prices(self) -> Prices:
        """Costs that name no period are taken to be for a year."""
        settings, days = self.settings, self._days_of_the_costs
        prices = replace(
            Prices.of(settings.terms),
            handling=self._handling(),
            periods_a_month=DAYS_IN["month"] / days,
        )
        if not settings.system_table:
            return prices
        finance = Finance(*map(settings.required, ("floor_cost", "interest", "life")))
        return replace(prices, own_cost=0, finance=finance)

    @cached_property
    def brief(self) -> Brief:
        brief = Brief(yearly_needs(self.need, self.allowances), self.prices, self.allowances)
        if self.allowances.existing is None:
            return brief
        extended_to = cache(lambda one: Pricing(brief, one, Extending()).space.lanes_to_house)
        return replace(brief, extended_to=extended_to)

    # The storage. Each one is priced as a new building that holds all the stock.

    @cached_property
    def _random(self) -> Shortlist:
        storages = storages_of(self.settings, usual_height(self.data))
        if not self.turns.holdings.slots:
            return under_random_storage(self.brief, storages)
        found = under_random_storage(self.brief, list(filter(has_beams_to_move, storages)))
        names = {one.name for one in storages} - {one.name for one in found.storages}
        others = dict.fromkeys(
            sorted(names), "the plan has slots of several sizes, which it cannot"
        )
        return replace(found, ruled_out=others | found.ruled_out)

    @cached_property
    def shortlist(self) -> Shortlist:
        found = with_classes(self._random)
        best = found.best.design
        others_pay = any(rival.vehicle_cost for rival in found.storages)
        if best.lanes and best.storage.vehicle_cost is None and others_pay:
            raise InputError(
                f"the system {quoted(best.storage.name)} looks the cheapest, but it has no vehicle "
                "cost and others do. Fill in its Vehicle cost a year, with 0 if it needs no vehicle"
            )
        return found

    @property
    def design(self) -> Design:
        return self.shortlist.best.design

    @property
    def _random_design(self) -> Design:
        """The same storage, before any classes and whole bays."""
        storage = self.design.storage
        return next(c.design for c in self._random.candidates if c.design.storage is storage)

    @cached_property
    def racks(self) -> Racks | None:
        choice = self.shortlist.best.choice
        return Racks(choice, self.design) if choice else None

    @cached_property
    def systems(self) -> Comparison | None:
        return Comparison.of(self.shortlist) if self.settings.system_table else None

    # The courses.

    @cached_property
    def pricing(self) -> Pricing:
        design, (pallets, handling) = self.design, self.kept_outside(self.turns.holdings)
        extending = replace(
            self.settings.extending, pallets_outside=pallets, handling_outside=handling
        )
        share = self._random_design.lanes / design.lanes if design.lanes else 0
        pricing = Pricing(self.brief, design.storage, extending, min(share or 1, 1))
        if share < 1 and self.allowances.existing is not None and pricing.space.lacks_room.any():
            return Pricing(
                self.brief, design.storage, extending
            )  # the hall has no room for classes
        return pricing

    @cached_property
    def existing(self) -> ExistingBuilding | None:
        if self.allowances.existing is None:
            return None
        settings = self.settings
        own = proposed_extensions(settings.extend, self.start, self.pricing, settings.name_of)
        has_build_cost = settings.build_cost is not None
        return ExistingBuilding(
            Options(self.pricing, own), self.prospects, self.start, has_build_cost
        )

    @property
    def prospects(self) -> Prospects:
        return Prospects(today=self.need, seasons=self.need)

    @cached_property
    def plan(self) -> PricedCourse:
        """The course that is recommended."""
        if self.existing:
            return self.existing.options.recommended
        return self.pricing.price(Course.of_a_building(self.design))

    @cached_property
    def alternatives(self) -> Alternatives:
        return Alternatives(self.pricing, self.shortlist)

    @cached_property
    def new_building(self) -> Self:
        """This zone, were nothing to stand."""
        if self.settings.existing is None:
            return self
        return type(self)(self.data, replace(self.settings, existing=None))

    @property
    def result(self) -> Answer:
        return Answer.of(self.new_building.shortlist.best.assessment)

    # The same plan, seen in other ways.

    @cached_property
    def months(self) -> dict[str, PricedMonth]:
        """The coming ones: in the positions that stand by then, or else in the design before growth."""
        if self.existing:
            return self.existing.months
        return dict(zip(self.need.month_names, self.plan.in_a_season(self.need, 1), strict=True))

    @cached_property
    def steps(self) -> Steps:
        """Every step from mean stock to the design's positions."""

        def capacity(holdings: Holdings) -> float:
            return holdings.need.lanes(1, self.usable_terms).outcome.capacity

        steps = self._first_steps()
        if self.demand != 1:
            steps.append((f"Demand {100 * (self.demand - 1):+.3g}%", capacity(self.holdings)))
        if self.turns.pulled:
            titles = [lever.title for lever in self.turns.pulled]
            name = titles[0] if len(titles) == 1 else f"{len(titles)} levers"
            steps.append((name, capacity(self.turns.holdings)))
        steps = with_allowances(steps, self.brief, self._random_design)
        return [*steps, *(self.racks.steps() if self.racks else [])]

    @cached_property
    def projection(self) -> Projection:
        standing = self.existing.options.lease.by_year if self.existing else ()
        return project_storage(self.brief, self.design.storage, standing)

    @abstractmethod
    def _first_steps(self) -> Steps:
        """From mean stock to the given need's capacity, in single positions under random storage."""

    def _name_of_swings(self, usual: str) -> str:
        """Where cost alone decides, it may pay to own less than the mean stock."""
        return usual if self.usable_terms.risk_cap <= 0.5 else "Leasing instead"

    # The calendar.

    @cached_property
    def start(self) -> YearMonth:
        """The plan's first month."""
        if self.settings.start:
            return month_of(self.settings.start, self.settings.name_of("start"))
        return self.start_of_the_data() or YearMonth.next()

    def end_of_year(self, year: int) -> YearMonth:
        """The month in which the stock has grown for that many years. Year 0 is just before the plan."""
        return self.start.plus(12 * year - 1)

    @property
    def as_of(self) -> YearMonth | None:
        """When the data is from, unless that is lately or is not known."""
        first = self.start_of_the_data()
        return first.plus(-1) if first and YearMonth.next().since(first) >= _FRESH else None

    @abstractmethod
    def start_of_the_data(self) -> YearMonth | None:
        """The first month that lies ahead of it."""

    def stock_by_date(self, first: int = 0) -> dict[str, float]:
        """Only a history has it."""
        return {}

    # The paper's comparison, before any allowance.

    @cached_property
    def terms(self) -> Terms:
        """With any handling in the lease cost, and a position of the design as the own cost."""
        return self.prices.terms(self.design.storage)

    @cached_property
    def usable_terms(self) -> Terms:
        """For random storage, with the cost of a position that can be used."""
        return self.prices.terms(self.design.storage, self.allowances.occupancy).for_one_class()

    @property
    @abstractmethod
    def plans(self) -> dict[str, Plan]:
        """RAN, CN, FULL and RAN1."""

    @property
    @abstractmethod
    def curve(self) -> list[Outcome]:
        """Of random storage."""

    @cached_property
    def paper(self) -> Plan | None:
        """RAN under the paper's normal model, which has no answer to α0 = 0."""
        return size_random(self.bounds, self.terms) if self.terms.shortage else None

    @property
    def classes(self) -> Classes:
        return self.settings.classes or self.data.labels or min(DEFAULT_CLASSES, self.item_count)

    # What the above rests on.

    @abstractmethod
    def shipments(self) -> tuple[float, float | None]:
        """The pallets that go out in some time, and its days if they are known."""

    @property
    def _days_of_the_costs(self) -> float:
        return DAYS_IN[self.settings.cost_period or "year"]

    def kept_outside(self, holdings: Holdings) -> tuple[float, float]:
        """The mean pallets of the items that are sent out, and a period's cost of handling them."""
        if holdings.sent_out is None:
            return 0, 0
        figures, sent = holdings.figures, holdings.sent_out
        assert figures.shipped is not None
        shipped = figures.shipped[sent].sum()
        shipped *= self._days_of_the_costs / figures.days if figures.days else 1 / figures.periods
        handling = shipped * (self.settings.lease_handling or 0)
        return self.demand * float(figures.positions[sent].sum()), self.demand * float(handling)

    def _handling(self) -> float:
        fee = self.settings.lease_handling
        if not fee:
            return 0
        shipped, days = self.shipments()
        if days:
            shipped *= self._days_of_the_costs / days
        return handling_cost(fee, shipped * self.demand, self.mean_stock)

    @property
    def situation(self) -> Situation:
        return situation_of(self.kind, self.data, self.settings)


def storages_of(settings: Settings, usual_load: float = 0) -> list[Storage]:
    """What may be built: the rows of the systems table, the crane rack, or plain positions."""
    site = replace(settings.site, usual_load=usual_load)
    if settings.system_table:
        return table_storages(settings.system_table, site, settings.aisles)
    if settings.rack:
        return [CraneRack(settings.rack, settings.crane_cost, settings.aisles, site)]
    return [POSITIONS]
