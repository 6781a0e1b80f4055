"""What this month's export has, and the one that a mapping was saved from had not."""

from dataclasses import replace

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.selection import values_chosen
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import quoted, whole_words
from storcap_xl.inputs.checks.rivals import number_roles
from storcap_xl.inputs.checks.several_sites import which_sites
from storcap_xl.inputs.doubts import By, Doubt, Unclear
from storcap_xl.inputs.guess.direction_words import meanings_of_a_still_type
from storcap_xl.inputs.guess.headers import is_explained, role_of
from storcap_xl.inputs.guess.movement_types import what_it_does
from storcap_xl.inputs.guess.row_choice import ask_about_statuses
from storcap_xl.inputs.mapping import Mapping, MappingRow
from storcap_xl.inputs.roles import CROSS_TABLE, FORECAST, MOVEMENTS, UNUSED
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Kind, Table

_CHANGE_THE_STOCK = ("held_stock", "other_in", "other_out", "units_per_pallet", "units_per_case")


def ask_about_new_values(table: Table, mapping: Mapping, settings: Settings) -> None:
    """This month's export may have cancelled rows, a new site or a second opening, unlike the mapped one."""
    sheet = Sheet(table if table.upright is None else table.upright, mapping, settings)
    table = sheet.table
    ask_about_statuses(table, sheet.unused(Kind.WORDS), mapping, mapping.kind)
    _ask_about_new_site_columns(sheet)
    # A mapping that StorCap drafted has examples, and a row for every column that it met.
    if any(row.examples for row in mapping.rows):
        _check_numbered_rows(table, mapping)
        if mapping.kind not in (CROSS_TABLE, FORECAST):
            _ask_about_new_figures(sheet)
    for row in mapping.about("type") if mapping.kind == MOVEMENTS else ():
        meanings = meanings_of_a_still_type(row.name, "in") if row.means == "in" else []
        if meanings and not row.is_option:
            raise Unclear(what_it_does(row.name, meanings))


def _ask_about_new_site_columns(sheet: Sheet) -> None:
    table, kept = sheet.table, values_chosen(sheet.table, sheet.mapping, "keep")
    for column in sheet.unused(Kind.WORDS):
        is_new = column not in sheet.meanings and column not in kept
        is_of_sites = is_new and role_of(table.headers[column])[0] == "site"
        if is_of_sites and len(sites := table.common_values(column)) > 1:
            raise Unclear(which_sites(sheet, column, sites))


def _ask_about_new_figures(sheet: Sheet) -> None:
    """In a column that is new, or that had only zeros."""
    table = sheet.table
    for column in sheet.unused(Kind.NUMBERS):
        header, row = table.headers[column], sheet.meanings.get(column)
        role = role_of(header)[0]
        may_matter = role in _CHANGE_THE_STOCK or not is_explained(header)
        is_new = row is None or row.examples == "0"
        if not (is_new and may_matter and np.nan_to_num(sheet.glance(column)).any()):
            continue
        answers = [*number_roles(sheet, column)]
        if role in _CHANGE_THE_STOCK and role not in sheet.columns:
            answers = [sheet.answer("It is what its header says", role, column)]
        answers.append(sheet.answer("It does not matter", UNUSED, column))
        question = f"the mapping has never met figures under {table.title(column)}. What are they?"
        raise Unclear(Doubt(question, answers, settled_by=By.WEIGHT))


def with_its_label(row: MappingRow, table: Table) -> MappingRow:
    """A row of the mapping that names one of the table's by its number, with that one's first text."""
    if row.of != "rows" or not row.name.isdigit() or row.sheet or row.means == "header":
        return row
    grid = table.grid
    place = int(grid.sheet_rows.in_grid(int(row.name) - 1))
    cells = grid.row(place) if place < len(grid.codes) and not grid.transposed else []
    label = next((cell for cell in cells if isinstance(cell, str) and cell[:1].isalpha()), "")
    return replace(row, examples=whole_words(label, 20))


def _check_numbered_rows(table: Table, mapping: Mapping) -> None:
    for row in mapping.about("rows"):
        if row.examples and with_its_label(row, table).examples != row.examples:
            raise InputError(
                f"the mapping's row {row.name} was {quoted(row.examples)}, and is another in this "
                "export. Name it in the mapping by a header and a value, such as Item=Total"
            )
