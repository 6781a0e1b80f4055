"""How a file is read."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from storcap_xl.inputs.known_stock import KnownStock
from storcap_xl.inputs.setting_kinds import Situation, declare
from storcap_xl.solver.cartons.stack import pallet_named

READING = "Reading the data (optional: StorCap says when it needs one)"
_setting = partial(declare, group=READING)


def _unless_heeded(key: str, reason: str) -> Callable[[Situation], str]:
    return lambda situation: "" if key in situation.settings_heeded else reason


_NO_CARTONS = "no item's pallet size was worked out from its carton's size"


def _no_lots(situation: Situation) -> str:
    if situation.kind == "items":
        return "each row of an item list is sized on its own anyway"
    if "lots_apart" in situation.settings_heeded:
        return ""
    return "no column gives the lot. Give one the role 'lot'"


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class ReadingSettings:
    known_stock: str | None = _setting(
        "Known stock",
        "text",
        "The total stock that you had on a date, in the file's own quantities: 2026-03-31=3436.",
        parse=KnownStock.parse,
        only="history",
        sheets=(),
    )
    date_order: str | None = _setting(
        "Date order",
        "choice",
        "dmy, mdy or ymd, for dates stored as text. Needed only where 01/02/2026 is unclear.",
        choices=("dmy", "mdy", "ymd"),
        sheets=("history",),
    )
    inbound: tuple[str, ...] = _setting(
        "Inbound words",
        "words",
        "The movement types that bring stock in. With From and To columns, your own places.",
        (),
        only="history",
    )
    skip_incomplete: bool = _setting(
        "Skip incomplete rows",
        "yes/no",
        "Go on without rows that cannot be sized, and list them.",
        False,
    )
    decimal: str | None = _setting(
        "Decimal mark",
        "choice",
        "point or comma, for numbers stored as text. Needed only where 1.234 is unclear.",
        choices=("point", "comma"),
    )
    columns: tuple[tuple[str, str], ...] = _setting(
        "Column roles",
        "pairs",
        "What a column is, as ROLE=HEADER: for example item=Part, or unused=Notes.",
        (),
    )
    where: tuple[tuple[str, str], ...] = _setting(
        "Only rows where",
        "pairs",
        "Read only these rows, as HEADER=VALUE: for example Warehouse=North.",
        (),
    )
    units_per_pallet: float | None = _setting(
        "Units per pallet",
        "positive",
        "The units on a pallet, for items that have no figure of their own.",
    )
    pallet: str | None = _setting(
        "Pallet",
        "text",
        "For carton sizes: euro, uk, us, or the pallet's length and width in metres, as 1.1x1.1.",
        parse=pallet_named,
        in_vain=_unless_heeded("pallet", _NO_CARTONS),
    )
    stack_height: float | None = _setting(
        "Stack height (m)",
        "positive",
        "How high cartons may stand on one pallet, in metres, without the pallet.",
        most=5,
        in_vain=_unless_heeded("stack_height", _NO_CARTONS),
    )
    stack_weight: float | None = _setting(
        "Stack weight (kg)",
        "positive",
        "Optional: what the cartons on one pallet may weigh, in kilograms, without the pallet.",
        most=10_000,
        in_vain=_unless_heeded("stack_weight", f"{_NO_CARTONS} and weight"),
    )
    lots_apart: bool = _setting(
        "Lots apart",
        "yes/no",
        "Lots share no pallet and no lane, so each is rounded up on its own.",
        False,
        sheets=("history",),
        in_vain=_no_lots,
    )
    ignore: tuple[str, ...] = _setting(
        "Ignored types",
        "words",
        "The movement types that change no stock, such as transfers between bins.",
        (),
        only="history",
    )
    negative: str | None = _setting(
        "Negative stock",
        "choice",
        "zero: stock below zero counts as none. Left out, more than a trace stops the run.",
        choices=("zero",),
        only="history",
    )
    repeats: str | None = _setting(
        "Repeated rows",
        "choice",
        "once or each: how rows count that are alike in every cell, as when they were pasted twice.",
        choices=("once", "each"),
    )
    fill_down: tuple[str, ...] = _setting(
        "Fill down",
        "words",
        "The headers of columns in which a blank means the same as the cell above it.",
        (),
    )
    map: tuple[str, ...] = _setting(
        "Mapping rows",
        "rows",
        "What anything else in the file means, as OF:NAME=MEANS: for example unit:Box of 12=12.",
        (),
        sheets=(),
    )
