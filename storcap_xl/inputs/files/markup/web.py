"""Web pages and web archives as sheets: a sheet for each table, with its continuations."""

import email
import html
import itertools
import re
from collections.abc import Callable

from storcap_xl.errors import FileError
from storcap_xl.inputs.cells import Cell
from storcap_xl.inputs.files.layout import is_figure
from storcap_xl.inputs.files.markup.filling import Filling
from storcap_xl.inputs.files.markup.html_cells import INNER_TABLE
from storcap_xl.inputs.files.markup.html_tables import Page, PageTable, Row

_HEADER_SEARCH_ROWS = 40
_HIDDEN_SHEET = re.compile(r"<x:Visible>Sheet(?:Very)?Hidden")
_SHEET_ENTRY = re.compile(
    r"""<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource\s+HRef=["']([^"'<>]*)""", re.I
)


def read_page(name: str, text: str) -> list[Filling]:
    page = Page(name, text)
    sheets = _sheets_of(name, page)
    if page.has_frames and not sheets:
        raise FileError(
            f"{name} has only frames, and its data is in other files, such as sheet001.htm in a "
            "folder beside it. Give that file instead, or open this one in Excel and save it as .xlsx"
        )
    return sheets


def read_archive(name: str, content: bytes, decoded: Callable[[bytes, str], str]) -> list[Filling]:
    """Excel keeps each sheet in a page of its own, and their names in the first page."""
    try:
        parts = list(email.message_from_bytes(content.lstrip()).walk())
    except RecursionError:
        raise FileError(f"{name} is nested too deeply. Export it again as CSV or .xlsx") from None
    pages = []
    for part in parts:
        if part.get_content_type() in ("text/html", "application/xhtml+xml"):
            body = part.get_payload(decode=True)
            if part.defects or not isinstance(body, bytes):
                raise FileError(f"{name} is damaged or cut short. Export it again")
            text = decoded(body, part.get_content_charset() or "")
            pages.append((_file_name(str(part.get("Content-Location", ""))), text))
    titles = {
        _file_name(link): html.unescape(title)
        for _, text in pages[:1]
        for title, link in _SHEET_ENTRY.findall(text)
    }
    sheets = []
    for number, (location, text) in enumerate(pages, 1):
        if location == "tabstrip.htm":  # Excel's row of sheet tabs
            continue
        found = _sheets_of(name, Page(name, text))
        title = titles.get(location, f"Page {number}")
        for sheet in found:
            sheet.name = f"{title} {sheet.name}" if len(found) > 1 else title
            sheet.visible &= not _HIDDEN_SHEET.search(text)
        sheets += found
    return sheets


def _file_name(link: str) -> str:
    return link.strip().replace("\\", "/").rpartition("/")[2].lower()


def _sheets_of(name: str, page: Page) -> list[Filling]:
    """The largest first. Tables that only lay out the page or hold a title are left out."""
    lists = _with_continuations([table for table in page.tables if _size([table])])
    widths = {tables[0].width for tables in lists if _holds_data(tables)}
    with_data = [tables for tables in lists if not widths or _may_be_data(tables, widths)]
    numbered = sorted(enumerate(with_data, 1), key=lambda entry: -_size(entry[1]))
    return [_sheet(name, f"Table {number}", tables) for number, tables in numbered]


def _values(row: Row) -> list[Cell]:
    return [cell.value for cell in row.cells if cell.value is not INNER_TABLE]


def _size(tables: list[PageTable]) -> int:
    return sum(len(_values(row)) for table in tables for row in table.rows)


def _holds_data(tables: list[PageTable]) -> bool:
    rows = [values for table in tables for row in table.rows if (values := _values(row))]
    return sum(len(row) > 1 for row in rows) > 1 or any(map(is_figure, itertools.chain(*rows)))


def _may_be_data(tables: list[PageTable], widths: set[int]) -> bool:
    """A lone row of words that is as wide as a list may be an item, and must not go unmentioned."""
    has_columns = any(len(_values(row)) > 1 for row in tables[0].rows)
    return _holds_data(tables) or (has_columns and tables[0].width in widths)


def _top_row(table: PageTable) -> Row:
    """The first full one, which is the header if there is any."""
    return max(table.rows[:_HEADER_SEARCH_ROWS], key=lambda row: len(_values(row)))


def _goes_on(top: Row, earlier: PageTable) -> bool:
    """Whether `top` is data. A header may have years, but then starts as the earlier one does."""
    starts_alike = _values(top)[:1] == _values(_top_row(earlier))[:1]
    if top.is_heading or (starts_alike and len(earlier.rows) > 1):
        return False
    return any(map(is_figure, _values(top)))


def _with_continuations(tables: list[PageTable]) -> list[list[PageTable]]:
    """A long list is cut into a table a page, and a scrolling one has its header in a table apart."""
    lists: list[list[PageTable]] = []
    by_header: dict[object, list[PageTable]] = {}
    latest_of_width: dict[int, list[PageTable]] = {}
    for table in tables:
        top = _top_row(table)
        header = (table.hidden, *((cell.column, cell.value) for cell in top.cells))
        continued = by_header.get(header)
        latest = latest_of_width.get(table.width)
        if continued is None and latest and _goes_on(top, latest[0]):
            continued = latest
        if continued is None:
            continued = by_header[header] = []
            lists.append(continued)
        continued.append(table)
        latest_of_width[table.width] = continued
    return lists


def _sheet(name: str, title: str, tables: list[PageTable]) -> Filling:
    sheet = Filling(title)
    sheet.visible = not all(table.hidden for table in tables)
    rows = ((row, row.hidden or table.hidden) for table in tables for row in table.rows)
    for number, (row, hidden) in enumerate(rows):
        if hidden:
            sheet.layout.hide(number)
        for cell in row.cells:
            sheet.put(number, cell.column, cell.value, cell.height, cell.width)
    cells = [cell for table in tables for row in table.rows for cell in row.cells]
    seen = {cell.column for cell in cells if not cell.hidden}
    for column in {cell.column for cell in cells} - seen:
        sheet.layout.hide_columns(column, column)
    for columns in tables[0].hidden_columns:
        sheet.layout.hide_columns(columns[0], columns[-1])
    if len(tables) > 1:
        sheet.warnings.append(
            f"{len(tables):,} tables in {name} have the same columns, and were read as one list. "
            "If they are not parts of one list, copy the right one into a workbook."
        )
    return sheet
