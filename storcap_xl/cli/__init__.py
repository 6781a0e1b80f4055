"""The `storcap` command."""

import io
import sys
from typing import Annotated

import typer

from storcap_xl import __version__
from storcap_xl.cli import hosts, sizing
from storcap_xl.cli.options import GroupedHelp
from storcap_xl.errors import StorcapError
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.questions import Question

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for command in (
    sizing.demo,
    sizing.size,
    sizing.history,
    sizing.read,
    hosts.new,
    hosts.install,
    hosts.uninstall,
    hosts.doctor,
):
    app.command(cls=GroupedHelp)(command)


@app.callback(invoke_without_command=True)
def storcap(
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """How many pallet positions should a warehouse own?"""
    if version:
        print(f"storcap {__version__}")
        raise typer.Exit


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # an old console cannot show every item's name
            stream.reconfigure(errors="replace")
    try:
        app(arguments, prog_name="storcap")
    except (StorcapError, MemoryError) as error:
        message = (
            "there is not enough memory. Use a smaller file"
            if isinstance(error, MemoryError)
            else str(error)
        )
        if isinstance(error, Question):  # its Try: lines must stay fit to paste
            message = "\n".join(map(harmless, message.splitlines()))
        else:
            message = harmless(message).removesuffix(".") + "."
        print(f"storcap: {message}", file=sys.stderr)
        sys.exit(2)
