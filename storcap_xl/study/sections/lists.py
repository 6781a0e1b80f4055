"""What the answer rests on: the assumptions, each item, and what was left out."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from storcap_xl.inputs.cells import shortened
from storcap_xl.inputs.loads import WAY_NAMES, Loads, Way
from storcap_xl.results.table import Column, Format, ResultTable, Value, positions_format
from storcap_xl.results.wording import counted, pallets, percent
from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.history.forecast import Forecast
from storcap_xl.solver.problem import Model
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.items import ItemZone
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.sections import reading
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.warehouse import Warehouse

_MODELS = {
    Model.PALLETS: "A part pallet takes a whole position (the pallets model).",
    Model.EXACT: "Part pallets can share a position (the exact model).",
    Model.NORMAL: "Part pallets can share a position, and totals follow a bell curve (the normal model).",
}


class Assumptions(Section):
    title, sheet, depth = "Assumptions", reading.SHEET, Depth.DETAIL

    def sentences(self) -> Iterator[str]:
        study, terms, money = self.study, self.study.terms, self.study.money
        if isinstance(study.zone, ItemZone):
            yield from _of_items(study.zone)
        elif isinstance(study.zone, HistoryZone):
            yield from _of_a_history(study.zone)
        if terms.class_shortage is not None:
            yield f"One class may be short {percent(terms.class_shortage)} of the time at most."
        if not study.zone.prices.of_a_position(study.zone.design.storage):
            yield "Free positions are added until the chance of needing another is one in a million."
        if fee := study.settings.lease_handling:
            added = study.zone.prices.handling
            yield (
                f"Of the lease cost, {money.amount(added)} is handling: {money.amount(fee)} for a pallet "
                f"in and out, {added / fee:,.1f} times a {money.period}, as often as stock turns over."
            )
        yield (
            "If items are kept in classes, each class has an area of its own, and the warehouse "
            "counts as short when any is full."
        )
        yield from _of_the_building(study.zone)

    def premises(self) -> Iterator[str]:
        zone = self.study.zone
        if zone.settings.lease_handling:
            yield from _on_the_handling(zone)
        widths = zone.bounds.high - zone.bounds.low
        if zone.kind == "items" and zone.item_count >= 20 and widths.max() > widths.sum() / 2:
            row = int(widths.argmax())
            yield (
                f"Item {shortened(zone.data.names[row])} has a max of {pallets(zone.bounds.high[row])} "
                "pallets, and so swings more than all the others together."
            )
        if isinstance(zone, HistoryZone) and zone.more_lanes_for_lots:
            yield (
                f"An item's lots share its lanes. To keep them apart, which takes up to "
                f"{percent(zone.more_lanes_for_lots)} more lanes, {zone.settings.advice('lots_apart')}."
            )

    def json(self) -> dict[str, Any]:
        return {"model": self.study.settings.model} if self.study.kind == "items" else {}


def _on_the_handling(zone: Zone) -> Iterator[str]:
    if zone.shipments()[1] is None:
        yield "To price the handling, the costs are taken to be for one period of the data."
    elif zone.settings.money.period == "period":
        yield "To price the handling, the costs are taken to be for a year: no cost period was given."
    if zone.data.reading.shape in ("levels", "cross table"):
        yield "The pallets that are handled are the changes from one stock count to the next."


def _of_items(zone: ItemZone) -> Iterator[str]:
    idle = len(zone.bounds) - zone.item_count
    others = f"; {idle:,} more hold none and take no space" if idle else ""
    yield f"{counted(zone.item_count, 'item')} with stock{others}. {zone.data.basis}"
    yield (
        "Each item's stock is equally likely to be anywhere from its min to its max, whatever "
        f"the others hold. {_MODELS[zone.given_need.model]}"
    )
    if zone.month_names:
        yield "Each month has its own min and max, and the months of a year count equally."
    elif zone.swing:
        yield "The common swing is a standard deviation, and stands for any seasons too."
    else:
        yield "Seasons are not allowed for."


def _of_a_history(zone: HistoryZone) -> Iterator[str]:
    first, last = (zone.periods.label(key) for key in zone.periods.keys[[0, -1]])
    yield (
        f"{counted(zone.item_count, 'item')} with stock, over {zone.length(len(zone.history))} from "
        f"{first} to {last}; {pallets(zone.history.mean)} pallets on average. {zone.data.basis}"
    )
    if zone.existing or not isinstance(zone.coming, Forecast):
        return
    trend = "carries a rising trend forward but not a falling one"
    if zone.settings.growth is not None:
        trend = "leaves out the trend, whose place the growth takes"
    if zone.coming.seasonal:
        trend = "carries the trend forward" if zone.settings.growth is None else trend
        yield (
            f"The look-ahead repeats the yearly season, {trend}, and allows for swings that linger. "
            "It cannot foresee a new customer."
        )
        if zone.coming.has_peaks:
            yield "A short peak came at the same time each year, and the look-ahead expects it again."
    else:
        yield (
            f"The look-ahead {trend}, allows for swings that linger and for a short history, and expects "
            "past peaks to come again. It cannot foresee a new customer or a season that the history lacks."
        )


def _of_the_building(zone: Zone) -> Iterator[str]:
    if zone.allowances.growth and zone.allowances.growth_of == "demand":
        yield "Cycle stock follows the square root of demand (EOQ), and safety stock stays as it is."
    if zone.racks:
        yield (
            "The rack is single-deep, with a crane in each aisle. Crane times leave out acceleration, "
            "queues and breakdowns, and the footprint is that of the rack alone."
        )


def naming_columns(study: Warehouse, rows: Sequence[int]) -> list[Column]:
    """Those items' codes, with their names and zones where they have any."""
    data = study.data
    texts = {"Item": data.names, "Name": data.descriptions, "Zone": study.has_zones and data.zones}
    return [
        (header, Format.TEXT, [own[row] for row in rows]) for header, own in texts.items() if own
    ]


class Items(Section):
    title, sheet, depth = "Each item and its class", "Items", Depth.LIST

    def sentences(self) -> Iterator[str]:
        yield "An item with no class holds no stock."
        if self.study.kind == "items" and self.study.zone.need.month_names:
            yield "Min and max are for an average month."

    def tables(self) -> list[ResultTable]:
        study, bounds, full = self.study, self.study.zone.bounds, self.study.plans["FULL"]
        dedicated = np.zeros(len(bounds))
        dedicated[full.partition.rows] = full.class_capacities
        columns: list[Column] = [
            *naming_columns(study, range(len(bounds))),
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
    title, sheet, depth = "Left out", "Left out", Depth.LIST

    def applies(self) -> bool:
        return bool(self.study.data.skipped)

    def sentences(self) -> list[str]:
        return ["These could not be sized. The space that they need is not in the answer."]

    def tables(self) -> list[ResultTable]:
        rows = [[fault.place, fault.item, fault.reason] for fault in self.study.data.skipped]
        return [ResultTable("Left out", dict.fromkeys(("Where", "Item", "Why"), Format.TEXT), rows)]
