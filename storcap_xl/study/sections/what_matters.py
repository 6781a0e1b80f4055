"""One ranking of the inputs, by how far a plausible step in each moves the answer."""

from collections.abc import Iterator

from storcap_xl.results import palette
from storcap_xl.results.chart import Chart, Series
from storcap_xl.results.table import Column, Format, ResultTable
from storcap_xl.solver.building.design import POSITIONS
from storcap_xl.study.sections.base import Section

_SIGNED = "+#,##0;-#,##0;"


class WhatMatters(Section):
    title, sheet = "What matters most", "What if"

    def sentences(self) -> Iterator[str]:
        moving = [one for one in self.study.influences if one.reach[0]]
        if not moving:
            yield "None of these steps changes the number of positions."
            return
        first = moving[0]
        yield (
            f"{first.name} matters most: {first.step} moves the answer by "
            f"{first.lower.positions:+,} or {first.higher.positions:+,} positions."
        )
        yield "Each input is moved on its own, down and then up, and the others stay as given."
        if self.study.decision:
            yield "One that hardly moves the size can still move the order's month, and so the cost."
        if any(zone.design.storage is not POSITIONS for zone in self.study.parts.values()):
            yield "The equipment stays the same too."

    def tables(self) -> list[ResultTable]:
        ranked, money = self.study.influences, self.study.money
        cost = "Present cost" if self.study.decision else f"Cost a {money.period}"
        lower, higher = [one.lower for one in ranked], [one.higher for one in ranked]
        are_large = max((one.reach[1] for one in ranked), default=0) >= 100
        amounts = Format.CHANGE if are_large else Format.HUNDREDTHS
        columns: list[Column] = [
            ("Input", Format.TEXT, [one.name for one in ranked]),
            ("Step", Format.TEXT, [one.step for one in ranked]),
            ("Positions, if lower", Format.CHANGE, [shift.positions for shift in lower]),
            ("Positions, if higher", Format.CHANGE, [shift.positions for shift in higher]),
            (money.header(f"{cost}, if lower"), amounts, [shift.cost for shift in lower]),
            (money.header(f"{cost}, if higher"), amounts, [shift.cost for shift in higher]),
        ]
        return [ResultTable.of("The change from the answer", *columns)]

    def charts(self) -> list[Chart]:
        ranked = self.study.influences
        if not any(one.reach[0] for one in ranked):
            return []
        names = [f"{one.name}, {one.step}" for one in ranked]
        lower, higher = [i.lower.positions for i in ranked], [i.higher.positions for i in ranked]
        series = [
            Series("If it is lower", names, lower, "bar", palette.SKY, _SIGNED),
            Series("If it is higher", names, higher, "bar", palette.SAND, _SIGNED),
        ]
        title, change = "How far each input moves the answer", "Pallet positions more or fewer"
        return [Chart(title, "Input", change, series, Format.TEXT, key="tornado", is_sideways=True)]
