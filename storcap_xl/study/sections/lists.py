"""What the answer rests on: the assumptions, each item, and what was left out."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from storcap_xl.inputs.cells import shortened
from storcap_xl.inputs.loads import WAY_NAMES, Loads, Way
from storcap_xl.results.table import Column, Format, ResultTable, Value, positions_format
from storcap_xl.results.wording import counted, pallets, percent
from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.history.forecast import Forecast
from storcap_xl.solver.problem import Model
from storcap_xl.study import HistoryStudy, ItemStudy, Study
from storcap_xl.study.sections import Depth, Section, reading

_MODELS = {
    Model.PALLETS: "A part pallet takes a whole position (the pallets model).",
    Model.EXACT: "Part pallets can share a position (the exact model).",
    Model.NORMAL: "Part pallets can share a position, and totals follow a bell curve (the normal model).",
}


class Assumptions(Section):
    study: ItemStudy | HistoryStudy
    title, sheet, depth, order = "Assumptions", reading.SHEET, Depth.DETAIL, 75

    def sentences(self) -> Iterator[str]:
        study, terms, money = self.study, self.study.terms, self.study.money
        yield from _of_items(study) if isinstance(study, ItemStudy) else _of_a_history(study)
        limit = f"{percent(terms.shortage)} of the time at most"
        if not terms.has_limit:
            limit = "as often as pays"
        if terms.class_shortage is not None:
            limit += f", and one class {percent(terms.class_shortage)}"
        own_cost = study.zone.prices.of_a_position(study.zone.design.storage)
        yield (
            f"Owning a position costs {money.rate(own_cost)}, and leasing one costs "
            f"{money.amount(terms.lease_cost)}. The warehouse may be short {limit}."
        )
        if study.systems:
            yield "That own cost is the best system's racks and floor."
        if not own_cost:
            yield "Free positions are added until the chance of needing another is one in a million."
        if fee := study.settings.lease_handling:
            added = study.zone.prices.handling
            yield (
                f"Of that lease cost, {money.amount(added)} is handling: {money.amount(fee)} for a pallet "
                f"in and out, {added / fee:,.1f} times a {money.period}, as often as stock turns over."
            )
        yield "Each class has an area of its own, and the warehouse counts as short when any is full."
        yield from study.chain.assumptions()

    def warnings(self) -> Iterator[str]:
        study = self.study
        if study.settings.lease_handling:
            yield from _doubts_on_handling(study)
        widths = study.bounds.high - study.bounds.low if study.kind == "items" else np.zeros(1)
        if study.item_count >= 20 and widths.max() > widths.sum() / 2:
            row = int(widths.argmax())
            yield (
                f"Item {shortened(study.data.names[row])} swings more than all the others together (max "
                f"{pallets(study.bounds.high[row])} pallets). Check it for a typing slip."
            )

    def json(self) -> dict[str, Any]:
        return {"model": self.study.settings.model} if self.study.kind == "items" else {}


def _doubts_on_handling(study: Study) -> Iterator[str]:
    if study.zone.shipments()[1] is None:
        yield "The handling takes the costs to be for one period of the data, whose length is not known."
    elif study.money.period == "period":
        advice = study.settings.advice("cost_period", "theirs")
        yield f"The handling takes the costs to be for a year. If not, {advice}."
    if study.data.reading.shape in ("levels", "cross table"):
        yield "Stock counts miss what came and went between them, so the handling may be too low."


def _of_items(study: ItemStudy) -> Iterator[str]:
    idle = len(study.bounds) - study.item_count
    others = f"; {idle:,} more hold none and take no space" if idle else ""
    yield f"{counted(study.item_count, 'item')} with stock{others}. {study.data.basis}"
    yield (
        "Each item's stock is equally likely to be anywhere from its min to its max, whatever "
        f"the others hold. {_MODELS[study.zone.given_need.model]}"
    )
    seasons = (
        "That stands for any seasons too." if study.zone.swing else "Seasons are not allowed for."
    )
    if study.zone.has_months:
        seasons = "Each month has its own min and max, and the months count equally."
    if study.zone.swing:
        swing = f"{percent(study.zone.swing)} (a standard deviation)"
        yield f"On top of that, all items rise and fall together by {swing}. {seasons}"
    else:
        yield f"Items do not rise and fall together. {seasons}"


def _of_a_history(study: HistoryStudy) -> Iterator[str]:
    first, last = (study.periods.label(key) for key in study.periods.keys[[0, -1]])
    yield (
        f"{counted(study.item_count, 'item')} with stock, over {study.zone.length(len(study.history))} from "
        f"{first} to {last}; {pallets(study.history.mean)} pallets on average. {study.data.basis}"
    )
    trend = "carries a rising trend forward but not a falling one"
    if study.settings.growth is not None:
        trend = "leaves out the trend, whose place the growth takes"
    if isinstance(study.zone.coming, Forecast) and study.zone.coming.seasonal:
        trend = "carries the trend forward" if study.settings.growth is None else trend
        yield (
            f"The look-ahead repeats the yearly season, {trend}, and allows for swings that linger. "
            "It cannot foresee a new customer."
        )
        if study.zone.coming.has_peaks:
            yield "A short peak came at the same time each year, and the look-ahead expects it again."
    elif study.ahead is not None:
        yield (
            f"The look-ahead {trend}, allows for swings that linger and for a short history, and expects "
            "past peaks to come again. It cannot foresee a new customer or a season that the history lacks."
        )


class Items(Section):
    study: Study
    title, sheet, depth, order = "Each item and its class", "Items", Depth.LIST, 90

    def sentences(self) -> Iterator[str]:
        yield "An item with no class holds no stock."
        if isinstance(self.study, ItemStudy) and self.study.zone.has_months:
            yield "Min and max are for an average month."

    def tables(self) -> list[ResultTable]:
        study, bounds, full = self.study, self.study.bounds, self.study.plans["FULL"]
        dedicated = np.zeros(len(bounds))
        dedicated[full.partition.rows] = full.class_capacities
        columns: list[Column] = [
            ("Item", Format.TEXT, study.data.names),
            ("Class", Format.TEXT, study.plans["CN"].partition.item_labels(len(bounds))),
            ("Min (pallets)", Format.HUNDREDTHS, bounds.low.tolist()),
            ("Max (pallets)", Format.HUNDREDTHS, bounds.high.tolist()),
            ("Positions if dedicated", positions_format(dedicated), dedicated.tolist()),
        ]
        if study.racks and not study.racks.zone:
            labels = study.racks.option.plan.partition.item_labels(len(bounds))
            columns.append(("Recommended class", Format.TEXT, labels))
        if study.data.loads:
            columns += _load_columns(study.data.loads)
        return [ResultTable.of("Items", *columns)]


def _load_columns(loads: Loads) -> list[Column]:
    def shown(figures: Floats) -> list[Value]:
        return ["" if math.isnan(figure) else figure for figure in figures.tolist()]

    columns: list[Column] = []
    if (loads.ti > 0).any():
        sizes = np.where(loads.ways == Way.NONE, np.nan, loads.sizes)
        columns += [
            ("Ti", Format.WHOLE, shown(loads.ti)),
            ("Hi", Format.WHOLE, shown(loads.hi)),
            ("Units per pallet", positions_format(np.nan_to_num(sizes)), shown(sizes)),
            ("Pallet size from", Format.TEXT, [WAY_NAMES[way] for way in loads.ways.tolist()]),
        ]
    if (loads.heights > 0).any():
        columns.append(("Pallet height (m)", Format.HUNDREDTHS, shown(loads.heights)))
    return columns


class LeftOut(Section):
    title, sheet, depth, order = "Left out", "Left out", Depth.LIST, 91
    of_the_file = True

    def applies(self) -> bool:
        return bool(self.study.data.skipped)

    def sentences(self) -> list[str]:
        return ["These could not be sized. The space that they need is not in the answer."]

    def tables(self) -> list[ResultTable]:
        rows = [[fault.place, fault.item, fault.reason] for fault in self.study.data.skipped]
        return [ResultTable("Left out", dict.fromkeys(("Where", "Item", "Why"), Format.TEXT), rows)]
