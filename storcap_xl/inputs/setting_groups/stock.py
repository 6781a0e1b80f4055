"""How the stock is modelled, and put into classes."""

from dataclasses import dataclass
from functools import partial

from storcap_xl import limits
from storcap_xl.inputs.setting_kinds import Situation, declare
from storcap_xl.solver.problem import Model

STOCK = "Stock and classes (optional)"
_setting = partial(declare, group=STOCK)


def _rows_have_their_own(situation: Situation) -> str:
    if situation.has_cover_column:
        return "the data has a column for it, which holds in every row where it is filled in"
    return ""


def _no_look_ahead(situation: Situation) -> str:
    if situation.has_existing:
        return "a plan for positions that exist starts from the last twelve months"
    return "" if situation.looks_ahead else "there is no look-ahead, so the answer is for the past"


def _lanes_are_whole(situation: Situation) -> str:
    if situation.has_systems:
        return "storage systems count whole pallets. It holds only for the policies' comparison"
    return ""


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class StockSettings:
    swing: float | None = _setting(
        "Common swing",
        "amount",
        "How far all items rise and fall together, beyond any seasons. Left out, 0.1, which is 10%.",
        only="items",
        most=1,
    )
    cover: float | None = _setting(
        "Days of cover",
        "positive",
        "Optional: the mean stock in days of demand, instead of order costs.",
        only="items",
        most=3650,
        in_vain=_rows_have_their_own,
    )
    order_ratio: float | None = _setting(
        "Order ratio",
        "positive",
        "The cost of an order over the cost of holding a pallet (ξ), for rows with no costs.",
        only="items",
    )
    ahead: int | str | None = _setting(
        "Periods ahead",
        "horizon",
        "For a new building: 18m, 26w or a count, up to 3y. Left out: a year, or a fifth of less.",
        most=limits.PERIODS,
        only="history",
        in_vain=_no_look_ahead,
    )
    model: str = _setting(
        "Stock model",
        "choice",
        "pallets counts whole positions, exact lets items share one, normal is the paper's.",
        "pallets",
        choices=tuple(model.value for model in Model),
        only="items",
        in_vain=_lanes_are_whole,
    )
    classes: int | None = _setting(
        "Classes",
        "count",
        "How many classes, by falling stock. Left out: the class column, or else 3.",
        most=limits.CLASSES,
    )
    class_shortage: float | None = _setting(
        "Class shortage probability",
        "risk",
        "How often any one class may be short (u_α). Optional.",
    )
