"""Every setting of a study, for the command line and the templates. `setting_groups/` declares them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass, fields, replace
from typing import TYPE_CHECKING, Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.roles import ROLES, SHARED_ROLES
from storcap_xl.inputs.setting_groups.costs import COSTS, CostSettings
from storcap_xl.inputs.setting_groups.crane import CRANE, CraneSettings
from storcap_xl.inputs.setting_groups.levers import (
    BEFORE_YOU_BUILD,
    LEVER_CELLS,
    LeverSettings,
    as_cells,
)
from storcap_xl.inputs.setting_groups.planning import PLANNING, PlanningSettings
from storcap_xl.inputs.setting_groups.reading import READING, ReadingSettings
from storcap_xl.inputs.setting_groups.stock import STOCK, StockSettings
from storcap_xl.inputs.setting_groups.systems import SYSTEMS, SystemSettings
from storcap_xl.inputs.setting_kinds import Setting, extensions_of, month_of
from storcap_xl.inputs.words import simplified
from storcap_xl.results.wording import Money
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.equipment import System
from storcap_xl.solver.building.floor_plan import Site, other_area_or_usual
from storcap_xl.solver.building.rack import RackSpec
from storcap_xl.solver.levers import Lever
from storcap_xl.solver.problem import NO_LIMIT, Terms, means_no_limit

if TYPE_CHECKING:
    from storcap_xl.solver.decision import Extending

__all__ = ["GROUPS", "READING", "SETTINGS", "Settings", "flag", "settings_for"]

# In the order of the Settings sheet and of --help: the everyday one first.
GROUPS = (COSTS, STOCK, READING, PLANNING, BEFORE_YOU_BUILD, SYSTEMS, CRANE)
# These head the Settings sheet. Any other setting stands under the name of its group.
AT_THE_TOP = ("own_cost", "lease_cost", "shortage", "cost_period", "currency")
# Whether to extend or lease. They stand open on Settings, and the short --help shows them.
OF_A_DECISION = (
    "existing",
    "growth",
    "build_cost",
    "project_cost",
    "build_time",
    "interest",
    "life",
)
_DEFAULT_YEARS = 5
_COSTS = ("own_cost", "lease_cost", "shortage")


@dataclass(frozen=True, kw_only=True)
class Settings(
    CraneSettings,
    SystemSettings,
    LeverSettings,
    PlanningSettings,
    ReadingSettings,
    StockSettings,
    CostSettings,
):
    """The command line's options: `own_cost` is `--own-cost`. None means not given."""

    sheet: str | None = None
    encoding: str | None = None
    in_workbook: bool = False  # messages then name settings, not flags
    takes_options: bool = False  # a workbook that was given as a file, so a question has Try lines
    places: tuple[tuple[str, str], ...] = ()  # where each setting stands in that workbook, in words
    known_stock_cell: str = ""  # on a Mapping sheet: where the figure stands, or is to be typed
    system_table: tuple[System, ...] = ()  # as read from --systems
    zone_table: tuple[tuple[str, tuple[tuple[str, Any], ...]], ...] = ()  # each zone's own settings
    scenario_table: tuple[tuple[str, tuple[tuple[str, Any], ...]], ...] = ()  # and each scenario's
    # Against a signed plan: the settings whose change has happened, with their values. And by date,
    # the pallets that those changes would have added to the stock from before them.
    done: tuple[tuple[str, Any], ...] = ()
    restated: tuple[tuple[str, float], ...] = ()

    def __post_init__(self) -> None:
        if isinstance(self.shortage, str) and means_no_limit(self.shortage):
            object.__setattr__(self, "shortage", NO_LIMIT)
        object.__setattr__(self, "columns", self._roles(self._pairs("columns", "ROLE=HEADER")))
        object.__setattr__(self, "where", self._pairs("where", "HEADER=VALUE"))
        object.__setattr__(
            self, "extend", extensions_of(self._entries("extend"), self.name_of("extend"))
        )
        # Each lever has one place, so that a zone or a scenario adds its own to those given for all.
        for key, cell in {
            **as_cells(self._entries("apply"), self.name_of("apply")),
            "apply": (),
        }.items():
            object.__setattr__(self, key, cell)
        for key, setting in SETTINGS.items():
            value = getattr(self, key)
            if value is not None:
                if setting.kind == "choice":
                    value = str(value).strip().lower()
                elif setting.kind == "text":
                    value = harmless(str(value)).strip()
                elif setting.kind == "month":
                    value = month_of(value, self.name_of(key)).iso
                elif setting.kind in ("words", "rows"):
                    value = (value,) if isinstance(value, str) else tuple(map(str, value))
                setting.check(value, self.name_of(key))
                is_count = setting.kind in ("count", "horizon") and not isinstance(value, str)
                object.__setattr__(self, key, int(value) if is_count else value)

    def _entries(self, key: str) -> Iterable[Any]:
        """Pairs or texts such as "item=Part", from a list of them, a dict or a single text."""
        given = getattr(self, key) or ()
        if isinstance(given, str):
            return [given]
        return given.items() if isinstance(given, Mapping) else given

    def _pairs(self, key: str, form: str) -> tuple[tuple[str, str], ...]:
        pairs = []
        for entry in self._entries(key):
            left, right = entry.partition("=")[::2] if isinstance(entry, str) else entry
            if not left.strip() or not str(right).strip():
                raise InputError(f"{self.name_of(key)} has '{entry}', which must be {form}")
            pairs.append((left.strip(), str(right).strip()))
        return tuple(pairs)

    def _roles(self, pairs: Iterable[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
        """A later word on a role replaces an earlier one."""
        known = {simplified(role): role for role in ROLES}
        kept: dict[object, tuple[str, str]] = {}
        for name, header in pairs:
            if (role := known.get(simplified(name))) is None:
                raise InputError(
                    f"{self.name_of('columns')} has '{name}={header}', which must be ROLE=HEADER, "
                    f"with one of the roles {', '.join(ROLES)}"
                )
            kept[(role, header) if role in SHARED_ROLES else role] = role, header
        return tuple(kept.values())

    def adding(self, options: Iterable[tuple[str, Any]]) -> "Settings":
        """As if these were typed after the others."""
        settings = self
        for key, value in options:
            given: Any = (*getattr(settings, key), value) if SETTINGS[key].repeats else value
            settings = replace(settings, **{key: given})
        return settings

    def is_given(self, key: str) -> bool:
        return getattr(self, key) != self.__dataclass_fields__[key].default

    def _in_its_place(self, key: str) -> str:
        """Its label, with where to find it, since it may be folded away."""
        label, place = f"'{SETTINGS[key].label}'", dict(self.places).get(key)
        return f"{label} ({place})" if place else label

    def name_of(self, key: str) -> str:
        return f"the setting {self._in_its_place(key)}" if self.in_workbook else flag(key)

    def advice(self, key: str, value: str = "") -> str:
        """How the user gives a setting, to follow "Or …" or to end a sentence."""
        if self.in_workbook:
            return f"set {self._in_its_place(key)} to {value or 'yes'}"
        return f"add {flag(key)} {value}".strip()

    def require(self, *keys: str) -> None:
        """Name all of these that are missing, at once."""
        missing = [key for key in keys if getattr(self, key) is None]
        if missing:
            first, *others = (f"{self.name_of(k)} is missing. {SETTINGS[k].help}" for k in missing)
            raise InputError("\nAnd ".join([first, *others]))

    def required(self, key: str) -> Any:
        self.require(key)
        return getattr(self, key)

    def check_complete(self) -> None:
        """Refuse settings with which no study can be made."""
        if self.zone_table:  # each zone's are checked, once it is known what they add
            return
        if self.system_table:
            self.require("lease_cost", "shortage", "floor_cost", "interest", "life")
            if self.cost_period not in (None, "year"):
                raise InputError(
                    f"with storage systems every cost is for a year, and {self.name_of('cost_period')} is "
                    f"{self.cost_period}. Give the lease cost for a year"
                )
            if self.floor_cost == 0 and self.floor_area is None:
                raise InputError(
                    f"{self.name_of('floor_cost')} is 0, but must be above 0 unless the floor is that "
                    f"of a hall which is paid for. If it is, {self.advice('floor_area', 'its m²')}"
                )
        else:
            self._check_hall_has_a_system()
            self.require(*_COSTS, *self._rack_needs())
            if self.throughput and self.handling_time is None:
                raise InputError(
                    "how many cranes make the throughput depends on the time to pick up or set down a "
                    f"pallet. Give {self.name_of('handling_time')} in seconds, or 0 to count travel alone"
                )
        if self.existing is not None and (self.build_cost or self.project_cost):
            self.require("life")

    def _check_hall_has_a_system(self) -> None:
        """With a floor area, a clear height alone is the hall's, and not the start of a crane rack."""
        given = {key for key in self._rack_needs() if self.is_given(key)}
        if self.floor_area is not None and given == {"clear_height"}:
            how = (
                self.advice("floor_cost", "0 or more") if self.in_workbook else "add --systems FILE"
            )
            raise InputError(
                f"what fits in a hall depends on the storage system. To compare some, {how}"
            )

    @property
    def site(self) -> Site:
        limits = self.throughput, self.clear_height, self.max_length
        return Site(*limits, self.floor_area, other_area_or_usual(self.other_area, self.floor_area))

    @property
    def terms(self) -> Terms:
        """With systems, a study puts the best one's cost in the place of the own cost."""
        self.require(*(("lease_cost", "shortage") if self.system_table else _COSTS))
        own_cost = self.own_cost or 1
        lease_cost, shortage = self.required("lease_cost"), self.required("shortage")
        each = None if means_no_limit(self.class_shortage) else self.class_shortage
        return Terms(own_cost, lease_cost, shortage, each)

    @property
    def money(self) -> Money:
        """Systems and decisions need a calendar, and take costs that name no period to be yearly."""
        is_yearly = self.system_table or self.existing is not None
        return Money(self.currency or "", self.cost_period or ("year" if is_yearly else "period"))

    @property
    def extending(self) -> "Extending":
        from storcap_xl.solver.decision import (
            Extending,  # late, so that cell functions start sooner
        )

        return Extending(
            build_cost=self.build_cost or 0,
            project_cost=self.project_cost or 0,
            build_time=math.ceil(self.build_time or 0),
            lease_minimum=self.lease_minimum or 0,
            interest=self.interest or 0,
            life=self.life,
        )

    def without(self, levers: Iterable[Lever]) -> "Settings":
        cleared: dict[str, Any] = {lever.key: None for lever in levers}
        return replace(self, **cleared)

    def of_zone(self, name: str) -> dict[str, Any]:
        """What the zones' table gives that zone."""
        return {zone.casefold(): dict(own) for zone, own in self.zone_table}.get(
            name.casefold(), {}
        )

    def in_scenario(self, name: str) -> "Settings":
        own = dict(dict(self.scenario_table)[name])
        if "demand_change" in own:  # it is still to come, even if the usual one has happened
            own.setdefault("demand_since", None)
        return replace(self, **own, scenario_table=())

    @property
    def allowances(self) -> Allowances:
        years = 0 if self.growth is None and self.existing is None else self.years or _DEFAULT_YEARS
        return Allowances(
            self.growth or 0, years, self.growth_of, self.occupancy or 1, self.existing
        )

    def _rack_needs(self) -> list[str]:
        keys = [*(entry.name for entry in fields(RackSpec)), "crane_cost", "aisles"]
        if self.system_table or all(getattr(self, key) is None for key in keys):
            return []
        return [entry.name for entry in fields(RackSpec) if entry.default is MISSING]

    @property
    def rack(self) -> RackSpec | None:
        if not self._rack_needs():
            return None
        self.require(*self._rack_needs())
        given = {entry.name: getattr(self, entry.name) for entry in fields(RackSpec)}
        return RackSpec(**{key: value for key, value in given.items() if value is not None})


SETTINGS: dict[str, Setting] = {
    entry.name: entry.metadata["setting"] for entry in fields(Settings) if entry.metadata
}


def settings_for(study: str) -> dict[str, Setting]:
    """In the order of the Settings sheet."""
    by_group = sorted(SETTINGS.items(), key=lambda entry: GROUPS.index(entry[1].group))
    return {key: setting for key, setting in by_group if setting.only in ("", study)}


def heading_of(group: str) -> str:
    return group.partition(" (")[0]


def flag(key: str) -> str:
    if key in LEVER_CELLS:
        return f"--apply {LEVER_CELLS[key].name}"
    return "--column" if key == "columns" else "--" + key.replace("_", "-")
