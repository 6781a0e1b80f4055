"""An export under a mapping that is all the planner's own. No role, unit or meaning is guessed."""

import contextlib
from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import all_quoted, listed
from storcap_xl.inputs.doubts import Unfit
from storcap_xl.inputs.guess.given import fitted, said_sheets
from storcap_xl.inputs.guess.headless import ask_about_headless_sheets
from storcap_xl.inputs.guess.locating import Locator
from storcap_xl.inputs.mapping import Mapping, MappingRow
from storcap_xl.inputs.roles import DATA, DATA_USES, FILE_KINDS
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table


def whole_tables(
    locator: Locator, given: Mapping, settings: Settings
) -> tuple[Mapping, list[Table], list[str]]:
    """The mapping as the tables need it, the tables, and notes on what it does not name."""
    if not given.kind:
        raise InputError(
            "the mapping does not say what the file is. Add a row with file under Of and, under "
            f"Means, one of: {', '.join(FILE_KINDS[:-2])}"
        )
    uses = {name: row.means for name, row in said_sheets(locator.export, given).items()}
    unnamed = [name for name in locator.export.sheets.sheet_names if name not in uses]
    if not set(uses.values()) & set(DATA_USES):
        chosen = (
            unnamed if locator.export.is_folder else [_only_fit(locator, given, settings, unnamed)]
        )
        uses |= dict.fromkeys(chosen, DATA)
        unnamed = [name for name in unnamed if name not in chosen]
    tables = locator.tables(uses)
    ask_about_headless_sheets(locator.export, tables[0], unnamed)
    mapping = fitted(given, tables, settings, is_whole=True)
    note = f"Not read, since the mapping does not name them: {listed(unnamed)}."
    return _with_inbound_places(mapping), tables, [note] if unnamed else []


def _only_fit(locator: Locator, given: Mapping, settings: Settings, names: list[str]) -> str:
    """The one sheet that has the mapping's columns."""
    if not names:
        raise InputError("the mapping gives no sheet the meaning data. Give it to one")
    fits = []
    for name in names if len(names) > 1 else ():
        with contextlib.suppress(Unfit):
            fitted(given, locator.tables({name: DATA}), settings, is_whole=True)
            fits.append(name)
    if len(fits) > 1:
        raise InputError(
            f"the sheets {all_quoted(fits)} all have the mapping's columns. Add a row "
            "for each that counts, such as: sheet,NAME,data"
        )
    return (fits or names)[0]


def _with_inbound_places(mapping: Mapping) -> Mapping:
    """With a From and a To, and no types, `--inbound` names a place."""
    roles = {row.role for row in mapping.about("column")}
    if "direction" in roles or "from" not in roles:
        return mapping

    def as_place(row: MappingRow) -> MappingRow:
        is_inbound = row.of == "type" and row.is_option and row.means == "in"
        return replace(row, of="place", means="ours") if is_inbound else row

    return Mapping(map(as_place, mapping.rows))
