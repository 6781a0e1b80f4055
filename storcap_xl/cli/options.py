"""The options that the sizing commands share, made from the declared settings."""

import inspect
from collections.abc import Callable, Mapping
from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any

import typer

from storcap_xl.inputs.ranges import Range
from storcap_xl.inputs.roles import ROLES
from storcap_xl.inputs.setting_kinds import Setting
from storcap_xl.inputs.settings import SETTINGS, flag

Command = Callable[..., None]

_METAVARS = {
    "columns": "ROLE=HEADER",
    "where": "HEADER=VALUE",
    "fill_down": "HEADER",
    "map": "OF:NAME=MEANS",
    "words": "VALUE",
    "count": "N",
    "horizon": "N|1y|18m|26w",
    "text": "TEXT",
}
# A type, a metavar and help.
_FILE_OPTIONS = {
    "items": (Path, "FILE", "An item master, with units per pallet or classes."),
    "zones": (Path, "FILE", "A row a zone, with the settings in which it differs."),
    "systems": (Path, "FILE", "A row for each storage system to compare."),
    "mapping": (Path, "FILE", "All that the file means, as saved by storcap read --save-mapping."),
    "sheet": (str, "NAME", "The sheet of a workbook to read."),
    "encoding": (str, "NAME", "A text file's code page, such as cp949."),
}


def _option(kind: Any, metavar: str | None, help: str, *flags: str) -> Any:
    return Annotated[kind | None, typer.Option(*flags, metavar=metavar, help=help)]


def _annotation(key: str, setting: Setting) -> Any:
    if setting.kind == "yes/no":
        return _option(bool, None, setting.help, flag(key))
    usual = _METAVARS.get(key) or _METAVARS.get(setting.kind, "NUMBER")
    metavar = "|".join(setting.choices) or usual
    help = f"{setting.help} Roles: {', '.join(ROLES)}." if key == "columns" else setting.help
    if setting.repeats:
        return _option(list[str], metavar, f"{help} Repeatable.", flag(key))
    return _option(str, metavar, help, flag(key))


def with_settings(settings: Mapping[str, Setting]) -> Callable[[Command], Command]:
    """Turn a command's `**options` into an option for each of these settings."""

    def decorate(command: Command) -> Command:
        kinds = {key: _annotation(key, setting) for key, setting in settings.items()}
        kinds |= {key: _option(*parts) for key, parts in _FILE_OPTIONS.items()}
        own = list(inspect.signature(command).parameters.values())[:-1]
        added = [
            Parameter(key, Parameter.KEYWORD_ONLY, default=None, annotation=kind)
            for key, kind in kinds.items()
        ]
        command.__signature__ = inspect.Signature(own + added)  # type: ignore[attr-defined]
        command.__annotations__ = {p.name: p.annotation for p in own + added}
        return command

    return decorate


def given_settings(options: dict[str, Any]) -> dict[str, Any]:
    """Only what was typed, so that a template's own settings fill in the rest."""
    given = {key: value for key, value in options.items() if value not in (None, False, [])}
    for key, value in given.items():
        kind = SETTINGS[key].kind if key in SETTINGS else ""
        if kind in ("words", "pairs", "rows"):
            given[key] = tuple(value)
        elif kind not in ("", "choice", "yes/no", "text"):
            given[key] = SETTINGS[key].in_words(value) or _number(key, value)
    return given


def _number(key: str, text: str) -> float:
    try:
        return float(text)  # on a command line, 1.234 is a little over one
    except ValueError:
        return Range(flag(key), text).number()
