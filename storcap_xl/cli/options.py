"""The options that the sizing commands share, made from the declared settings."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from storcap_xl.errors import InputError
from storcap_xl.inputs.ranges import Range
from storcap_xl.inputs.roles import ROLES, simplified
from storcap_xl.inputs.settings import SETTINGS, Setting, flag, settings_for

Command = Callable[..., None]

_FILE_OPTIONS = {
    "column": Annotated[
        list[str] | None,
        typer.Option(
            metavar="ROLE=HEADER", help=f"Name a column; repeatable. Roles: {', '.join(ROLES)}."
        ),
    ],
    "sheet": Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet of a workbook to read.")
    ],
    "encoding": Annotated[
        str | None, typer.Option(metavar="NAME", help="A text file's code page, such as cp949.")
    ],
}


def _annotation(key: str, setting: Setting) -> Any:
    if setting.kind == "yes/no":
        return Annotated[bool | None, typer.Option(flag(key), help=setting.help)]
    metavar = "|".join(setting.choices) or {"words": "VALUE", "count": "N"}.get(
        setting.kind, "NUMBER"
    )
    option = typer.Option(flag(key), metavar=metavar, help=setting.help)
    return (
        Annotated[list[str] | None, option]
        if setting.kind == "words"
        else Annotated[str | None, option]
    )


def with_settings(study: str) -> Callable[[Command], Command]:
    """Turn a command's `**options` into an option for each setting of that kind of study."""

    def decorate(command: Command) -> Command:
        annotations = {
            key: _annotation(key, s) for key, s in settings_for(study).items()
        } | _FILE_OPTIONS
        own = list(inspect.signature(command).parameters.values())[:-1]
        added = [
            inspect.Parameter(
                key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
            )
            for key, annotation in annotations.items()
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
        if kind == "words":
            given[key] = tuple(value)
        elif kind not in ("", "choice", "yes/no"):
            given[key] = _number(key, value)
    if "column" in given:
        given["columns"] = tuple(map(_role_and_header, given.pop("column")))
    return given


def _number(key: str, text: str) -> float:
    try:
        return float(text)  # on a command line, 1.234 is a little over one
    except ValueError:
        return Range(flag(key), text).number()


def _role_and_header(text: str) -> tuple[str, str]:
    role, _, header = text.partition("=")
    known = {simplified(name): name for name in ROLES}
    if not header.strip() or simplified(role) not in known:
        raise InputError(
            f"--column {text} must be ROLE=HEADER, with one of the roles {', '.join(ROLES)}"
        )
    return known[simplified(role)], header
