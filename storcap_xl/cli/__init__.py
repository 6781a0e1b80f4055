"""The `storcap` command."""

import contextlib
import errno
import sys
from typing import Annotated

import typer

from storcap_xl import __version__
from storcap_xl.cli import hosts, sizing
from storcap_xl.cli.options import GroupedHelp, ShortHelp
from storcap_xl.cli.streams import checked_streams
from storcap_xl.disk.failures import record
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
    is_long = command in (sizing.size, sizing.history)
    app.command(cls=ShortHelp if is_long else GroupedHelp)(command)


@app.callback(invoke_without_command=True)
def storcap(
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """How many pallet positions should a warehouse own?"""
    if version:
        print(f"storcap {__version__}")
        raise typer.Exit


def _of_the_disk(error: OSError) -> str:
    """StorCap words its own failures to write. What is left is a temporary file, or a folder."""
    cause = error.strerror or error
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return (
            f"a temporary file cannot be written ({cause}). "
            "Free some disk space, or raise any limit on the size of a file."
        )
    return (
        f"{error.filename or 'a folder that StorCap needs'} cannot be used ({cause}). "
        "Check that the folder exists, is open to you, and has room."
    )


def _message(error: StorcapError | MemoryError | OSError) -> str:
    if isinstance(error, Question):  # its Try: lines must stay fit to paste
        return "\n".join(map(harmless, str(error).splitlines()))
    if isinstance(error, MemoryError):
        return "there is not enough memory. Use a smaller file."
    if isinstance(error, OSError):
        record("storcap", error)
        return harmless(_of_the_disk(error))
    return harmless(str(error)).removesuffix(".") + "."


def main(arguments: list[str] | None = None) -> None:
    with checked_streams():
        try:
            app(arguments, prog_name="storcap")
        except (StorcapError, MemoryError, OSError) as error:
            with contextlib.suppress(OSError):
                print(f"storcap: {_message(error)}", file=sys.stderr)
            sys.exit(2)
