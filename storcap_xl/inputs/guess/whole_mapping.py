"""An export under a mapping that is all the planner's own. No role, unit or meaning is guessed."""

import contextlib
from dataclasses import replace
from functools import partial

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import all_quoted
from storcap_xl.inputs.doubts import Unfit
from storcap_xl.inputs.guess.given import fitted
from storcap_xl.inputs.guess.locating import Locator
from storcap_xl.inputs.guess.sheet_uses import tables_in_use
from storcap_xl.inputs.mapping import Mapping, MappingRow
from storcap_xl.inputs.roles import DATA, FILE_KINDS
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table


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
    return _with_inbound_places(fitted(given, tables, settings, is_whole=True)), tables, others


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


def _with_inbound_places(mapping: Mapping) -> Mapping:
    """With a From and a To, and no types, `--inbound` names a place."""
    roles = {row.role for row in mapping.about("column")}
    if "direction" in roles or "from" not in roles:
        return mapping

    def as_place(row: MappingRow) -> MappingRow:
        is_inbound = row.of == "type" and row.is_option and row.means == "in"
        return replace(row, of="place", means="ours") if is_inbound else row

    return Mapping(map(as_place, mapping.rows))
