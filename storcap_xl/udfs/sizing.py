"""Cell functions that size a warehouse from its items' bounds."""

from storcap_xl.inputs.ranges import Range
from storcap_xl.results import table as tables
from storcap_xl.results.table import Value
from storcap_xl.solver.building.allowances import Allowances
from storcap_xl.solver.classing import DEFAULT_CLASSES
from storcap_xl.solver.items import policies
from storcap_xl.solver.items.swing import USUAL_SWING, swing_or_usual
from storcap_xl.solver.plan import Plan
from storcap_xl.solver.problem import NO_LIMIT, Model, Terms, means_no_limit
from storcap_xl.udfs.declaration import cell_function

ITEMS = [[0, 100], [0, 60], [5, 30], [0, 10], [2, 7]]
_PAPER_HELP = {
    "model": "normal (the paper's; the default), exact, or pallets (a part pallet takes a whole position).",
    "swing": "How far all items rise and fall together, as a standard deviation from 0 to 1: "
    "0.1 is 10%. Left out, items are independent, as in the paper.",
}


def read_shortage(alpha0: Range, default: float | None = None) -> float:
    """Only the word means no limit: a blank may be a cell that was forgotten."""
    cell = alpha0.cell()
    if isinstance(cell, str) and means_no_limit(cell):
        return NO_LIMIT
    return alpha0.number(default)


def read_terms(
    lambda1: Range, lambda2: Range, alpha0: Range, u_alpha: Range | None = None
) -> Terms:
    class_shortage = None if u_alpha is None else u_alpha.optional_number()
    return Terms(lambda1.number(), lambda2.number(), read_shortage(alpha0), class_shortage)


def read_model(model: Range) -> Model:
    return Model.named(model.text(Model.PALLETS))


def read_swing(swing: Range, shortage: float) -> float:
    return swing_or_usual(swing.optional_number(), shortage)


@cell_function(ITEMS, 1, 4, 0.05, required=4)
def STORCAP_SIZE(
    bounds: Range, lambda1: Range, lambda2: Range, alpha0: Range, swing: Range
) -> float:
    """The pallet positions to own. Start here: it is the answer of the workbook and the command line.

    Any pallet may go anywhere, a part pallet takes a whole position, and all items rise and fall
    together by `swing`. With "none" for `alpha0`, cost alone decides.
    """
    # Late, so that the other functions start sooner.
    from storcap_xl.solver.building.design import POSITIONS
    from storcap_xl.solver.building.random_storage import lanes_wanted
    from storcap_xl.solver.building.yearly import item_brief

    items, terms = bounds.bounds(), read_terms(lambda1, lambda2, alpha0)
    brief = item_brief(items, terms, Allowances(), Model.PALLETS, swing.optional_number())
    return float(lanes_wanted(brief, POSITIONS))


def _classed(bounds: Range, terms: Terms, classes: Range, model: Range, swing: Range) -> Plan:
    items = bounds.bounds()
    chosen = classes.classes(len(items), len(bounds.rows))
    return policies.size_classes(items, terms, chosen, model.model(), swing=swing.number(0))


@cell_function(ITEMS, 1, 4, 0.05, required=4, help=_PAPER_HELP)
def STORCAP_RAN(
    bounds: Range, lambda1: Range, lambda2: Range, alpha0: Range, model: Range, swing: Range
) -> float:
    """The paper's model of random storage, where any pallet goes anywhere: the positions to own.

    The four-argument call gives the paper's figure. STORCAP_SIZE sizes a real rack, as this does
    with the model "pallets" and a swing of 0.1. With "none" for `alpha0`, cost alone decides.
    """
    terms = read_terms(lambda1, lambda2, alpha0)
    return policies.size_random(bounds.bounds(), terms, model.model(), swing.number(0)).capacity


@cell_function(ITEMS, 1, 4, 0.05, 2, None, "pallets", 0.1, required=5, help=_PAPER_HELP)
def STORCAP_CN(
    bounds: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    classes: Range,
    u_alpha: Range,
    model: Range,
    swing: Range,
) -> float:
    """The paper's model of class-based storage, where each class has its own zone: the positions to own.

    A count or shares class the items by falling max, and leave out those with no stock. Labels
    must cover the same rows as `bounds`. The warehouse is short when any zone is.
    To compare it with STORCAP_SIZE, give the model "pallets" and a swing of 0.1.
    """
    terms = read_terms(lambda1, lambda2, alpha0, u_alpha)
    return _classed(bounds, terms, classes, model, swing).capacity


@cell_function(ITEMS, 1, 4, 0.05, required=4, help=_PAPER_HELP)
def STORCAP_FULL(
    bounds: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    u_alpha: Range,
    model: Range,
    swing: Range,
) -> float:
    """The paper's model of dedicated storage, where each item has its own positions: how many to own.

    One item's stock is uniform, so the model "normal" is computed as "exact".
    To compare it with STORCAP_SIZE, give the model "pallets" and a swing of 0.1.
    """
    terms = read_terms(lambda1, lambda2, alpha0, u_alpha)
    return policies.size_dedicated(bounds.bounds(), terms, model.model(), swing.number(0)).capacity


@cell_function(
    ITEMS, required=1, help={"fraction": "The share of the summed max to own. Left out, 0.85."}
)
def STORCAP_RAN1(bounds: Range, fraction: Range) -> float:
    """The paper's model of the rule of thumb: positions for 85% of the items' summed max.

    The rule takes no account of risk. STORCAP_RISK tells how often its answer is short.
    """
    return policies.rule_of_thumb(bounds.bounds(), fraction.number(policies.RULE_OF_THUMB))


@cell_function(
    ITEMS,
    150,
    required=2,
    help={
        "capacity": "The pallet positions in the building.",
        "swing": "How far all items rise and fall together, as a standard deviation from 0 to 1. "
        "Left out, 0.1, which is 10%.",
    },
)
def STORCAP_RISK(bounds: Range, capacity: Range, model: Range, swing: Range) -> float:
    """The probability that a given building is short, under random storage.

    For the paper's figure, give the model "normal" and a swing of 0.
    """
    return policies.shortage_risk(
        bounds.bounds(), capacity.number(), read_model(model), swing.number(USUAL_SWING)
    )


@cell_function(ITEMS, 1, 4, 0.05, 2, None, "pallets", 0.1, required=4, table=True, help=_PAPER_HELP)
def STORCAP_COMPARE(
    bounds: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    classes: Range,
    u_alpha: Range,
    model: Range,
    swing: Range,
) -> list[list[Value]]:
    """The paper's models side by side: capacity, risk and cost, a row each for RAN, CN, FULL and RAN1.

    Left out, `classes` is 3. With the model "pallets" and a swing of 0.1, RAN is STORCAP_SIZE.
    """
    items, terms = bounds.bounds(), read_terms(lambda1, lambda2, alpha0, u_alpha)
    chosen = (
        min(DEFAULT_CLASSES, len(items.stocked))
        if classes.blank
        else classes.classes(len(items), len(bounds.rows))
    )
    plans = policies.compare_policies(items, terms, chosen, model.model(), swing.number(0))
    return tables.policy_table(plans).grid()


@cell_function(ITEMS, 1, 4, 0.05, 2, None, "pallets", 0.1, required=5, table=True, help=_PAPER_HELP)
def STORCAP_CLASSES(
    bounds: Range,
    lambda1: Range,
    lambda2: Range,
    alpha0: Range,
    classes: Range,
    u_alpha: Range,
    model: Range,
    swing: Range,
) -> list[list[Value]]:
    """The paper's model of class-based storage: capacity, risk and cost, a row for each class of STORCAP_CN.

    With a swing, the total is whole, and each class's share of it is left unrounded.
    """
    terms = read_terms(lambda1, lambda2, alpha0, u_alpha)
    return tables.class_table(_classed(bounds, terms, classes, model, swing)).grid()


@cell_function(
    [[0, 4], [1, 3]],
    1,
    4,
    required=3,
    table=True,
    help={"alpha0": "Give none to take in the cheapest capacity with no limit on shortage."},
)
def STORCAP_CURVE(
    bounds: Range, lambda1: Range, lambda2: Range, model: Range, alpha0: Range, swing: Range
) -> list[list[Value]]:
    """A table of risk and cost against capacity under random storage, for a chart.

    It has up to 41 rows, from two standard deviations below the mean stock to a risk of 1 in
    100,000, or to the cheapest capacity if that is higher. With "none" for `alpha0`, it also
    reaches down to the cheapest capacity, which may be 0.
    """
    items, costs = bounds.bounds(), (lambda1.number(), lambda2.number())
    shortage = read_shortage(alpha0, 0.05)
    curve = policies.cost_curve(items, *costs, read_model(model), shortage, swing.optional_number())
    return tables.curve_table(curve).grid()
