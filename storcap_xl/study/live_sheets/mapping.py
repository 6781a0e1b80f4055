"""The Mapping sheet: its message, the stock that the data gives, its table and its drop-downs."""

import itertools
from functools import lru_cache

import numpy as np

from storcap_xl.inputs.dataset import ItemList
from storcap_xl.inputs.own_sheets import choice_cells
from storcap_xl.inputs.own_sheets.advice import KNOWN_STOCK_CELL, MAPPING_SHEET
from storcap_xl.inputs.own_sheets.chosen_reading import ChosenReading
from storcap_xl.inputs.own_sheets.mapping_lines import MARKED, Line, mapping_lines
from storcap_xl.inputs.questions import HOW_TO_CHOOSE, Question
from storcap_xl.inputs.reading import Total
from storcap_xl.solver.arrays import snapped
from storcap_xl.solver.items.policies import item_moments
from storcap_xl.solver.problem import Bounds, Model
from storcap_xl.study.live import WIDTH, Rows
from storcap_xl.study.live_sheets.state import State, as_sentence, pieces
from storcap_xl.study.sections import reading as reading_section

OPTIONS = 56  # in one drop-down. Saved workbooks depend on it
_TOTALS = {
    "first": "At first",
    "peak": "At its peak",
    "last": "At the end",
    "min": "All at their min",
    "mean": "On average",
    "max": "All at their max",
}


@lru_cache(maxsize=2)
def _lines_of(reading: ChosenReading) -> list[Line | None]:
    return mapping_lines(reading)


def _lines(state: State) -> list[Line | None]:
    return _lines_of(state.reading) if state.reading else []


def _marked_cell(state: State) -> str:
    marked = (place for place, line in enumerate(_lines(state)) if line and line.look == MARKED)
    return f"{choice_cells.COLUMN}{choice_cells.FIRST_ROW + next(marked, 0)}"


def where_to_answer(state: State) -> str:
    if state.question and state.question.cell:
        return f"Type the stock that you had in cell {state.question.cell} of the {MAPPING_SHEET} sheet."
    if HOW_TO_CHOOSE not in str(state.refusal):
        return f"See the {MAPPING_SHEET} sheet."
    return (
        f"Answer it on the {MAPPING_SHEET} sheet, with the drop-down in cell {_marked_cell(state)}."
    )


def message(state: State, height: int) -> Rows:
    """Whether all is well and whether the known stock is wanted, and below that the text."""
    outcome = state.reading.outcome if state.reading else None
    if outcome and outcome.data and not outcome.error:
        said = reading_section.sentences(outcome.data.reading, outcome.data.skipped)
        description, rows, _, *notes = said
        warnings = [f"Warning: {as_sentence(warning)}" for warning in outcome.data.warnings]
        return [[1], pieces("\n".join([" ".join([description, rows, *notes]), *warnings]))[:WIDTH]]
    error = outcome.error if outcome else state.refusal
    cell = error.cell if isinstance(error, Question) else ""
    if isinstance(error, Question) and error.offers and not cell:
        return [[0], pieces(_asked(error, _marked_cell(state)))[:WIDTH]]
    here = f"Answer with the drop-down in cell {_marked_cell(state)}."
    lines = str(error).replace(HOW_TO_CHOOSE, here).splitlines()
    wants_stock = int(cell == KNOWN_STOCK_CELL)
    return [[0, wants_stock], pieces("\n".join(map(as_sentence, lines)))[:WIDTH]]


def _asked(question: Question, cell: str) -> str:
    """Each answer is numbered as it stands in the drop-down."""
    first, *others = str(question).splitlines()
    answers = [f"{number}. {offer.sentence}" for number, offer in enumerate(question.offers, 1)]
    which = "that answer comes" if len(answers) == 1 else "these answers come"
    how = f"Choose in cell {cell}, where {which} first in the list."
    advice = map(as_sentence, others[len(answers) : -1])
    return "\n".join(
        [as_sentence(first.partition(": ")[2] or first), *answers, " ".join([how, *advice])]
    )


def totals(state: State, height: int) -> Rows:
    """A name, the pallets and the date of each."""
    outcome = state.reading.outcome if state.reading else None
    if outcome is None or not outcome.is_read:
        return [["Not known yet"]]
    data = outcome.dataset(to_size=False)
    found = data.reading.totals
    if isinstance(data, ItemList):
        model = Model.named(state.study.settings.model) if state.study else Model.PALLETS
        found = _in_whole_pallets(data) if model is Model.PALLETS else found
    return [[_TOTALS.get(name, name), total.pallets, total.period] for name, total in found.items()]


def _in_whole_pallets(data: ItemList) -> dict[str, Total]:
    """As the answer counts them: a part pallet takes a position."""

    def mean(bounds: Bounds | None) -> float:
        return float(item_moments(bounds, Model.PALLETS)[0].sum()) if bounds else 0.0

    if data.months:
        means = [Total(mean(bounds), month) for month, bounds in data.months.items()]
        peak = max(means, key=lambda total: total.pallets)
        return {"first": means[0], "peak": peak, "last": means[-1]}
    low, high = (float(np.ceil(snapped(end)).sum()) for end in (data.bounds.low, data.bounds.high))
    return {"min": Total(low), "mean": Total(mean(data.bounds)), "max": Total(high)}


def table(state: State, height: int) -> Rows:
    """Each line's look, the length of its drop-down, and its texts."""
    return [
        [
            line.look,
            len(line.options[:OPTIONS]),
            line.of,
            line.name,
            line.examples,
            line.means,
            line.why,
        ]
        if line
        else ["", 0]
        for line in _lines(state)[:height]
    ]


def options(state: State, height: int) -> Rows:
    """A drop-down is a column, so each run of `WIDTH` lines has a block of its own."""
    lists = [line.options if line else () for line in _lines(state)]
    rows: Rows = []
    for start in range(0, min(len(lists), height // OPTIONS * WIDTH), WIDTH):
        block = itertools.zip_longest(*lists[start : start + WIDTH], [""] * OPTIONS, fillvalue="")
        rows += [list(row[:-1]) for row in itertools.islice(block, OPTIONS)]
    return rows
