"""Help made from the declarations: a page for each function, and the Help button's page."""

import html
from pathlib import Path
from typing import Any

from storcap_xl.disk.saving import save_bytes
from storcap_xl.inputs.cells import column_letters
from storcap_xl.udfs import FUNCTIONS
from storcap_xl.udfs.declaration import CellFunction

_MOST_NEEDED = (
    "STORCAP_SIZE",
    "STORCAP_AHEAD",
    "STORCAP_RISK",
    "STORCAP_DECIDE",
    "STORCAP_LEVERS",
    "STORCAP_CHECK",
)
_OTHERS = sorted(FUNCTIONS.keys() - _MOST_NEEDED)
_STEPS = (
    "Choose Open an export on the StorCap tab or menu, and pick a file. New workbook gives an example.",
    "On the Mapping sheet, check the stock, and answer any question with the marked row's drop-down.",
    "On the Settings sheet, enter the two costs and how often the warehouse may be short.",
    "Read the Answer sheet. Its status line says OK, or what to mend.",
    "Size warehouse keeps the results as values, and is how a Mac gets them. "
    "Manager report writes a workbook that opens without StorCap.",
    "Each quarter, add the new export with Open an export. Then choose Are we on plan?, and pick the "
    "report that was signed.",
    "If a formula shows #NAME? or nothing happens, double-click Repair StorCap in your StorCap folder.",
)


def _rounded(value: float) -> float:
    """In two steps, so that the last bit of a figure such as 0.04925 cannot change the page."""
    return round(round(value, 9), 4)


def _constant(value: Any) -> str:
    if isinstance(value, list):
        return "{" + ";".join(",".join(map(_constant, row)) for row in value) + "}"
    return "" if value is None else f'"{value}"' if isinstance(value, str) else f"{value:g}"


def example_formula(function: CellFunction) -> str:
    return f"={function.name}({', '.join(map(_constant, function.example))})"


def markdown_table(header: list[Any], rows: list[list[Any]]) -> str:
    def line(cells: list[Any]) -> str:
        texts = (f"{_rounded(c):.10g}" if isinstance(c, float) else str(c) for c in cells)
        return f"| {' | '.join(texts)} |"

    return "\n".join([line(header), "|" + "---|" * len(header), *map(line, rows)])


def function_page(function: CellFunction) -> str:
    result = function.evaluate(*function.example)
    if not function.returns_table:
        outcome = f"gives `{result if isinstance(result, str) else f'{_rounded(result):g}'}`."
    elif all(isinstance(cell, str) for cell in result[0]) and len(result[0]) > 1:
        outcome = "gives\n\n" + markdown_table(result[0], result[1:])
    else:
        outcome = "gives\n\n" + markdown_table(
            list(map(column_letters, range(len(result[0])))), result
        )
    arguments = [[f"`{argument}`", argument.help] for argument in function.arguments]
    parts = (
        f"<!-- Generated from the declaration in storcap_xl/udfs. -->\n# {function.name}",
        function.summary,
        f"    ={function.syntax}",
        markdown_table(["Argument", "Meaning"], arguments),
        function.details,
        f"## Example\n\n    {example_formula(function)}",
        outcome,
        "[All functions](README.md) · [How ranges are read](../formulas.md)",
    )
    return "\n\n".join(part for part in parts if part) + "\n"


def function_index() -> str:
    parts = ["<!-- Generated from the declarations in storcap_xl/udfs. -->\n# Cell functions"]
    for title, names in (("The six that most people need", _MOST_NEEDED), ("The others", _OTHERS)):
        rows = [[f"[{name}]({name}.md)", FUNCTIONS[name].summary] for name in names]
        parts += [f"## {title}", markdown_table(["Function", "Returns"], rows)]
    return "\n\n".join(parts) + "\n"


def write_help(path: Path) -> None:
    def tag(name: str, text: str) -> str:
        return f"<{name}>{html.escape(text)}</{name}>"

    page = [
        '<!doctype html><meta charset="utf-8"><title>StorCap help</title><style>'
        "body{font:16px/1.45 sans-serif;max-width:50em;margin:2em auto;padding:0 1em}"
        "h1,h2,h3{color:#1f3864}dt{font-family:monospace;font-weight:bold}"
        "pre{white-space:pre-wrap;background:#f2f2f2;padding:.5em}</style>",
        tag("h1", "StorCap: how many pallet positions to own"),
        f"<ol>{''.join(tag('li', step) for step in _STEPS)}</ol>",
        tag("h2", "Formulas"),
    ]
    for name in (*_MOST_NEEDED, *_OTHERS):
        function = FUNCTIONS[name]
        arguments = "".join(tag("dt", str(a)) + tag("dd", a.help) for a in function.arguments)
        page += [
            tag("h3", name),
            tag("p", f"{function.summary} {function.details}".replace("`", "")),
            f"<dl>{arguments}</dl>",
            tag("pre", example_formula(function)),
        ]
    save_bytes(path, "\n".join(page).encode())
