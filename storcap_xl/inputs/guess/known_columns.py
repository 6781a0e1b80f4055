"""The columns whose header is known, and whose values agree with it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.inputs.doubts import By, Doubt, Unclear
from storcap_xl.inputs.guess.cartons import take_load_columns
from storcap_xl.inputs.guess.direction_words import explains_every_row
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_money, role_of, unit_of
from storcap_xl.inputs.guess.vocabulary import VAGUE, is_word, mentions
from storcap_xl.inputs.mapping import Basis
from storcap_xl.inputs.roles import (
    BALANCES,
    HISTORY_KINDS,
    ITEM_MASTER,
    MOVE_ROLES,
    PALLETS,
    QUANTITY_ROLES,
    SHARED_ROLES,
)
from storcap_xl.inputs.table import Kind
from storcap_xl.inputs.words import tokens

BY_HEADER = "its header"
# A code beside a name, or a date beside a week, is usual; two quantities are a doubt.
_OFTEN_DOUBLED = ("item", "date", "class", "direction", "unit", "unit_cost", "pallet_id")

_Ranked = list[tuple[int, int]]  # columns, each after its header's rank: 0 is the likeliest


def take_known_columns(draft: Draft, roles: Sequence[str]) -> None:
    """Give each of `roles` that the planner has not given to the column that is headed so."""
    rivals: dict[str, _Ranked] = {}
    said = draft.columns
    for column, header in enumerate(draft.table.headers):
        role, rank = role_of(header)
        if column in draft.meanings or not role:
            continue
        role = _role_by_values(draft, role, column)
        if role in SHARED_ROLES:
            draft.take(role, column, BY_HEADER)
        elif role in roles and role not in said:
            rivals.setdefault(role, []).append((rank, column))
    _let_deliveries_go_out(draft, rivals)
    for role, ranked in rivals.items():
        ranked.sort()
        if role == "item" and len(ranked) > 1:
            ranked = _likeliest_items(draft, ranked, may_recur="date" in roles)
        draft.take(role, _best(draft, role, ranked), BY_HEADER)
    take_load_columns(draft)


def _role_by_values(draft: Draft, role: str, column: int) -> str:
    """Over dates, "In" is a date. Over words, "Movement" is no quantity, nor "Unit" over numbers."""
    kind = draft.table.kind(column)
    if role in ("in", "from", "out", "to") and kind is Kind.DATES:
        return "date" if role in ("in", "from") else "date_out"
    if role == "site" and explains_every_row(draft.table, column):  # D/C is spelt as DC is
        return "direction"
    if role in MOVE_ROLES and kind is Kind.WORDS:
        return ""
    if role == "unit" and (kind is Kind.NUMBERS or draft.table.is_varied(column)):
        return ""
    return role


def _let_deliveries_go_out(draft: Draft, rivals: dict[str, _Ranked]) -> None:
    """Beside retrievals, deliveries come in. Beside receipts, they go out."""
    inward = rivals.get("in", [])
    deliveries = [entry for entry in inward if is_word(draft.header(entry[1]), "either_way")]
    if len(inward) == 2 and len(deliveries) == 1 and "out" not in {*rivals, *draft.columns}:
        inward.remove(deliveries[0])
        rivals["out"] = deliveries


def _best(draft: Draft, role: str, ranked: _Ranked) -> int:
    if len(ranked) == 1:
        return ranked[0][1]
    ranked = [entry for entry in ranked if draft.table.kind(entry[1]) is not Kind.BLANK] or ranked
    if role in QUANTITY_ROLES:  # a figure in pallets needs no conversion
        ranked = [entry for entry in ranked if unit_of(draft.header(entry[1])) == PALLETS] or ranked
    (best, column), *others = ranked
    if not others:
        return column
    second = others[0][0]
    is_plainest = best == 0 and role != "demand"
    if best != second and (role in _OFTEN_DOUBLED or is_plainest or best < VAGUE <= second):
        return column
    answers = draft.one_of(role, [rival for _, rival in ranked])
    question = (
        f"{draft.title(column)} and {draft.title(others[0][1])} may both be the "
        f"{role.replace('_', ' ')} column. Which is it?"
    )
    raise Unclear(Doubt(question, answers, settled_by=By.WEIGHT))


def _likeliest_items(draft: Draft, ranked: _Ranked, may_recur: bool) -> _Ranked:
    """`may_recur` says whether an item may have many rows, as in a history."""
    table = draft.table

    def numbers_lines(column: int) -> bool:
        return is_word(draft.header(column), "row_number") and table.kind(column) is Kind.NUMBERS

    if ranked[0][0] < VAGUE:  # beside Material, an Item that is a number is a document's line
        return [(rank, c) for rank, c in ranked if rank < VAGUE and not numbers_lines(c)] or ranked
    ranked = [(rank, c) for rank, c in ranked if not table.numbers_its_rows(c)] or ranked
    # In a history, an ID that is new in every row is the row's own.
    recurring = [(rank, column) for rank, column in ranked if may_recur and table.repeats(column)]
    return (recurring or ranked)[:1]


def draft_lots_and_names(draft: Draft, kind: str) -> None:
    """It comes last, so that such a column changes nothing else in how a table is read."""
    visible = [c for c in draft.unused(Kind.WORDS) if c not in draft.table.grid.hidden_columns]
    for column in visible if draft.has("item") else ():
        header = draft.header(column)
        is_of_another = mentions(header, "about_trade", "about_site", "people")
        if mentions(header, "naming") and not is_of_another and not draft.has("name"):
            draft.take("name", column, BY_HEADER)
    if kind not in HISTORY_KINDS or draft.table.use == ITEM_MASTER:
        return
    for column in draft.having("lot"):
        row = draft.meanings[column]
        if row.basis is Basis.KNOWN and not mentions(draft.header(column), "kept_apart"):
            draft.set_measure(column, replace(row.measure, is_pooled=True))
    has_lots = any(not draft.measure(column).is_pooled for column in draft.having("lot"))
    if has_lots or kind == BALANCES:  # there, each lot would get a balance of its own
        return
    found = [column for column in draft.unused() if _names_lots(draft.header(column))]
    if not found and draft.settings.lots_apart:
        found = [c for c in draft.unused(Kind.DATES) if mentions(draft.header(c), "expiry")]
    for column in found[:1]:
        draft.take("lot", column, BY_HEADER)


def _names_lots(header: str) -> bool:
    """Such as Supplier batch, but not Lot size or Batch date."""
    is_other = mentions(header, "about_quantity", "about_date", "size")
    is_named_so = any(is_word(word, "batch") for word in tokens(header))
    return is_named_so and not (is_other or is_money(header) or role_of(header)[0])


def refuse_two_tables(draft: Draft) -> None:
    """Two with the same headers may stand side by side."""
    stems = [re.sub(r"[\W_]*\d+$", "", header.casefold()) for header in draft.table.headers]
    firsts: dict[str, int] = {}
    twins: dict[int, int] = {}
    for column, stem in enumerate(stems):
        if role_of(stem)[0] and firsts.setdefault(stem, column) != column:
            twins[column] = firsts[stem]
    for column, first in twins.items():
        has_figures = any(
            first < twin < column and role_of(stems[twin])[0] in QUANTITY_ROLES
            for twin in twins.values()
        )
        is_item = role_of(stems[column])[0] == "item"
        if is_item and has_figures and draft.table.texts(column) != draft.table.texts(first):
            fact = f"two tables stand side by side, the second from {draft.table.grid.turned().line(column)}"
            if not draft.is_said("item"):
                raise InputError(f"{fact}. Move it below the first, under the same headers")
            draft.premises.append(f"Only one table was read, though {fact}.")
