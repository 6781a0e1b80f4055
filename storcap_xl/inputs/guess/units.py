"""What each value of a unit column stands for. That matters where one item is in several."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from storcap_xl.inputs.cells import Cell, all_quoted, is_missing, quoted, text_of, whole_words
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.grouping import distinct_pairs
from storcap_xl.inputs.guess.case_sizes import cases_are_packs
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import unit_of, weight_in
from storcap_xl.inputs.guess.vocabulary import is_word, mentions, unit_spelling
from storcap_xl.inputs.mapping import Basis, MappingRow
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import (
    CASES,
    COUNTS,
    HISTORY_KINDS,
    ITEM_LIST,
    PALLETS,
    PIECES,
    UNITS,
    UNUSED,
)
from storcap_xl.inputs.table import Kind
from storcap_xl.inputs.words import name_key, simplified, value_key

GRAMS_IN = {"g": 1, "kg": 1e3, "t": 1e6, "lb": 453.59237}
_MOST_IN_AN_ANSWER = 8


def draft_units(drafts: Sequence[Draft], rows: list[MappingRow]) -> None:
    """Add a row to `rows` for each unit of these tables. The first table is the main one."""
    if not drafts[0].has("unit") and drafts[0].kind in HISTORY_KINDS:
        _ask_about_a_unit_column(drafts[0])
    with_units = [draft for draft in drafts if draft.has("unit")]
    by_key = {
        value_key(unit): unit
        for draft in with_units
        for unit in draft.table.common_values(draft.columns["unit"])
    }
    units, main = list(by_key.values()), drafts[0]
    said = main.said_values("unit", units, "")
    rest = main.said_of_the_rest("unit")
    sizes = [d.header(column) for d in drafts for column in d.having("units_per_pallet")]
    on_a_pallet = weight_in(sizes[0]) if sizes else ""
    known = partial(MappingRow, "unit", basis=Basis.KNOWN)
    for unit in units:
        grams = GRAMS_IN.get(unit_spelling(unit))
        if unit in said:
            row = said[unit]
        elif is_word(unit, PALLETS):
            row = known(unit, PALLETS, why="its name")
        elif rest:
            row = said[unit] = replace(rest, name=unit)
        elif is_word(unit, CASES) and cases_are_packs(drafts, units):
            row = said[unit] = known(unit, CASES, why="its name")
        elif grams and on_a_pallet:
            factor = f"{grams / GRAMS_IN[on_a_pallet]:.12g}"
            row = said[unit] = known(unit, factor, why="pallet sizes go by weight")
        else:
            row = known(unit, "1", why="it is no pack of another unit")
        rows.append(row)
    if main.kind == ITEM_LIST:  # each of its rows is sized on its own
        return
    plain = {row.name for row in rows if row.of == "unit" and row.means != PALLETS}
    for item, keys in _units_by_item(with_units).items():
        own = [unit for unit in units if value_key(unit) in keys and unit in plain]
        if _needs_factors(own, said):
            others = [unit for unit in units if unit in plain and unit not in (*own, *said)]
            has_cases = any(draft.has("units_per_case") for draft in drafts)
            factors = _factors(own, said, has_cases)
            raise Unclear(_how_many(main, item, own, others, said, factors))


def _ask_about_a_unit_column(draft: Draft) -> None:
    """Under any header, cases on some rows and pieces on others may be each row's unit."""
    for column in draft.unused(Kind.WORDS) if draft.counts() == {""} else ():
        values = draft.table.few_values(column)
        are_units = all(is_word(value, *COUNTS) for value in values)
        if are_units and len(set(map(_meaning_of, values))) > 1:
            answers = [
                draft.answer("It is", "unit", column, why="its values are units"),
                draft.answer("All quantities are in one unit", UNUSED, column),
            ]
            named = all_quoted(values, 4)
            question = f"{draft.title(column)} has {named}. Is it the unit of each row's quantity?"
            raise Unclear(Doubt(question, answers))


def _units_by_item(drafts: list[Draft]) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    names: dict[str, str] = {}
    for draft in drafts:
        units, unit_index = draft.table.distinct(draft.columns["unit"])
        items: list[Cell] = [None]
        item_index = np.zeros_like(unit_index)
        if draft.has("item"):
            items, item_index = draft.table.distinct(draft.columns["item"])
        for item, unit in distinct_pairs(item_index, unit_index):
            if not is_missing(units[unit]):
                name = names.setdefault(name_key(text_of(items[item])), text_of(items[item]))
                found.setdefault(name, set()).add(value_key(text_of(units[unit])))
    return {name: keys for name, keys in found.items() if len(keys) > 1}


def _meaning_of(unit: str) -> tuple[str, ...]:
    """What the spellings of one unit share, such as kg and kilograms, or pc and each."""
    numbers = re.findall(r"\d+", unit)
    spelling = unit_spelling(unit)
    if spelling in GRAMS_IN or (spelling != simplified(unit) and simplified(unit)):
        return (spelling,)
    count = unit_of(unit).replace(UNITS, PIECES)
    if count and not any(unit_spelling(word) in GRAMS_IN for word in re.findall(r"[^\W\d]+", unit)):
        return count, *numbers
    return (spelling.removesuffix("s"),)


def _needs_factors(units: list[str], said: dict[str, MappingRow]) -> bool:
    """Whether an item's units differ, once those that the planner has weighed are set aside."""
    base_units = [unit for unit in units if unit not in said or said[unit].means == "1"]
    has_unsaid = any(unit not in said for unit in units)
    return has_unsaid and len(set(map(_meaning_of, base_units))) > 1


def _pack_size(unit: str) -> float | None:
    """How many single units a pack holds, if its name says."""
    numbers = re.findall(r"\d+(?:\.\d+)?", unit)
    if len(numbers) == 1 and float(numbers[0]) > 0:
        return float(numbers[0])
    if mentions(unit, "dozen") or is_word(unit, "pair"):
        return 12 if mentions(unit, "dozen") else 2
    return None


def _factors(
    units: list[str], said: dict[str, MappingRow], has_cases: bool
) -> dict[str, str] | None:
    """What each of an item's units stands for, if the file shows that for them all."""
    unsaid = [unit for unit in units if unit not in said]
    weights = [GRAMS_IN.get(unit_spelling(unit)) for unit in units]
    if all(weights) and not said:  # the commonest is the base
        grams = dict(zip(units, filter(None, weights), strict=True))
        return {unit: f"{grams[unit] / grams[units[0]]:.12g}" for unit in units}
    factors = {unit: f"{size:g}" for unit in unsaid if (size := _pack_size(unit))}
    if has_cases:
        factors |= {
            unit: CASES for unit in unsaid if unit_of(unit) == CASES and unit not in factors
        }
    singles = [
        unit
        for unit in units
        if unit not in factors and (unit not in said or said[unit].means == "1")
    ]
    return factors if factors and len(set(map(_meaning_of, singles))) <= 1 else None


def _how_many(
    main: Draft,
    item: str,
    units: list[str],
    others: list[str],
    said: dict[str, MappingRow],
    factors: dict[str, str] | None,
) -> Doubt:
    """`others` are the file's other units that the planner has not spoken of."""
    answers = []
    if factors:
        packs = {unit: f"{size:g}" for unit in others if (size := _pack_size(unit))}
        for known in dict.fromkeys(tuple(f.items()) for f in (factors | packs, factors)):
            shown = [(unit, means) for unit, means in known if means != "1"][:_MOST_IN_AN_ANSWER]
            parts = [
                f"{quoted(unit)} is {'the units per case' if means == CASES else means}"
                for unit, means in shown
            ]
            claim = f"{', '.join(parts)}, in the base unit that pallet sizes count"
            options = [map_option("unit", unit, means) for unit, means in shown]
            answers.append(Answer(claim, options, "the names say so"))
    unsaid = [unit for unit in units if unit not in said]
    answers.append(Answer("They are all one unit", [map_option("unit", u, "1") for u in unsaid]))
    name = f"item {whole_words(item)}" if item else "the stock"
    where = main.settings.name_of("map")
    return Doubt(
        f"{name} is in different units: {all_quoted(units, 8)}. How many base units is each?",
        answers,
        f'Say so for each with {where}, like "unit:NAME=12", or "unit:NAME=cases" for a column of units '
        "per case. Spellings of one unit are each 1.",
        [("unit", unit) for unit in unsaid],
    )
