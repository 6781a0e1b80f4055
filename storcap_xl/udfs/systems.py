"""The cell functions that compare storage systems, by their cost and by what fits in a hall."""

from typing import TYPE_CHECKING

from storcap_xl.errors import InputError
from storcap_xl.inputs.ranges import Range
from storcap_xl.results.table import Value
from storcap_xl.solver.building.equipment import System, systems_in
from storcap_xl.udfs.declaration import cell_function
from storcap_xl.udfs.sizing import read_shortage, read_swing

if TYPE_CHECKING:
    from storcap_xl.solver.building.systems import Comparison

_HELP = {
    "systems": "The table of storage systems with its header row, a row a system.",
    "lambda2": "The cost of leasing one overflow position for a year.",
    "floor_cost": "The cost of a square metre of floor for a year.",
    "interest": "The interest a year on the investment in racks: 0.08 is 8%.",
    "life": "The life of the racks, in years.",
    "occupancy": "The share of the lanes that can be used in practice: 0.85 is 85%. Left out, all.",
    "throughput": "The pallets in plus the pallets out in the peak hour, which sizes the vehicles.",
    "floor_area": "The hall's floor in square metres. No system takes more.",
    "clear_height": "The hall's clear height in metres. Levels that are blank fill it.",
    "other_area": "What cross aisles, docks and staging add to the storage area. Left out, 0.15 in a hall.",
}
_ITEMS = [[0, 400], [0, 300], [20, 150], [0, 60], [2, 20]]
_HEADERS = [
    *("System", "Lane depth", "Levels", "Levels share a lane"),
    *("Position width", "Position depth", "Aisle width", "Investment per position"),
]
_SYSTEMS = [
    _HEADERS,
    ["Block stacking", "", 3, "yes", 0.95, 1.25, 3.8, 0],
    ["Selective", 1, 5, "no", 0.95, 1.3, 2.9, 55],
]
_FIXED_DEPTHS = [
    [*_HEADERS, "Position height"],
    ["Block stacking", 4, 3, "yes", 0.95, 1.25, 3.8, 0, 1.5],
    ["Selective", 1, "", "no", 0.95, 1.3, 2.9, 55, 1.8],
]
_COLUMNS = (
    *("System", "Lane depth", "Lanes", "Positions", "Floor area (m²)", "Vehicles", "Investment"),
    *("Shortage probability", "Racks cost", "Floor cost", "Vehicles cost", "Leasing cost"),
    *("Cost a year", "Note"),
)


def _table_of(systems: Range) -> list[System]:
    # Late, so that the other cell functions start sooner.
    from storcap_xl.inputs.grid import Grid
    from storcap_xl.inputs.systems import read_systems

    return read_systems(Grid.of(systems.table, systems.name))


def _one_zone(systems: list[System]) -> list[System]:
    zones = {system.zone.casefold() for system in systems} - {""}
    if len(zones) > 1:
        raise InputError("systems has rows for several zones. Give it those of one zone")
    return systems_in(systems, zones.pop() if zones else "")


def _grid(comparison: "Comparison") -> list[list[Value]]:
    rows: list[list[Value]] = [list(_COLUMNS)]
    for plan in comparison.plans:
        marks = ["Recommended."] if plan is comparison.best else []
        if plan.lacks_room:
            marks.append("The hall is too small for it to keep the limit.")
        size = [plan.lane_depth, plan.lanes, plan.positions, plan.floor_area, plan.vehicles]
        figures = [*size, plan.investment, plan.shortage_probability, *plan.parts.values()]
        rows.append([plan.name, *figures, plan.cost, " ".join([*marks, *plan.premises])])
    blanks = [""] * (len(_COLUMNS) - 2)
    for name, reason in comparison.ruled_out.items():
        rows.append([name, *blanks, f"Ruled out: {reason}."])
    return rows


@cell_function(_ITEMS, _SYSTEMS, 150, 0.05, 60, 0.08, 15, required=7, table=True, help=_HELP)
def STORCAP_SYSTEMS(
    bounds: Range,
    systems: Range,
    lambda2: Range,
    alpha0: Range,
    floor_cost: Range,
    interest: Range,
    life: Range,
    occupancy: Range,
    throughput: Range,
    swing: Range,
    floor_area: Range,
    clear_height: Range,
    other_area: Range,
) -> list[list[Value]]:
    """A table of each storage system's lanes, floor area and cost a year, with the cheapest marked.

    A lane holds one item, so a part-filled lane takes a whole one. [The systems page](../systems.md)
    has the table's columns. The example's prices are made up.
    """
    # Late, so that the other functions start sooner.
    from storcap_xl.solver.building.lanes import item_lanes
    from storcap_xl.solver.building.money import Finance
    from storcap_xl.solver.building.systems import compare_systems

    shortage = read_shortage(alpha0)
    comparison = compare_systems(
        _one_zone(_table_of(systems)),
        Finance(floor_cost.number(), interest.number(), life.number()),
        item_lanes([bounds.bounds()], swing=read_swing(swing, shortage)),
        lambda2.number(),
        shortage,
        occupancy.number(1),
        throughput.optional_number(),
        clear_height.optional_number(),
        floor_area=floor_area.optional_number(),
        other_area=other_area.optional_number(),
    )
    return _grid(comparison)


@cell_function(_FIXED_DEPTHS, 6000, 10, 0.15, required=2, table=True, help=_HELP)
def STORCAP_FITS(
    systems: Range, floor_area: Range, clear_height: Range, other_area: Range
) -> list[list[Value]]:
    """A table of the lanes and pallet positions of each storage system that fit in a hall.

    It needs no stock. A system whose lane depth is blank gets a row for each depth: deeper lanes
    have more positions, but stand emptier, and only the stock can say which is best.
    See [the method](../developers/methods.md#in-a-hall).
    """
    # Late, so that the other functions start sooner.
    from storcap_xl.solver.building.floor_plan import USUAL_OTHER_AREA, Site, misfit

    site = Site(
        clear_height=clear_height.optional_number(),
        floor_area=floor_area.number(),
        other_area=other_area.number(USUAL_OTHER_AREA),
    )
    rows: list[list[Value]] = [["System", "Lane depth", "Levels", "Lanes", "Positions", "Note"]]
    for given in _one_zone(_table_of(systems)):
        system = given.under(site.clear_height)
        if reason := misfit(system, site):
            rows.append([system.name, "", system.level_count, 0, 0, f"Ruled out: {reason}."])
            continue
        is_unchecked = site.clear_height and system.height is None and not system.has_crane
        note = "It has no position height, so its height was not checked." if is_unchecked else ""
        for depth in system.depths:
            lanes = site.lanes_that_fit(system.floor_under_lane(depth)) or 0
            positions = lanes * system.pallets_in_lane(depth)
            rows.append([system.name, depth, system.level_count, lanes, positions, note])
    return rows
