"""Every setting of a study, declared once for the command line and the templates."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.solver.arrays import check_positive, check_range, check_whole
from storcap_xl.solver.problem import Model, Terms, check_risk

Kind = Literal["positive", "amount", "risk", "count", "choice", "yes/no", "words"]


@dataclass(frozen=True)
class Setting:
    """How a setting is named, explained and checked. Saved workbooks find it by its label."""

    label: str
    help: str
    kind: Kind
    choices: tuple[str, ...] = ()
    most: float = limits.LARGEST_NUMBER
    only: Literal["items", "history", ""] = ""
    group: str = ""  # a heading on the Settings sheet

    def check(self, value: Any, name: str) -> None:
        if self.kind == "positive":
            check_positive(value, name)
            check_range(value, name, 0, self.most)
        elif self.kind == "amount":
            check_range(value, name, 0, self.most)
        elif self.kind == "risk":
            check_risk(value, name)
        elif self.kind == "count":
            check_whole(value, name, 1, int(self.most))
        elif self.kind == "choice" and value not in self.choices:
            raise InputError(f"{name} is '{value}', but must be {' or '.join(self.choices)}")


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
        "How often the warehouse may be short, at most (α0): 0.05 is 5%.",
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
    skip_incomplete: bool = _setting(
        "Skip incomplete rows",
        "yes/no",
        "Go on without rows that cannot be sized, and list them.",
        False,
    )
    decimal: str | None = _setting(
        "Decimal mark",
        "choice",
        "point or comma, for numbers stored as text. Needed only where 1.234 is unclear.",
        choices=("point", "comma"),
    )
    columns: tuple[tuple[str, str], ...] = ()  # pairs of role and header
    sheet: str | None = None
    encoding: str | None = None
    in_workbook: bool = False  # messages then name settings, not flags

    def __post_init__(self) -> None:
        for key, setting in SETTINGS.items():
            value = getattr(self, key)
            if value is not None:
                if setting.kind == "choice":
                    value = str(value).strip().lower()
                setting.check(value, self.name_of(key))
                object.__setattr__(self, key, int(value) if setting.kind == "count" else value)

    def name_of(self, key: str) -> str:
        return f"the setting '{SETTINGS[key].label}'" if self.in_workbook else flag(key)

    def advice(self, key: str, value: str = "") -> str:
        """How the user gives a setting, to follow "Or …" or to end a sentence."""
        if self.in_workbook:
            return f"set '{SETTINGS[key].label}' to {value or 'yes'}"
        return f"add {flag(key)} {value}".strip()

    def required(self, key: str) -> Any:
        if getattr(self, key) is None:
            raise InputError(f"{self.name_of(key)} is missing. {SETTINGS[key].help}")
        return getattr(self, key)

    @property
    def terms(self) -> Terms:
        own_cost, lease_cost, shortage = map(self.required, ("own_cost", "lease_cost", "shortage"))
        return Terms(own_cost, lease_cost, shortage, self.class_shortage)


SETTINGS: dict[str, Setting] = {
    entry.name: entry.metadata["setting"] for entry in fields(Settings) if entry.metadata
}


def settings_for(study: str) -> dict[str, Setting]:
    return {key: setting for key, setting in SETTINGS.items() if setting.only in ("", study)}


def flag(key: str) -> str:
    return "--" + key.replace("_", "-")
