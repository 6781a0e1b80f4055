"""The commands that size a warehouse."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from storcap_xl import samples
from storcap_xl.cli.display import progress, show
from storcap_xl.cli.options import given_settings, with_settings
from storcap_xl.errors import FileError
from storcap_xl.saving import make_folder
from storcap_xl.study import Study, study_items

Report = Annotated[
    Path | None, typer.Option(metavar="OUT.xlsx", help="Write the manager's report.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


def _run(read: Callable[[], Study], report: Path | None, as_json: bool = False) -> None:
    with progress("Reading") as step:
        study = read()
        step(f"Sizing {study.item_count:,} items")
        results = study.as_dict()
        if report:
            step("Writing the report")
            from storcap_xl.report import write_report

            write_report(study, report)
    if as_json:
        print(json.dumps(results, indent=2, allow_nan=False))
        return
    show(study)
    if report:
        print(f"\nThe report is in {report}")


def _protect(report: Path | None, *inputs: Path | None) -> None:
    for path in inputs:
        if report and path and report.exists() and path.exists() and report.samefile(path):
            raise FileError(f"the report would overwrite the input {path}. Give it another name")


@with_settings("items")
def size(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="An item list, or a filled-in template.")
    ],
    report: Report = None,
    as_json: Json = False,
    **options: Any,
) -> None:
    """Size a warehouse from an item list."""
    _protect(report, file)
    _run(lambda: study_items(file, **given_settings(options)), report, as_json)


def demo(
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="Where to write the reports.")] = Path(
        "storcap-demo"
    ),
) -> None:
    """Size the samples and write their reports."""
    make_folder(out)
    _run(lambda: study_items(samples.ITEMS, **samples.ITEM_SETTINGS), out / "items-report.xlsx")
