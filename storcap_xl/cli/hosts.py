"""The commands that put StorCap into a spreadsheet. They import late, to keep sizing quick."""

from pathlib import Path
from typing import Annotated

import typer

from storcap_xl.cli.display import progress
from storcap_xl.errors import InputError
from storcap_xl.hosts.finding import Finding


def _tell(findings: list[Finding]) -> None:
    for finding in findings:
        print(finding)
    if any(finding.remedy for finding in findings):
        raise typer.Exit(1)


def new(
    kind: Annotated[str, typer.Argument(metavar="{items,history,paper}", help="Which template.")],
    out: Annotated[Path, typer.Argument(metavar="OUT.xlsm", help="The workbook to write.")],
) -> None:
    """Write a template workbook."""
    from storcap_xl.templates import BUILDERS, write_template

    if kind not in BUILDERS:
        raise InputError(f"there is no template '{kind}'. Give one of: {', '.join(BUILDERS)}")
    with progress("Building the workbook"):
        write_template(kind, out)
    print(f"Wrote {out}")


def install(
    out: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Only write the two files, there.")
    ] = None,
) -> None:
    """Install the Excel add-in and the Calc extension."""
    from storcap_xl.hosts import setup

    with progress("Installing"):
        findings = setup.write_only(out) if out else setup.install()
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
