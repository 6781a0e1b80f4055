"""Whether a column is a running balance, which only its following the movements can show."""

import itertools
from dataclasses import dataclass, replace

import numpy as np

from storcap_xl.inputs.build.balances import SCOPES
from storcap_xl.inputs.build.chain import Chain, booked
from storcap_xl.inputs.build.dating import row_dates
from storcap_xl.inputs.build.directions import goes_both_ways, net
from storcap_xl.inputs.cells import text_of
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.guess.direction_words import MEANS, explains_every_row, known_ways
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_money, unit_of
from storcap_xl.inputs.guess.movement_types import (
    direction_candidates,
    draft_signed_types,
    said_types,
)
from storcap_xl.inputs.guess.type_answers import Types
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.mapping import Basis
from storcap_xl.inputs.roles import MOVE_ROLES, PALLETS, UNUSED
from storcap_xl.inputs.table import Kind
from storcap_xl.solver.arrays import Floats, Ints

_AGREES, _UNRELATED = 0.8, 0.3  # shares of the rows on which a balance follows the movements
_FIRST_LOOK = 20_000  # rows


@dataclass(frozen=True)
class _Fit:
    """The way of booking under which a column follows the movements best."""

    chain: Chain
    rows: Ints  # of the table, in the chain's order
    scope: str
    is_before: bool


def move_columns(draft: Draft) -> list[int]:
    """The one or two columns that give what moved. One way alone counts only if it is given."""
    columns = draft.columns
    if draft.has("in") and draft.has("out") and not draft.is_said("quantity"):
        return [columns["in"], columns["out"]]
    for role, other in (("in", "out"), ("out", "in")):
        if (
            draft.is_said(role)
            and not draft.has(other)
            and (role == "in" or not draft.has("quantity"))
        ):
            return [columns[role]]
    return draft.having("quantity")


def keep_only_move_columns(draft: Draft) -> None:
    kept = move_columns(draft)
    for role in MOVE_ROLES:
        if draft.columns.get(role) not in kept:
            draft.drop(role, "other columns give what moved")


def moved_figures(draft: Draft) -> Floats:
    return np.nan_to_num(np.column_stack([draft.glance(column) for column in move_columns(draft)]))


def _moved(draft: Draft) -> tuple[Floats, bool]:
    """Each row's movement, and whether its way is known. The balance can do without that."""
    table = draft.table
    if not move_columns(draft):
        return np.full(len(table), np.nan), True
    figures = moved_figures(draft)
    if figures.shape[1] == 2 or goes_both_ways(figures):
        return net(figures), True
    column = draft.columns.get("direction")
    if column is None or not explains_every_row(table, column) or table.blank(column).any():
        return np.abs(figures[:, 0]), False
    cells, index = table.distinct(column)
    ways = known_ways(draft.header(column), list(map(text_of, cells)))
    return figures[:, 0] * np.array([ways[text_of(cell)] for cell in cells])[index], True


def _best_fit(draft: Draft, column: int, most_rows: int) -> _Fit:
    top = draft.table.first_rows(most_rows)
    [dates] = row_dates(draft.as_sheet())
    moved, is_directed = _moved(draft)
    balances = top.glance(column, draft.settings.decimal)
    rows = np.flatnonzero(~np.isnan(dates.keys[: len(top)]) & ~np.isnan(balances))
    items = combined(
        top.item_numbers(draft.columns.get("item")), *map(top.codes, draft.having("zone"))
    )
    scopes = {tuple(draft.having(*roles)): scope for scope, roles in reversed(SCOPES.items())}
    fits = []
    in_order = sorted(scopes.items(), key=lambda entry: list(SCOPES).index(entry[1]))
    for (places, scope), is_before in itertools.product(in_order, (False, True)[: 1 + is_directed]):
        series = combined(items, *map(top.codes, places))[rows]
        after = balances[rows] + moved[rows] if is_before else balances[rows]
        chain = booked(
            series, dates.keys[rows], after, moved[rows], np.full(len(rows), is_directed)
        )
        is_usual = list(places) == draft.having("site", "lot")
        fits.append(_Fit(chain, rows[chain.order], "" if is_usual else scope, is_before))
    return max(fits, key=lambda fit: fit.chain.agreeing)


def has_balance(draft: Draft, has_count: bool) -> bool:
    """Where a table has both movements and a stock column, they are held against each other."""
    if draft.has("balance") or not move_columns(draft):
        return draft.has("balance")
    headed = draft.having("stock")
    others = [
        column for column in draft.unused(Kind.NUMBERS) if _may_be_stock(draft.header(column))
    ]
    chains = {column: _best_fit(draft, column, _FIRST_LOOK).chain for column in headed + others[:8]}
    for column, chain in chains.items():
        if chain.agreement >= _AGREES and (column in headed or chain.agreeing > 1):
            draft.take("balance", column, "it follows the movements")
            return True
    if draft.is_said("stock"):
        return False
    for column, chain in chains.items():
        if chain.agreement >= _UNRELATED and chain.agreeing > 1:
            raise Unclear(_disagreement(draft, column, chain))
    if headed and not has_count and not draft.is_said(*MOVE_ROLES):
        raise Unclear(_disagreement(draft, headed[0], chains[headed[0]]))
    if headed:
        draft.warnings.append(
            f"{draft.title(headed[0])} does not agree with the movements, and was not used."
        )
    return False


def _may_be_stock(header: str) -> bool:
    is_number = is_word(header, "about_trade") or mentions(header, "identifier")
    return not is_money(header) and (mentions(header, "about_quantity") or not is_number)


def _disagreement(draft: Draft, column: int, chain: Chain) -> Doubt:
    name, moves = draft.title(column), move_columns(draft)[0]
    is_directed, agreeing = bool(chain.is_directed.all()), f"{chain.agreeing:,}"
    evidence = f"it does on {agreeing} rows" if chain.agreeing else ""
    as_balance = Answer(
        "It is a running balance, and right", evidence, [draft.option("balance", column)]
    )
    as_level = Answer("It is the stock counted on each date", "", [draft.option("stock", column)])
    answers = [as_level, as_balance] if chain.agreement < _UNRELATED else [as_balance]
    if unit_of(draft.header(moves)) == PALLETS and not is_directed:
        options = [draft.option("stock", moves), draft.option(UNUSED, column)]
        answers.insert(
            0, Answer(f"{draft.title(moves)} is that stock in pallets", "its header", options)
        )
    elif is_directed or draft.has("direction", "from"):
        answers.append(Answer("Only the movements are right", "", [draft.option(UNUSED, column)]))
    question = (
        f"{name} may be a running balance, but follows {draft.title(moves)} on only {agreeing} of "
        f"{chain.checked.sum():,} rows. What is it?"
    )
    return Doubt(question, answers, about=draft.about(column))


def draft_balances(draft: Draft) -> None:
    column = draft.columns.get("balance", draft.columns.get("stock"))
    if column is None:
        return  # building names the missing column
    draft.take("balance", column, "its header")
    keep_only_move_columns(draft)
    for role in ("stock", "from", "to", "date_out", "pallet_id", "held_stock"):
        draft.drop(role, "the balance gives the stock")
    if not move_columns(draft):
        draft.drop("direction", "no column gives what moved")
        _ask_about_lots(draft)
        return
    fit = _best_fit(draft, column, len(draft.table))
    measure = draft.measure(column)
    if not measure.scope and not measure.is_before:
        draft.set_measure(column, replace(measure, scope=fit.scope, is_before=fit.is_before))
    _draft_types(draft, fit)


def _ask_about_lots(draft: Draft) -> None:
    """With no movements to tell by, a balance may be the item's or the lot's."""
    if draft.is_said("lot") or draft.measure(draft.columns["balance"]).scope:
        return
    for column in draft.having("lot"):
        if len(draft.table.sample(column)) > 1:
            title = draft.title(column)
            answers = [
                Answer("It is for each item", "", [draft.option(UNUSED, column)]),
                Answer(f"It is for each {title}", "", [draft.option("lot", column)]),
            ]
            question = f"is the balance for each item, or for each {title} of it?"
            raise Unclear(Doubt(question, answers, only_if_it_matters=True))


def _draft_types(draft: Draft, fit: _Fit) -> None:
    """An item's first row has no balance before it, so its type must say which way it went."""
    figures = moved_figures(draft)
    are_signed = figures.shape[1] == 2 or goes_both_ways(figures)
    if not are_signed and not draft.is_said("direction") and not fit.chain.is_directed.all():
        _find_direction_by_balance(draft, fit)
    column = draft.columns.get("direction")
    if column is None:
        return
    if draft.table.is_varied(column) and not said_types(draft):
        draft.drop("direction", "it has too many values")
        return
    types = Types.of(draft, column, figures[:, 0])
    said = draft.said_values("type", list(types.sums), draft.title(column))
    if are_signed:
        draft_signed_types(draft, types, said)
        return
    known = known_ways(draft.header(column), list(types.sums))
    shown = {} if fit.chain.is_directed.all() else _ways_shown(draft, column, fit)
    for name in types.sums:
        if name in said:
            draft.other_rows.append(said[name])
        elif shown.get(name):
            draft.add("type", name, MEANS[shown[name]], "the balance moves that way")
        elif name in known and name not in shown:
            draft.add("type", name, MEANS[known[name]], "its name")
        else:
            draft.add("type", name, "signed", "the balance shows no one way", Basis.GUESSED)


def _steps_by_value(draft: Draft, column: int, fit: _Fit) -> tuple[list[str], Floats, Floats]:
    """A column's values, and on how many rows of each the balance rose and fell."""
    cells, index = draft.table.distinct(column)
    steps = np.where(fit.chain.follows, np.nan_to_num(fit.chain.steps), 0)
    rose = np.bincount(index[fit.rows], steps > 0, len(cells)).astype(float)
    fell = np.bincount(index[fit.rows], steps < 0, len(cells)).astype(float)
    return list(map(text_of, cells)), rose, fell


def _ways_shown(draft: Draft, column: int, fit: _Fit) -> dict[str, int]:
    """For each type that moved the balance: 1 or −1 if mostly one way, and 0 if both."""
    ways = {}
    for name, rose, fell in zip(*_steps_by_value(draft, column, fit), strict=True):
        if rose or fell:
            is_one_way = max(rose, fell) >= _AGREES * (rose + fell)
            ways[name] = int(np.sign(rose - fell)) if is_one_way else 0
    return ways


def _find_direction_by_balance(draft: Draft, fit: _Fit) -> None:
    def share_explained(column: int) -> float:
        _, rose, fell = _steps_by_value(draft, column, fit)
        goes_both = (rose > fell).any() and (fell > rose).any()
        return np.maximum(rose, fell).sum() / (rose + fell).sum() if goes_both else 0

    headed = draft.having("direction")
    best = max(headed + direction_candidates(draft), key=share_explained, default=None)
    if best is not None and best not in headed and share_explained(best) >= 0.9:
        draft.take("direction", best, "its values say which way the balance moves")
