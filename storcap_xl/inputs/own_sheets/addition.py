"""Another export below a workbook's history: the rows to write, and how the two fit together."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.build.builders import build
from storcap_xl.inputs.build.entries import Entries, span
from storcap_xl.inputs.build.joining import joined
from storcap_xl.inputs.build.matching import matched
from storcap_xl.inputs.build.selection import selected
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import all_quoted, listed, quoted, text_of
from storcap_xl.inputs.checks import rhythm, seams
from storcap_xl.inputs.doubts import Doubt, Unclear
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.files.stack import Stack
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.guess import sheet_uses
from storcap_xl.inputs.guess.locating import Locator, trimmed
from storcap_xl.inputs.mapping import Mapping, MappingRow
from storcap_xl.inputs.mapping.options import with_setting_rows
from storcap_xl.inputs.own_sheets import parts
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET
from storcap_xl.inputs.own_sheets.chosen_reading import ChosenReading
from storcap_xl.inputs.own_sheets.export_copy import ExportCopy, Rows, as_block, check_room
from storcap_xl.inputs.roles import COUNT_USES, DATA, DATA_USES, HISTORY_KINDS, UNUSED
from storcap_xl.inputs.saved_workbook import DATA_SHEETS
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.words import simplified


@frozen
class Span:
    first: float
    last: float
    first_date: str
    last_date: str

    def __str__(self) -> str:
        if self.first_date == self.last_date:
            return f"is of {self.first_date}"
        return f"runs from {self.first_date} to {self.last_date}"


@frozen
class Addition:
    """The export is read as the history is, so what the planner has said of that holds for it."""

    top: int  # the number of the sheet's row that its `rows` start in
    rows: Rows
    notes: list[str]
    whole: Grid  # the data sheet, once they are written
    old: Span
    new: Span
    has_news: bool  # whether it has anything that the history lacks
    counts: list[str]  # which of the opening and the closing stock the history has
    _sheets: list[Sheet]
    _tables: list[Table]

    @classmethod
    def of(
        cls,
        present: Sequence[Sequence[Any]],
        reading: ChosenReading,
        settings: Settings,
        copy: ExportCopy,
    ) -> "Addition":
        """`present` has the data sheet's rows, and `reading` reads them. It refuses what does not fit."""
        mapping = reading.without_faulty_choices.mapping
        if mapping.kind not in HISTORY_KINDS:
            raise InputError(f"the sheet {MAPPING_SHEET} does not yet say what the history is")
        settings = with_setting_rows(settings, mapping)
        rows, names, notes = _labelled(copy, reading.export, mapping, settings)
        height = len(present)
        while all(cell is None for cell in present[height - 1]):
            height -= 1
        # The blank row keeps a filter or a table of the planner's from taking in the new rows.
        check_room(height + 1 + len(rows), len(rows[0]))
        whole = Grid.of([*present[:height], [], *rows])
        export = parts.export_on(whole, DATA_SHEETS["history"])
        export = replace(export, companions=reading.export.companions)
        _, tables, _ = sheet_uses.whole_tables(Locator(export, mapping, False), mapping, settings)
        chosen = [selected(table, mapping, settings) for table in tables if table.is_data]
        sheets = [Sheet(matched(Sheet(t, mapping, settings)), mapping, settings) for t in chosen]
        old, new, has_news = zip(
            *(_compared(Entries.of(own), names) for own in sheets), strict=True
        )
        counts = [table.use for table in tables if table.use in COUNT_USES]
        return cls(
            height + 2,
            rows,
            notes,
            whole,
            _widest(old),
            _widest(new),
            any(has_news),
            counts,
            sheets,
            tables,
        )

    def doubt(self, said: Sequence[MappingRow]) -> Doubt | None:
        """What is still to be asked of an overlap, a gap or the seam, once this has been said."""
        mapping, settings = self._sheets[0].mapping.adding(said), self._sheets[0].settings
        try:
            for sheet in self._sheets:
                joined(Sheet(sheet.table, mapping, settings))
        except Unclear as unclear:
            return unclear.doubt
        try:
            tables = [trimmed(table, mapping, settings) for table in self._tables]
            built = build(tables, mapping, settings, is_saved=False)
        except InputError:  # it is shown on the sheets, where it can be mended
            return None
        findings = itertools.chain(seams.check(built), rhythm.changes(built))
        return next((finding.doubt for finding in findings if finding.doubt), None)


def _compared(entries: Entries, names: list[str]) -> tuple[Span, Span, bool]:
    grid, frame = entries.sheet.table.grid, entries.frame
    assert isinstance(grid, Stack)
    is_new = np.isin([part.name for part in grid.parts], names)[frame["part"]]
    if is_new.all() or not is_new.any():
        raise InputError("its dates are not like those of the history")
    old, new = frame[~is_new], frame[is_new]
    spans = [span(own) for own in (old, new)]
    has_news = not entries.facts(new, np.inf).isin(entries.facts(old, np.inf)).all()
    before, added = (Span(*ends, *(entries.label(k, k) for k in ends)) for ends in spans)
    return before, added, has_news


def _widest(spans: Sequence[Span]) -> Span:
    first, last = min(spans, key=lambda own: own.first), max(spans, key=lambda own: own.last)
    return replace(first, last=last.last, last_date=last.last_date)


def _labelled(
    copy: ExportCopy, history: Export, mapping: Mapping, settings: Settings
) -> tuple[Rows, list[str], list[str]]:
    """The export's rows under their labels, the names in those, and a note of what is left out."""
    taken = {*history.sheets.sheet_names, *itertools.chain(*history.added.values())}
    pieces = dict(_pieces(copy.rows))
    is_folder = copy.rows[0][0] == parts.FILE
    continued = _continued(pieces, is_folder, history, mapping, settings)
    file, rows, names = _unused_name(copy.name, taken), [], []
    for piece, sheet in continued.items():
        name = _unused_name(piece, taken) if is_folder else file
        names.append(name if is_folder or len(continued) == 1 else f"{name}{parts.OF_SHEET}{piece}")
        separator, *own = pieces[piece]
        rows += [[parts.ADDED, names[-1], *separator, sheet], *own]
    others = all_quoted(piece for piece in pieces if piece not in continued)
    notes = [f"Not added, as no part of the history: the sheets {others}."] if others else []
    return as_block(rows, copy.name), names, notes


def _pieces(rows: Rows) -> Iterator[tuple[str, Rows]]:
    """Each sheet or file of a copy, with its rows below one that has only its separator."""
    if rows[0][0] not in (parts.SHEET, parts.FILE):
        yield "", [[""], *rows]
        return
    tops = [top for top, row in enumerate(rows) if row[0] in (parts.SHEET, parts.FILE)]
    for top, bottom in itertools.pairwise([*tops, len(rows)]):
        yield str(rows[top][1]), [[rows[top][2]], *rows[top + 1 : bottom]]


def _continued(
    pieces: dict[str, Rows], is_folder: bool, history: Export, mapping: Mapping, settings: Settings
) -> dict[str, str]:
    """For each piece that is added, the history's sheet that it goes on from. Empty is the last."""
    _, tables, _ = sheet_uses.whole_tables(Locator(history, mapping, False), mapping, settings)
    main, *others = (table for table in tables if table.is_data)
    if others or main.use != DATA:
        sheets = [row.name for row in mapping.about("sheet") if row.means in DATA_USES]
        if lacking := [quoted(sheet) for sheet in sheets if sheet not in pieces]:
            raise InputError(f"it lacks the history's sheets {listed(lacking)}")
        return {sheet: sheet for sheet in sheets}
    last = main.names[-1] if len(history.sheets.sheet_names) > 1 else ""
    if is_folder or len(pieces) == 1:
        return dict.fromkeys(pieces, last)
    used = [c for c, row in Sheet(main, mapping, settings).meanings.items() if row.role != UNUSED]
    headers = {simplified(main.headers[column]) for column in used}
    fitting = [piece for piece, rows in pieces.items() if _has_headers(rows, headers)]
    if not fitting:
        raise InputError("none of its sheets has the history's headers")
    for piece in (piece for piece in pieces if piece not in fitting):
        if sheet_uses.goes_on(main, Grid.of(pieces[piece][1:])):
            raise InputError(
                f"its sheet {quoted(piece)} has no header, but the data seems to go on there. Copy "
                "the header row to its top, or delete that sheet"
            )
    return dict.fromkeys(fitting, last)


def _has_headers(rows: Rows, headers: set[str]) -> bool:
    return any(headers <= {simplified(text_of(cell)) for cell in row} for row in rows[:50])


def _unused_name(name: str, taken: set[str]) -> str:
    """A system often gives each export the same name."""
    files = {own.partition(parts.OF_SHEET)[0] for own in taken}
    numbered = (f"{name} ({number})" for number in itertools.count(2))
    return next(own for own in itertools.chain([name], numbered) if own not in files)
