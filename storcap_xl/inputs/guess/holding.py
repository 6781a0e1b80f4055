"""Whether the cost of holding is money, or a share of the unit cost."""

import numpy as np

from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.roles import UNUSED


def find_holding_rate(draft: Draft) -> None:
    column = draft.columns.get("holding_cost")
    if column is None:
        return
    draft.drop("holding_rate", "another column gives the cost of holding")
    header = draft.header(column)
    written = [header, *(cell for cell in draft.table.sample(column) if isinstance(cell, str))]
    if any("%" in text for text in written) or mentions(header, "percent"):
        draft.take("holding_rate", column, "it is in percent")
    elif draft.has("unit_cost") and draft.has("order_cost") and not draft.measure(column).count:
        _ask_about_lost_percent_sign(draft, column)


def _ask_about_lost_percent_sign(draft: Draft, column: int) -> None:
    """A cell that is formatted as 25% reaches us as 0.25."""
    values = draft.glance(column)
    values = values[~np.isnan(values)]
    if not len(values) or values.max() >= 1 or len(set(values)) > max(1, len(values) / 3):
        return
    cost = draft.columns["unit_cost"]
    answers = [
        Answer("It is money", "its header", [draft.option(UNUSED, cost)]),
        Answer(
            f"It is {values[0]:.0%} of {draft.title(cost)}",
            "it is alike for most items",
            [draft.option("holding_rate", column)],
        ),
    ]
    question = (
        f"{draft.title(column)} is {values[0]:g}. Is that money, or a share of {draft.title(cost)}?"
    )
    raise Unclear(
        Doubt(question, answers[::-1], about=draft.about(column), only_if_it_matters=True)
    )
