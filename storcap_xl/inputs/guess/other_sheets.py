"""What the other sheets of a workbook, or the other files, may add to the main one."""

import itertools
from collections.abc import Mapping

from storcap_xl.errors import StorcapError
from storcap_xl.inputs.cells import listed, quoted, text_of
from storcap_xl.inputs.doubts import Answer, Doubt, Option, Unclear
from storcap_xl.inputs.files.stack import date_in_name
from storcap_xl.inputs.guess.cartons import describes_cartons
from storcap_xl.inputs.guess.direction_words import IN, MEANS, OUT, known_ways
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.guess.locating import Locator
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import (
    COUNT_USES,
    DATA,
    ITEM_MASTER,
    LEVELS,
    MOVEMENTS,
    PALLETS,
    UNUSED,
)
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.words import name_key, simplified, tokens

_MOST_SHEETS = 60  # that are looked into


def _table_of(locator: Locator, name: str) -> Table | None:
    """A sheet that cannot be read stops no run in which it may have no part."""
    try:
        return locator.sheet_table(name, DATA)
    except StorcapError:
        return None


def _roles(table: Table) -> dict[str, int]:
    return {role_of(header)[0]: column for column, header in enumerate(table.headers)}


def _ways_by_name(names: list[str]) -> dict[str, int]:
    """Those of the sheets whose names speak of receipts or of issues, but not of both."""
    words = {name: [name.rpartition(".")[0] or name, *tokens(name)] for name in names}
    ways = known_ways("", [word for found in words.values() for word in found])
    by_name = {
        name: {ways[word] for word in found if word in ways} for name, found in words.items()
    }
    is_count = {name for name in names if any(mentions(name, use) for use in COUNT_USES)}
    return {
        name: min(found)
        for name, found in by_name.items()
        if len(found) == 1 and name not in is_count
    }


def one_way_sheets(locator: Locator, names: list[str]) -> dict[str, int]:
    """The sheets that hold only receipts or only issues, if there are some of each."""
    by_name = _ways_by_name(names)
    found = {}
    for name in list(by_name) if locator.export.is_folder else names[:_MOST_SHEETS]:
        table = _table_of(locator, name)
        roles = _roles(table) if table else {}
        columns = roles.keys() & {"in", "out"}
        if (
            not table
            or "stock" in roles
            or len(columns) == 2
            or not roles.keys() & {"date", "date_out", ""}
        ):
            continue
        if name in by_name:
            found[name] = by_name[name]
        elif columns and "quantity" not in roles:
            found[name] = IN if "in" in columns else OUT
    return found if {IN, OUT} <= set(found.values()) else {}


def ask_about_ways(ways: Mapping[str, int]) -> None:
    named = {
        way: listed([quoted(name) for name in ways if ways[name] == way], 6) for way in (IN, OUT)
    }
    options = [map_option("sheet", name, MEANS[way]) for name, way in ways.items()]
    claim = f"{named[IN]} has what came in, and {named[OUT]} what went out"
    answer = Answer(claim, "their names or headers say so", options)
    advice = 'If only one of them counts, name it with --map "sheet:NAME=data".'
    raise Unclear(Doubt("are the receipts and the issues apart?", [answer], advice))


def ask_about_others(locator: Locator, drafts: list[Draft], others: list[str]) -> None:
    """`others` are the sheets that nothing has been said of, and that are not read."""
    main, uses = drafts[0], {draft.table.use for draft in drafts}
    tables = {name: t for name in others[:_MOST_SHEETS] if (t := _table_of(locator, name))}
    if main.table.use == DATA and len(main.table.names) == 1:
        _ask_about_like_sheets(main, tables)
    if main.kind == MOVEMENTS and uses.isdisjoint(COUNT_USES):
        for use in COUNT_USES:
            for name in tables:
                if mentions(name, use):
                    raise Unclear(_whether_it_is(name, use, f"the {use} stock", "its name"))
    sizes = ("units_per_pallet", "ti", "ti_hi")
    has_sizes = main.settings.units_per_pallet or any(draft.has(*sizes) for draft in drafts)
    if not has_sizes and ITEM_MASTER not in uses and main.counts() != {PALLETS}:
        for name, table in tables.items():
            has_pallets = "units_per_pallet" in _roles(table)
            if (has_pallets or describes_cartons(table.headers)) and _shares_items(main, table):
                evidence = f"it has {'pallet sizes' if has_pallets else 'cartons'}"
                raise Unclear(_whether_it_is(name, ITEM_MASTER, "the item master", evidence))


def _whether_it_is(name: str, use: str, what: str, evidence: str) -> Doubt:
    answers = [
        Answer(f"{quoted(name)} is {what}", evidence, [map_option("sheet", name, use)]),
        Answer("It has no part in this", "", [map_option("sheet", name, UNUSED)]),
    ]
    return Doubt(f"is the sheet {quoted(name)} {what}?", answers, only_if_it_matters=True)


def _values(table: Table, column: int) -> set[str]:
    return {name_key(text_of(cell)) for cell in table.distinct(column)[0] if cell is not None}


def _shares_items(main: Draft, table: Table) -> bool:
    if not main.has("item"):
        return False
    items = _values(main.table, main.columns["item"])
    return any(items & _values(table, column) for column in range(min(len(table.headers), 30)))


def _are_alike(one: Table, other: Table) -> bool:
    """Whether they have the same headers. A hidden column may be read as blank in only one."""
    hidden = {*one.grid.hidden_columns, *other.grid.hidden_columns}
    pairs = enumerate(itertools.zip_longest(one.headers, other.headers, fillvalue=""))
    return all(simplified(a) == simplified(b) for column, (a, b) in pairs if column not in hidden)


def _ask_about_like_sheets(main: Draft, tables: dict[str, Table]) -> None:
    """Sheets with the main one's headers may be a copy of it, or the rest of it."""
    first = main.table.names[0]
    alike = {name: table for name, table in tables.items() if _are_alike(main.table, table)}
    if not alike:
        return
    is_unsigned = main.kind == LEVELS and main.has("quantity")
    answers = []
    if is_unsigned and len(alike) == 1:
        for came, went in ((first, min(alike)), (min(alike), first)):
            options = [map_option("sheet", came, "in"), map_option("sheet", went, "out")]
            claim = f"{quoted(came)} has what came in, and {quoted(went)} what went out"
            answers.append(Answer(claim, "neither has signs", options))
    answers.append(Answer("They are parts of one table", "", _as_data([first, *alike])))
    answers.append(Answer(f"Only {quoted(first)} counts", "", [("sheet", first)]))
    names = listed([quoted(name) for name in (first, *alike)], 6)
    question = f"the sheets {names} have the same headers. Which count?"
    raise Unclear(Doubt(question, answers))


def _as_data(names: list[str]) -> list[Option]:
    return [map_option("sheet", name, DATA) for name in names]


def ask_about_dated_sheets(names: list[str]) -> None:
    """For a workbook of snapshots: with a date in each sheet's name, together they are a history."""
    dated = [name for name in names if date_in_name(name)]
    if len(dated) > 1:
        options = _as_data(dated) if len(dated) < len(names) else [map_option("sheet", "*", DATA)]
        answer = Answer("Each is the stock on that date", "their names are dates", options)
        raise Unclear(
            Doubt(
                f"are the sheets {listed(list(map(quoted, dated)), 3)} counts of one stock?",
                [answer],
            )
        )
