"""From what the user points at, be it files or a template's sheets, to items or a history."""

from collections.abc import Mapping as Lookup
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.dataset import Dataset
from storcap_xl.inputs.export import Export, OneSheet, Sheets
from storcap_xl.inputs.files import Source, open_sheets
from storcap_xl.inputs.files.folder import Folder, files_in
from storcap_xl.inputs.files.given import GivenFrame
from storcap_xl.inputs.frames import is_pandas
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.interview import Outcome
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.mapping.options import given_rows, with_setting_rows
from storcap_xl.inputs.mapping.saved import load_rows
from storcap_xl.inputs.named_settings import read_scenarios, read_zone_settings
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET
from storcap_xl.inputs.own_sheets.choice_cells import Choice, read_choices, with_chosen_settings
from storcap_xl.inputs.own_sheets.chosen_reading import ChosenReading
from storcap_xl.inputs.own_sheets.parts import export_on, with_hidden_rows
from storcap_xl.inputs.own_sheets.source import in_brief, source_of
from storcap_xl.inputs.roles import DATA, ITEM_MASTER
from storcap_xl.inputs.saved_workbook import (
    SETTINGS_SHEET,
    Template,
    is_template,
    read_template,
    rows_of,
)
from storcap_xl.inputs.scenario_reading import read_with_scenarios
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.systems import read_systems
from storcap_xl.solver.building.equipment import System

if TYPE_CHECKING:
    from pandas import DataFrame

FileOrFrame: TypeAlias = "str | PathLike[str] | DataFrame"

# The options that name a file to go with the main one, and what its sheet may be called.
COMPANIONS = {
    "opening": ("opening",),
    "closing": ("closing",),
    "items": ("master", "item"),
    "zones": ("zone",),
    "systems": ("system",),
    "scenarios": ("scenario",),
}
USES = {"opening": "opening", "closing": "closing", "items": ITEM_MASTER}  # in a mapping's words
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


def _has_made_up_prices(settings: Settings, others: Lookup[str, Grid]) -> bool:
    return bool(settings.system_table) and len(others["systems"].codes_with(["made up"])) > 0


def with_companions(export: Export, settings: Settings, others: Lookup[str, Grid]) -> Export:
    companions = {use: others[key] for key, use in USES.items() if key in others}
    made_up = "The systems' prices are marked as made up. Put in your own, and delete that note."
    premises = (made_up,) if _has_made_up_prices(settings, others) else ()
    return replace(export, companions=companions, premises=premises)


def template_choices(template: Template, sheets: Sheets) -> tuple[Choice, ...]:
    if not template.has_mapping_sheet:
        return ()
    if MAPPING_SHEET not in sheets.sheet_names:
        raise InputError(f"the sheet {MAPPING_SHEET} is missing. Give it that name again")
    return read_choices(sheets.grid(MAPPING_SHEET))


def template_settings(
    template: Template, others: Lookup[str, Grid], choices: Sequence[Choice]
) -> Settings:
    return with_tables(with_chosen_settings(template.settings(), choices), others)


def template_reading(
    template: Template,
    settings: Settings,
    data: Grid,
    others: Lookup[str, Grid],
    choices: Sequence[Choice] = (),
    saved: Mapping | None = None,
    source: str = "",
) -> ChosenReading:
    """A template's data, for its cells, its buttons and the command line alike."""
    has_example_prices = template.keeps_example_costs_apart and _has_made_up_prices(
        settings, others
    )
    if has_example_prices and not template.holds_example(rows_of(data)):
        raise InputError(
            "the prices on the Systems sheet are the example's. Put in your own, or delete the "
            "systems that you do not need. Then delete each note that says 'made up'"
        )
    if template.has_mapping_sheet:
        export = export_on(data, template.data_sheet)
    else:
        name = f"sheet {template.data_sheet}"
        export = Export(
            OneSheet(with_hidden_rows(data)),
            name,
            is_template=True,
            lacks_settings=template.version < 2,
        )
    others = {key: with_hidden_rows(grid) for key, grid in others.items()}
    export = with_companions(export, settings, others)
    return ChosenReading(export, settings, template.kind, choices, saved, source)


def load(
    kind: str | None, paths: Sequence[FileOrFrame], options: Lookup[str, Any]
) -> tuple[Dataset, Settings]:
    """The data to size, and its settings. `options` are as for `read_files`."""
    outcome, settings = read_files(kind, paths, options, is_sizing=True)
    if outcome.error:
        _add_missing_settings(outcome.error, settings)
    return outcome.dataset(), settings


def draft_mapping(path: "FileOrFrame | Sequence[FileOrFrame]", **options: Any) -> Mapping:
    """What StorCap takes a file, a DataFrame, several or a folder to mean, as `storcap read` shows it.

    `options` are those of `study_items` and `study_history`, and need no costs. Where StorCap
    would ask, the rows in question are the mapping's `open_rows`.
    """
    outcome, _ = read_files(None, one_or_more(path), options)
    if outcome.error and not outcome.mapping.rows:
        raise outcome.error
    return outcome.mapping


def one_or_more(given: "FileOrFrame | Sequence[FileOrFrame]") -> Sequence[FileOrFrame]:
    if isinstance(given, str | PathLike) or is_pandas(given) or is_pandas(given, "Series"):
        return [given]
    return list(given)


def _source(given: FileOrFrame, name: str) -> Source:
    """`name` is what messages call a DataFrame."""
    if isinstance(given, str | PathLike):
        return Path(given)
    if not is_pandas(given):
        raise InputError(f"give a path or a DataFrame, not a {type(given).__name__}")
    return GivenFrame(given, name)


def _is_folder(source: Source) -> bool:
    return isinstance(source, Path) and source.is_dir()


def read_files(
    kind: str | None,
    paths: Sequence[FileOrFrame],
    options: Lookup[str, Any],
    is_sizing: bool = False,
) -> tuple[Outcome, Settings]:
    """Without a `kind`, whichever the file is.

    `options` are the `COMPANIONS`, `mapping`, and fields of `Settings`.
    """
    given = {key: value for key, value in options.items() if key not in (*COMPANIONS, "mapping")}
    files = {
        key: _source(options[key], f"the {key} DataFrame")
        for key in COMPANIONS
        if options.get(key) is not None
    }
    saved = options.get("mapping")
    elsewhere = [file for file in files.values() if isinstance(file, Path)]
    if saved is not None and not isinstance(saved, Mapping):
        file = _source(saved, "the mapping DataFrame")
        elsewhere += [file] if isinstance(file, Path) else []
        saved = Mapping(load_rows(file, given.get("encoding")))
    settings = Settings(**given)
    path, *more = (
        _source(own, f"DataFrame {number}" if len(paths) > 1 else "the DataFrame")
        for number, own in enumerate(paths, 1)
    )
    said = given_rows(saved, settings)
    encoding = with_setting_rows(settings, said).encoding
    others = {key: open_companion(file, COMPANIONS[key], encoding) for key, file in files.items()}
    if _is_folder(path) and kind == "items":
        raise InputError(f"{path} is a folder, not an item list. Use: storcap history")
    export = open_export([path, *more], elsewhere, encoding, said)
    if export.is_folder:
        kind = "history"
    template = None if export.is_folder else find_template(export.sheets)
    if not template or settings.sheet not in (None, template.data_sheet):
        settings = with_tables(with_setting_rows(settings, said), others)
        return read_with_scenarios(
            with_companions(export, settings, others), saved, settings, kind
        ), settings
    if kind not in (None, template.kind):
        command = _COMMANDS[template.kind]
        raise InputError(f"{path.name} is the {template.kind} template. Use: storcap {command}")
    others = filled(companion_sheets(template, export.sheets)) | others
    choices = () if saved else template_choices(template, export.sheets)
    # The min and max formulas of the older formats are worked out afresh: saved values may be stale.
    has_formulas = template.kind == "items" and not template.has_mapping_sheet
    data = export.sheets.grid(template.data_sheet, ("min", "max") if has_formulas else ())
    template = template.with_example_costs(rows_of(data))
    given |= {"sheet": None, "takes_options": True}
    settings = with_chosen_settings(template.settings(**given), choices)
    settings = with_tables(with_setting_rows(settings, given_rows(saved, settings)), others)
    if is_sizing:
        settings.check_complete()  # a fault in the settings is not the data sheet's
    source = source_of(template, export.sheets, data)
    reading = template_reading(template, settings, data, others, choices, saved, source)
    return reading.outcome, settings


def open_companion(path: Source, words: Sequence[str], encoding: str | None) -> Grid:
    """The sheet whose name has one of `words`, or else the first. A hidden one's must start so."""
    sheets = open_sheets(path, encoding)
    named = [
        name
        for word in words
        for name in sheets.sheet_names
        if word in name.lower()
        and (name not in sheets.hidden_names or name.lower().startswith(word))
    ]
    return sheets.grid((named or sheets.sheet_names)[0])


def open_export(
    paths: Sequence[Source], elsewhere: Sequence[Path], encoding: str | None, said: Mapping
) -> Export:
    """A file, or files and folders as one. The files `elsewhere` have another use, wherever they lie."""
    if len(paths) == 1 and not _is_folder(paths[0]):
        file = open_sheets(paths[0], encoding)
        return Export(file, harmless(paths[0].name), hidden_sheets=file.hidden_names)
    files, notes = files_in(paths, elsewhere)
    sheets = [row.name for row in said.about("sheet") if row.means == DATA and row.name != "*"]
    name = in_brief([harmless(file.name) for file in files])
    if len(paths) == 1 and isinstance(paths[0], Path):
        name = harmless(paths[0].resolve().name)
    return Export(Folder(files, encoding, sheets), name, is_folder=True, notes=tuple(notes))


def _add_missing_settings(refusal: InputError, settings: Settings) -> None:
    """So that the user learns of all that is missing at once."""
    try:
        settings.check_complete()
    except InputError as missing:
        refusal.args = (f"{missing} Also, {refusal}",)
