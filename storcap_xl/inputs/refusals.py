"""Files that cannot give a capacity: what each is, and what to export instead."""

from collections.abc import Sequence

from storcap_xl.inputs.doubts import OtherCommand, Unfit
from storcap_xl.inputs.own_sheets.advice import MappedSettings
from storcap_xl.inputs.roles import SALES, SNAPSHOT
from storcap_xl.inputs.settings import Settings

SNAPSHOT_ADVICE = (
    "Export the stock on many dates, or its movements, for a history; or add each item's max, "
    "order quantity or demand"
)
_WHAT = {
    SNAPSHOT: "this is a single snapshot of the stock{}, which cannot tell how high it goes",
    SALES: "this is a list of what was sold or ordered{}, which does not say how much was in stock",
}
_INSTEAD = {
    SNAPSHOT: SNAPSHOT_ADVICE,
    SALES: "Export the movements both in and out, or the stock on many dates; or add up the sales "
    "by item and month, and size that as a forecast",
}


class NoStock(Unfit):
    """A file is known for something that holds no capacity."""

    def __init__(self, message: str, kind: str = "", evidence: str = "") -> None:
        super().__init__(message)
        self.kind, self.evidence = kind, evidence


def no_stock(kind: str, evidence: str = "") -> NoStock:
    """The refusal of a snapshot or of sales."""
    what = _WHAT[kind].format(f" ({evidence})" if evidence else "")
    otherwise = ". If it is something else, say what in a mapping" if evidence else ""
    return NoStock(f"{what}. {_INSTEAD[kind]}{otherwise}", kind, evidence)


def order_lines(title: str) -> NoStock:
    return no_stock(SALES, f"it has {title}, and several rows for an item")


def an_item_master(settings: Settings) -> NoStock:
    where = (
        "paste this on the sheet Item master" if settings.in_workbook else "give this as --items"
    )
    return NoStock(
        "this is an item master: it describes the items, but not how much of each is held. Export "
        f"each item's min and max, its demand, or its stock on many dates, and {where} beside it"
    )


def a_history(settings: Settings) -> OtherCommand:
    advice = (
        "Paste it in a new history workbook" if settings.in_workbook else "Use: storcap history"
    )
    return OtherCommand(f"this is stock over time, not an item list. {advice}")


def a_list(settings: Settings, what: str = "an item list, with no dates") -> OtherCommand:
    advice = "Paste it in a new items workbook" if settings.in_workbook else "Use: storcap size"
    return OtherCommand(f"this is {what}. {advice}")


def how_to_name(roles: Sequence[str], settings: Settings) -> str:
    if settings.in_workbook:
        names = " and ".join(f"'{role.replace('_', ' ')}'" for role in roles)
        rename = f"Rename the right {'ones' if len(roles) > 1 else 'one'} to {names}"
        has_drop_downs = isinstance(settings, MappedSettings)
        return f"{rename}, or choose that in its own row." if has_drop_downs else f"{rename}."
    return "Name any other with " + " ".join(f'--column "{role}=HEADER"' for role in roles) + "."
