"""How a file is read."""

from dataclasses import dataclass
from functools import partial

from storcap_xl.inputs.setting_kinds import declare

READING = "Reading the data (optional: StorCap says when it needs one)"
_setting = partial(declare, group=READING)


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class ReadingSettings:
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
        "zero: stock below zero counts as none, with a warning. Left out, it stops the run.",
        choices=("zero",),
        only="history",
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
