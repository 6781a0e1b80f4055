"""The lines of the Mapping sheet, in their places.

A line that has a choice stands beside that choice, wherever it is. An open question takes the first
free place, and the rest of the mapping follows.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import listed, shortened, text_of
from storcap_xl.inputs.known_stock import KNOWN_STOCK
from storcap_xl.inputs.mapping import OTHERS, Basis, Mapping, MappingRow
from storcap_xl.inputs.mapping.columns import is_pattern
from storcap_xl.inputs.own_sheets import alternatives
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET
from storcap_xl.inputs.own_sheets.choice_cells import (
    FIRST_ROW,
    ROWS,
    Choice,
    in_words,
    text_that_fits,
)
from storcap_xl.inputs.own_sheets.chosen_reading import VALUE_ROLES, ChosenReading
from storcap_xl.inputs.questions import Question
from storcap_xl.inputs.roles import UNUSED
from storcap_xl.inputs.saved_workbook import SETTINGS_SHEET
from storcap_xl.inputs.words import value_key
from storcap_xl.results.wording import counted

# How a line looks.
MARKED, CHOSEN, PLAIN, FAINT = "?", "c", "-", "f"
_EXAMPLES = 30  # characters
_OF = {"type": "Movement type", "rows": "Rows"}
_SPELT_OUT = {
    ("type", "in"): "in: it adds to the stock",
    ("type", "out"): "out: it takes from the stock",
    ("type", "signed"): "signed: plus in, minus out",
    ("type", "count"): "count: it sets the level",
    ("type", "ignore"): "ignore: it moves nothing",
    ("column", "direction"): "direction: the movement type",
    ("dates", "later"): "later: the later export holds",
    ("dates", "earlier"): "earlier: the earlier export holds",
    ("dates", "merged"): "merged: shared rows count once",
    ("dates", "both"): "both: all rows count",
    ("dates", "quiet"): "quiet: nothing moved in between",
    ("dates", "opening"): "opening: the opening stock's date",
    ("dates", "closing"): "closing: the closing stock's date",
    ("unit", "1"): "1: the base unit",
}
_WHEN_NEEDED = {
    "Date order": "Only where 01/02/2026 is unclear",
    "Decimal mark": "Only where 1.234 is unclear",
    "Skip incomplete rows": "To go on without rows that cannot be sized",
    "Negative stock": "To count stock below zero as none",
    "Lots apart": "Where no two lots may share a pallet",
    "Repeated rows": "Where rows are alike in every cell",
    "Fill down": "Where a blank means the same as the cell above",
}


@frozen
class Line:
    of: str
    name: str
    examples: str = ""
    means: str = ""
    why: str = ""
    options: tuple[str, ...] = ()
    look: str = PLAIN


def mapping_lines(reading: ChosenReading) -> list[Line | None]:
    """One for each place on the sheet, down to the last that is used."""
    return _Lines(reading).placed()


class _Lines:
    def __init__(self, reading: ChosenReading) -> None:
        self._reading, self._mapping = reading, reading.outcome.mapping
        error = reading.without_faulty_choices.error  # so that a slip moves no row
        self._question = error if isinstance(error, Question) and not error.cell else None
        self._choices = [choice for choice in reading.choices if choice.rows and not choice.is_bare]
        offers = self._question.offers if self._question else ()
        self._answers = [reading.answer_rows(offer.answer) for offer in offers]
        self._counts = {of: self._rows_by_value(roles) for of, roles in VALUE_ROLES.items()}

    def placed(self) -> list[Line | None]:
        pinned = {choice.row_number - FIRST_ROW: self._chosen(choice) for choice in self._choices}
        free = [place for place in range(ROWS) if place not in pinned]
        lines = pinned | dict(zip(free, _within(list(self._unchosen()), len(free)), strict=False))
        for choice in self._reading.choices:
            if choice.fault and (line := lines.get(choice.row_number - FIRST_ROW)):
                lines[choice.row_number - FIRST_ROW] = _with_its_fault(line, choice)
        return [lines.get(place) for place in range(min(max(lines, default=0) + 1, ROWS))]

    @cached_property
    def _challenged(self) -> Choice | None:
        """The choice that an answer would overrule. Its cell must then take that answer."""
        answered = {row.key: row.means for rows in self._answers for row in rows}
        for choice in self._choices:
            if any(answered.get(row.key, row.means) != row.means for row in choice.rows):
                return choice
        return None

    def _unchosen(self) -> Iterator[Line]:
        pinned = [self._now(choice.rows[0]) for choice in self._choices]
        rows = [row for row in self._mapping.rows if row not in pinned]
        if self._question and not self._challenged:
            asked = self._asked(rows)
            rows = [row for row in rows if row is not asked]
            yield self._marked(asked, self._answers)
        if not self._mapping.about("file") and not self._question:
            rows.insert(0, MappingRow("file", "", "", question="unknown"))
        standing = list(self._standing_lines())
        if advised := self._advised(standing):
            yield replace(advised, why="Choose here, or mend the data", look=MARKED)
        yield from map(self._line, rows)
        yield from (line for line in standing if line is not advised)
        yield from self._other_columns()

    def _advised(self, standing: list[Line]) -> Line | None:
        """The setting that a refusal offers as a way on, such as to skip incomplete rows."""
        refusal = "" if self._question else str(self._reading.without_faulty_choices.error or "")
        named = (line for line in standing if f"'{line.name}' on the {MAPPING_SHEET}" in refusal)
        return next(named, None)

    def _asked(self, rows: list[MappingRow]) -> MappingRow:
        """The row that the question is about. If that has a choice already, the file's stands in."""
        assert self._question
        assert self._question.doubt
        asked = [row for row in rows if row.question == self._question.doubt.question]
        answered = [row.key[:2] for rows in self._answers[:1] for row in rows]
        if asked:
            return min(asked, key=lambda row: row.key[:2] not in answered)
        question = self._question.doubt.question
        if KNOWN_STOCK in self._question.doubt.about:
            return MappingRow(*KNOWN_STOCK, "", question=question)
        return MappingRow("file", "", self._mapping.kind, question=question)

    def _marked(self, row: MappingRow, answer_rows: Sequence[Sequence[MappingRow]]) -> Line:
        answers = list(map(text_that_fits, answer_rows))
        line = self._line(row)
        options = (*answers, *(option for option in line.options if option not in answers))
        why = "Choose here: the question is above"
        return replace(line, means="?", why=why, options=options, look=MARKED)

    def _other_columns(self) -> Iterator[Line]:
        """Those with no row: reading stopped before them, or one row stands for them all."""
        columns = self._mapping.about("column")
        for table in self._reading.tables[:1]:
            pattern = next((row for row in columns if is_pattern(row.name, table)), None)
            if not pattern and (
                self._reading.without_faulty_choices.is_read or any(r.examples for r in columns)
            ):
                return
            named = {c for row in columns for c in table.columns_called(row.name)}
            for column in range(len(table.headers)):
                if column not in named and table.sample(column):
                    examples = listed([text_of(cell) for cell in table.sample(column)[:3]])
                    row = MappingRow("column", table.label(column), "", question="unread")
                    line = replace(
                        self._line(row), examples=shortened(examples, _EXAMPLES), look=FAINT
                    )
                    yield replace(line, means="like the others", why="") if pattern else line

    def _now(self, chosen: MappingRow) -> MappingRow | None:
        """The mapping's row about the same thing as a chosen one."""
        if chosen in self._reading.idle:
            return None
        alike = [row for row in self._mapping.rows if row.key[:2] == chosen.key[:2]]
        if chosen.of == "setting":  # several columns may be filled down
            alike.sort(key=lambda row: row.means != chosen.means)
        return min(alike, key=lambda row: row.key != chosen.key, default=None)

    def _chosen(self, choice: Choice) -> Line:
        row = choice.rows[0]
        if row in self._reading.idle:
            why = "It is not in the data now. The choice waits for it"
            return replace(self._line(row), means="", why=why, look=FAINT)
        if choice is self._challenged:
            answers = [Mapping(choice.rows).adding(rows).rows for rows in self._answers]
            return self._marked(self._now(row) or row, answers)
        line = self._line(self._now(row) or row)
        return replace(line, why="Your choice. Delete it to undo that", look=CHOSEN)

    def _line(self, row: MappingRow) -> Line:
        name = "(all others)" if row.name == OTHERS else row.name or "The data as a whole"
        examples = row.examples or self._examples(row)
        means = _SPELT_OUT.get((row.of, row.means), in_words(row))
        if row.question:
            means = f"{in_words(row)}?"
        return Line(
            _OF.get(row.of, row.of.capitalize()),
            f"{name} (in {row.sheet})" if row.sheet else name,
            shortened(examples, _EXAMPLES),
            means,
            self._why(row),
            alternatives.for_row(row, self._reading),
            FAINT if row.means == UNUSED and not row.question else PLAIN,
        )

    def _why(self, row: MappingRow) -> str:
        if row.question:
            return "Not settled yet"
        for choice in self._choices:
            if any(own.key[:2] == row.key[:2] for own in choice.rows):
                return f"Your choice in {choice.cell}"
        if row.of == "setting":
            return f"From the sheet {SETTINGS_SHEET}"
        why = row.why[:1].upper() + row.why[1:]
        if row.basis is Basis.GUESSED and row.means != UNUSED:
            return f"A guess: {row.why}" if row.why else "A guess"
        return why

    def _examples(self, row: MappingRow) -> str:
        if row.of in VALUE_ROLES and (count := self._counts[row.of].get(value_key(row.name))):
            return counted(count, "row")
        for table in self._reading.tables if row.of == "sheet" else ():
            if table.names[0] == row.name:
                return f"{counted(len(table), 'row')}, from {table.line(0)}"
        return ""

    def _rows_by_value(self, roles: tuple[str, ...]) -> dict[str, int]:
        counts: dict[str, int] = {}
        for row in self._mapping.about("column"):
            for table in self._reading.tables if row.role in roles else ():
                is_its_own = row.sheet in table.names if row.sheet else table.is_data
                for column in table.columns_called(row.name)[:1] if is_its_own else ():
                    for value, count in alternatives.values_in(table, column).items():
                        counts[value_key(value)] = counts.get(value_key(value), 0) + count
        return counts

    def _standing_lines(self) -> Iterator[Line]:
        """What can be said of any file, though the mapping has no row for it until it is."""
        if rows := alternatives.for_rows(self._reading):
            means = "as chosen" if self._mapping.about("rows") else "all, but for totals"
            why = "Choose to read only one site, say"
            yield Line("Rows", "Which rows count", "", means, why, rows, FAINT)
        said = {row.name for row in self._mapping.about("setting")}
        for setting, options in alternatives.for_settings(self._reading):
            is_open = setting.label not in said or setting.repeats
            if is_open and self._reading.kind in setting.sheets:
                why = _WHEN_NEEDED.get(setting.label, setting.help)
                yield Line("Setting", setting.label, "", "not set", why, options, FAINT)


def _within(lines: list[Line], room: int) -> list[Line]:
    """Where there are too many, the last of the unused columns make way."""
    if len(lines) <= room:
        return lines
    spare = [line for line in lines if line.of == "Column" and line.look == FAINT]
    dropped = set(spare[max(len(spare) - (len(lines) - room + 1), 0) :])
    kept = [line for line in lines if line not in dropped][: max(room - 1, 0)]
    why = "Type a choice in any yellow cell, such as: column 'Qty' = quantity"
    return [*kept, Line("…", f"{len(lines) - len(kept):,} more", why=why, look=FAINT)]


def _with_its_fault(line: Line, choice: Choice) -> Line:
    """A meaning that was typed alone is not taken for the line's, which may have moved since."""
    if "=" in choice.text or not line.options:
        return replace(line, why="Choose from the list, or delete this", look=MARKED)
    subject = line.options[-1].rpartition(" = ")[0]
    return replace(line, why=f"Type all of it: {subject} = {choice.text}", look=MARKED)
