"""The manager's report: an .xlsx of values and native charts that needs no add-in."""

import datetime as dt
from os import PathLike
from pathlib import Path

from openpyxl import Workbook

from storcap_xl.disk.saving import check_replaceable, save_bytes, save_copy, unused_name
from storcap_xl.disk.seal import sealed_package
from storcap_xl.errors import FileError
from storcap_xl.inputs.signed_plan import PLAN_SHEET, plan_rows, read_plan
from storcap_xl.report.contents import APPENDIX, SUMMARY, Contents
from storcap_xl.report.drawing import Drawer
from storcap_xl.report.floor_plan import write_floor_plan
from storcap_xl.report.package import finished_parts
from storcap_xl.report.page import Page, put, widths_for
from storcap_xl.report.rack_face import write_rack_face
from storcap_xl.report.try_it import write_try_it
from storcap_xl.results import palette
from storcap_xl.study import Study
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.signed.signing import plan_of

_TITLE = "How many pallet positions to own"
_PRINTED_ROWS = 40  # of a list


def check_report_path(path: Path, replace: bool) -> None:
    if path.suffix.lower() != ".xlsx":
        raise FileError(f"the report {path.name} must have a name that ends in .xlsx")
    check_replaceable(path, replace)


def write_report(study: Study, path: str | PathLike[str], replace: bool = False) -> Path | None:
    """Returns where the report that was at `path` has been kept, if it has."""
    path = Path(path)
    check_report_path(path, replace)
    _keep_the_signed_report(study, path)
    book = Workbook()
    book.properties.creator, book.properties.title = "StorCap", _TITLE
    drawer, contents = Drawer(book.active), Contents(study)
    _write_summary(book, study, contents, drawer)
    write_try_it(book, study)
    for name, sections in contents.sheets:
        if sections[0].depth is Depth.LIST:
            _write_list(book, sections[0])
        else:
            _write_sheet(book, name, sections, drawer)
        for section in sections:
            if section in contents.pictured:
                _write_picture(book, section)
    _write_plan(book, study)
    book.move_sheet(drawer.sheet, len(book.sheetnames))
    book.active = 0
    content = sealed_package(finished_parts(book))
    check_replaceable(path, replace)  # again, as somebody may have saved it in the meantime
    kept = None if replace else _keep_an_earlier_plan(path)
    save_bytes(path, content)
    return kept


def _keep_an_earlier_plan(path: Path) -> Path | None:
    """Signing leaves no mark, so any report of another day with a course to follow may be signed."""
    try:
        plan = read_plan(path)
    except FileError:  # no file, or no plan in it
        return None
    is_todays = plan.signed_on == dt.date.today().isoformat()
    if is_todays or not any(zone.course for zone in plan.zones.values()):
        return None
    kept = unused_name(path.with_stem(f"{path.stem} {plan.signed_on}"))
    save_copy(path, kept)
    return kept


def _keep_the_signed_report(study: Study, path: Path) -> None:
    for held in study.since_signed.values():
        if path.exists() and held.plan.file.exists() and path.samefile(held.plan.file):
            raise FileError(
                f"the report would overwrite the signed one, {path}. Give it another name"
            )


def _write_plan(book: Workbook, study: Study) -> None:
    sheet = book.create_sheet(PLAN_SHEET)
    sheet.sheet_state = "hidden"
    for row, cells in enumerate(plan_rows(plan_of(study.parts, study.data.source)), 1):
        for column, value in enumerate(cells, 1):
            put(sheet, row, column, value)


def _write_picture(book: Workbook, section: Section) -> None:
    study, name = section.study, section.picture
    if study.racks and name.endswith("Rack face"):
        write_rack_face(book, name, study.racks)
    if study.systems and name.endswith("Floor plan"):
        write_floor_plan(book, name, study.systems.best)


def _draw(page: Page, section: Section, drawer: Drawer, heading_size: float) -> None:
    """A section with no title starts with the headline."""
    sentences = list(section.sentences())
    if section.title:
        page.heading(section.title, heading_size)
    else:
        page.text(sentences.pop(0), 13, True, palette.NAVY, palette.PALE)
        page.gap(3)
    for sentence in sentences:
        page.text(sentence)
    for chart in section.charts():
        page.chart(drawer.draw(chart), is_tall=chart.key == "decision")
    for table in section.tables():
        page.heading(table.title, 10.5)
        page.folded_table(table, is_a_list=section.depth is Depth.LIST)


def _write_summary(book: Workbook, study: Study, contents: Contents, drawer: Drawer) -> None:
    tables = [table for section in contents.first_page for table in section.tables()]
    page = Page(book, SUMMARY, widths_for(tables))
    page.fit_on_one_page()
    source = f"From {study.data.source}. " if study.data.source else ""
    page.title(
        "Are we on plan?" if study.since_signed else _TITLE,
        f"{source}Prepared with StorCap on {dt.date.today()}.",
    )
    for section in contents.first_page:
        if not section.title and section is not contents.first_page[0]:
            page.heading("Today's plan")
        _draw(page, section, drawer, 12)
    if shown := contents.first_warnings:
        page.heading("Warnings")
        page.bullets(shown, palette.RED)


def _write_sheet(book: Workbook, name: str, sections: list[Section], drawer: Drawer) -> None:
    page = Page(book, name, widths_for([t for section in sections for t in section.tables()]))
    page.fit_on_one_page()
    is_appendix = name.endswith(APPENDIX)
    if is_appendix:
        page.title(
            "Appendix: comparisons",
            "Nothing here is the answer, or a building that is proposed. It is for a specialist.",
        )
    for section in sections:
        _draw(page, section, drawer, 16 if section is sections[0] and not is_appendix else 13)


def _write_list(book: Workbook, section: Section) -> None:
    (table,) = section.tables()
    page = Page(book, section.sheet, widths_for([table]))
    page.fit_on_one_page()
    sentences = list(section.sentences())
    if len(table.rows) > _PRINTED_ROWS:
        sentences.append(
            f"The first {_PRINTED_ROWS} rows print. The file has all {len(table.rows):,}."
        )
    page.title(section.title, " ".join(sentences))
    rows = page.long_table(table)
    page.print_down_to(rows[:_PRINTED_ROWS].stop - 1)
