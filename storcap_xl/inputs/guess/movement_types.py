"""Which column says which way a movement goes, and what each of its values means."""

import itertools
from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import all_quoted, quoted
from storcap_xl.inputs.checks.movement_types import has_signs, type_sums
from storcap_xl.inputs.checks.rivals import TYPE_CLAIMS
from storcap_xl.inputs.doubts import Answer, By, Doubt, Option, Unclear
from storcap_xl.inputs.guess.direction_words import (
    explains_every_row,
    known_ways,
    likely_way,
    meanings_of_a_still_type,
    way_by_sign,
)
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import is_explained, is_money, unit_of
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.mapping import BLANK, OTHERS, Basis, MappingRow
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import COUNT, DATA, UNUSED
from storcap_xl.inputs.table import Kind
from storcap_xl.inputs.words import values_meant

_MOST_LISTED = 60  # types that each get a row of their own, where their rows are signed
_MOST_BLIND = 2  # types with no hint in their names, whose ways four offers can cover
_MOST_ASKED, _MOST_ANSWERS = 6, 9
_BY_SIGN, _BY_BALANCE = "the quantities show their own way", "the balance shows its way"


def _said_types(draft: Draft) -> list[str]:
    return [row.name for row in draft.given.about("type", draft.table) if row.name != OTHERS]


def find_direction(draft: Draft) -> None:
    """The values, and not the header, show which column gives the direction."""
    table, said = draft.table, _said_types(draft)
    if draft.is_said("direction") or draft.has_both("from", "to"):
        return

    def serves(column: int) -> bool:
        if not said or table.is_varied(column):
            return explains_every_row(table, column)
        return all(values_meant(name, table.common_values(column)) for name in said)

    for column in draft.having("direction") + draft.unused(Kind.WORDS) + draft.unused(Kind.NUMBERS):
        if serves(column):
            draft.take("direction", column, "its values are movement types")
            return


def direction_candidates(draft: Draft) -> list[int]:
    """The unused columns of a few values that may say which way stock moves, the likeliest first."""
    table = draft.table

    def hints(column: int) -> tuple[bool, float]:
        types = table.few_values(column)
        hinting = sum(likely_way(name) is not None for name in types) / len(types)
        return mentions(draft.header(column), "about_direction"), hinting

    def is_candidate(column: int) -> bool:
        values, header = table.few_values(column), draft.header(column)
        if len(values) < 2 or any(map(unit_of, values)):
            return False
        is_named_so, hinting = hints(column)
        if table.kind(column) is Kind.NUMBERS:
            are_codes = all(value.lstrip("-").isdigit() and len(value) < 4 for value in values)
            return are_codes and table.repeats(column) and (is_named_so or not is_explained(header))
        is_plain = table.repeats(column) and not mentions(header, "remark")
        return is_named_so or hinting >= 0.5 or is_plain

    columns = filter(is_candidate, draft.unused(Kind.WORDS) + draft.unused(Kind.NUMBERS))
    return sorted(columns, key=hints, reverse=True)


def may_have_ways(draft: Draft) -> bool:
    """Whether signs, or some column whose values hint at a way, may make the rows movements."""
    hinting = [
        c for c in direction_candidates(draft) if any(map(likely_way, draft.table.few_values(c)))
    ]
    return bool(hinting) or has_signs(draft.as_sheet(), [])


def goes_by_places(draft: Draft) -> bool:
    """Signs and known types are surer than places, unless the planner has named a place."""
    if not draft.has_both("from", "to") or draft.is_said("direction"):
        return False
    is_typed = any(explains_every_row(draft.table, column) for column in draft.having("direction"))
    return bool(draft.given.about("place")) or not (is_typed or has_signs(draft.as_sheet(), []))


def draft_types(draft: Draft, has_way: bool) -> None:
    """Give each value of the direction column a row. `has_way` says that it need not tell."""
    if not draft.has("direction"):
        if (said_types := _said_types(draft)) and draft.table.use == DATA:
            named = all_quoted(said_types, 8)
            raise InputError(
                f"no column has all of the movement types {named}. Check their spelling"
            )
        if not has_way and not has_signs(draft.as_sheet(), []):
            _ask_for_the_column(draft)
        return
    column = draft.columns["direction"]
    types, header = draft.table.common_values(column), draft.header(column)
    said = draft.said_values("type", types, draft.title(column))
    known, rest = known_ways(header, types), draft.said_of_the_rest("type")
    outward = [
        name for name in types if (said[name].means if name in said else known.get(name)) == "out"
    ]
    is_signed = has_way or (rest is None and has_signs(draft.as_sheet(), outward))
    if is_signed:
        _add_signed(draft, types, said)
    else:
        _add_unsigned(draft, types, known, said)
    for row in [row for row in draft.other_rows if row.of == "type" and row.name not in said]:
        if meanings := meanings_of_a_still_type(row.name, row.means):
            raise Unclear(what_it_does(row.name, meanings))


def _add_signed(draft: Draft, types: list[str], said: dict[str, MappingRow]) -> None:
    blank = [BLANK] * bool(draft.table.blank(draft.columns["direction"]).any())
    names = [*types, *blank] if len(types) <= _MOST_LISTED else [*said, OTHERS, BLANK]
    signed = MappingRow("type", OTHERS, "signed", basis=Basis.KNOWN, why=_BY_SIGN)
    _add_types(draft, names, said, {}, signed)


def _add_unsigned(
    draft: Draft, types: list[str], known: dict[str, str], said: dict[str, MappingRow]
) -> None:
    rest, sums = draft.said_of_the_rest("type"), type_sums(draft.as_sheet())
    # --inbound keeps the sign of a receipt's reversal.
    reversals = [name for name in said if rest and said[name].means == "in" and sums[name] < 0]
    said = said | {name: replace(said[name], means="signed") for name in reversals}
    _add_types(draft, types, said, known, rest and replace(rest, why="it is not named as inbound"))
    settled = known | {name: row.means for name, row in said.items()}
    if rest is None and (unknown := [name for name in types if name not in settled]):
        raise Unclear(_which_way(draft, unknown, settled))


def _add_types(
    draft: Draft,
    types: list[str],
    said: dict[str, MappingRow],
    known: dict[str, str],
    rest: MappingRow | None,
) -> None:
    """A type means what the planner says, or else what its name does, or else as the `rest` do."""
    for name in types:
        if name in said:
            draft.other_rows.append(said[name])
        elif name in known:
            draft.add("type", name, known[name], "its name")
        elif rest:
            draft.other_rows.append(replace(rest, name=name))


def what_it_does(name: str, meanings: list[str]) -> Doubt:
    answers = [Answer(f"It {TYPE_CLAIMS[means]}", [_option(name, means)]) for means in meanings]
    question = f"what does the type {quoted(name)} do?"
    return Doubt(question, answers, about=[("type", name)], settled_by=By.WEIGHT)


def _option(name: str, means: str) -> Option:
    return ("ignore", name) if means == "ignore" else map_option("type", name, means)


def _which_way(draft: Draft, unknown: list[str], settled: dict[str, str]) -> Doubt:
    """Of the types with no hint in their names, only the commonest are asked about at a time."""
    hints = {name: likely_way(name) for name in unknown}
    later = [name for name in unknown if hints[name] is None][_MOST_BLIND:]
    asked = [name for name in unknown if name not in later][:_MOST_ASKED]
    has_both = {"in", "out"} <= set(settled.values())
    may_be_still = has_both or len(unknown) + len(settled) > 2
    choices = [_meanings(name, may_be_still) for name in asked]

    def unlikeliness(ways: tuple[str, ...]) -> tuple[int, int]:
        each = zip(asked, ways, choices, strict=True)
        return sum(bool(hints[name]) and way != own[0] for name, way, own in each), ways.count(
            "ignore"
        )

    are_all = asked == unknown
    combinations = [
        ways
        for ways in itertools.product(*choices)
        if not are_all or {"in", "out"} <= {*settled.values(), *ways}
    ]
    answers = [
        _answer(dict(zip(asked, ways, strict=True)), settled, are_all)
        for ways in sorted(combinations, key=unlikeliness)[:_MOST_ANSWERS]
    ]
    settings, title = draft.settings, draft.title(draft.columns["direction"])
    return Doubt(
        f"which way does stock move under {title} for {all_quoted(asked, 8)}?",
        answers,
        f"Otherwise {settings.advice('inbound', 'VALUE')} for each that brings stock in, and "
        f"{settings.advice('ignore', 'VALUE')} for each that moves nothing. The rest take it out.",
        [("type", name) for name in unknown],
        By.WEIGHT if has_both and len(unknown) == 1 else By.PROOF,
    )


def _meanings(name: str, may_be_still: bool) -> list[str]:
    """What an unknown type may mean, the likeliest first."""
    if sign := way_by_sign(name):
        return [sign]
    if COUNT in meanings_of_a_still_type(name, "signed"):
        return [COUNT, "ignore", "in", "out"]
    meanings = ["in", "out", "ignore"] if may_be_still else ["in", "out"]
    return sorted(meanings, key=lambda means: means != likely_way(name))


def _answer(ways: dict[str, str], settled: dict[str, str], are_all: bool) -> Answer:
    claim = " and ".join(f"{quoted(name)} {TYPE_CLAIMS[way]}" for name, way in ways.items())
    options = [_option(name, way) for name, way in ways.items()]
    if are_all and COUNT not in ways.values():  # naming any inbound type sends the unknown ones out
        inbound = [name for name, way in ways.items() if way == "in"]
        if "out" in ways.values() and not inbound:
            inbound = [next(name for name, way in settled.items() if way == "in")]
        options = [("inbound", name) for name in inbound] + [o for o in options if o[0] == "ignore"]
    is_hinted = all(likely_way(name) == way for name, way in ways.items())
    return Answer(claim, options, "the name suggests it" if is_hinted else "")


def _ask_for_the_column(draft: Draft) -> None:
    """Where quantities have no sign, any unused column of a few values may be what gives it."""
    if columns := direction_candidates(draft):
        answers = draft.one_of("direction", columns[:3], "{} does")
        answers.append(draft.answer("None does", UNUSED, *columns))
        question = "which column says which way stock moves?"
        raise Unclear(Doubt(question, answers, settled_by=By.WEIGHT))


def draft_types_beside_a_balance(draft: Draft) -> None:
    """The balance itself shows which way an unknown type goes."""
    is_signed = draft.has("out") or has_signs(draft.as_sheet(), [])
    if not draft.has("direction"):
        if not is_signed:
            _ask_for_the_column(draft)
        return
    column = draft.columns["direction"]
    types = draft.table.common_values(column)
    said = draft.said_values("type", types, draft.title(column))
    if is_signed or len(types) > _MOST_LISTED:
        _add_signed(draft, types, said)
    else:
        signed = MappingRow("type", OTHERS, "signed", basis=Basis.GUESSED, why=_BY_BALANCE)
        _add_types(draft, types, said, known_ways(draft.header(column), types), signed)


def ask_about_other_moves(draft: Draft) -> None:
    """Returns, scrap and adjustments may stand in columns of their own."""
    for column in draft.unused(Kind.NUMBERS):
        header = draft.header(column)
        if mentions(header, "other_moves") and not is_money(header) and not is_explained(header):
            is_outward = likely_way(header) == "out" or mentions(header, "losses")
            answers = [
                draft.answer("It brings stock in, or goes by its sign", "other_in", column),
                draft.answer("It takes stock out", "other_out", column),
            ]
            nothing = draft.answer("It moves nothing more", UNUSED, column)
            answers = [*(answers[::-1] if is_outward else answers), nothing]
            question = f"does {draft.title(column)} move stock too?"
            raise Unclear(Doubt(question, answers, settled_by=By.WEIGHT))
