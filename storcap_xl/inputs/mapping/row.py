"""One row of a mapping: one thing in a file, and what it means."""

import math
import re
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import clean, quoted, text_of
from storcap_xl.inputs.mapping.setting_rows import setting_of
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.numbers import readings
from storcap_xl.inputs.roles import (
    CASES,
    COUNT_USES,
    DATES,
    DATES_MEANINGS,
    FILE_KINDS,
    PALLETS,
    REAL,
    ROLES,
    SHEET_USES,
    TYPE_MEANINGS,
    UNUSED,
    USED,
)
from storcap_xl.inputs.words import simplified, value_key

OTHERS = "*"  # as a name: every column or value that has no row of its own
HIDDEN = "(hidden)"  # as the name of rows: those that a filter or the user has hidden
BLANK = "(blank)"  # as a name: a cell with nothing in it
_MEANINGS = {
    "file": FILE_KINDS,
    "sheet": SHEET_USES,
    "type": TYPE_MEANINGS,
    "place": ("ours", "outside"),
    "rows": ("header", "keep", USED, UNUSED),
    DATES: DATES_MEANINGS,
}
SUBJECTS = ("file", "sheet", "column", "type", "place", "unit", "zone", "rows", DATES, "setting")
_ROLES = {simplified(role): role for role in ROLES}


class Basis(StrEnum):
    GIVEN = "given"  # by the planner
    KNOWN = "known"  # a known header, and values that agree
    GUESSED = "guessed"


@dataclass(frozen=True)
class MappingRow:
    """It checks itself when it is made.

    >>> MappingRow("Column", "Top", "MAX (pallets)").measure.count
    'pallets'
    """

    of: str
    name: str
    means: str
    sheet: str = ""  # confines the row to one sheet or companion file
    basis: Basis = field(default=Basis.GIVEN, kw_only=True)
    why: str = field(default="", kw_only=True)
    examples: str = field(default="", kw_only=True)
    question: str = field(default="", kw_only=True)  # while the row is open
    is_option: bool = field(default=False, kw_only=True)  # such a row overrules those before it

    def __post_init__(self) -> None:
        for part in ("of", "name", "means", "sheet"):
            object.__setattr__(self, part, text_of(clean(getattr(self, part))))
        object.__setattr__(self, "of", self.of.casefold())
        if self.of not in SUBJECTS:
            raise InputError(f"Of is {quoted(self.of)}, but must be one of {', '.join(SUBJECTS)}")
        if not self.name and self.of != "file":
            raise InputError(f"the Name is blank. Say which {self.of} is meant")
        if not self.question:
            object.__setattr__(self, "means", self._checked_meaning())

    def _checked_meaning(self) -> str:
        if not self.means or self.means.endswith("?"):
            raise InputError(
                f"the question on {self.subject} is still open. Write its answer under Means"
                + (", or delete the ? if that guess is right" if self.means[:-1] else "")
            )
        if self.of == "column":
            return self._checked_role()
        if self.of == "unit":
            return self._checked_unit()
        if self.of == "setting":
            setting_of(self.name, self.means)
        if self.of in ("setting", "zone"):
            return self.means
        means = self.means.casefold().replace("_", " ")
        if means not in _MEANINGS[self.of]:
            raise InputError(
                f"{self.subject} cannot mean {quoted(self.means)}. "
                f"Write one of: {', '.join(_MEANINGS[self.of])}"
            )
        if self.of == "rows":
            self._check_rows(means)
        return means

    def _checked_role(self) -> str:
        role, _, unit = self.means.partition("(")
        if simplified(role) not in _ROLES:
            raise InputError(
                f"{self.subject} cannot mean {quoted(self.means)}. Write one of: {', '.join(ROLES)}"
            )
        role, unit = _ROLES[simplified(role)], unit.removesuffix(")").strip()
        Measure.parse(unit, role)
        return f"{role} ({unit})" if unit else role

    def _checked_unit(self) -> str:
        for count in (PALLETS, CASES):
            if self.means.casefold() in (count, count[:-1]):
                return count
        with_point, with_comma = readings(self.means)
        # 1,000 may be a thousand or one, but 0,001 and 2,5 can only have a decimal comma.
        is_clear = "," not in self.means or math.isnan(with_point) or math.isnan(with_comma)
        factor = with_comma if math.isnan(with_point) else with_point
        if not is_clear or not 1e-9 <= factor <= 1e9:
            raise InputError(
                f"{self.subject} cannot mean {quoted(self.means)}. Write how many base units it "
                "is, such as 12 or 0.001; or pallets; or cases"
            )
        return f"{factor:.12g}"

    def _check_rows(self, means: str) -> None:
        is_number = re.fullmatch(r"[1-9][0-9]{0,8}", self.name)
        header, _, value = self.name.partition("=")
        names_some = self.name.casefold() == HIDDEN or (header.strip() and value.strip())
        if not is_number and (means == "header" or not names_some):
            form = "a row's number" + ("" if means == "header" else f", Header=Value, or {HIDDEN}")
            raise InputError(f"{quoted(self.name)} names no rows. Write {form}")

    @property
    def subject(self) -> str:
        """What the row is about, for a sentence."""
        return f"the {self.of} {quoted(self.name)}" if self.name else f"the {self.of}"

    @property
    def key(self) -> tuple[str, str, str]:
        """Two rows with one key are about the same thing."""
        name = "" if self.of == "file" else value_key(self.name)
        if self.of == DATES and self.means in COUNT_USES:  # a count has one date
            name = self.means
        elif (
            self.of == DATES and self.means == REAL
        ):  # an overlap or a gap may have these dates too
            name += f" {REAL}"
        return self.of, name, self.sheet.casefold()

    @property
    def role(self) -> str:
        """A column's meaning without its unit."""
        return self.means.partition(" (")[0]

    @cached_property
    def measure(self) -> Measure:
        return Measure.parse(self.means.partition(" (")[2].removesuffix(")"), self.role)

    @property
    def is_given(self) -> bool:
        return self.basis is Basis.GIVEN

    def as_dict(self) -> dict[str, Any]:
        return {
            "of": self.of,
            "name": self.name,
            "means": self.means,
            "sheet": self.sheet,
            "basis": self.basis.value,
            "why": self.why,
        }
