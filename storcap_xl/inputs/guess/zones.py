"""Which column says in what zone, such as frozen or ambient, each item is kept."""

import numpy as np

from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.grouping import varies_within
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.mapping import BLANK
from storcap_xl.inputs.mapping.columns import rows_option
from storcap_xl.inputs.questions import how_to_give
from storcap_xl.inputs.roles import QUANTITY_ROLES, UNUSED, USED
from storcap_xl.inputs.table import Kind


def find_zone(draft: Draft) -> None:
    """A temperature column is a zone, and so is one with values such as frozen and ambient."""
    column, table = draft.columns.get("zone"), draft.table
    if column is not None and not draft.is_said("zone") and not _describes_items(draft, column):
        draft.drop("zone", "it is no property of the items")  # the weather, say
    if draft.has("zone"):
        return
    classes = [] if draft.is_said("class") else draft.having("class")
    for column in (*classes, *draft.unused(Kind.WORDS)):
        is_headed_so = is_word(draft.header(column), "zone")
        values = table.few_values(column)
        conditions = [mentions(value, "condition") for value in values]
        if len(values) > 1 and (all(conditions) or (is_headed_so and any(conditions))):
            draft.take("zone", column, "its values are storage conditions")
            return
        if is_headed_so and len(table.sample(column)) > 1:
            advice = how_to_give(draft.option("zone", column), draft.settings)
            draft.premises.append(
                f"The zones under {draft.title(column)} were taken to share space under random "
                f"storage. To keep them apart, {advice}."
            )


def _describes_items(draft: Draft, column: int) -> bool:
    table = draft.table
    if table.kind(column) is not Kind.NUMBERS:
        return table.kind(column) is Kind.WORDS
    if not draft.has("item"):
        return bool(table.few_values(column))
    return not varies_within(table.codes(draft.columns["item"]), table.codes(column))


def ask_about_a_partial_zone(draft: Draft, others: list[Draft]) -> None:
    """A column that only some items fill in cannot part the warehouse."""
    column, settings, table = draft.columns.get("zone"), draft.settings, draft.table
    is_wanted = draft.is_said("zone") or settings.zone_table or any(d.has("zone") for d in others)
    if column is None or is_wanted or not table.blank(column).any():
        return
    if role_of(draft.header(column))[0] == "class":  # such a column must be whole, as a class too
        return
    figures = [*draft.having(*QUANTITY_ROLES), *draft.unlisted]
    holds_stock = np.any([np.nan_to_num(draft.glance(c)) != 0 for c in figures], axis=0)
    items = draft.items() if draft.has("item") else np.arange(len(table))
    has_zone = np.bincount(items, ~table.blank(column)) > 0
    lacking = np.flatnonzero(holds_stock & ~has_zone[items])
    if len(lacking):
        address = table.address(lacking[0], column)
        doubt = Doubt(
            f"{draft.title(column)} is blank for some items, as in {address}. Must its zones be "
            "kept apart?",
            [
                Answer("All items share one space", "", [draft.option(UNUSED, column)]),
                Answer(
                    "They are kept apart, and the items with none are a zone of their own",
                    "",
                    [
                        draft.option("zone", column),
                        rows_option(table, f"{table.label(column)}={BLANK}", USED),
                    ],
                ),
            ],
            "Or fill in the blanks.",
            about=draft.about(column),
        )
        raise Unclear(doubt)
