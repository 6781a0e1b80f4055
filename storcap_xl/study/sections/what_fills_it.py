"""What fills the building: its largest items, its part pallets, and a year's change."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from storcap_xl.inputs.cells import shortened
from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series
from storcap_xl.results.table import Column, Format, ResultTable, Value
from storcap_xl.results.wording import counted, pallets, positions
from storcap_xl.study.filling import Year
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.sections.base import Section
from storcap_xl.study.sections.lists import naming_columns

SHEET = "What fills it"
_LARGEST = 10


class WhatFillsIt(Section):
    title, sheet = "What fills the building", SHEET

    def applies(self) -> bool:
        return self.study.item_count > len(self.study.parts)

    def sentences(self) -> Iterator[str]:
        filling, zone = self.study.filling, self.study.zone
        taken, count = float(filling.positions.sum()), len(filling.largest_first)
        when = "On average"
        if isinstance(zone, HistoryZone):
            first, last = map(zone.periods.label, zone.periods.keys[[zone.holdings.past.first, -1]])
            when = f"On average from {first} to {last}"
        half, most = filling.items_that_take(0.5), filling.items_that_take(0.8)
        yield (
            f"{when}, {counted(count, 'item')} take {pallets(taken)} positions. Half "
            f"of those go to the largest {counted(half, 'item')}, and four fifths to the largest {most:,}."
        )
        if filling.part_pallets:
            at_least = "At least " if zone.settings.lots_apart else ""
            yield (
                f"{at_least}{filling.part_pallets / taken:.0%} of the positions hold a part pallet. "
                f"The empty room on those pallets comes to {pallets(taken - filling.pallets)} positions, "
                f"{1 - filling.pallets / taken:.0%} of all."
            )
        if filling.year:
            yield from _on_the_year(filling.year)

    def charts(self) -> list[Chart]:
        filling, data = self.study.filling, self.study.data
        rows = filling.largest_first[:_LARGEST]
        called = data.descriptions or [""] * len(data.names)
        names = [shortened(f"{data.names[row]} {called[row]}".strip(), 36) for row in rows]
        series = Series(
            "Positions", names, filling.positions[rows].tolist(), "bar", palette.SKY, "#,##0"
        )
        title, unit = "The items that take the most space", "Positions, on average"
        return [Chart(title, "Item", unit, [series], Format.TEXT, key="largest", is_sideways=True)]

    def tables(self) -> list[ResultTable]:
        filling = self.study.filling
        rows = filling.largest_first[:_LARGEST]
        taken = filling.positions[rows]
        columns: list[Column] = [
            *naming_columns(self.study, rows),
            ("Mean positions", Format.TENTHS, taken.tolist()),
            ("Share so far", Format.RISK, (taken.cumsum() / filling.positions.sum()).tolist()),
        ]
        largest = ResultTable.of("The largest items", *columns)
        return [largest, _year_table(filling.year)] if filling.year else [largest]

    def json(self) -> dict[str, Any]:
        filling = self.study.filling
        largest = [
            {"item": self.study.data.names[row], "positions": float(filling.positions[row])}
            for row in filling.largest_first[:_LARGEST]
        ]
        found = {
            "positions": float(filling.positions.sum()),
            "part_pallets": filling.part_pallets,
            "largest": largest,
            "year": filling.year and asdict(filling.year),
        }
        return {"filling": found}


def _on_the_year(year: Year) -> Iterator[str]:
    way = "rose" if year.change > 0 else "fell"
    change = f"{way} by {positions(abs(year.change))}" if year.change else "are as many"
    sentence = f"In the year since {year.since}, the positions in use {change}."
    if year.new.items:
        beyond = ", which is more than that whole rise" if year.new.change > year.change > 0 else ""
        sentence += f" Items that are new in that time take {positions(year.new.change)}{beyond}."
    yield sentence


def _year_table(year: Year) -> ResultTable:
    groups = {"New items": year.new, "Items that went": year.gone, "The rest": year.others}
    rows: list[list[Value]] = [[name, one.items, one.change] for name, one in groups.items()]
    total: list[Value] = ["All items", sum(group.items for group in groups.values()), year.change]
    columns = {"From": Format.TEXT, "Items": Format.WHOLE, "Positions": Format.CHANGE}
    return ResultTable(f"The change since {year.since}", columns, [*rows, total], highlight=3)
