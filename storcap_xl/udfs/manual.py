"""The Help button's page, made from the declarations."""

import html
from pathlib import Path
from typing import Any

from storcap_xl.disk.saving import save_bytes
from storcap_xl.udfs import FUNCTIONS
from storcap_xl.udfs.declaration import CellFunction

MOST_NEEDED = (
    "STORCAP_SIZE",
    "STORCAP_AHEAD",
    "STORCAP_RISK",
    "STORCAP_DECIDE",
    "STORCAP_LEVERS",
    "STORCAP_CHECK",
)
OTHERS = sorted(FUNCTIONS.keys() - MOST_NEEDED)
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


def _constant(value: Any) -> str:
    if isinstance(value, list):
        return "{" + ";".join(",".join(map(_constant, row)) for row in value) + "}"
    return "" if value is None else f'"{value}"' if isinstance(value, str) else f"{value:g}"


def example_formula(function: CellFunction) -> str:
    return f"={function.name}({', '.join(map(_constant, function.example))})"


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
    for name in (*MOST_NEEDED, *OTHERS):
        function = FUNCTIONS[name]
        arguments = "".join(tag("dt", str(a)) + tag("dd", a.help) for a in function.arguments)
        page += [
            tag("h3", name),
            tag("p", f"{function.summary} {function.details}".replace("`", "")),
            f"<dl>{arguments}</dl>",
            tag("pre", example_formula(function)),
        ]
    save_bytes(path, "\n".join(page).encode())
