"""Several exports as one history. Dates that two of them share count once, and none is missing."""

import numpy as np
import pandas as pd

from storcap_xl.inputs.build.entries import Entries, span, stack_of
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.dates import Unit
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.files.stack import Stack
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import (
    BOTH,
    DATES,
    EARLIER,
    HISTORY_KINDS,
    LATER,
    LEVEL_KINDS,
    MERGED,
    QUIET,
    STAYS,
)
from storcap_xl.inputs.table import Table
from storcap_xl.results.wording import counted
from storcap_xl.solver.arrays import Floats

_USUAL = 0.9  # the share of the steps from date to date that are no gap. Weekends are among them
_OVER_AN_IDLE_DAY, _WEEK = 2, 7  # days from one date to the next
_MOST_NOTES = 3


def is_of_several(sheet: Sheet) -> bool:
    grid = sheet.table.grid
    is_history = sheet.mapping.kind in HISTORY_KINDS and sheet.table.is_data
    return is_history and isinstance(grid, Stack) and len(grid.parts) > 1


def joined(sheet: Sheet) -> Table:
    """The table with one export's entries for each date. It asks where that is unclear."""
    if not is_of_several(sheet):
        return sheet.table
    key = ("joined", sheet.settings.date_order, sheet.settings.decimal, _said(sheet))
    return sheet.table.remembered(key, lambda: Joining(Entries.of(sheet)).table())


def _said(sheet: Sheet) -> tuple[tuple[str, ...], ...]:
    rows = [row for row in sheet.mapping.rows if row.of in ("file", "column", DATES)]
    return tuple((*row.key, row.means) for row in rows)


def whether_quiet(kind: str, fact: str, gaps: list[str]) -> Doubt:
    """The question on stretches of time that have no rows."""
    risk, claim, unless = "Movements may be missing", "Nothing moved in between", "stock did move"
    if kind in LEVEL_KINDS:
        risk, unless = "The peak may lie in between", "you cannot be sure"
        claim = "The stock in between was like the rest, and no higher"
    answer = Answer(claim, [map_option(DATES, dates, QUIET) for dates in gaps])
    advice = f"If {unless}, export those dates too. If a date is mistyped, mend it."
    return Doubt(f"{fact} {risk}.", [answer], advice, [(DATES, dates) for dates in gaps])


def _steps(entries: pd.DataFrame) -> Floats:
    keys = np.unique(np.floor(entries[["first", "last"]].to_numpy()))
    return np.diff(keys[np.isfinite(keys)])


class Joining:
    def __init__(self, entries: Entries) -> None:
        self._entries, self._mapping = entries, entries.sheet.mapping
        self._names = [part.name for part in stack_of(entries.sheet.table).parts]
        self._parts = {int(own["part"].iloc[0]): own for _, own in entries.frame.groupby("part")}
        self._spans = {part: span(own) for part, own in self._parts.items()}
        self._gone = np.zeros(len(entries.frame), dtype=bool)
        self._stocks: dict[int, set[int]] = {}
        self._notes: list[str] = []

    def table(self) -> Table:
        self._look_for_gaps()
        in_order = sorted(self._parts, key=lambda part: self._spans[part][1])
        reaches = np.array([self._parts[part]["last"].max() for part in in_order])
        for place, later in enumerate(in_order):
            for earlier in np.flatnonzero(reaches[:place] >= self._parts[later]["first"].min()):
                if not self._stock_of(in_order[earlier]).isdisjoint(self._stock_of(later)):
                    self._join(in_order[earlier], later)
        notes = self._notes[:_MOST_NOTES]
        if more := len(self._notes) - len(notes):
            notes.append(f"The exports overlap or have a gap in {counted(more, 'more place')}.")
        return self._entries.table_without(self._gone).noted(*notes)

    def _stock_of(self, part: int) -> set[int]:
        """Exports of other items or sites simply add up."""
        if part not in self._stocks:
            self._stocks[part] = set(self._entries.whose[self._parts[part].index].tolist())
        return self._stocks[part]

    def _kept(self, part: int) -> pd.DataFrame:
        own = self._parts[part]
        return own[~self._gone[own.index]]

    def _join(self, earlier: int, later: int) -> None:
        kept = self._kept(earlier)
        if kept.empty:
            return
        start, end = max(span(kept)[0], self._spans[later][0]), span(kept)[1]
        # A stay that a third export has taken over still shows whether these two agree.
        old, new = (
            own[(own["last"] >= start) & (own["first"] <= end)]
            for own in (self._parts[earlier], self._parts[later])
        )
        if self._gone[old.index].all():
            return
        in_old, in_new = self._entries.facts(old, end), self._entries.facts(new, end)
        only_old, only_new = ~in_old.isin(in_new), ~in_new.isin(in_old)
        dates = self._entries.label(min(start, end), end)
        both = f"{self._names[earlier]} and {self._names[later]}"
        if not only_old.any() and not only_new.any():
            self._gone[old.index] = True
            self._notes.append(f"Counted once: {dates}, which {both} both have.")
            return
        claims = {
            LATER: f"Only {self._names[later]} holds for {dates}",
            EARLIER: f"Only {self._names[earlier]} holds for {dates}",
            MERGED: f"The rows of {both} count, but those that both have only once",
            BOTH: f"All rows of {both} count",
        }
        said = self._mapping.said_of(dates, *claims)
        if not said:
            raise Unclear(self._which_holds(both, dates, claims, only_old, only_new))
        gone = {LATER: old.index, EARLIER: new.index, MERGED: in_old.index[~only_old], BOTH: []}
        self._gone[gone[said]] = True
        self._notes.append(f"{claims[said]}, as you said.")

    def _which_holds(
        self,
        both: str,
        dates: str,
        claims: dict[str, str],
        only_old: pd.Series,
        only_new: pd.Series,
    ) -> Doubt:
        what = "figure" if "column" in self._entries.frame else "row"
        are_levels = self._mapping.kind in LEVEL_KINDS
        evidence = {LATER: "it runs later", EARLIER: ""} | ({} if are_levels else {MERGED: ""})
        if only_old.all() and not are_levels:
            evidence = {BOTH: f"no {what} is in both", LATER: "", EARLIER: ""}
        elif not (only_old.any() and only_new.any()):
            fuller, other = (LATER, EARLIER) if only_new.any() else (EARLIER, LATER)
            more = counted(int(only_old.sum() + only_new.sum()), f"more {what}")
            evidence = {fuller: f"it has {more}", other: ""}
        evidence.setdefault(BOTH, "")
        answers = [
            Answer(claims[m], [map_option(DATES, dates, m)], why) for m, why in evidence.items()
        ]
        odd = (only_old if only_old.any() else only_new).idxmax()
        advice = "Often a day was exported before it was over. If in doubt, export it again."
        if self._mapping.kind == STAYS:
            advice = "A later export must also list the stock that the earlier one left standing."
        question = (
            f"{both} overlap on {dates}, and differ there, as in {self._place(odd)}. Which holds?"
        )
        return Doubt(question, answers, advice, [(DATES, dates)])

    def _place(self, number: object) -> str:
        table, entry = self._entries.sheet.table, self._entries.frame.loc[number]
        row = int(entry["row"])
        return table.address(row, int(entry["column"])) if "column" in entry else table.line(row)

    def _look_for_gaps(self) -> None:
        steps = _steps(self._entries.frame)
        if not len(steps):
            return
        usual = np.quantile(steps, _USUAL, method="lower")
        before, *others = sorted(self._parts, key=self._spans.__getitem__)
        for part in others:
            end, start = np.floor([self._spans[before][1], self._spans[part][0]])
            if start - end > usual:
                self._mind_the_gap(before, part, end, start, usual)
            before = max(before, part, key=lambda own: self._spans[own][1])

    def _mind_the_gap(
        self, before: int, after: int, end: float, start: float, usual: float
    ) -> None:
        """One level that is missing does the others no harm, but a movement does to all after it."""
        dates, label = self._entries.label(end, start), self._entries.calendar.label
        fact = (
            f"{self._names[before]} ends on {label(end)}, and {self._names[after]} starts on "
            f"{label(start)}."
        )
        pauses = [_steps(self._parts[part]).max(initial=0) for part in (before, after)]
        are_days = self._entries.calendar.unit is Unit.DAY
        is_quiet = self._mapping.said_of(dates, QUIET)
        if self._mapping.kind in LEVEL_KINDS:
            harmless = max(2.5 * usual, pauses[0], _WEEK if are_days else 0)
            if start - end > harmless and not is_quiet:
                raise Unclear(whether_quiet(self._mapping.kind, fact, [dates]))
            self._notes.append(f"The exports have a gap: {fact}")
        elif is_quiet:
            self._notes.append(
                f"Nothing moved between {label(end)} and {label(start)}, as you said."
            )
        elif not are_days or start - end > min(max(pauses), _OVER_AN_IDLE_DAY):
            raise Unclear(whether_quiet(self._mapping.kind, fact, [dates]))
