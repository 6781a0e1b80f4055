"""What to ask when no column of a history is known to give the stock, or what moved."""

import numpy as np

from storcap_xl.inputs.build.dating import row_dates
from storcap_xl.inputs.build.directions import goes_both_ways
from storcap_xl.inputs.cells import quoted, text_of
from storcap_xl.inputs.doubts import Answer, Doubt, MissingColumn
from storcap_xl.inputs.grouping import varies_within
from storcap_xl.inputs.guess import refusals
from storcap_xl.inputs.guess.balances import move_columns
from storcap_xl.inputs.guess.dating import as_stays, second_dates
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_money, role_of, says_nothing
from storcap_xl.inputs.guess.missing import NEEDS, is_full_count, shows_movements, sold_columns
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.roles import SALES
from storcap_xl.inputs.table import Kind
from storcap_xl.solver.arrays import Floats


def require_quantity(draft: Draft) -> None:
    if move_columns(draft) or draft.has("stock", "balance", "date_out"):
        return
    one_way = draft.having("in", "out")
    if one_way:
        role = "out" if draft.has("in") else "in"
        answers, lacking = _beside_one_way(draft, one_way[0], role), role
        question = f"{draft.title(one_way[0])} gives one way only. Which column has the rest?"
    else:
        answers, lacking = _quantity_answers(draft), "quantity"
        question = f"which column gives {NEEDS['quantity']}?"
    if not answers and not draft.given.kind:
        _refuse_demand(draft)
    advice = refusals.how_to_name([lacking], draft.settings)
    for column in [] if answers else draft.unused(Kind.WORDS):
        if role_of(draft.header(column))[0] == "quantity":
            example = quoted(text_of(draft.table.sample(column)[0]))
            advice = (
                f"{draft.title(column)} holds text such as {example}. Leave only the number there, "
                f"and put any unit or direction in a column of its own. {advice}"
            )
            break
    raise MissingColumn(Doubt(f"{question} {draft.table.inventory()}.", answers, advice))


def _refuse_demand(draft: Draft) -> None:
    for column in draft.unused(Kind.NUMBERS) + draft.having("out"):
        header = draft.header(column)
        if not is_money(header) and mentions(header, "about_forecast"):
            raise refusals.a_list(draft.settings, "a forecast of demand, not the stock")
        is_sold = mentions(header, "about_sales") or mentions(header, "about_demand")
        if not is_money(header) and (is_sold or draft.has("out")):
            raise refusals.no_stock(SALES, f"it has only {draft.title(column)}")


def _figure_columns(draft: Draft) -> list[int]:
    """The unused columns of numbers that may be stock or what moved, the likeliest first."""
    has_ways = shows_movements(draft)

    def may_be_quantity(header: str) -> bool:
        if is_money(header):
            return False
        if mentions(header, "about_quantity") and says_nothing(header):
            return True
        if mentions(header, "about_item") or mentions(header, "identifier"):
            return False
        is_asked_for = mentions(header, "about_demand") or mentions(header, "about_quantity")
        return says_nothing(header) or (has_ways and is_asked_for)

    columns = [c for c in draft.unused(Kind.NUMBERS) if may_be_quantity(draft.header(c))]
    # Beside the name of a measure, a plain Value is no money.
    if not columns and _names_the_stock(draft):
        columns = [c for c in draft.unused(Kind.NUMBERS) if is_word(draft.header(c), "value")]
    # A figure that never changes for any item describes the item.
    changing = [c for c in columns if varies_within(draft.items(), draft.table.codes(c))]
    return sorted(
        changing or columns,
        key=lambda column: (mentions(draft.header(column), "about_quantity"), column),
        reverse=True,
    )


def _names_the_stock(draft: Draft) -> bool:
    """Whether some column has a value such as Stock, which says what its row's figure is."""
    values = (value for c in draft.unused(Kind.WORDS) for value in draft.table.few_values(c))
    return any(role_of(value)[0] == "stock" for value in values)


def _quantity_answers(draft: Draft) -> list[Answer]:
    columns = _figure_columns(draft)
    answers = _in_and_out_answers(draft, columns)
    for column in [] if answers else columns:
        title, figures = draft.title(column), np.nan_to_num(draft.glance(column))
        if is_word(draft.header(column), "value") and _names_the_stock(draft):
            options = [draft.option("stock", column)]
            answers.append(Answer(f"{title} has the stock", "some rows are named so", options))
            continue
        sold = [other for other in sold_columns(draft) if changes_by(draft, column, other, -1)]
        if sold or (mentions(draft.header(column), "about_stock") and _is_a_level(draft, figures)):
            evidence = f"it falls by {draft.title(sold[0])}" if sold else "its header"
            answers.append(_as_stock(draft, column, evidence))
            continue
        claim, evidence = f"{title} is the quantity", "it holds numbers"
        if goes_both_ways(figures):
            claim, evidence = f"{title} is what moved", "it has both signs"
        elif _is_a_level(draft, figures):
            claim, evidence = f"{title} is the stock on hand", "each item has a figure on each date"
        answers.append(Answer(claim, evidence, [draft.option("quantity", column)]))
    for column, later in second_dates(draft).items() if draft.has("date") else ():
        answers += as_stays(draft, column, later)
    return answers


def _is_a_level(draft: Draft, figures: Floats) -> bool:
    return is_full_count(draft) and not shows_movements(draft) and not goes_both_ways(figures)


def _in_and_out_answers(draft: Draft, columns: list[int]) -> list[Answer]:
    """Two columns of which each row fills in only one are the two ways."""
    filled = {column: np.nan_to_num(draft.glance(column)) != 0 for column in columns[:8]}
    for left in sorted(filled):
        for right in sorted(filled):
            takes_turns = (filled[left] != filled[right]).mean() >= 0.9
            if left < right and takes_turns and filled[left].any() and filled[right].any():
                return [
                    Answer(
                        f"{draft.title(came)} came in and {draft.title(went)} went out",
                        "each row has one of the two",
                        [draft.option("in", came), draft.option("out", went)],
                    )
                    for came, went in ((left, right), (right, left))
                ]
    return []


def changes_by(draft: Draft, column: int, moves: int, sign: int) -> bool:
    """Whether a column mostly rises (1) or falls (−1) by what another has, from row to row."""
    [dates] = row_dates(draft.as_sheet())
    order = np.lexsort((dates.keys, draft.items()))
    follows = np.diff(draft.items()[order]) == 0
    moved = np.abs(np.nan_to_num(draft.glance(moves)))[order]
    steps = np.diff(draft.glance(column)[order])
    for own in (moved[1:], moved[:-1]):  # the level may be that after the row, or before it
        checked = follows & (own > 0)
        agreeing = np.isclose(steps, sign * own)[checked]
        if agreeing.sum() >= max(2, len(agreeing) / 2):
            return True
    return False


def _as_stock(draft: Draft, column: int, evidence: str) -> Answer:
    role = "stock" if is_full_count(draft) else "balance"
    return Answer(
        f"{draft.title(column)} is the stock on hand", evidence, [draft.option(role, column)]
    )


def _beside_one_way(draft: Draft, known: int, other_way: str) -> list[Answer]:
    """Beside the issues alone, a column is the stock if it falls by them, and else the receipts."""
    answers: list[Answer] = []
    for column in draft.unused(Kind.NUMBERS):
        header, title = draft.header(column), draft.title(column)
        if is_money(header) or role_of(header)[0] or mentions(header, "identifier"):
            continue
        if changes_by(draft, column, known, -1 if other_way == "in" else 1):
            answers.insert(0, _as_stock(draft, column, f"it changes by {draft.title(known)}"))
            continue
        verb = "came in" if other_way == "in" else "went out"
        answers.append(Answer(f"{title} is what {verb}", "", [draft.option(other_way, column)]))
        if (draft.glance(column) > 0).mean() > 0.8 and is_full_count(draft):
            place = 0 if mentions(header, "about_stock") else len(answers)
            answers.insert(place, _as_stock(draft, column, "it is seldom 0"))
    return answers
