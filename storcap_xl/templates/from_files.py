"""What `storcap new --from` puts in a workbook: the same cells as the button Open an export."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from storcap_xl.errors import InputError
from storcap_xl.inputs.own_sheets.export_copy import copy_companion, copy_export
from storcap_xl.inputs.saved_workbook import COMPANION_SHEETS
from storcap_xl.templates.planning import Contents

_NEXT_STEP = "Open it, check the sheet Mapping, and put your own costs on the sheet Settings."


def contents_of(
    kind: str, exports: Sequence[Path], companions: Mapping[str, Path | None], encoding: str | None
) -> tuple[Contents | None, list[str]]:
    """With what to tell the user. There are no contents where no file is given."""
    files = {key: path for key, path in companions.items() if path}
    if not exports:
        if files:
            raise InputError(f"--{next(iter(files))} goes with an export. Add --from FILE")
        return None, []
    if kind not in COMPANION_SHEETS:
        raise InputError(f"the {kind} workbook takes no export. Use: storcap new items, or history")
    for key in files.keys() - COMPANION_SHEETS[kind].keys():
        raise InputError(f"--{key} is for movements. Use: storcap new history")
    copy = copy_export(exports, kind, encoding)
    if copy.no_stock:
        raise copy.no_stock
    if copy.kind != kind and not copy.may_be_forecast:
        raise InputError(f"{copy.name} belongs in the other workbook. Use: storcap new {copy.kind}")
    others = {key: copy_companion(path, key, kind, encoding) for key, path in files.items()}
    notes = [note for one in (copy, *others.values()) for note in one.notes]
    sheets = {key: one.rows for key, one in others.items()}
    return Contents(copy.rows, sheets, export=copy.name), [*notes, _NEXT_STEP]
