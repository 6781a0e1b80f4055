"""The manual's page for each cell function, made from its declaration."""

from typing import Any

from storcap_xl.inputs.cells import column_letters
from storcap_xl.udfs import FUNCTIONS
from storcap_xl.udfs.declaration import CellFunction
from storcap_xl.udfs.manual import MOST_NEEDED, OTHERS, example_formula


def _rounded(value: float) -> float:
    """In two steps, so that the last bit of a figure such as 0.04925 cannot change the page."""
    return round(round(value, 9), 4)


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
    for title, names in (("The six that most people need", MOST_NEEDED), ("The others", OTHERS)):
        rows = [[f"[{name}]({name}.md)", FUNCTIONS[name].summary] for name in names]
        parts += [f"## {title}", markdown_table(["Function", "Returns"], rows)]
    return "\n\n".join(parts) + "\n"
