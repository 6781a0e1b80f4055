"""The levers: the best one for the first page, all of them in a table, and each one's work list."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from storcap_xl.inputs.cells import listed
from storcap_xl.results.table import Column, Format, ResultTable, Value, money_format
from storcap_xl.results.wording import by_text, counted, pallets, percent
from storcap_xl.solver.levers import Lever
from storcap_xl.study.levers import WORTH_SHOWING, Saving
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.sections.lists import naming_columns

SHEET = "Before you build"
_NEED_ITEMS = (
    "The levers that free space need the stock item by item, and this history has only totals."
)


class _OfLevers(Section):
    @property
    def _knows_items(self) -> bool:
        return any(zone.given_need.knows_items for zone in self.study.parts.values())

    def _action(self, saving: Saving) -> str:
        first = next(iter(saving.pulled.values())).change.action
        action = first.format(items=counted(saving.items, "item"))
        if len(saving.pulled) < len(self.study.parts):
            action += f" in {listed(list(saving.pulled), 8)}"
        return action.replace("the 1 item", "the item").replace(
            "item that never reach", "item that never reaches"
        )

    def _when(self) -> str:
        return " today" if self.study.decision else ""

    def _outside(self, saving: Saving) -> tuple[float, float]:
        """The mean pallets that a lever sends there, and what they cost for a period."""
        stock = cost = 0.0
        for name, pulled in saving.pulled.items():
            if pulled.change.after.sent_out is not pulled.before.sent_out:
                zone = self.study.parts[name]
                sent, handling = zone.kept_outside(pulled.change.after)
                stock, cost = stock + sent, cost + sent * zone.prices.lease_cost + handling
        return stock, cost

    def _on_the_slots(self, saving: Saving) -> Iterator[str]:
        for name, pulled in saving.pulled.items():
            slots = pulled.change.after.slots_in_words(saving.after[name].positions)
            stock = "today's stock" if self.study.decision else "the building"
            stock = f"In {name}, {stock}" if name else stock.capitalize()
            yield f"{stock} then needs {slots}."


class BestLever(_OfLevers):
    title, depth = SHEET, Depth.FIRST_PAGE

    def applies(self) -> bool:
        return not self._knows_items or bool(self.study.levers.ranked)

    def sentences(self) -> list[str]:
        if not self._knows_items:
            return [_NEED_ITEMS]
        best, money = self.study.levers.ranked[0], self.study.money
        freed = f"{counted(best.freed, 'position')}, {best.share:.0%} of those needed{self._when()}"
        sentence = f"{self._action(best)} would free {freed}"
        if cost := self._outside(best)[1]:
            sentence += f", for {money.rate(cost)}"
        elif gained := best.months_gained:
            time = counted(gained, "month")
            if gained == best.months:
                time = f"at least {time}"
            is_full = self.study.decision and self.study.decision.run_out_month == 1
            sentence += f", and space would last {time}{'' if is_full else ' longer'}"
        return [f"{sentence}."]


class Levers(_OfLevers):
    title, sheet = "What would free space", SHEET

    def sentences(self) -> Iterator[str]:
        levers = self.study.levers
        if not self._knows_items:
            yield _NEED_ITEMS
            return
        if levers.ranked:
            how = (
                "fill in its cell on Settings, under 'Before you build'"
                if self.study.settings.in_workbook
                else f"add its name, as in --apply {levers.ranked[0].lever.name}"
            )
            base = "on top of those in the plan" if levers.applied else "on its own"
            yield (
                f"Each lever is tried {base}, so what they free cannot be added up. To take one "
                f"into the plan, {how}."
            )
        for saving in (*levers.applied, *levers.ranked):
            yield " ".join(self._described(saving))
        if small := [lever.title.lower() for lever in levers.too_small]:
            yield f"Tried, and not shown for freeing under {percent(WORTH_SHOWING)}: {listed(small)}."
        for lever, reasons in levers.untried.items():
            yield from (f"{lever.title}: not tried{why}." for why in self._by_reason(reasons))

    def _by_reason(self, reasons: dict[str, str]) -> Iterator[str]:
        for reason, zones in by_text(reasons.items()).items():
            where = f" in {listed(zones, 8)}" if len(zones) < len(self.study.parts) else ""
            yield f"{where}, since it {reason}"

    def _described(self, saving: Saving) -> Iterator[str]:
        freed = counted(saving.freed, "position")
        yield f"{self._action(saving)} frees {freed}."
        if saving.lever.makes_slots:
            yield from self._on_the_slots(saving)
        stock, cost = self._outside(saving)
        if stock:
            has_fee = any(self.study.parts[zone].settings.lease_handling for zone in saving.pulled)
            handling = "with the handling of what they ship" if has_fee else "before any handling"
            yield (
                f"They hold {pallets(stock)} pallets on average, and cost "
                f"{self.study.money.rate(cost)} there, {handling}."
            )
        yield f"That leaves out {saving.lever.leaves_out}."

    def tables(self) -> list[ResultTable]:
        levers = self.study.levers
        rows = [*levers.applied, *levers.ranked]
        titles = [f"{one.lever.title} (in the plan)" for one in levers.applied]
        titles += [one.lever.title for one in levers.ranked]
        columns: list[Column] = [
            ("Lever", Format.TEXT, titles),
            (f"Positions freed{self._when()}", Format.WHOLE, [one.freed for one in rows]),
            ("Of those needed", Format.RISK, [one.share for one in rows]),
            ("Items", Format.WHOLE, [one.items for one in rows]),
        ]
        if any(one.months_gained is not None for one in rows):
            columns.append(("Months gained", Format.WHOLE, list(map(_months_gained, rows))))
        if any(capital := [one.capital_put_off or 0 for one in rows]):
            header = self.study.money.header("Capital put off")
            columns.append((header, money_format(capital), capital))
        return [ResultTable.of("What each lever frees", *columns)] if rows else []

    def premises(self) -> Iterator[str]:
        for saving in self.study.levers.applied:
            first, *others = self._described(saving)
            if self._outside(saving)[1]:
                others.append("The plan's costs include their storage.")
            if saving.lever.makes_slots:
                others.append("The plan counts stock and slots in positions of full height.")
            yield " ".join([f"In the plan: {first[0].lower()}{first[1:]}", *others])

    def warnings(self) -> Iterator[str]:
        unfit: dict[Lever, dict[str, str]] = {}
        for name, zone in self.study.parts.items():
            for lever, reason in zone.turns.unfit.items():
                unfit.setdefault(lever, {})[name] = str(reason)
        for lever, reasons in unfit.items():
            name = self.study.settings.name_of(lever.key)
            yield from (f"No use was made of {name}{why}." for why in self._by_reason(reasons))

    def json(self) -> dict[str, Any]:
        levers = self.study.levers
        untried = levers.untried.items()
        return {
            "levers": list(map(_as_dict, levers.ranked)),
            "levers_applied": list(map(_as_dict, levers.applied)),
            "levers_untried": {one.name: f"It {next(iter(why.values()))}." for one, why in untried},
        }


def _months_gained(saving: Saving) -> Value:
    gained = saving.months_gained
    return "" if gained is None else f"{gained} or more" if gained == saving.months else gained


def _as_dict(saving: Saving) -> dict[str, Any]:
    slots = [
        {"share": share, "count": count, **({"zone": zone} if zone else {})}
        for zone in saving.pulled
        for share, count in saving.slots_in(zone).items()
    ]
    return {
        "name": saving.lever.name,
        "items": saving.items,
        "positions": saving.positions,
        "freed": saving.freed,
        "months_gained": saving.months_gained,
        "capital_put_off": saving.capital_put_off,
        **({"slots": slots} if slots else {}),
    }


class WorkLists(_OfLevers):
    title, sheet, depth = "Work lists", SHEET, Depth.LIST

    def applies(self) -> bool:
        return bool(self.study.levers.applied or self.study.levers.ranked)

    def tables(self) -> list[ResultTable]:
        levers = self.study.levers
        return list(map(self._work_list, (*levers.applied, *levers.ranked)))

    def _work_list(self, saving: Saving) -> ResultTable:
        """The items that take the most room come first."""
        data, rows, stock, own = self.study.data, [], [], []
        for name, pulled in saving.pulled.items():
            items = np.flatnonzero(pulled.change.items)
            header, figures = pulled.change.column
            rows += (data.zone_rows[name][items] if name else items).tolist()
            stock += pulled.before.figures.means[items].tolist()
            own += figures[items].tolist()
        columns: list[Column] = [
            *naming_columns(self.study, rows),
            ("Mean pallets", Format.HUNDREDTHS, stock),
            (header, Format.HUNDREDTHS, own),
        ]
        table = ResultTable.of(f"{saving.lever.title}: {counted(saving.items, 'item')}", *columns)
        return replace(table, rows=sorted(table.rows, key=lambda row: row[-2], reverse=True))
