"""Which of the columns that tell an item's rows apart are lots, and which only places or states."""

from dataclasses import replace

from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_money, role_of
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.mapping import Basis
from storcap_xl.inputs.roles import BALANCES, HISTORY_KINDS
from storcap_xl.inputs.table import Kind
from storcap_xl.inputs.words import tokens


def draft_lots(draft: Draft, kind: str) -> None:
    """It comes last, so that a lot's column changes nothing else in how a history is read."""
    if kind not in HISTORY_KINDS:
        return
    for column in draft.having("lot"):
        row = draft.meanings[column]
        if row.basis is Basis.KNOWN and not mentions(draft.header(column), "kept_apart"):
            draft.set_measure(column, replace(row.measure, is_pooled=True))
    if any(not draft.measure(column).is_pooled for column in draft.having("lot")):
        return
    balance = draft.columns.get("balance")
    if kind == BALANCES and (
        balance is None or draft.measure(balance).scope not in ("item", "site")
    ):
        return  # each lot would get a balance of its own
    found = [column for column in draft.unused() if _names_lots(draft.header(column))]
    if not found and draft.settings.lots_apart:
        found = [c for c in draft.unused(Kind.DATES) if mentions(draft.header(c), "expiry")]
    for column in found[:1]:
        draft.take("lot", column, "its header")


def _names_lots(header: str) -> bool:
    """Such as Supplier batch, but not Lot size or Batch date."""
    is_other = any(mentions(header, group) for group in ("about_quantity", "about_date", "size"))
    is_named_so = any(is_word(word, "batch") for word in tokens(header))
    return is_named_so and not (is_other or is_money(header) or role_of(header)[0])
