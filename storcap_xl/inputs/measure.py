"""What a column's figures count: the part in brackets of `demand (cases per 30 days)`."""

import re
from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.month_names import ENGLISH, month_number
from storcap_xl.inputs.roles import COUNTS, DAYS_IN, LEVEL_ROLES, QUANTITY_ROLES, SCALES, UNITS

_PER_PERIOD = ("demand", "holding_cost", "holding_rate")
_PER_COUNT = ("holding_cost", "unit_cost")
_PERIOD = re.compile(rf"\b(?:(?:per|a|in) )?(?:(\d+(?:\.\d+)?) )?({'|'.join(DAYS_IN)})s?\b")
_COUNT = re.compile(r"\b(?:(?:per|a|in) )?(pallet|case|piece|unit|kg|lb|litre|tonne)s?\b")
_YEAR = re.compile(r"\b(from|to) ([a-z]+)\b")
_TIMES = re.compile(r"\btimes (\d+(?:\.\d+)?)\b")
_SCOPE = re.compile(r"\bper (item|site and lot|site|lot)\b")
_ORDERS = {"height first": "is_height_first", "height second": "is_height_second"}
_FLAGS = {
    "before": "is_before",
    "formula": "is_formula",
    "by year": "is_by_year",
    "first": "is_first",
    "pooled": "is_pooled",
}
_SPELLED_OUT = {
    **dict.fromkeys(("metre", "metres", "meter", "meters"), "m"),
    **{"inch": "in", "inches": "in", "feet": "ft", "lbs": "lb", "pounds": "lb", "grams": "g"},
    **{"inh": "in", "kgs": "kg", "cms": "cm", "pound": "lb", "gram": "g"},
}
# The roles that each part of a measure makes sense for.
_ROLES_WITH = {
    "count": (*QUANTITY_ROLES, *_PER_COUNT, "units_per_pallet", "ti"),
    "scale": tuple(SCALES),
    **dict.fromkeys(_ORDERS.values(), ("case_size",)),
    "is_pooled": ("lot",),
    "period": (*_PER_PERIOD, *LEVEL_ROLES, "lead_time", "cover", "date"),
    "periods": _PER_PERIOD,
    "first_month": ("year",),
    "is_named_by_end": ("year",),
    "times": QUANTITY_ROLES,
    "scope": ("balance", "stock"),
    "is_before": ("balance",),
    "is_formula": ("min", "max"),
    "is_by_year": ("stock",),
    "is_first": ("cover",),
}
_EXAMPLES = "max (pallets), demand (per 30 days), lead_time (weeks) or year (from April)"


def scale_named(text: str) -> str:
    """The sign of a unit of length or weight, such as in for Inches."""
    typed = text.casefold().strip(" .")
    return _SPELLED_OUT.get(typed, typed)


@frozen
class Measure:
    """Each part is empty where the mapping does not say.

    >>> Measure.parse("cases per 30 days", "demand").days
    30.0
    """

    count: str = ""  # one of `COUNTS`
    times: float = 1  # what the figures are multiplied by, as where they are thousands
    period: str = ""  # one of `DAYS_IN`: what a demand is for, or what a length of time is in
    periods: float = 1
    first_month: int = 1  # of a fiscal year
    is_named_by_end: bool = False  # whether that year has the number of the one that it ends in
    scope: str = ""  # what has a figure of its own: item, site, lot, or site and lot
    is_before: bool = False  # whether a balance is that before its row's movement
    is_formula: bool = False  # whether a min or a max only repeats what the row's demand gives
    is_by_year: bool = False  # whether a cross table's columns are years, and not items
    is_first: bool = False  # whether a cover comes before a row's costs and the order ratio
    scale: str = ""  # of a length or a weight: one of its role's `SCALES`
    is_height_first: bool = False  # in a carton's size such as 25x40x30
    is_height_second: bool = False
    is_pooled: bool = False  # whether a lot column only tells rows apart, as a bin does

    @property
    def days(self) -> float | None:
        return self.periods * DAYS_IN[self.period] if self.period else None

    @property
    def span(self) -> str:
        """The period in words: "month", or "60 days"."""
        return self.period if self.periods == 1 else f"{self.periods:g} {self.period}s"

    @classmethod
    def parse(cls, text: str, role: str) -> "Measure":
        measure, rest = cls(), " ".join(text.casefold().replace("/", " per ").split())
        if role in SCALES and rest:
            for words, flag in _ORDERS.items():
                if words in rest and role in _ROLES_WITH[flag]:
                    measure = replace(measure, **{flag: True})  # type: ignore[arg-type]
                    rest = rest.replace(words, "").strip(" ,")
            if (scale := scale_named(rest)) and scale not in SCALES[role]:
                raise InputError(
                    f"{quoted(text)} is no unit for the role {role}. Write one of: "
                    + ", ".join(SCALES[role])
                )
            return replace(measure, scale=scale)
        for words, flag in _FLAGS.items():
            if words in rest:
                measure, rest = replace(measure, **{flag: True}), rest.replace(words, "")  # type: ignore[arg-type]
        if (found := _TIMES.search(rest)) and float(found[1]) > 0:
            measure, rest = replace(measure, times=float(found[1])), rest.replace(found[0], "")
        if found := _SCOPE.search(rest):
            measure, rest = replace(measure, scope=found[1]), rest.replace(found[0], "")
        if (found := _YEAR.search(rest)) and (month := month_number(found[2])):
            is_end = found[1] == "to"
            first = month % 12 + 1 if is_end else month
            measure = replace(measure, first_month=first, is_named_by_end=is_end and first > 1)
            rest = rest.replace(found[0], "")
        if (found := _PERIOD.search(rest)) and float(found[1] or 1) > 0:
            measure = replace(measure, period=found[2], periods=float(found[1] or 1))
            rest = rest.replace(found[0], "", 1)
        if found := _COUNT.search(rest):
            count = f"{found[1]}s" if f"{found[1]}s" in COUNTS else UNITS
            measure, rest = replace(measure, count=count), rest.replace(found[0], "", 1)
        if rest.strip(" ,") or measure != measure.fitted_to(role):
            raise InputError(
                f"{quoted(text)} is no unit for the role {role}. Write it like {_EXAMPLES}"
            )
        return measure

    def fitted_to(self, role: str) -> "Measure":
        """Without the parts that mean nothing for this role."""
        kept = {part: getattr(self, part) for part, roles in _ROLES_WITH.items() if role in roles}
        return Measure(**kept)

    def text(self, role: str) -> str:
        """As a mapping writes it, and as `parse` reads it."""
        count = f"per {self.count[:-1]}" if self.count and role in _PER_COUNT else self.count
        if not self.period:
            period = ""
        elif role in _PER_PERIOD:
            period = f"per {self.span}"
        else:
            period = self.period if role == "date" else f"{self.period}s"
        parts = [f"{count} {period}".strip(), self.scale]
        if self.is_named_by_end:
            parts.append(f"to {ENGLISH[self.first_month - 2]}")
        elif self.first_month > 1:
            parts.append(f"from {ENGLISH[self.first_month - 1]}")
        if self.times != 1:
            parts.append(f"times {self.times:.12g}")
        if self.scope:
            parts.append(f"per {self.scope}")
        parts += [words for words, flag in (_FLAGS | _ORDERS).items() if getattr(self, flag)]
        return ", ".join(filter(None, parts))


def meaning(role: str, measure: Measure) -> str:
    """What a mapping has under Means for a column."""
    unit = measure.text(role)
    return f"{role} ({unit})" if unit else role
