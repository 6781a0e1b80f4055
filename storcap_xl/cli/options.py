"""The options that the sizing commands share, made from the declared settings."""

import inspect
from collections.abc import Callable, Mapping
from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from storcap_xl.inputs.ranges import Range
from storcap_xl.inputs.roles import ROLES
from storcap_xl.inputs.setting_groups.levers import LEVER_CELLS
from storcap_xl.inputs.setting_groups.planning import PLANNING
from storcap_xl.inputs.setting_groups.systems import SYSTEMS
from storcap_xl.inputs.setting_kinds import Setting
from storcap_xl.inputs.settings import GROUPS, OF_A_DECISION, READING, SETTINGS, flag

Command = Callable[..., None]
Replace = Annotated[
    bool, typer.Option("--replace", help="Write over a file that would otherwise be kept.")
]

_METAVARS = {
    "columns": "ROLE=HEADER",
    "where": "HEADER=VALUE",
    "fill_down": "HEADER",
    "extend": "YYYY-MM=POSITIONS",
    "apply": "LEVER[=VALUE]",
    "map": "OF:NAME=MEANS",
    "pallet": "euro|uk|us|1.1x1.1",
    "stack_height": "M",
    "stack_weight": "KG",
    "floor_area": "M2",
    "other_area": "SHARE",
    "words": "VALUE",
    "count": "N",
    "horizon": "N|1y|18m|26w",
    "text": "TEXT",
    "month": "YYYY-MM",
    "build_time": "MONTHS",
}
# A type, a metavar and help.
_FILE_OPTIONS = {
    "items": (Path, "FILE", "An item master, with pallet sizes, cartons or classes."),
    "zones": (Path, "FILE", "A row a zone, with the settings in which it differs."),
    "systems": (Path, "FILE", "A row for each storage system to compare."),
    "scenarios": (Path, "FILE", "A row a scenario, with the settings in which it differs."),
    "mapping": (Path, "FILE", "All that the file means, as saved by storcap read --save-mapping."),
    "sheet": (str, "NAME", "The sheet of a workbook to read."),
    "encoding": (str, "NAME", "A text file's code page, such as cp949."),
}
# The group of each option that is no setting. Any other stands with the output's options.
_GROUP_OF = {
    **dict.fromkeys(("items", "sheet", "encoding", "opening", "closing", "mapping"), READING),
    "zones": PLANNING,
    "scenarios": PLANNING,
    "systems": SYSTEMS,
}
# What a short --help shows, in this order. A command leaves out those that it does not have.
_SHORT_HELP = {
    "Arguments": ("file",),
    "Costs and the shortage limit": ("own_cost", "lease_cost", "shortage"),
    "Whether to extend or lease": OF_A_DECISION,
    "Reading the data": ("units_per_pallet", "known_stock", "opening", "mapping"),
    "Output": ("report", "signed"),
}


class GroupedHelp(TyperCommand):
    """A command whose help has a panel for each group of settings, the everyday one first."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        everyday, *others = GROUPS
        order = ("Arguments", everyday, "Options", *others)
        panels: dict[str, list[tuple[str, str]]] = {title: [] for title in order}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                panels[_panel_of(parameter)].append(record)
        for title, records in panels.items():
            if records:
                # What follows in brackets is for the reader of the Settings sheet.
                with formatter.section(title.partition(" (")[0]):
                    formatter.write_dl(records)


class ShortHelp(GroupedHelp):
    """A command whose --help has only the settings of a decision. It takes `HelpAll` for the rest."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        if ctx.meta.get("help_all"):
            super().format_options(ctx, formatter)
            return
        records: dict[Any, Any] = {one.name: one.get_help_record(ctx) for one in self.params}
        for title, names in _SHORT_HELP.items():
            with formatter.section(title):
                formatter.write_dl([records[name] for name in names if name in records])
        formatter.write_paragraph()
        formatter.write_text(f"For every option, run: {ctx.command_path} --help-all")


def _show_all(ctx: typer.Context, is_asked: bool) -> None:
    if is_asked:
        ctx.meta["help_all"] = True
        print(ctx.get_help())
        raise typer.Exit


HelpAll = Annotated[
    bool, typer.Option("--help-all", callback=_show_all, is_eager=True, help="Show every option.")
]


def _panel_of(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return "Arguments"
    if parameter.name in SETTINGS:
        return SETTINGS[parameter.name].group
    return _GROUP_OF.get(parameter.name, "Options")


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
        kinds = {
            key: _annotation(key, one) for key, one in settings.items() if key not in LEVER_CELLS
        }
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
