"""From what the user points at, be it files or a template's sheets, to items or a history."""

from collections.abc import Mapping as Lookup
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import harmless, quoted
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.doubts import placed
from storcap_xl.inputs.export import Export, OneSheet, Sheets
from storcap_xl.inputs.files import open_sheets
from storcap_xl.inputs.files.folder import Folder, files_in
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.interview import Outcome, read_export
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.mapping.options import given_rows, with_setting_rows
from storcap_xl.inputs.named_settings import changes_the_data, read_scenarios, read_zone_settings
from storcap_xl.inputs.roles import DATA, ITEM_MASTER
from storcap_xl.inputs.saved_workbook import SETTINGS_SHEET, Template, is_template, read_template
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.systems import read_systems
from storcap_xl.solver.building.equipment import System

FilePath = str | PathLike[str]

# The options that name a file to go with the main one, and what its sheet may be called.
COMPANIONS = {
    "opening": ("opening",),
    "closing": ("closing",),
    "items": ("master", "item"),
    "zones": ("zone",),
    "systems": ("system",),
    "scenarios": ("scenario",),
}
_USES = {"opening": "opening", "closing": "closing", "items": ITEM_MASTER}  # in a mapping's words
_COMMANDS = {"items": "size", "history": "history"}


def find_template(sheets: Sheets) -> Template | None:
    if SETTINGS_SHEET not in sheets.sheet_names:
        return None
    grid = sheets.grid(SETTINGS_SHEET)
    if not is_template(grid):
        return None
    template = read_template(grid)
    if template.data_sheet not in sheets.sheet_names:
        raise InputError(f"the sheet {template.data_sheet} is missing. Give it that name again")
    return template


def companion_sheets(template: Template, sheets: Sheets) -> dict[str, Grid]:
    names = template.companion_sheets.items()
    return {key: sheets.grid(name) for key, name in names if name in sheets.sheet_names}


def with_tables(settings: Settings, others: Lookup[str, Grid]) -> Settings:
    """With the zones, systems and scenarios. A workbook's example systems wait for a floor cost."""
    zones = read_zone_settings(others["zones"]) if "zones" in others else ()
    has_floor_cost = settings.floor_cost is not None or any(
        "floor_cost" in dict(own) for _, own in zones
    )
    systems: list[System] = []
    if "systems" in others and (has_floor_cost or not settings.in_workbook):
        systems = read_systems(others["systems"], settings)
    elif has_floor_cost:
        where = "Fill in the Systems sheet" if settings.in_workbook else "Give --systems FILE"
        raise InputError(
            f"a floor cost is for comparing storage systems, and there are none. {where}"
        )
    scenarios = read_scenarios(others["scenarios"]) if "scenarios" in others else ()
    return replace(
        settings, zone_table=zones, system_table=tuple(systems), scenario_table=scenarios
    )


def filled(sheets: Lookup[str, Grid]) -> dict[str, Grid]:
    """The sheets that have at least one row below their headers."""
    return {key: grid for key, grid in sheets.items() if grid.codes.any(axis=1).sum() > 1}


def _read(
    export: Export,
    saved: Mapping | None,
    settings: Settings,
    kind: str | None,
    others: Lookup[str, Grid],
) -> Outcome:
    companions = {use: others[key] for key, use in _USES.items() if key in others}
    warnings = export.warnings
    if settings.system_table and len(others["systems"].codes_with(["made up"])):
        doubt = "The systems' prices are marked as made up. Put in your own, and delete that note."
        warnings = (doubt, *warnings)
    export = replace(export, companions=companions, warnings=warnings)
    outcome = read_export(export, saved, settings, kind)
    if outcome.data is None or not settings.scenario_table:
        return outcome
    in_scenario = _in_each_scenario(export, saved, settings, kind)
    return replace(outcome, data=replace(outcome.data, in_scenario=in_scenario))


def _in_each_scenario(
    export: Export, saved: Mapping | None, settings: Settings, kind: str | None
) -> dict[str, Dataset]:
    """The export keeps its grids, so no file is opened again."""
    found = {}
    for name, changes in settings.scenario_table:
        if any(changes_the_data(key) for key, _ in changes):
            try:
                found[name] = read_export(export, saved, settings.in_scenario(name), kind).dataset()
            except InputError as refusal:
                raise placed(refusal, f"scenario {quoted(name)}") from None
    return found


def _template_export(template: Template, data: Grid) -> Export:
    name = f"sheet {template.data_sheet}"
    return Export(OneSheet(data), name, is_template=True, lacks_settings=template.version < 2)


def read_template_data(
    template: Template, settings: Settings, data: Grid, others: Lookup[str, Grid]
) -> Dataset:
    """A template's data, for its cells and its buttons. The command line reads it the same way."""
    return _read(_template_export(template, data), None, settings, template.kind, others).dataset()


def load(
    kind: str | None, paths: Sequence[FilePath], options: Lookup[str, Any]
) -> tuple[Dataset, Settings]:
    """The data to size, and its settings. `options` are as for `read_files`."""
    outcome, settings = read_files(kind, paths, options, is_sizing=True)
    if outcome.error:
        _add_missing_settings(outcome.error, settings)
    return outcome.dataset(), settings


def draft_mapping(path: FilePath | Sequence[FilePath], **options: Any) -> Mapping:
    """What StorCap takes a file, several files or a folder to mean, as `storcap read` shows it.

    `options` are those of `study_items` and `study_history`, and need no costs. Where StorCap
    would ask, the rows in question are the mapping's `open_rows`.
    """
    outcome, _ = read_files(None, [path] if isinstance(path, str | PathLike) else path, options)
    if outcome.error and not outcome.mapping.rows:
        raise outcome.error
    return outcome.mapping


def read_files(
    kind: str | None, paths: Sequence[FilePath], options: Lookup[str, Any], is_sizing: bool = False
) -> tuple[Outcome, Settings]:
    """Without a `kind`, whichever the file is.

    `options` are the `COMPANIONS`, `mapping`, and fields of `Settings`.
    """
    given = {key: value for key, value in options.items() if key not in (*COMPANIONS, "mapping")}
    files = {key: Path(options[key]) for key in COMPANIONS if options.get(key) is not None}
    saved, elsewhere = options.get("mapping"), list(files.values())
    if saved is not None and not isinstance(saved, Mapping):
        elsewhere.append(Path(saved))
        saved = Mapping.load(saved)
    settings, (path, *more) = Settings(**given), map(Path, paths)
    said = given_rows(saved, settings)
    encoding = with_setting_rows(settings, said).encoding
    others = {key: _open_companion(file, COMPANIONS[key], encoding) for key, file in files.items()}
    if path.is_dir() and kind == "items":
        raise InputError(f"{path} is a folder, not an item list. Use: storcap history")
    if more or path.is_dir():
        export, kind = _open_folder([path, *more], elsewhere, encoding, said), "history"
    else:
        export = Export(open_sheets(path, encoding), harmless(path.name))
    template = None if export.is_folder else find_template(export.sheets)
    if template and settings.sheet in (None, template.data_sheet):
        if kind not in (None, template.kind):
            command = _COMMANDS[template.kind]
            raise InputError(f"{path.name} is the {template.kind} template. Use: storcap {command}")
        others = filled(companion_sheets(template, export.sheets)) | others
        settings, kind = template.settings(**given), template.kind
        # The min and max formulas are worked out afresh, since saved values may be stale.
        data = export.sheets.grid(template.data_sheet, ("min", "max") if kind == "items" else ())
        export = _template_export(template, data)
    settings = with_tables(with_setting_rows(settings, given_rows(saved, settings)), others)
    if is_sizing and export.is_template:
        settings.check_complete()  # a fault in the settings is not the data sheet's
    return _read(export, saved, settings, kind, others), settings


def _open_companion(path: Path, words: Sequence[str], encoding: str | None) -> Grid:
    """The sheet whose name has one of `words`, or else the first."""
    sheets = open_sheets(path, encoding)
    named = [name for word in words for name in sheets.sheet_names if word in name.lower()]
    return sheets.grid((named or sheets.sheet_names)[0])


def _open_folder(
    paths: Sequence[Path], elsewhere: Sequence[Path], encoding: str | None, said: Mapping
) -> Export:
    """Files and folders as one export. The files `elsewhere` have another use, wherever they lie."""
    files, warnings = files_in(paths, elsewhere)
    sheets = [row.name for row in said.about("sheet") if row.means == DATA and row.name != "*"]
    name = harmless(paths[0].resolve().name) if len(paths) == 1 else f"{len(files):,} files"
    return Export(Folder(files, encoding, sheets), name, is_folder=True, warnings=tuple(warnings))


def _add_missing_settings(refusal: InputError, settings: Settings) -> None:
    """So that the user learns of all that is missing at once."""
    try:
        settings.check_complete()
    except InputError as missing:
        refusal.args = (f"{missing} Also, {refusal}",)
