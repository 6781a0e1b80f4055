"""An item list: each row's min and max in pallets, given outright or through its demand."""

import numpy as np

from storcap_xl.inputs.build.bounds import RowBounds, check_order_sizes, row_bounds
from storcap_xl.inputs.build.built import Built, Facts, Sources
from storcap_xl.inputs.build.figures import ListFigures
from storcap_xl.inputs.build.lots import lot_columns
from storcap_xl.inputs.build.sharing import Items, item_of_rows, pool_demand
from storcap_xl.inputs.build.sheet import NO_ZONE
from storcap_xl.inputs.cells import Broken, is_missing, listed, whole_words
from storcap_xl.inputs.dataset import ItemList
from storcap_xl.inputs.reading import Reading, Total
from storcap_xl.inputs.roles import PALLETS, UNUSED
from storcap_xl.solver.arrays import Flags, Floats, Ints
from storcap_xl.solver.problem import Bounds


def build(sources: Sources) -> Built:
    figures = ListFigures(sources, Facts())
    check_order_sizes(figures)
    sheet, leaders = figures.sheet, np.arange(len(figures.sheet))
    numbers = leaders
    if sheet.having("lot") != lot_columns(sheet):  # some only tell an item's rows apart
        numbers, by_demand = item_of_rows(figures), figures.given("demand") & ~figures.given("max")
        leaders = pool_demand(figures, figures["demand"], by_demand, numbers)
    found = row_bounds(figures)
    rows = SizedRows(figures, [found])
    items = rows.as_items(leaders, numbers)
    bounds = Bounds(items.sums(found.low), items.sums(found.high))
    totals = {
        "min": Total(float(bounds.low.sum())),
        "mean": Total(bounds.mean),
        "max": Total(float(bounds.high.sum())),
    }
    figures.facts.held_today = _held_today(figures, rows.sound)
    figures.facts.held_without_a_max = _held_today(figures, rows.sound[found.high[rows.sound] == 0])
    description = "An item list, with a row for each item."
    data = rows.as_list(items.firsts, bounds, items.sums(found.demand), description, totals)
    return Built(data, sources, figures.facts)


def _held_today(figures: ListFigures, rows: Ints) -> float:
    """The pallets in a column of today's stock, which is no part of the answer."""
    sheet = figures.sheet
    if "stock" not in sheet.columns:
        return 0
    size = 1 if figures.measure("stock").count == PALLETS else figures.size
    return float(np.nansum((sheet.glance(sheet.columns["stock"]) / size)[rows]))


class SizedRows:
    """The rows of a list or a forecast once their bounds are found, with their zones and classes."""

    def __init__(self, figures: ListFigures, found: list[RowBounds]) -> None:
        self._figures, self._found = figures, found
        stocked = np.any([bounds.high > 0 for bounds in found], axis=0)
        self._labels, self.zones = _labels(figures, stocked), _zones(figures, stocked)
        figures.facts.faults.append(figures.sheet.faults())
        self.sound = np.flatnonzero(figures.sheet.sound_rows())

    def as_items(self, leaders: Ints, numbers: Ints) -> Items:
        """`leaders` are the rows that have a stock of their own, and `numbers` each row's item."""
        counted = np.intersect1d(self.sound, leaders, assume_unique=True)
        return Items(self._figures, counted if len(counted) else self.sound, numbers, self.zones)

    def as_list(
        self,
        rows: Ints,
        bounds: Bounds,
        demand: Floats,
        description: str,
        totals: dict[str, Total],
    ) -> ItemList:
        """`rows` has one row for each item, from which it takes its name, zone and class."""
        figures, sheet = self._figures, self._figures.sheet
        if "holding_rate" not in sheet.columns:
            sheet.set_aside("unit_cost")
        is_idle_size = figures.is_sized and not figures.converted and (figures.size != 1).any()
        if figures.has_formulas and is_idle_size:
            sheet.warnings.append(
                "The units per pallet were not used, since Min and Max are in pallets here. If "
                "yours are units, head them 'Min (units)' and 'Max (units)'."
            )
        ways = dict.fromkeys(way for bounds in self._found for way in bounds.ways)
        origin = f"Stock levels come from {', or '.join(ways or ['safety stock'])}."
        unit = "converted from units to pallets" if figures.converted else "read as pallets"
        basis, uses = f"{origin} Quantities were {unit}.", sheet.column_uses()
        if unused := [whole_words(use.header) for use in uses if use.role == UNUSED and use.header]:
            basis += f" Columns not used: {listed(unused, 8)}."
        reading = Reading(
            shape=sheet.mapping.kind,
            description=f"{description} {origin}",
            columns=uses,
            rows_used=len(self.sound),
            left_out=sheet.left_out(),
            totals=totals,
        )
        descriptions = zip(sheet.texts("name"), figures.names, strict=True)
        called = [own or figures.master.description_of(name) for own, name in descriptions]
        return ItemList(
            names=[figures.names[row] or sheet.table.line(row) for row in rows.tolist()],
            descriptions=[called[row] for row in rows.tolist()] if any(called) else None,
            labels=self._labels and [self._labels[row] for row in rows],
            zones=[self.zones[row] for row in rows] if any(self.zones) else None,
            moves=None if np.isnan(demand[bounds.high > 0]).any() else np.nan_to_num(demand),
            basis=basis,
            reading=reading,
            loads=figures.packing.report(rows, figures.needs_size, figures.facts),
            bounds=bounds,
            by_cover=np.any([bounds.by_cover[rows] for bounds in self._found], axis=0),
            by_orders=np.any([bounds.by_orders[rows] for bounds in self._found], axis=0),
            demand_days=figures.demand_measure.days,
        )


def _zones(figures: ListFigures, stocked: Flags) -> list[str]:
    sheet, zones = figures.sheet, figures.sheet.texts("zone")
    if figures.master.zones:
        named = zip(zones, figures.names, strict=True)
        zones = [zone or figures.master.zone_of(name) for zone, name in named]
    if "zone" in sheet.columns:
        cells, index = sheet.table.distinct(sheet.columns["zone"])
        is_broken = np.array([isinstance(cell, Broken) for cell in cells])
        sheet.fault_cells(is_broken[index], sheet.columns["zone"])
    if sheet.keeps_blank_zone():
        return [zone or NO_ZONE for zone in zones]
    if any(zones):
        sheet.fault(stocked & (np.array(zones) == ""), "it has no zone, but other items do")
    return zones


def _labels(figures: ListFigures, stocked: Flags) -> list[str] | None:
    sheet, column = figures.sheet, figures.sheet.columns.get("class")
    if sheet.settings.classes is not None:
        return None
    if column is not None and not sheet.table.blank(column).all():
        cells, index = sheet.table.distinct(column)
        unusable = np.array([is_missing(cell) for cell in cells])[index]
        sheet.fault_cells(stocked & unusable, column, ", but other items have a class")
        return sheet.texts("class")
    if not figures.master.labels:
        return None
    labels = [figures.master.labels_of(name) for name in figures.names]
    unclear = np.array([len(found) != 1 for found in labels])
    sheet.fault(stocked & unclear, "the item master must give it one class, as it does others")
    return [min(found, default="") for found in labels]
