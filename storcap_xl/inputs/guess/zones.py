"""Which column says in what zone, such as frozen or ambient, each item is kept."""

import re
from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.grouping import varies_within
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.guess.vocabulary import is_word, mentions
from storcap_xl.inputs.mapping import BLANK
from storcap_xl.inputs.mapping.columns import rows_option
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.questions import how_to_give
from storcap_xl.inputs.roles import QUANTITY_ROLES, UNUSED, USED
from storcap_xl.inputs.table import Kind
from storcap_xl.inputs.words import sign_in, simplified

_CONDITIONS = ("frozen", "chilled", "ambient", "hazardous", "bonded")


def find_zone(draft: Draft) -> None:
    """A temperature column is a zone, and so is one with values such as frozen and ambient."""
    column, table = draft.columns.get("zone"), draft.table
    if column is not None and not draft.is_said("zone") and not _describes_items(draft, column):
        draft.drop("zone", why="it is no property of the items")  # the weather, say
    if draft.has("zone"):
        return
    classes = [] if draft.is_said("class") else draft.having("class")
    for column in (*classes, *draft.unused(Kind.WORDS)):
        is_headed_so = is_word(draft.header(column), "zone")
        values = table.few_values(column)
        conditions = [mentions(value, *_CONDITIONS) for value in values]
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
        blanks = rows_option(table, f"{table.label(column)}={BLANK}", USED)
        claim = "They are kept apart, and the items with none are a zone of their own"
        answers = [
            draft.answer("All items share one space", UNUSED, column),
            Answer(claim, [draft.option("zone", column), blanks]),
        ]
        fact = f"{draft.title(column)} is blank for some items, as in {table.address(lacking[0], column)}."
        question = f"{fact} Must its zones be kept apart?"
        raise Unclear(Doubt(question, answers, "Or fill in the blanks.", draft.about(column)))


def ask_about_flags(drafts: list[Draft]) -> None:
    """A column such as Hazmat, of yes and no, marks a zone if those items need their own space."""
    flags = [(draft, c) for draft in drafts for c in draft.unused() if _is_a_flag(draft, c)]
    for draft, column in flags[:1]:
        title, label = draft.title(column), draft.table.label(column)
        answers = [draft.answer("They may stand among the others", UNUSED, column)]
        advice = "If they do, give each item's zone in one column, headed Temperature."
        is_alone = len({own.header(c) for own, c in flags}) == 1
        if is_alone and not any(own.has("zone") for own in drafts):
            names = [
                map_option("zone", value or BLANK, label if is_word(value, "yes") else "Other")
                for value in draft.table.kinds_of_row(column)
            ]
            answers.insert(0, Answer("They are a zone", [draft.option("zone", column), *names]))
            advice = ""
        question = f"{title} marks some items. Do they need space that no other item can use?"
        raise Unclear(Doubt(question, answers, advice, draft.about(column)))


def _is_a_flag(draft: Draft, column: int) -> bool:
    values = (
        draft.table.kinds_of_row(column) if mentions(draft.header(column), *_CONDITIONS) else []
    )
    others = [value for value in values if not is_word(value, "yes")]
    return 0 < len(others) < len(values) and all(is_word(no or "no", "no") for no in others)


def alike_zones(built: Built) -> Iterator[Finding]:
    """Two that are spelt nearly alike, or named for one condition, as Frozen and Freezer are."""
    sources, firsts = built.sources, dict[str, str]()
    said = {row.name.casefold() for row in sources.mapping.about("zone")}
    said |= {name.casefold() for name, _ in sources.settings.zone_table}
    for zone in built.data.zone_rows:
        first = firsts.setdefault(_likeness(zone), zone)
        if first != zone and not {first.casefold(), zone.casefold()} <= said:
            kept, other = (zone, first) if zone.casefold() in said else (first, zone)
            apart = [map_option("zone", name, name) for name in (kept, other)]
            answers = [
                Answer("They are", [map_option("zone", other, kept)]),
                Answer("They cannot share space", apart),
            ]
            question = f"are {quoted(first)} and {quoted(zone)} one zone?"
            yield Finding(Doubt(question, answers, about=[("zone", other)]))


def _likeness(zone: str) -> str:
    # Among figures, a sign or a point tells zones apart: -18 and 18, or 2.8 and 28.
    figures = re.findall(r"-?\d+", zone.replace("\u2212", "-"))
    spelling = f"{sign_in(zone)}{simplified(zone) or zone}{figures}"
    return next((condition for condition in _CONDITIONS if is_word(zone, condition)), spelling)
