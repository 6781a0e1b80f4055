"""The tables of a web page, found as a browser finds them: closing tags may be missing."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import NamedTuple

from storcap_xl import limits
from storcap_xl.errors import FileError, OutOfRangeError
from storcap_xl.inputs.cells import Cell, text_of
from storcap_xl.inputs.files.markup.html_cells import Attributes, OpenCell

_MOST_COLUMNS_SPANNED, _MOST_ROWS_SPANNED = 1000, 65_534  # as in browsers
_ROW_GROUPS = ("thead", "tbody", "tfoot")
_NOT_SHOWN = ("script", "style", "template", "title", "xml")
_BREAKS = ("br", "p", "div", "li", "hr", "option")
_UNSEEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*(?:collapse|hidden)", re.I)
_CLASS = re.compile(r"(?:t[rdh]|col|span)?\.([\w-]+)")
_EXPORT_AGAIN = "Export it again as CSV or .xlsx"


@dataclass(slots=True)
class Placed:
    column: int
    value: Cell
    height: int
    width: int
    hidden: bool


class Row(NamedTuple):
    cells: list[Placed]  # only those that hold something
    hidden: bool
    is_heading: bool


@dataclass
class PageTable:
    hidden: bool
    rows: list[Row] = field(default_factory=list)
    width: int = 0
    closed: bool = False
    hidden_columns: list[range] = field(default_factory=list)  # as its <col> tags say


class _OpenTable:
    def __init__(self, hidden: bool) -> None:
        self.table = PageTable(hidden)
        self.cell: OpenCell | None = None
        self.in_row = self._group_hidden = self._in_head = self._cell_hidden = False
        self._column = self._described = 0
        self._covered: dict[int, tuple[int, int]] = {}  # a column: its span's end row and column
        self._tall: list[tuple[int, Placed]] = []

    def describe_columns(self, attributes: Attributes, hidden: bool) -> None:
        first = self._described
        self._described += OpenCell(attributes).span("span", _MOST_COLUMNS_SPANNED) or 1
        if hidden or attributes.get("width") == "0":
            self.table.hidden_columns.append(range(first, self._described))

    def start_group(self, hidden: bool = False, is_head: bool = False) -> None:
        """No cell spans rows past the end of its group."""
        self.end_row()
        for row, placed in self._tall:
            placed.height = min(placed.height, len(self.table.rows) - row)
        self._covered, self._tall = {}, []
        self._group_hidden, self._in_head = hidden, is_head

    def start_row(self, hidden: bool = False) -> None:
        self.end_row()
        self.table.rows.append(Row([], hidden or self._group_hidden, self._in_head))
        self.in_row, self._column = True, 0

    def end_row(self) -> None:
        self.end_cell()
        self.in_row = False

    def start_cell(self, attributes: Attributes, is_heading: bool, hidden: bool) -> None:
        self.end_cell()
        if not self.in_row:
            self.start_row()
        if is_heading and self._column:  # the first cell alone may be the heading of its row
            self.table.rows[-1] = self.table.rows[-1]._replace(is_heading=True)
        self.cell, self._cell_hidden = OpenCell(attributes), hidden

    def end_cell(self) -> None:
        if self.cell is None:
            return
        cell, self.cell, row = self.cell, None, len(self.table.rows) - 1
        while (span := self._covered.get(self._column)) and span[0] > row:
            self._column = span[1]
        width = cell.span("colspan", _MOST_COLUMNS_SPANNED) or 1
        height = cell.span("rowspan", _MOST_ROWS_SPANNED)
        height = 1 if height is None else height or _MOST_ROWS_SPANNED
        placed = Placed(
            self._column, cell.value(), height, 1 if cell.overflows else width, self._cell_hidden
        )
        self._column += width
        if height > 1:
            ends = row + height, self._column
            self._covered.update(dict.fromkeys(range(placed.column, self._column), ends))
            self._tall.append((row, placed))
        if placed.value is not None:
            self.table.rows[-1].cells.append(placed)
        if self._column > self.table.width or self._covered:
            self.table.width = max(self.table.width, self._column)
            limits.check_count(
                self.table.width, limits.PAGE_COLUMNS, f"columns in row {row + 1}", _EXPORT_AGAIN
            )
            limits.check_count(
                len(self._covered) * row, limits.SHEET_CELLS, "merged cells", _EXPORT_AGAIN
            )


class Page(HTMLParser):
    def __init__(self, name: str, text: str) -> None:
        super().__init__()
        self.tables: list[PageTable] = []
        self.has_frames = False
        self._name = name
        self._open: list[_OpenTable] = []
        self._skipping: list[str] = []  # a tag whose text is not shown, once for each that is open
        self._unseen_classes: set[str] = set()
        # Excel hides the end of a text that overflows its cell. Others hide keys for sorting.
        self._from_excel = "mso-" in text and "office:excel" in text
        # Not close(), which takes very long over text that is full of unfinished tags.
        try:
            self.feed(text + "<br>")
        except OutOfRangeError:
            raise
        except ValueError:  # a character's number with thousands of digits
            raise FileError(
                f"{name}, line {self.getpos()[0]} is damaged. {_EXPORT_AGAIN}"
            ) from None
        if re.search(r"<t[rd][\s>]", self.rawdata, re.I):
            raise FileError(
                f"{name}, line {self.getpos()[0]}: a comment, script or quote is left open, and "
                f"swallows the rows below it. {_EXPORT_AGAIN}"
            )
        while self._open:
            self._end_table()

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """Office's <![if …]> is a comment to a browser. Python refuses the kinds it does not know."""
        end = self.rawdata.find(">", i)
        return end + 1 if end >= 0 else -1

    def _is_unseen(self, attributes: Attributes) -> bool:
        return bool(attributes) and (
            "hidden" in attributes
            or bool(_UNSEEN.search(attributes.get("style") or ""))
            or not self._unseen_classes.isdisjoint((attributes.get("class") or "").split())
        )

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_starttag(tag, attrs)
        if tag not in ("td", "th", "tr", "table"):  # a browser takes <td/> to open a cell
            self.handle_endtag(tag)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if self._skipping and self._skipping[0] == "template":
            if tag == "template":
                self._skipping.append(tag)
        elif tag in ("td", "th", "tr", "table", *_ROW_GROUPS):
            self._skipping.clear()
            self._start_part_of_table(tag, attributes)
        elif self._skipping:
            if tag == self._skipping[0]:
                self._skipping.append(tag)
        elif tag in _NOT_SHOWN or (
            tag in ("span", "div") and not self._from_excel and self._is_unseen(attributes)
        ):
            self._skipping.append(tag)
        elif tag == "col" and self._open:
            self._open[-1].describe_columns(attributes, self._is_unseen(attributes))
        elif tag in _BREAKS:
            self.handle_data(" ")
        elif tag == "sup":  # or 12 with a footnote 1 would be 121
            self.handle_data("^")
        elif tag == "input" and (attributes.get("type") or "text").lower() in ("text", "number"):
            self.handle_data(attributes.get("value") or "")
        elif tag in ("frame", "iframe"):
            self.has_frames = True

    def _start_part_of_table(self, tag: str, attributes: Attributes) -> None:
        if tag == "table":
            if self._open and self._open[-1].cell is None:
                self._open[-1].table.closed = True
                self._end_table()
            self._start_table(self._is_unseen(attributes))
            return
        if not self._open:  # rows after a stray </table> are still rows
            self._start_table(hidden=False)
        if tag == "tr":
            self._open[-1].start_row(self._is_unseen(attributes))
        elif tag in _ROW_GROUPS:
            self._open[-1].start_group(self._is_unseen(attributes), tag == "thead")
        else:
            self._open[-1].start_cell(attributes, tag == "th", self._is_unseen(attributes))

    def _start_table(self, hidden: bool) -> None:
        self._open.append(_OpenTable(hidden))
        self.tables.append(self._open[-1].table)
        what = f"tables within each other in {self._name}"
        limits.check_count(len(self._open), limits.NESTING, what, _EXPORT_AGAIN)

    def _end_table(self) -> None:
        ended = self._open.pop()
        ended.start_group()
        if not self._open or (outer := self._open[-1].cell) is None:
            return
        cells = [cell for row in ended.table.rows for cell in row.cells]
        if len(cells) == 1 and isinstance(cells[0].value, str):  # it only positions one text
            outer.text.append(f" {text_of(cells[0].value)} ")
            ended.table.rows.clear()
        elif cells:
            outer.holds_table = True

    def handle_endtag(self, tag: str) -> None:
        if self._skipping and tag == self._skipping[0]:
            self._skipping.pop()
        elif not self._open or self._skipping[:1] == ["template"]:
            return
        elif tag in ("td", "th"):
            self._open[-1].end_cell()
        elif tag == "tr":
            self._open[-1].end_row()
        elif tag in _ROW_GROUPS:
            self._open[-1].start_group()
        elif tag == "table":
            self._open[-1].table.closed = True
            self._end_table()
        elif tag in _BREAKS:
            self.handle_data(" ")

    def handle_data(self, data: str) -> None:
        if self._skipping == ["style"]:
            for rule in data.split("}"):
                selectors, _, styles = rule.partition("{")
                if _UNSEEN.search(styles) and "@" not in selectors:
                    named = map(_CLASS.fullmatch, map(str.strip, selectors.split(",")))
                    self._unseen_classes.update(found[1] for found in named if found)
        elif not self._skipping and self._open and (cell := self._open[-1].cell):
            cell.text.append(data)
