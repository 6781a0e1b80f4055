"""Cell functions for a crane rack: its shape, its travel times and its classes."""

from typing import TYPE_CHECKING

import numpy as np

from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.inputs.ranges import Range
from storcap_xl.inputs.setting_groups.crane import CRANE
from storcap_xl.inputs.settings import SETTINGS
from storcap_xl.results import table as tables
from storcap_xl.results.table import Value
from storcap_xl.solver.arrays import check_whole, round_up
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.building.crane import cycle_times
from storcap_xl.solver.building.rack import Aisles, RackSpec, design_rack
from storcap_xl.solver.building.tradeoff import MOST_CLASSES, Tradeoff, class_tradeoff
from storcap_xl.solver.items.swing import NEVER_SHORT_WITH_SWING
from storcap_xl.solver.memory import remembered
from storcap_xl.solver.problem import Bounds, Model, Terms
from storcap_xl.udfs.declaration import cell_function
from storcap_xl.udfs.sizing import read_model, read_swing, read_terms

if TYPE_CHECKING:
    from storcap_xl.solver.building.choice import PolicyChoice

_HELP = {
    **{key: setting.help for key, setting in SETTINGS.items() if setting.group == CRANE},
    "occupancy": SETTINGS["occupancy"].help,
    "positions": "The pallet positions that the rack must have.",
    "moves": "Each item's pallet moves in a period, such as its demand in pallets, row for row with bounds.",
    "aisles": "The number of aisles, from STORCAP_RACK.",
    "levels": "The number of levels, from STORCAP_RACK.",
    "classes": "How many classes, from 1 to 10. Left blank, the recommended number.",
    "time_along": "The time for the crane to run the rack's length, in any unit.",
    "time_up": "The time for it to run the rack's height, in the same unit.",
    "space_shares": "Each class's share of the positions, adding up to 1. Left out, storage is random.",
    "move_shares": "Each class's share of the moves, adding up to 1.",
}
_FAST_AND_SLOW = ([[0, 100], [0, 80], [0, 60], [0, 60], [0, 40]], [[900], [300], [60], [20], [5]])
_TRADEOFF_EXAMPLE = (*_FAST_AND_SLOW, 1, 4, 0.05, 1, 5, 1.4, 1.8, 2, 0.6)


@cell_function(20, 15, [[0.2, 0.8]], [[0.8, 0.2]], required=2, table=True, help=_HELP)
def STORCAP_CYCLE(
    time_along: Range, time_up: Range, space_shares: Range, move_shares: Range
) -> list[list[Value]]:
    """One row: the expected travel time of a single command and of a dual command, in the unit given.

    The class with the most moves for its space takes the positions nearest in time, so zones are
    L-shaped. See [what the model leaves out](../developers/methods.md#cranes-and-classes).
    """
    space = None if space_shares.blank else space_shares.shares()
    moves = None if move_shares.blank else move_shares.shares()
    times = cycle_times(time_along.number(), time_up.number(), space, moves)
    return [[times.single, times.dual]]


def _rack_spec(
    measures: tuple[Range, ...],
    throughput: Range,
    handling_time: Range,
    dual_share: Range,
    max_length: Range,
) -> RackSpec:
    """`measures` are the seven that every rack needs, named as in `RackSpec`."""
    return RackSpec(
        **{measure.name: measure.number() for measure in measures},
        throughput=throughput.optional_number(),
        handling_time=handling_time.number(0),
        dual_share=dual_share.number(0),
        max_length=max_length.optional_number(),
    )


@cell_function(2400, 1.0, 1.8, 1.3, 18, 1.6, 2.5, 0.8, 200, 8, required=8, table=True, help=_HELP)
def STORCAP_RACK(
    positions: Range,
    opening_width: Range,
    opening_height: Range,
    opening_depth: Range,
    clear_height: Range,
    aisle_width: Range,
    speed_along: Range,
    speed_up: Range,
    throughput: Range,
    handling_time: Range,
    dual_share: Range,
    max_length: Range,
) -> list[list[Value]]:
    """A table of the aisles, levels, bays, footprint and moves an hour of a single-deep rack.

    Its times are for random storage. With a throughput, it has the fewest aisles that meet it; if
    none does, STORCAP_CHECK says why. Without one, an aisle takes about as long to run as its
    height does.
    """
    opening = (opening_width, opening_height, opening_depth)
    measures = (*opening, clear_height, aisle_width, speed_along, speed_up)
    spec = _rack_spec(measures, throughput, handling_time, dual_share, max_length)
    rack = design_rack(positions.number(), spec)
    return [
        ["Figure", "Value", "Unit"],
        ["Aisles", rack.aisles, "aisles, a crane in each"],
        ["Levels", rack.levels, "levels"],
        ["Bays", rack.bays, "openings along each face"],
        ["Positions", rack.positions, "pallets"],
        ["Length", rack.length, "m"],
        ["Height", rack.height, "m"],
        ["Width", rack.width, "m"],
        ["Footprint", rack.footprint, "m²"],
        ["Single command", rack.cycle.single, "s of travel"],
        ["Dual command", rack.cycle.dual, "s of travel"],
        ["Throughput", rack.moves_per_hour, "moves an hour"],
    ]


@remembered(2)
def _solved(
    bounds: Bounds,
    moves: bytes | None,
    terms: Terms,
    aisles: Aisles,
    model: Model,
    occupancy: float,
    swing: float | None,
) -> Tradeoff:
    scale = 1 / Allowances(occupancy=occupancy).occupancy
    counts = None if moves is None else np.frombuffer(moves)
    return class_tradeoff(bounds, counts, terms, aisles, model, scale, swing)


def _moves(moves: Range, items: Bounds) -> bytes | None:
    """As bytes, which a cache can take as its key."""
    if moves.blank:
        return None
    if moves.single and len(items) > 1:
        raise InputError("moves must have a cell for each row of bounds")
    values = moves.per_row(len(items), "bounds")
    if (missing := np.isnan(values) & (items.high > 0)).any():
        raise InputError(f"moves row {missing.argmax() + 1} is blank. Enter it, or 0")
    return np.nan_to_num(values).tobytes()


def _tradeoff(
    bounds: Range,
    moves: Range,
    terms: Terms,
    section: tuple[Range, ...],
    model: Range,
    occupancy: Range,
    swing: Range,
) -> Tradeoff:
    items = bounds.bounds()
    counts = _moves(moves, items)
    count, levels, *measures = section
    aisles = Aisles(count.whole(), levels.whole(), *(measure.number() for measure in measures))
    return _solved(
        items,
        counts,
        terms,
        aisles,
        read_model(model),
        occupancy.number(1),
        swing.optional_number(),
    )


@cell_function(*_TRADEOFF_EXAMPLE, required=11, table=True, help=_HELP)
def STORCAP_TRADEOFF(
    bounds: Range,
    moves: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    aisles: Range,
    levels: Range,
    opening_width: Range,
    opening_height: Range,
    speed_along: Range,
    speed_up: Range,
    u_alpha: Range,
    model: Range,
    occupancy: Range,
    swing: Range,
) -> list[list[Value]]:
    """A table of capacity, space cost and crane time for 1 to 10 classes and for FULL, with the best marked.

    The aisles lengthen as the capacity grows. Items are ranked by moves over mean stock, and the
    boundaries aim at the shortest single command. Past the row marked "fastest", the extra space
    costs more time than it saves; "recommended" is the first row within 1% of it. One class is
    random storage, which `u_alpha` does not bind. If `moves` is blank, they go by (max - min)^2.
    """
    section = (aisles, levels, opening_width, opening_height, speed_along, speed_up)
    terms = read_terms(lambda1, lambda2, alpha0, u_alpha)
    return tables.tradeoff_table(
        _tradeoff(bounds, moves, terms, section, model, occupancy, swing)
    ).grid()


@cell_function(3, *_TRADEOFF_EXAMPLE, required=12, table=True, help=_HELP)
def STORCAP_LABELS(
    classes: Range,
    bounds: Range,
    moves: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    aisles: Range,
    levels: Range,
    opening_width: Range,
    opening_height: Range,
    speed_along: Range,
    speed_up: Range,
    u_alpha: Range,
    model: Range,
    occupancy: Range,
    swing: Range,
) -> list[list[Value]]:
    """Each item's class in one row of STORCAP_TRADEOFF, as a column of labels for STORCAP_CN.

    After `classes`, the arguments are those of STORCAP_TRADEOFF. Class 1 has the highest turnover.
    """
    section = (aisles, levels, opening_width, opening_height, speed_along, speed_up)
    terms = read_terms(lambda1, lambda2, alpha0, u_alpha)
    tradeoff = _tradeoff(bounds, moves, terms, section, model, occupancy, swing)
    option, count = tradeoff.recommended, classes.optional_number()
    if count is not None:
        check_whole(count, "classes", 1, MOST_CLASSES)
        if count >= len(tradeoff.options):
            raise OutOfRangeError(
                f"{count:g} classes is more than the items that hold stock. Use fewer"
            )
        option = tradeoff.options[int(count) - 1]
    # A whole column cannot spill in full.
    rows = min(len(bounds.rows), len(bounds.bounds()) + 10_000)
    return [[int(label) if label else ""] for label in option.plan.partition.item_labels(rows)]


def _choice_grid(choice: "PolicyChoice", occupancy: float) -> list[list[Value]]:
    """The capacity is the positions that can be used, before whole bays."""
    figures = ("Aisles", "Levels", "Bays", "Positions", "Moves an hour", "Cost")
    rows: list[list[Value]] = [["Classes", "Capacity", *figures, "Note"]]
    marks = {"recommended": choice.recommended, "fastest": choice.fastest}
    for index, option in enumerate(choice.tradeoff.options):
        rack, cost = choice.racks[index], choice.costs[index]
        notes = [word for word, marked in marks.items() if marked == index]
        built: list[Value] = [""] * len(figures)
        if rack is None or cost is None:
            notes.append("misses the throughput or the max length")
        else:
            built = [rack.aisles, rack.levels, rack.bays, rack.positions, rack.moves_per_hour, cost]
        capacity = round_up(option.positions * occupancy)
        rows.append([option.classes or "FULL", capacity, *built, ", ".join(notes)])
    return rows


@cell_function(
    *(*_FAST_AND_SLOW, 60, 240, 0.05, 1.4, 1.8, 1.3, 9, 1.6, 2, 0.6, 100, 8),
    *(None, None, 40_000),
    required=12,
    table=True,
    help={
        **_HELP,
        "crane_cost": "Optional: the cost of one crane, for the same period as lambda1.",
        "aisles": "Optional: a fixed number of aisles. Left out, each policy has the fewest it needs.",
    },
)
def STORCAP_POLICY(
    bounds: Range,
    moves: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    opening_width: Range,
    opening_height: Range,
    opening_depth: Range,
    clear_height: Range,
    aisle_width: Range,
    speed_along: Range,
    speed_up: Range,
    throughput: Range,
    handling_time: Range,
    dual_share: Range,
    max_length: Range,
    crane_cost: Range,
    aisles: Range,
    u_alpha: Range,
    model: Range,
    occupancy: Range,
    swing: Range,
) -> list[list[Value]]:
    """A table of the rack and its cost for 1 to 10 classes and for FULL, with the cheapest marked.

    Each policy gets the fewest aisles that meet the throughput, so classes are recommended when
    they save a crane that costs more than their extra positions. With no `crane_cost`, fewer aisles
    win, then fewer positions. With no `throughput`, random storage is recommended. "fastest" marks
    the shortest cycle when all have the same aisles.
    """
    # Late, so that the other functions start sooner.
    from storcap_xl.solver.building.brief import Brief
    from storcap_xl.solver.building.class_storage import choose_classes
    from storcap_xl.solver.building.prices import Prices
    from storcap_xl.solver.building.random_storage import size_storage
    from storcap_xl.solver.building.storage import CraneRack
    from storcap_xl.solver.need.items import ItemNeed

    items, terms = bounds.bounds(), read_terms(lambda1, lambda2, alpha0, u_alpha)
    counts = _moves(moves, items)
    moved = None if counts is None else np.frombuffer(counts)
    need = ItemNeed(items, read_model(model), read_swing(swing, terms.shortage), moves=moved)
    if need.swing and terms.risk_cap == 0:
        raise OutOfRangeError(NEVER_SHORT_WITH_SWING)
    brief = Brief(lambda _: need, Prices.of(terms), Allowances(occupancy=occupancy.number(1)))
    opening = (opening_width, opening_height, opening_depth)
    measures = (*opening, clear_height, aisle_width, speed_along, speed_up)
    spec = _rack_spec(measures, throughput, handling_time, dual_share, max_length)
    rack = CraneRack(spec, crane_cost.optional_number(), None if aisles.blank else aisles.whole())
    random = size_storage(brief, rack)
    if random is None or not random.lanes:
        raise OutOfRangeError("leasing is no dearer than owning, so there is no rack to build")
    return _choice_grid(choose_classes(brief, random), random.occupancy)
