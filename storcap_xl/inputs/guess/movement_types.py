"""Which column says which way a movement goes, and what each of its values means."""

from dataclasses import replace

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.directions import goes_both_ways
from storcap_xl.inputs.cells import listed, quoted, text_of
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.grouping import varies_within
from storcap_xl.inputs.guess.direction_words import (
    IN,
    MEANS,
    OUT,
    STILL,
    WAYS,
    explains_every_row,
    known_ways,
    likely_way,
    way_by_sign,
)
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_money, unit_of
from storcap_xl.inputs.guess.type_answers import Types, asked_types, type_answers
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.mapping import BLANK, OTHERS, Basis, MappingRow
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.questions import MOST_ANSWERS
from storcap_xl.inputs.roles import UNUSED
from storcap_xl.inputs.table import Kind
from storcap_xl.inputs.words import tokens, values_meant
from storcap_xl.solver.arrays import Floats

_MOST_LISTED = 60  # types that each get a row of their own, where their rows are signed


def said_types(draft: Draft) -> list[str]:
    return [row.name for row in draft.given.about("type", draft.table) if row.name != OTHERS]


def find_direction(draft: Draft) -> None:
    """The values, and not the header, show which column gives the direction."""
    table, said, headed = draft.table, said_types(draft), draft.columns.get("direction")
    if draft.is_said("direction") or (draft.has("from") and draft.has("to")):
        return

    def serves(column: int) -> bool:
        if not said:
            return explains_every_row(table, column)
        if column != headed and table.is_varied(column):
            return False
        values = [text_of(cell) for cell in table.distinct(column)[0]]
        return all(values_meant(name, values) for name in said)

    if headed is not None and serves(headed):
        return
    for column in draft.unused(Kind.WORDS) + draft.unused(Kind.NUMBERS):
        if serves(column):
            draft.take("direction", column, "its values are movement types")
            return
    if headed is None or said or len(tokens(draft.header(headed))) > 1:
        return
    types = table.few_values(headed)
    has_hints = known_ways(draft.header(headed), types) or any(map(likely_way, types))
    if types and not has_hints and not may_be_direction(draft, headed):
        draft.drop("direction", "it describes the item")


def may_be_direction(draft: Draft, column: int) -> bool:
    """Whether a column has a few repeating values, which are not simply a property of the item."""
    table = draft.table
    if len(table.few_values(column)) < 2:
        return False
    if table.kind(column) is Kind.NUMBERS and np.nansum(draft.glance(column) % 1):
        return False
    return varies_within(draft.items(), table.codes(column))


def direction_candidates(draft: Draft) -> list[int]:
    """The unused columns that may say which way stock moves, the likeliest first."""
    table = draft.table

    def is_candidate(column: int) -> bool:
        header = draft.header(column)
        other_uses = ("counter", "about_date", "about_quantity", "about_demand")
        if is_money(header) and table.kind(column) is Kind.NUMBERS:
            return False
        if any(mentions(header, use) for use in other_uses) or any(
            map(unit_of, table.few_values(column))
        ):
            return False
        repeats = len(table.sample(column)) < len(table) or mentions(header, "about_direction")
        if not repeats or not may_be_direction(draft, column):
            return False
        return not mentions(header, "remark") or _likelihood(draft, column)[1] >= 0.5

    columns = filter(is_candidate, draft.unused(Kind.WORDS) + draft.unused(Kind.NUMBERS))
    return sorted(columns, key=lambda column: _likelihood(draft, column), reverse=True)


def _likelihood(draft: Draft, column: int) -> tuple[bool, float, int]:
    """Whether its header speaks of a direction, and the share of its values that hint at one."""
    types = draft.table.few_values(column)
    hinting = sum(likely_way(name) is not None for name in types) / len(types)
    return mentions(draft.header(column), "about_direction"), hinting, -len(types)


def ask_about_hidden_direction(draft: Draft, quantities: Floats) -> None:
    """Where quantities have no sign, any unused column of a few values may be what gives it."""
    columns = direction_candidates(draft)
    if not columns:
        return
    answers = []
    for column in columns[:2]:
        types = Types.of(draft, column, quantities)
        known = known_ways(draft.header(column), list(types.sums))
        for answer in type_answers(types, known)[: 2 if len(columns) > 1 else 3]:
            whose = f"Under {draft.title(column)}, " if len(columns) > 1 else ""
            options = [draft.option("direction", column), *answer.options]
            answers.append(Answer(whose + answer.claim, answer.evidence, options))
    is_named_so, hinting, _ = _likelihood(draft, columns[0])
    if not (is_named_so and hinting):
        unused = [draft.option(UNUSED, column) for column in columns]
        answers[MOST_ANSWERS - 1 :] = [Answer("It says nothing of the way stock moves", "", unused)]
    question = (
        f"{draft.title(columns[0])} has the values {_named(draft.table.few_values(columns[0]))}. "
        "Does it say which way stock moves?"
    )
    raise Unclear(Doubt(question, answers, _how_to_answer(draft), draft.about(columns[0])))


def _named(types: list[str]) -> str:
    return listed([quoted(name) for name in types], 8)


def _how_to_answer(draft: Draft) -> str:
    settings = draft.settings
    return (
        f"Otherwise {settings.advice('inbound', 'VALUE')} for each that brings stock in, and "
        f"{settings.advice('ignore', 'VALUE')} for each that moves nothing. The rest take it out."
    )


def refuse_said_types(draft: Draft) -> None:
    """For movements that have no direction column."""
    if said := said_types(draft):
        raise InputError(
            f"no column has all of the movement types {_named(said)}. Check their spelling"
        )


def draft_types(draft: Draft, quantities: Floats, are_signed: bool) -> None:
    """Give each value of the direction column a row. `are_signed` says that it need not tell."""
    column = draft.columns["direction"]
    if draft.table.is_varied(column) and not said_types(draft) and goes_both_ways(quantities):
        draft.drop("direction", "the quantities are signed")
        return
    types = Types.of(draft, column, quantities)
    said = draft.said_values("type", list(types.sums), draft.title(column))
    rest = draft.said_of_the_rest("type")
    ways = known_ways(draft.header(column), list(types.sums))
    ways |= {name: WAYS[row.means] for name, row in said.items() if row.means in WAYS}
    outward = [types.sums[name] for name, way in ways.items() if way == OUT]
    if not are_signed and rest is None:
        are_signed = sum(outward) < 0 if outward else goes_both_ways(quantities)
    if are_signed:
        draft_signed_types(draft, types, said)
    else:
        _draft_unsigned_types(draft, types, said, ways)


def draft_signed_types(draft: Draft, types: Types, said: dict[str, MappingRow]) -> None:
    names = [*types.sums, *[BLANK] * types.has_blanks]
    if len(names) > _MOST_LISTED:
        names = [*said, OTHERS, BLANK]
    for name in names:
        if name in said:
            draft.other_rows.append(said[name])
        else:
            draft.add("type", name, "signed", "the quantities show their own way")


def _draft_unsigned_types(
    draft: Draft, types: Types, said: dict[str, MappingRow], ways: dict[str, int]
) -> None:
    rest = draft.said_of_the_rest("type")
    unknown = [name for name in types.sums if name not in ways and name not in said]
    rows = {
        name: MappingRow("type", name, MEANS[way], basis=Basis.KNOWN, why="its name")
        for name, way in ways.items()
    }
    rows |= said
    if rest is not None:
        why = "it is not named as inbound"
        rows |= {name: replace(rest, name=name, why=rest.why or why) for name in unknown}
    _keep_signs(draft, types, rows, said)
    draft.other_rows += [rows[name] for name in types.sums if name in rows]
    if rest is None and unknown:
        raise Unclear(
            _which_way(draft, types, ways | dict.fromkeys(said.keys() - ways.keys(), STILL))
        )
    if rest is not None and rest.is_given and rest.means == "out" and unknown:
        draft.warnings.append(f"Read as stock going out: {_named(unknown)}.")
    if still := [name for name, way in ways.items() if way == STILL and name not in said]:
        draft.warnings.append(f"Read as transfers that change no stock: {_named(still)}.")


def _keep_signs(
    draft: Draft, types: Types, rows: dict[str, MappingRow], said: dict[str, MappingRow]
) -> None:
    """A type whose rows have the opposite sign to the others of its way may reverse them."""
    by_option = draft.said_of_the_rest("type") is not None  # --inbound keeps a receipt's sign
    outward = {name: types.sums[name] for name, row in rows.items() if row.means == "out"}
    for name, row in rows.items():
        if name in said and not (by_option and row.means == "in"):
            continue
        total = types.sums[name]
        is_negative_receipt = row.means == "in" and total < 0
        is_positive_among_negatives = row.means == "out" and total > 0 > sum(outward.values())
        if is_negative_receipt or is_positive_among_negatives:
            rows[name] = replace(row, means="signed", why="its sign shows that it is a reversal")
        elif row.means == "out" and total < 0 <= sum(outward.values()) and way_by_sign(name) != OUT:
            answers = [
                Answer("It takes stock out", "it has a minus", [map_option("type", name, "out")]),
                Answer(
                    "It brings stock back in",
                    "the other issues have no minus",
                    [map_option("type", name, "in")],
                ),
            ]
            if likely_way(name) != OUT:
                answers.reverse()
            question = f"which way does {quoted(name)} go? Its quantities are negative."
            raise Unclear(Doubt(question, answers, only_if_it_matters=True))


def _which_way(draft: Draft, types: Types, known: dict[str, int]) -> Doubt:
    asked, title = asked_types(types, known), draft.title(draft.columns["direction"])
    unknown = [name for name in types.sums if name not in known]
    answers = type_answers(types, known)
    question = f"{title} has the values {_named(list(types.sums))}. Which way does stock move?"
    if len(asked) < len(types.sums):
        question = f"which way does stock move under {title} for {_named(asked)}?"
    covers_all = len(unknown) == 1 and {IN, OUT} <= set(known.values())
    about = [("type", name) for name in unknown]
    return Doubt(question, answers, _how_to_answer(draft), about, only_if_it_matters=covers_all)
