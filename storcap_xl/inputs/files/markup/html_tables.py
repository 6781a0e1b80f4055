"""The tables of a web page, through selectolax, which finds them as a browser does."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode

from storcap_xl import limits
from storcap_xl.errors import FileError
from storcap_xl.inputs.cells import Cell
from storcap_xl.inputs.files.markup.html_cells import INNER_TABLE, span, value_of

_MOST_COLUMNS_SPANNED, _MOST_ROWS_SPANNED = 1000, 65_534  # as in browsers
_UNSEEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*(?:collapse|hidden)", re.I)
_CLASS = re.compile(r"(?:t[rdh]|col|span)?\.([\w-]+)")
_CELL_TAG = re.compile(r"<t[dh][\s>/]", re.I)
_END = '<template id="storcap-end"></template>'  # where this lands shows what was left open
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
    hidden_columns: list[range] = field(default_factory=list)  # as its <col> tags say


def _children(node: LexborNode, *tags: str) -> list[LexborNode]:
    return [child for child in node.iter() if child.tag in tags]


class Page:
    def __init__(self, name: str, text: str) -> None:
        # Within a cell, the parser's time grows with the square of the depth.
        tags = max(stretch.count("<") for stretch in _CELL_TAG.split(text))
        limits.check_count(
            tags, limits.PAGE_TAGS, f"tags between two cells of {name}", _EXPORT_AGAIN
        )
        self._tree = tree = LexborHTMLParser(text + _END)
        self.has_frames = bool(tree.css_first("frame, iframe"))
        self._unseen_classes = {
            found[1]
            for style in tree.css("style")
            for selectors, _, styles in (rule.partition("{") for rule in style.text().split("}"))
            if _UNSEEN.search(styles) and "@" not in selectors
            for selector in selectors.split(",")
            if (found := _CLASS.fullmatch(selector.strip()))
        }
        if not tree.css_first("frameset"):  # which has no tables of its own
            self._check_whole(name, text)
        # Excel hides the end of a text that overflows its cell. Others hide keys for sorting.
        self._leave_what_is_shown(keeps_unseen="mso-" in text and "office:excel" in text)
        self.tables: list[PageTable] = []
        for node in reversed(tree.css("table")):  # an inner one before the cell that holds it
            self._take(node)
        self.tables.reverse()

    def _check_whole(self, name: str, text: str) -> None:
        """A browser shows what it can of a broken page, and says nothing of the rest."""
        tree, cells = self._tree, len(_CELL_TAG.findall(text))
        has_lost_cells = cells > len(_CELL_TAG.findall(tree.html or ""))
        if cells and (has_lost_cells or not tree.css_first("#storcap-end")):
            raise FileError(
                f"{name} is damaged: some rows lie outside its tables, or in a comment, script or "
                f"quote that is left open. {_EXPORT_AGAIN}"
            )
        if cells and tree.css_first("table #storcap-end") and "</html" not in text[-100:].lower():
            raise FileError(
                f"{name} ends in the middle of its table, so it is cut short. {_EXPORT_AGAIN}"
            )

    def _leave_what_is_shown(self, keeps_unseen: bool) -> None:
        tree = self._tree
        for node in tree.css("br, p, div, li, hr, option"):
            node.insert_before(" ")
            node.insert_after(" ")
        for node in tree.css("sup"):  # or 12 with a footnote 1 would be 121
            node.insert_before("^")
        for node in tree.css("input:not([type]), input[type=text i], input[type=number i]"):
            node.insert_before(node.attributes.get("value") or "")
        for node in [] if keeps_unseen else reversed(tree.css("span, div")):
            if self._is_unseen(node) and not node.css_first("table"):  # a script may show a table
                node.decompose()
        tree.strip_tags(["script", "style", "template", "title"], recursive=True)

    def _is_unseen(self, node: LexborNode) -> bool:
        attributes = node.attributes
        return bool(attributes) and (
            "hidden" in attributes
            or bool(_UNSEEN.search(attributes.get("style") or ""))
            or not self._unseen_classes.isdisjoint((attributes.get("class") or "").split())
        )

    def _take(self, node: LexborNode) -> None:
        """Read a table, and leave in its place what a cell around it is to hold."""
        table, described = PageTable(self._is_unseen(node)), 0
        for column in (
            col for group in _children(node, "colgroup") for col in _children(group, "col")
        ):
            first = described
            described += span(column.attributes, "span", _MOST_COLUMNS_SPANNED) or 1
            if self._is_unseen(column) or column.attributes.get("width") == "0":
                table.hidden_columns.append(range(first, described))
        for group in _children(node, "thead", "tbody", "tfoot"):
            self._add_rows(table, group)
        cells = [cell for row in table.rows for cell in row.cells]
        only_positions_a_text = len(cells) == 1 and isinstance(cells[0].value, str)
        around = _cell_around(node)
        if around and only_positions_a_text:
            node.insert_before(f" {cells[0].value} ")
        else:
            self.tables.append(table)
            if around and cells:
                around.attrs["storcap-holds-table"] = "yes"
        node.decompose()

    def _add_rows(self, table: PageTable, group: LexborNode) -> None:
        """No cell spans rows past the end of its group."""
        rows = _children(group, "tr")
        covered: dict[int, int] = {}  # a column, and the row at which a span lets go of it
        for number, row in enumerate(rows):
            cells, column, is_heading = [], 0, group.tag == "thead"
            for cell in _children(row, "td", "th"):
                while covered.get(column, 0) > number:
                    column += 1
                # The first cell alone may be the heading of its row.
                is_heading |= cell.tag == "th" and column > 0
                attributes, rows_left = cell.attributes, len(rows) - number
                width = span(attributes, "colspan", _MOST_COLUMNS_SPANNED) or 1
                stated = span(attributes, "rowspan", _MOST_ROWS_SPANNED)
                height = 1 if stated is None else min(stated or rows_left, rows_left)
                if height > 1:
                    covered.update(dict.fromkeys(range(column, column + width), number + height))
                holds_table = "storcap-holds-table" in attributes
                if (
                    value := INNER_TABLE if holds_table else value_of(attributes, cell.text())
                ) is not None:
                    # Excel also writes a span for a long text that only runs on over blank cells.
                    merged = 1 if "mso-ignore:colspan" in (attributes.get("style") or "") else width
                    cells.append(Placed(column, value, height, merged, self._is_unseen(cell)))
                column += width
                if column > table.width:
                    table.width = column
                    what = f"columns in row {len(table.rows) + 1}"
                    limits.check_count(column, limits.PAGE_COLUMNS, what, _EXPORT_AGAIN)
            limits.check_count(
                len(covered) * len(rows), limits.SHEET_CELLS, "merged cells", _EXPORT_AGAIN
            )
            table.rows.append(
                Row(cells, self._is_unseen(row) or self._is_unseen(group), is_heading)
            )


def _cell_around(node: LexborNode) -> LexborNode | None:
    around = node.parent
    while around and around.tag not in ("td", "th"):
        around = around.parent
    return around
