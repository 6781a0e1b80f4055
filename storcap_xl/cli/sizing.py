"""The commands that size a warehouse."""

import dataclasses
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from storcap_xl import samples
from storcap_xl.cli.display import progress, show, show_reading
from storcap_xl.cli.options import HelpAll, Replace, given_settings, with_settings
from storcap_xl.disk.saving import check_replaceable, make_folder
from storcap_xl.errors import FileError
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.loading import read_files
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.mapping.saved import check_mapping_path
from storcap_xl.inputs.settings import READING, SETTINGS, settings_for
from storcap_xl.study import HistoryStudy, Study, study_history, study_items
from storcap_xl.study.in_vain import read_in_vain

Report = Annotated[
    Path | None, typer.Option(metavar="OUT.xlsx", help="Write the manager's report.")
]
Signed = Annotated[
    Path | None,
    typer.Option(
        metavar="REPORT.xlsx",
        help="Are we on plan? Hold this run against the plan of an earlier report.",
    ),
]
Happened = Annotated[
    list[str] | None,
    typer.Option(
        metavar="CHANGE=yes|no",
        help="With --signed: whether the data shows a lever or the demand-change that the plan counted "
        "on. For demand-change, the month in which it came also means yes. Repeatable.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Full = Annotated[
    bool, typer.Option("--full", help="After the first page, print the tables behind it.")
]
Opening = Annotated[
    Path | None, typer.Option(metavar="FILE", help="The stock before the first movement.")
]
Closing = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Or the stock after the last movement.")
]
_OTHER_FILES = ("items", "zones", "systems", "mapping", "scenarios")
_ALSO_READ = ("order_ratio", "cover", "classes")  # they decide which columns are needed


def _run(
    read: Callable[[], Study],
    report: Path | None,
    replace: bool,
    as_json: bool = False,
    full: bool = False,
) -> None:
    if report:
        from storcap_xl.report import check_report_path, write_report

        check_report_path(report, replace)
    kept = None
    with progress("Reading") as step:
        study = read()
        step(f"Sizing {study.item_count:,} items")
        results = study.as_dict()
        if report:
            step("Writing the report")
            kept = write_report(study, report, replace)
    if as_json:
        print(json.dumps(results, indent=2, allow_nan=False))
    else:
        show(study, full)
        if report:
            print(f"The report is in {report}")
        elif not full:
            print("For the tables behind this, add --full. For a report, add --report report.xlsx.")
    if kept:
        said = f"The earlier report is kept as {kept}, in case its plan was signed."
        print(harmless(said), file=sys.stderr)  # beside the JSON


def _protect(output: Path | None, *inputs: Path | None, what: str = "report") -> None:
    for path in inputs:
        if not output or not path or not path.exists():
            continue
        if output.exists() and output.samefile(path):
            raise FileError(f"the {what} would overwrite the input {path}. Give it another name")
        if output.parent.exists() and output.parent.samefile(path):
            raise FileError(f"the {what} would be read as stock in {path}. Write it somewhere else")


@with_settings(settings_for("items"))
def size(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="An item list, or a filled-in template.")
    ],
    report: Report = None,
    signed: Signed = None,
    happened: Happened = None,
    replace: Replace = False,
    as_json: Json = False,
    full: Full = False,
    help_all: HelpAll = False,
    **options: Any,
) -> None:
    """Size a warehouse from an item list."""
    _protect(report, file, signed, *map(options.get, _OTHER_FILES))
    given = given_settings(options) | {"signed": signed, "happened": happened}
    _run(lambda: study_items(file, **given), report, replace, as_json, full)


@with_settings(settings_for("history"))
def history(
    file: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="Stock levels or movements, in files or a folder; or a filled-in template.",
        ),
    ],
    opening: Opening = None,
    closing: Closing = None,
    report: Report = None,
    signed: Signed = None,
    happened: Happened = None,
    replace: Replace = False,
    as_json: Json = False,
    full: Full = False,
    help_all: HelpAll = False,
    **options: Any,
) -> None:
    """Size a warehouse from its stock history."""
    _protect(report, *file, opening, closing, signed, *map(options.get, _OTHER_FILES))
    given = given_settings(options) | {"signed": signed, "happened": happened}
    _run(
        lambda: study_history(file, opening, closing=closing, **given),
        report,
        replace,
        as_json,
        full,
    )


@with_settings({k: s for k, s in SETTINGS.items() if s.group == READING or k in _ALSO_READ})
def read(
    file: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="An item list or a history.")
    ],
    opening: Opening = None,
    closing: Closing = None,
    as_json: Json = False,
    save_mapping: Annotated[
        Path | None,
        typer.Option(metavar="OUT.csv", help="Write the mapping, to edit and give as --mapping."),
    ] = None,
    replace: Replace = False,
    **options: Any,
) -> None:
    """Show how a file is read, to check it against what you know. It needs no costs."""
    _protect(save_mapping, *file, opening, closing, *map(options.get, _OTHER_FILES), what="mapping")
    if save_mapping:
        check_mapping_path(save_mapping)
    given = given_settings(options) | {"opening": opening, "closing": closing}
    with progress("Reading"):
        outcome, settings = read_files(None, file, given)
    if save_mapping and outcome.mapping.rows:
        _save(outcome.mapping, save_mapping, replace)
    data = outcome.dataset(to_size=False)
    data = dataclasses.replace(data, warnings=(*data.warnings, *read_in_vain(settings, data)))
    if as_json:
        print(json.dumps({"reading": data.reading.as_dict(), "warnings": data.warnings}, indent=2))
    else:
        show_reading(data)


def _save(mapping: Mapping, path: Path, replace: bool) -> None:
    mapping.save(path, replace)
    said = f"The mapping is in {path}."
    if mapping.open_rows:
        said += " Answer each row that has a ? under Means."
    print(harmless(said), file=sys.stderr)  # beside the JSON, and above any question


def _wepa() -> Study:
    study = study_history(samples.WEPA_MOVES, samples.WEPA_OPENING, **samples.WEPA_SETTINGS)
    return HistoryStudy(dataclasses.replace(study.data, source=samples.WEPA_CREDIT), study.settings)


def _demonstrations() -> dict[str, tuple[str, Callable[[], Study]]]:
    """By the name of its report, what each sample is and how it is studied."""
    costs = samples.ITEM_SETTINGS | {"currency": "€", "cost_period": "year"}
    rack = costs | samples.BUILDING_SETTINGS | {"existing": None}
    tables = {"zones": samples.ZONES, "systems": samples.SYSTEMS}
    return {
        "items-report.xlsx": (
            "A made-up list of 60 drinks.",
            lambda: study_items(samples.ITEMS, **costs),
        ),
        "decision-report.xlsx": (
            "The same drinks, growing in a building that stands.",
            lambda: study_items(
                samples.ITEMS, scenarios=samples.SCENARIOS, **samples.DECISION_SETTINGS
            ),
        ),
        "rack-report.xlsx": (
            "The same drinks, growing in a new crane rack.",
            lambda: study_items(samples.ITEMS, growth_of="demand", **rack),
        ),
        "forecast-report.xlsx": (
            "A made-up forecast for a seasonal trade, with no shortage limit.",
            lambda: study_items(samples.FORECAST, **samples.FORECAST_SETTINGS),
        ),
        "zones-report.xlsx": (
            "Made-up foods in two temperature zones, with a storage system for each.",
            lambda: study_items(samples.ZONED_ITEMS, **tables, **samples.SYSTEM_SETTINGS),
        ),
        "wepa-report.xlsx": (f"A paper plant's warehouse, from {samples.WEPA_CREDIT}.", _wepa),
    }


def demo(
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="Where to write the reports.")] = Path(
        "storcap-demo"
    ),
    replace: Replace = False,
) -> None:
    """Size the samples and write their reports."""
    demonstrations = _demonstrations()
    make_folder(out)
    for name in demonstrations:
        check_replaceable(out / name, replace)
    gap = ""
    for name, (title, study) in demonstrations.items():
        print(f"{gap}{title}\n")
        _run(study, out / name, replace)
        gap = "\n\n"
