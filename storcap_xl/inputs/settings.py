"""Every setting of a study, declared once for the command line and the templates."""

from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass, field, fields, replace
from typing import Any

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.roles import ROLES, SHARED_ROLES
from storcap_xl.inputs.setting_kinds import Kind, Setting
from storcap_xl.inputs.words import simplified
from storcap_xl.results.wording import Money
from storcap_xl.solver.building.equipment import System
from storcap_xl.solver.building.growth import Allowances
from storcap_xl.solver.building.rack import RackSpec
from storcap_xl.solver.problem import NO_LIMIT, Model, Terms, means_no_limit

_DEFAULT_YEARS = 5

READING = "Reading the data (optional: StorCap says when it needs one)"
_PLANNING = "Planning allowances (optional)"
_RACK = "Rack and crane (optional: the first seven, or none)"
_SYSTEMS = "Storage systems (optional: all three compare those on the Systems sheet)"
_GROUPS = ("", READING, _PLANNING, _SYSTEMS, _RACK)
_COSTS = ("own_cost", "lease_cost", "shortage")


def _setting(label: str, kind: Kind, help: str, default: Any = None, **more: Any) -> Any:
    return field(default=default, metadata={"setting": Setting(label, help, kind, **more)})


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The command line's options: `own_cost` is `--own-cost`. None means not given."""

    own_cost: float | None = _setting(
        "Own cost", "positive", "The cost of owning one pallet position for one period (λ1)."
    )
    lease_cost: float | None = _setting(
        "Lease cost", "amount", "The cost of leasing one overflow position for that period (λ2)."
    )
    shortage: float | None = _setting(
        "Shortage probability",
        "risk",
        "How often the warehouse may be short, at most (α0): 0.05 is 5%. With none, cost alone decides.",
    )
    classes: int | None = _setting(
        "Classes",
        "count",
        "How many classes, by falling stock. Left out: the class column, or else 3.",
        most=limits.CLASSES,
    )
    class_shortage: float | None = _setting(
        "Class shortage probability",
        "risk",
        "How often any one class may be short (u_α). Optional.",
    )
    model: str = _setting(
        "Stock model",
        "choice",
        "pallets counts whole positions, exact lets items share one, normal is the paper's.",
        "pallets",
        choices=tuple(model.value for model in Model),
        only="items",
    )
    order_ratio: float | None = _setting(
        "Order ratio",
        "positive",
        "The cost of an order over the cost of holding a pallet (ξ), for rows with no costs.",
        only="items",
    )
    ahead: int | str | None = _setting(
        "Periods ahead",
        "horizon",
        "How far to plan: 1y, 18m, 26w or a count. Left out: a year, or a fifth of a shorter history.",
        most=limits.PERIODS,
        only="history",
    )
    date_order: str | None = _setting(
        "Date order",
        "choice",
        "dmy, mdy or ymd, for dates stored as text. Needed only where 01/02/2026 is unclear.",
        choices=("dmy", "mdy", "ymd"),
        sheets=("history",),
        group=READING,
    )
    inbound: tuple[str, ...] = _setting(
        "Inbound words",
        "words",
        "The movement types that bring stock in. With From and To columns, your own places.",
        (),
        only="history",
        group=READING,
    )
    skip_incomplete: bool = _setting(
        "Skip incomplete rows",
        "yes/no",
        "Go on without rows that cannot be sized, and list them.",
        False,
        group=READING,
    )
    decimal: str | None = _setting(
        "Decimal mark",
        "choice",
        "point or comma, for numbers stored as text. Needed only where 1.234 is unclear.",
        choices=("point", "comma"),
        group=READING,
    )
    growth: float | None = _setting(
        "Growth a year",
        "rate",
        "0.05 is 5% a year. For a history, it replaces the trend in the look-ahead.",
        group=_PLANNING,
        most=0.99,
    )
    years: int | None = _setting(
        "Years",
        "count",
        "The horizon for that growth. Left out, 5.",
        group=_PLANNING,
        most=limits.YEARS,
    )
    growth_of: str = _setting(
        "Growth of",
        "choice",
        "stock: every level grows. demand: cycle stock grows with its square root (EOQ).",
        "stock",
        choices=("stock", "demand"),
        only="items",
        group=_PLANNING,
    )
    occupancy: float | None = _setting(
        "Target occupancy",
        "positive",
        "The share of the positions that can be used in practice: 0.85 is 85%.",
        group=_PLANNING,
        most=1,
    )
    existing: float | None = _setting(
        "Existing positions",
        "amount",
        "The pallet positions in today's building, to see its risk and when it falls short.",
        group=_PLANNING,
    )
    opening_width: float | None = _setting(
        "Opening width (m)",
        "positive",
        "One pallet's opening along the aisle, steel included, in metres.",
        group=_RACK,
    )
    opening_height: float | None = _setting(
        "Opening height (m)", "positive", "From one level to the next, in metres.", group=_RACK
    )
    opening_depth: float | None = _setting(
        "Opening depth (m)",
        "positive",
        "From the aisle to the back of the rack (single depth), in metres.",
        group=_RACK,
    )
    clear_height: float | None = _setting(
        "Clear height (m)", "positive", "The height that the rack may fill, in metres.", group=_RACK
    )
    aisle_width: float | None = _setting(
        "Aisle width (m)", "positive", "Between two rack faces, in metres.", group=_RACK
    )
    speed_along: float | None = _setting(
        "Speed along (m/s)",
        "positive",
        "The crane's speed along the aisle, in metres a second.",
        group=_RACK,
    )
    speed_up: float | None = _setting(
        "Speed up (m/s)", "positive", "The crane's lifting speed, in metres a second.", group=_RACK
    )
    throughput: float | None = _setting(
        "Throughput (moves/h)",
        "positive",
        "Optional: the pallets in plus the pallets out that must be moved in an hour.",
        group=_RACK,
    )
    handling_time: float | None = _setting(
        "Handling time (s)",
        "amount",
        "Optional: the seconds to pick up, or to set down, one pallet.",
        group=_RACK,
    )
    dual_share: float | None = _setting(
        "Dual share",
        "amount",
        "Optional: the share of moves made in dual commands (store, then fetch). 0.5 is 50%.",
        group=_RACK,
        most=1,
    )
    max_length: float | None = _setting(
        "Max length (m)",
        "positive",
        "Optional: the longest aisle that the site allows, in metres.",
        group=_RACK,
    )
    columns: tuple[tuple[str, str], ...] = _setting(
        "Column roles",
        "pairs",
        "What a column is, as ROLE=HEADER: for example item=Part, or unused=Notes.",
        (),
        group=READING,
    )
    sheet: str | None = None
    encoding: str | None = None
    in_workbook: bool = False  # messages then name settings, not flags
    where: tuple[tuple[str, str], ...] = _setting(
        "Only rows where",
        "pairs",
        "Read only these rows, as HEADER=VALUE: for example Warehouse=North.",
        (),
        group=READING,
    )
    units_per_pallet: float | None = _setting(
        "Units per pallet",
        "positive",
        "The units on a pallet, for items that have no figure of their own.",
        group=READING,
    )
    ignore: tuple[str, ...] = _setting(
        "Ignored types",
        "words",
        "The movement types that change no stock, such as transfers between bins.",
        (),
        only="history",
        group=READING,
    )
    negative: str | None = _setting(
        "Negative stock",
        "choice",
        "zero: stock below zero counts as none, with a warning. Left out, it stops the run.",
        choices=("zero",),
        only="history",
        group=READING,
    )
    fill_down: tuple[str, ...] = _setting(
        "Fill down",
        "words",
        "The headers of columns in which a blank means the same as the cell above it.",
        (),
        group=READING,
    )

    cost_period: str | None = _setting(
        "Cost period",
        "choice",
        "What period the two costs are for: year, month, week or day. Optional.",
        choices=("year", "month", "week", "day"),
    )
    currency: str | None = _setting(
        "Currency", "text", "A sign or a code, such as $ or EUR. Optional."
    )

    swing: float | None = _setting(
        "Common swing",
        "amount",
        "How far all items rise and fall together, beyond any forecast's seasons: 0.1 is 10%.",
        only="items",
        most=1,
    )
    cover: float | None = _setting(
        "Days of cover",
        "positive",
        "Optional: the mean stock in days of demand, instead of order costs.",
        only="items",
        most=3650,
    )
    lease_handling: float | None = _setting(
        "Lease handling",
        "amount",
        "Optional: the cost of taking one pallet in and out of leased space.",
    )

    crane_cost: float | None = _setting(
        "Crane cost",
        "amount",
        "Optional: one crane's cost for the same period as the own cost.",
        group=_RACK,
    )
    aisles: int | None = _setting(
        "Aisles",
        "count",
        "Optional: a fixed number of crane aisles. Left out, the fewest that will do.",
        group=_RACK,
        most=10_000,
    )
    floor_cost: float | None = _setting(
        "Floor cost",
        "positive",
        "A square metre for a year. With systems, every cost is for a year.",
        group=_SYSTEMS,
    )
    interest: float | None = _setting(
        "Interest",
        "amount",
        "A year, on the investment in racks: 0.08 is 8%.",
        group=_SYSTEMS,
        most=0.99,
    )
    life: float | None = _setting(
        "Life", "positive", "Of the racks, in years.", group=_SYSTEMS, most=100
    )
    map: tuple[str, ...] = _setting(
        "Mapping rows",
        "rows",
        "What anything else in the file means, as OF:NAME=MEANS: for example unit:Box of 12=12.",
        (),
        sheets=(),
        group=READING,
    )
    system_table: tuple[System, ...] = ()  # as read from --systems
    zone_table: tuple[tuple[str, tuple[tuple[str, Any], ...]], ...] = ()  # each zone's own settings

    def __post_init__(self) -> None:
        if isinstance(self.shortage, str) and means_no_limit(self.shortage):
            object.__setattr__(self, "shortage", NO_LIMIT)
        object.__setattr__(self, "columns", self._roles(self._pairs("columns", "ROLE=HEADER")))
        object.__setattr__(self, "where", self._pairs("where", "HEADER=VALUE"))
        for key, setting in SETTINGS.items():
            value = getattr(self, key)
            if value is not None:
                if setting.kind == "choice":
                    value = str(value).strip().lower()
                elif setting.kind == "text":
                    value = harmless(str(value)).strip()
                elif setting.kind in ("words", "rows"):
                    value = (value,) if isinstance(value, str) else tuple(map(str, value))
                setting.check(value, self.name_of(key))
                is_count = setting.kind in ("count", "horizon") and not isinstance(value, str)
                object.__setattr__(self, key, int(value) if is_count else value)

    def _pairs(self, key: str, form: str) -> tuple[tuple[str, str], ...]:
        """From pairs, from a dict, or from texts such as "item=Part"."""
        given = getattr(self, key) or ()
        if isinstance(given, str):
            given = [given]
        pairs = []
        for entry in given.items() if isinstance(given, Mapping) else given:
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

    def name_of(self, key: str) -> str:
        return f"the setting '{SETTINGS[key].label}'" if self.in_workbook else flag(key)

    def advice(self, key: str, value: str = "") -> str:
        """How the user gives a setting, to follow "Or …" or to end a sentence."""
        if self.in_workbook:
            return f"set '{SETTINGS[key].label}' to {value or 'yes'}"
        return f"add {flag(key)} {value}".strip()

    def require(self, *keys: str) -> None:
        """Name all of these that are missing, at once."""
        missing = [key for key in keys if getattr(self, key) is None]
        if missing:
            first, *others = (f"{self.name_of(k)} is missing. {SETTINGS[k].help}" for k in missing)
            raise InputError(" And ".join([first, *others]))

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
        else:
            self.require(*_COSTS, *self._rack_needs())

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
        return Money(
            self.currency or "", self.cost_period or ("year" if self.system_table else "period")
        )

    @property
    def allowances(self) -> Allowances:
        years = 0 if self.growth is None else self.years or _DEFAULT_YEARS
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
    by_group = sorted(SETTINGS.items(), key=lambda entry: _GROUPS.index(entry[1].group))
    return {key: setting for key, setting in by_group if setting.only in ("", study)}


def flag(key: str) -> str:
    return "--column" if key == "columns" else "--" + key.replace("_", "-")
