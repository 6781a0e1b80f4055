"""A decision with its dates: as a sentence, a table and JSON."""

from dataclasses import dataclass
from typing import Any

from storcap_xl.results.table import Column, Format, ResultTable, money_format
from storcap_xl.results.wording import Money, in_years, positions
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.decision import EXTEND, EXTEND_TWICE, LEASE, Course, Decision, Extension

_TITLES = {LEASE: "Lease the overflow", EXTEND: "Extend once", EXTEND_TWICE: "Extend twice"}
_KEEPS = {True: "yes", False: "no"}


@dataclass(frozen=True)
class _Row:
    name: str
    added: int
    whole: Course | None = None  # the option whose money the row shows
    step: Extension | None = None  # the extension whose dates it shows


def _rows_of(option: Course) -> list[_Row]:
    """The option as a whole. Under it stands each extension, if it has several or they have zones."""
    title, steps = _TITLES[option.name], option.extensions
    if len(steps) == 1 and not steps[0].zone:
        return [_Row(title, option.added, option, steps[0])]
    rows = [_Row(title, option.added, option)]
    for place, step in enumerate(steps):
        name = f"in {step.zone}" if step.zone else "then" if place else "first"
        rows.append(_Row(f"· {name}", step.positions, step=step))
    return rows


@dataclass(frozen=True)
class DatedDecision(Decision):
    start: YearMonth  # the plan's first month

    @classmethod
    def of(cls, decision: Decision, start: YearMonth) -> "DatedDecision":
        return cls(**vars(decision), start=start)

    def date(self, month: int) -> YearMonth:
        return self.start.plus(month - 1)

    @property
    def end(self) -> YearMonth:
        return self.date(12 * self.years)

    @property
    def run_out(self) -> YearMonth | None:
        return None if self.run_out_month is None else self.date(self.run_out_month)

    @property
    def run_out_in_short(self) -> str:
        return self.run_out.short if self.run_out else f"after {self.end.short}"

    def opens(self, step: Extension) -> YearMonth:
        return self.date(step.month)

    def decide_by(self, step: Extension) -> YearMonth:
        return self.date(step.month - step.build_time)

    def headline(self) -> str:
        steps, have = self.recommended.extensions, positions(self.existing)
        if not steps and self.run_out is None:
            return f"The {have} positions that you have last {in_years(self.years)}, to {self.end}."
        if not steps and not self.existing:
            return "Own no positions, and lease them all."
        if not steps:
            return f"Keep the {have} positions that you have, and lease the overflow."
        first, count = steps[0], len({step.month for step in steps})
        added = f"Add {self.recommended.added:,} position{'s' * (self.recommended.added != 1)}"
        if count == 1:
            text = f"{added}, to open by {self.opens(first)}."
        else:
            soon = self.recommended.added_by(first.month)
            text = f"{added} in {count} steps: the first {soon:,} to open by {self.opens(first)}."
        if any(step.build_time for step in steps):
            text += f" Decide by {min(map(self.decide_by, steps))}."
        return text

    def table(self, money: Money) -> ResultTable:
        rows = [row for option in self.options for row in _rows_of(option)]
        wholes, steps = [row.whole for row in rows], [row.step for row in rows]
        amounts = money_format(one.present_cost for one in self.options)
        columns: list[Column] = [
            ("Option", Format.TEXT, [row.name for row in rows]),
            ("Positions added", Format.WHOLE, [row.added for row in rows]),
            ("Opens", Format.TEXT, [self.opens(step).short if step else "" for step in steps]),
        ]
        if any(step and step.build_time for step in steps):
            dates = [self.decide_by(step).short if step else "" for step in steps]
            columns.append(("Decide by", Format.TEXT, dates))
        costs = [one.present_cost if one else "" for one in wholes]
        columns += [
            (money.header("Capital"), amounts, [one.capital if one else "" for one in wholes]),
            (money.header("Present cost"), amounts, costs),
        ]
        if self.recommended.keeps_limit is not None:
            kept = [_KEEPS[bool(one.keeps_limit)] if one else "" for one in wholes]
            columns.append(("Keeps the limit", Format.TEXT, kept))
        title = f"The options, {self.start.short} to {self.end.short}"
        return ResultTable.of(title, *columns, highlight=wholes.index(self.recommended))

    def as_dict(self) -> dict[str, Any]:
        return {
            "start": self.start.iso,
            "years": self.years,
            "existing": self.existing,
            "positions": self.positions,
            "run_out_month": self.run_out_month,
            "run_out": self.run_out and self.run_out.iso,
            "recommended": self.recommended.name,
            "price_of_the_limit": self.price_of_the_limit,
            "options": list(map(self._described, self.options)),
        }

    def _described(self, course: Course) -> dict[str, Any]:
        return {
            "name": course.name,
            "present_cost": course.present_cost,
            "capital": course.capital,
            "running_cost": course.running_cost,
            "keeps_limit": course.keeps_limit,
            "extensions": [
                {
                    "month": step.month,
                    "opens": self.opens(step).iso,
                    "decide_by": self.decide_by(step).iso,
                    "positions": step.positions,
                    **({"zone": step.zone} if step.zone else {}),
                }
                for step in course.extensions
            ],
        }
