"""Which of a workbook's sheets, or of several files, hold the stock. Each is a candidate."""

import contextlib
import itertools
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from storcap_xl.errors import InputError, StorcapError
from storcap_xl.inputs.cells import all_quoted, quoted
from storcap_xl.inputs.dates import Unit, meanings
from storcap_xl.inputs.doubts import Answer, By, Doubt, Unclear, Unfit
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.files.stack import date_in_name
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.guess.cartons import describes_cartons
from storcap_xl.inputs.guess.direction_words import known_ways
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.given import fitted, said_sheets
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.guess.locating import Locator
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.mapping import OTHERS, Mapping
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.numbers import read_numbers
from storcap_xl.inputs.roles import (
    COUNT_USES,
    DATA,
    DATA_USES,
    FILE_KINDS,
    ITEM_MASTER,
    MOVEMENTS,
    PALLETS,
    UNUSED,
)
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Kind, Table
from storcap_xl.inputs.words import simplified, tokens

_MOST_SHEETS = 60  # that are looked into


def tables_in_use(
    locator: Locator, given: Mapping, choose: Callable[[list[str]], list[str]]
) -> tuple[list[Table], dict[str, str], list[str]]:
    """The tables, each sheet's use, and the sheets that have none. `choose` finds the data."""
    uses = {name: row.means for name, row in said_sheets(locator.export, given).items()}
    others = [name for name in locator.export.sheets.sheet_names if name not in uses]
    if set(uses.values()).isdisjoint(DATA_USES):
        if not others:
            raise InputError("no sheet is left for the data. Give one the meaning data")
        uses |= dict.fromkeys(choose(others) if len(others) > 1 else others, DATA)
    return locator.tables(uses), uses, [name for name in others if name not in uses]


def data_sheets(locator: Locator, names: list[str], may_be_history: bool) -> list[str]:
    """All files of a folder. Among several sheets it is a doubt."""
    if locator.export.is_folder:
        ways = _ways_by_name(names)
        if set(ways.values()) != {"in", "out"}:
            return names
        advice = 'If they are parts of one table, add --map "sheet:*=data".'
        question = "are the receipts and the issues apart?"
        raise Unclear(Doubt(question, [_in_and_out(ways)], advice, settled_by=By.PROOF))
    tables = _tables(locator, names)
    if not tables:
        return names[:1]  # and its own fault is told
    answers = [*_together(tables, may_be_history)]
    for name in sorted(tables, key=lambda name: len(_roles(tables[name])) < 2):
        answers.append(Answer(f"Only {quoted(name)} counts", [("sheet", name)]))
    question = f"which of the sheets {all_quoted(tables, 6)} hold the stock?"
    advice = "Other sheets count together once they have the same headers, in the same order."
    raise Unclear(Doubt(question, answers, advice, settled_by=By.WEIGHT))


def _tables(locator: Locator, names: list[str]) -> dict[str, Table]:
    """A sheet that cannot be read stops no run in which it may have no part."""
    tables = {}
    for name in names[:_MOST_SHEETS]:
        try:
            tables[name] = locator.sheet_table(name, DATA)
        except StorcapError:
            continue
    return tables


def _roles(table: Table) -> set[str]:
    return {role_of(header)[0] for header in table.headers} - {""}


def _together(tables: dict[str, Table], may_be_history: bool) -> Iterator[Answer]:
    """The ways in which several sheets may make one stock."""
    # On a sheet for one way, nothing else gives the way or the level.
    plain = [name for name in tables if not _roles(tables[name]) & {"stock", "direction", "max"}]
    ways = {
        name: min(own) for name in plain if len(own := _roles(tables[name]) & {"in", "out"}) == 1
    }
    ways |= _ways_by_name(plain)
    if may_be_history and set(ways.values()) == {"in", "out"}:
        yield _in_and_out(ways)
        return
    groups: list[list[str]] = []
    for name, table in tables.items():
        if group := next((g for g in groups if _are_alike(tables[g[0]], table)), None):
            group.append(name)
        else:
            groups.append([name])
    for group in (group for group in groups if len(group) > 1):
        is_unsigned = not any(map(_has_negatives, (tables[name] for name in group)))
        if may_be_history and len(group) == 2 and set(group) <= set(plain) and is_unsigned:
            for order in (group, group[::-1]):
                yield _in_and_out(dict(zip(order, ("in", "out"), strict=True)))
        lacks_dates = len(group) == len(tables) and "date" not in _roles(tables[group[0]])
        is_all_dated = lacks_dates and all(map(date_in_name, group))
        options = [
            map_option("sheet", name, DATA) for name in ([OTHERS] if is_all_dated else group)
        ]
        claim = f"{all_quoted(group, 3)} are parts of one table"
        yield Answer(claim, options, "they have the same headers")


def _has_negatives(table: Table) -> bool:
    return any(
        table.has_negatives(c) for c, h in enumerate(table.headers) if role_of(h)[0] == "quantity"
    )


def _ways_by_name(names: list[str]) -> dict[str, str]:
    """Those of the sheets whose names speak of receipts or of issues, but not of both."""
    words = {name: [name.rpartition(".")[0] or name, *tokens(name)] for name in names}
    ways = known_ways("", [word for found in words.values() for word in found])
    by_name = {name: {ways[word] for word in words[name] if word in ways} for name in names}
    return {
        name: min(found)
        for name, found in by_name.items()
        if len(found) == 1 and not mentions(name, *COUNT_USES)
    }


def _in_and_out(ways: dict[str, str]) -> Answer:
    came, went = (all_quoted([n for n in ways if ways[n] == way], 6) for way in ("in", "out"))
    options = [map_option("sheet", name, way) for name, way in ways.items()]
    return Answer(f"{came} has what came in, and {went} what went out", options)


def _are_alike(one: Table, other: Table) -> bool:
    """Whether they have the same headers. A hidden column may be read as blank in only one."""
    hidden = {*one.grid.hidden_columns, *other.grid.hidden_columns}
    pairs = enumerate(itertools.zip_longest(one.headers, other.headers, fillvalue=""))
    return all(simplified(a) == simplified(b) for column, (a, b) in pairs if column not in hidden)


def ask_about_companions(locator: Locator, drafts: list[Draft], others: list[str]) -> None:
    """`others` are the sheets that nothing has been said of, and that are not read."""
    main, uses, tables = drafts[0], {draft.table.use for draft in drafts}, _tables(locator, others)
    if main.kind == MOVEMENTS and uses.isdisjoint(COUNT_USES):
        for use, name in itertools.product(COUNT_USES, tables):
            if mentions(name, use):
                raise Unclear(_whether_it_is(name, use, f"the {use} stock", "its name"))
    sizes = ("units_per_pallet", "ti", "ti_hi")
    has_sizes = main.settings.units_per_pallet or any(draft.has(*sizes) for draft in drafts)
    if not has_sizes and ITEM_MASTER not in uses and main.counts() != {PALLETS}:
        for name, table in tables.items():
            if "units_per_pallet" in _roles(table) or describes_cartons(table.headers):
                raise Unclear(_whether_it_is(name, ITEM_MASTER, "the item master", "its headers"))


def _whether_it_is(name: str, use: str, what: str, evidence: str) -> Doubt:
    answers = [
        Answer(f"{quoted(name)} is {what}", [map_option("sheet", name, use)], evidence),
        Answer("It has no part in this", [map_option("sheet", name, UNUSED)]),
    ]
    return Doubt(f"is the sheet {quoted(name)} {what}?", answers, settled_by=By.WEIGHT)


def goes_on(table: Table, grid: Grid) -> bool:
    """Whether a grid's first row is like the table's rows: as wide, with figures where they have."""
    filled = np.flatnonzero(grid.codes.any(axis=1))
    columns = np.flatnonzero(grid.codes.any(axis=0)).tolist()
    kinds = {column: table.kind(column) for column in range(len(table.headers))}
    used = [column for column, kind in kinds.items() if kind is not Kind.BLANK]
    if len(columns) < 2 or not set(columns) <= set(kinds) or 2 * len(columns) <= len(used):
        return False
    cells = grid.row(int(filled[0]))
    found = {}
    for column in (column for column in columns if cells[column] is not None):
        meaning = meanings(cells[column])
        if meaning and meaning[0] is not Unit.NUMBER:
            found[column] = Kind.DATES
        elif not np.isnan(read_numbers([cells[column]]).values[0]):
            found[column] = Kind.NUMBERS
        elif kinds[column] is not Kind.WORDS:
            return False
    return any(kinds[column] is kind for column, kind in found.items())


def ask_about_headless_sheets(export: Export, table: Table, unread: list[str]) -> None:
    """A long export may go on in another sheet, with no header of its own."""
    for name in unread:
        try:
            grid = export.grid(name)
        except StorcapError:
            continue
        if goes_on(table, grid):
            answer = Answer("It has no part in this", [map_option("sheet", name, UNUSED)])
            question = (
                f"the sheet {quoted(name)} has no header, and its rows are like those of the "
                "data. Does the data go on there?"
            )
            advice = "If it does, copy the header row to its top."
            raise Unclear(Doubt(question, [answer], advice, [("sheet", name)]))


def whole_tables(
    locator: Locator, given: Mapping, settings: Settings
) -> tuple[Mapping, list[Table], list[str]]:
    """The mapping as the tables need it, the tables, and the sheets that it does not name."""
    if not given.kind:
        raise InputError(
            "the mapping does not say what the file is. Add a row with file under Of and, under "
            f"Means, one of: {', '.join(FILE_KINDS[:-2])}"
        )
    tables, _, others = tables_in_use(locator, given, partial(_fitting, locator, given, settings))
    return fitted(given, tables, settings, is_whole=True), tables, others


def _fitting(locator: Locator, given: Mapping, settings: Settings, names: list[str]) -> list[str]:
    """All files of a folder, or the one sheet that has the mapping's columns."""
    if locator.export.is_folder:
        return names
    fits = []
    for name in names:
        with contextlib.suppress(Unfit):
            fitted(given, locator.tables({name: DATA}), settings, is_whole=True)
            fits.append(name)
    if len(fits) > 1:
        raise InputError(
            f"the sheets {all_quoted(fits)} all have the mapping's columns. Add a row "
            "for each that counts, such as: sheet,NAME,data"
        )
    return (fits or names)[:1]
