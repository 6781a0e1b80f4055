"""Returns, scrap and adjustments that stand in columns of their own, beside In and Out."""

import numpy as np

from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.grouping import varies_within
from storcap_xl.inputs.guess.direction_words import IN, OUT, likely_way
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_money, says_nothing
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.roles import UNUSED
from storcap_xl.inputs.table import Kind
from storcap_xl.solver.arrays import Flags, Floats


def ask_about_other_moves(draft: Draft, figures: Floats) -> None:
    """`figures` are those of the columns for in and for out."""
    is_idle = np.count_nonzero(figures, axis=1) == 0
    for column in draft.unused(Kind.NUMBERS):
        if evidence := _why_it_may_move(draft, column, is_idle):
            raise Unclear(_which_way(draft, column, evidence))


def _why_it_may_move(draft: Draft, column: int, is_idle: Flags) -> str:
    """What speaks for a column being a movement; empty if nothing does."""
    header = draft.header(column)
    other_figures = ("identifier", "percent", "about_document", "measure")
    if is_money(header) or any(mentions(header, group) for group in other_figures):
        return ""
    is_named_so = mentions(header, "other_moves")
    if not is_named_so and not (is_idle.any() and says_nothing(header)):
        return ""
    is_filled = np.nan_to_num(draft.glance(column)) != 0
    if not is_filled.any() or not varies_within(draft.items(), draft.table.codes(column)):
        return ""
    if is_named_so:
        return "its header"
    takes_turns = is_idle[is_filled].mean() >= 0.9
    return "it is filled where nothing else moves" if takes_turns else ""


def _which_way(draft: Draft, column: int, evidence: str) -> Doubt:
    header, figures = draft.header(column), np.nan_to_num(draft.glance(column))
    inward = Answer("It brings stock in", evidence, [draft.option("other_in", column)])
    outward = Answer("It takes stock out", evidence, [draft.option("other_out", column)])
    way = likely_way(header) or (OUT if mentions(header, "losses") else IN)
    answers = [inward, outward] if way == IN else [outward, inward]
    if (figures < 0).any():
        answers = [Answer("It moves stock as its sign says", evidence, inward.options)]
    answers.append(Answer("It moves nothing more", "", [draft.option(UNUSED, column)]))
    ways = " and ".join(map(draft.title, draft.having("in", "out")))
    question = f"does {draft.title(column)} move stock, besides {ways}?"
    return Doubt(question, answers, only_if_it_matters=True)
