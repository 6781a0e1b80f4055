"""The commands that put StorCap into a spreadsheet. They import late, to keep sizing quick."""

from pathlib import Path
from typing import Annotated, Any

import typer

from storcap_xl.cli.display import progress
from storcap_xl.cli.options import Replace
from storcap_xl.disk.saving import check_writable
from storcap_xl.errors import InputError
from storcap_xl.hosts.finding import Finding


def _tell(findings: list[Finding]) -> None:
    for finding in findings:
        print(finding)
    if any(finding.remedy for finding in findings):
        raise typer.Exit(1)


def _companion(sheet: str) -> Any:
    return typer.Option(metavar="FILE", help=f"With --from, a file for its sheet {sheet}.")


def new(
    kind: Annotated[
        str, typer.Argument(metavar="{items,history,paper,quick}", help="Which template.")
    ],
    out: Annotated[
        Path, typer.Argument(metavar="OUT.xlsm", help="The workbook to write. For quick, OUT.xlsx.")
    ],
    exports: Annotated[
        list[Path] | None,
        typer.Option(
            "--from", metavar="FILE", help="An export to fill it with. Repeat it, or give a folder."
        ),
    ] = None,
    opening: Annotated[Path | None, _companion("Opening stock")] = None,
    closing: Annotated[Path | None, _companion("Closing stock")] = None,
    items: Annotated[Path | None, _companion("Item master")] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of those files, such as cp1250.")
    ] = None,
) -> None:
    """Write a template workbook."""
    from storcap_xl.templates import BUILDERS, check_name, write_template
    from storcap_xl.templates.from_files import contents_of
    from storcap_xl.templates.quick import write_quick

    if kind == "quick":
        if exports or opening or closing or items or encoding:
            raise InputError("the quick workbook takes no files. Paste your data into it")
        check_writable(out)
        with progress("Building the workbook"):
            write_quick(out)
        print(f"Wrote {out}")
        return
    if kind not in BUILDERS:
        raise InputError(
            f"there is no template '{kind}'. Give one of: {', '.join(BUILDERS)}, quick"
        )
    check_writable(out)
    check_name(out)
    companions = {"opening": opening, "closing": closing, "items": items}
    with progress("Building the workbook"):
        contents, notes = contents_of(kind, exports or [], companions, encoding)
        write_template(kind, out, contents)
    print(f"Wrote {out}", *notes, sep="\n")


def install(
    out: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Only write the two files, there.")
    ] = None,
    replace: Replace = False,
) -> None:
    """Install the Excel add-in and the Calc extension."""
    from storcap_xl.hosts import setup

    with progress("Installing"):
        findings = setup.write_only(out, replace) if out else setup.install()
    _tell(findings)


def uninstall() -> None:
    """Remove the add-in and the extension."""
    from storcap_xl.hosts import setup

    with progress("Removing"):
        findings = setup.uninstall()
    _tell(findings)


def doctor() -> None:
    """Check the installation, and say how to mend it."""
    from storcap_xl.hosts import setup

    with progress("Checking"):
        findings = setup.examine()
    _tell(findings)
