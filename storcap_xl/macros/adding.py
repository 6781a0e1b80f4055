"""Adding an export to a workbook's history. No cell that the data sheet has is touched."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.known_stock import KNOWN_STOCK, KnownStock
from storcap_xl.inputs.loading import (
    companion_sheets,
    filled,
    template_choices,
    template_reading,
    template_settings,
)
from storcap_xl.inputs.mapping import MappingRow
from storcap_xl.inputs.mapping.options import rows_of
from storcap_xl.inputs.own_sheets.addition import Addition
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET
from storcap_xl.inputs.own_sheets.choice_cells import COLUMN, FIRST_ROW, ROWS, Choice, choice_text
from storcap_xl.inputs.own_sheets.export_copy import ExportCopy
from storcap_xl.inputs.own_sheets.parts import HIDDEN_ROW
from storcap_xl.inputs.own_sheets.source import SOURCE, opened_export, source_rows
from storcap_xl.inputs.questions import Offer
from storcap_xl.inputs.roles import DATES, EARLIER, QUIET, REAL
from storcap_xl.inputs.saved_workbook import Template
from storcap_xl.macros.happened import ask_what_has_happened
from storcap_xl.macros.workbook import OpenSheets, Workbook


def _as_yes_or_no(doubt: Doubt, answer: Answer) -> str:
    is_last = answer is doubt.answers[-1]
    otherwise = "nothing is changed" if is_last else "StorCap offers another answer"
    text = (
        f"{doubt.question}\n\n{Offer(answer).sentence} Is that so? If you choose No, {otherwise}."
    )
    if text.startswith(("where ", "the ")):  # a file's name keeps its case
        return text[0].upper() + text[1:]
    return f"The {text}" if text.startswith("sheet ") else text


class Adding:
    """It refuses, as it is made, an export that cannot be added."""

    def __init__(
        self, book: Workbook, template: Template, rows: Sequence[Sequence[Any]], copy: ExportCopy
    ) -> None:
        self._book, self._template, self._copy = book, template, copy
        sheets, self._present = OpenSheets(book), Grid.of(rows)
        others = filled(companion_sheets(template, sheets))
        self._choices = template_choices(template, sheets)
        settings = template_settings(template, others, self._choices)
        reading = template_reading(template, settings, self._present, others, self._choices)
        self.addition = Addition.of(rows, reading, settings, copy)

    @property
    def dates(self) -> str:
        return f"The history {self.addition.old}.\n{self._copy.name} {self.addition.new}."

    @property
    def question(self) -> str:
        old, new = self.addition.old, self.addition.new
        shared = ""
        if new.first <= old.first and old.last <= new.last:
            shared = "It has all the dates of the history, so it may as well replace that. "
        elif new.first <= old.last and old.first <= new.last:
            shared = "Dates that both have count once. "
        return (
            f"Add {self._copy.name} to the history?\n\n{self.dates}\n\n{shared}If you choose No, "
            "StorCap asks whether to replace the history instead."
        )

    def add(self) -> list[str]:
        """Every question is put before anything is changed. Returns what to tell the planner."""
        book, addition = self._book, self.addition
        answers = self._answers()
        outdated = [choice for choice in self._choices if self._is_outdated(choice, answers)]
        texts = dict(self._dated_known_stocks()) | self._placed([*answers, *self._dated_counts()])
        ask_what_has_happened(book, self._template, self._copy.name, addition)
        export, is_changed = opened_export(self._template, OpenSheets(book), self._present)
        # The choices come first, since they hold without the new rows, should those fail.
        for cell, text in texts.items():
            book.write(MAPPING_SHEET, cell, [[text]])
        book.write(self._template.data_sheet, f"A{addition.top}", addition.rows)
        if export and not is_changed:
            book.fill(SOURCE, source_rows(export, addition.whole))
        for choice in outdated:
            book.clear(MAPPING_SHEET, f"{choice.cell}:{choice.cell}")
        notes = [*self._copy.notes, *addition.notes]
        if any(choice.has_known_stock for choice in outdated):
            notes.append("Your known stock was deleted, since the rows that it confirmed changed.")
        return notes

    def _answers(self) -> list[MappingRow]:
        """To the questions on an overlap that differs, on a gap, and on the seam."""
        said: list[MappingRow] = []
        while doubt := self.addition.doubt(said):
            for answer in doubt.answers:
                if self._book.confirm(_as_yes_or_no(doubt, answer)):
                    said += rows_of(answer.options)
                    break
            else:
                raise InputError(f"nothing was changed. {doubt.advice}")
        return said

    def _is_outdated(self, choice: Choice, answers: list[MappingRow]) -> bool:
        if choice.has_known_stock:
            return any(row.means not in (EARLIER, QUIET, REAL) for row in answers)
        # The new export may be filtered for another reason.
        return choice.is_on_hidden_rows and any(HIDDEN_ROW in row for row in self.addition.rows)

    def _dated_known_stocks(self) -> Iterator[tuple[str, str]]:
        """A figure with no date is that of the last, which is about to be another."""

        def dated(row: MappingRow) -> MappingRow:
            if row.key != MappingRow(*KNOWN_STOCK, "0").key:
                return row
            known = KnownStock.parse(row.means)
            return replace(row, means=str(replace(known, date=known.date or old.last_date)))

        old = self.addition.old
        for choice in self._choices if self.addition.new.last > old.last else ():
            rows = tuple(map(dated, choice.rows))
            if rows != choice.rows:
                yield choice.cell, rows[0].means if choice.is_bare else choice_text(rows)

    def _dated_counts(self) -> Iterator[MappingRow]:
        """An opening or a closing stock stays with its date, though the history runs past that."""
        old, new = self.addition.old, self.addition.new
        said = {row.means for choice in self._choices for row in choice.rows if row.of == DATES}
        for which, date, is_passed in (
            ("opening", old.first_date, new.first < old.first),
            ("closing", old.last_date, new.last > old.last),
        ):
            if is_passed and which in self.addition.counts and which not in said:
                yield MappingRow(DATES, date, which)

    def _placed(self, rows: list[MappingRow]) -> dict[str, str]:
        """Each row as a choice, by the free cell that it gets."""
        taken = {choice.row_number for choice in self._choices}
        free = [number for number in range(FIRST_ROW, FIRST_ROW + ROWS) if number not in taken]
        if len(free) < len(rows):
            raise InputError(f"the sheet {MAPPING_SHEET} is full. Delete some choices there")
        return {f"{COLUMN}{n}": choice_text([row]) for n, row in zip(free, rows, strict=False)}
