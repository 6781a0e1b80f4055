"""Each movement type moves what the mapping says that it does."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.directions import move_columns
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.roles import MOVEMENTS


def check(built: Built) -> Iterator[Finding]:
    for sheet in built.sources.data if built.kind == MOVEMENTS else ():
        if "direction" not in sheet.columns:
            continue
        names, meanings, index = sheet.values_meaning("type", [sheet.columns["direction"]])
        types, columns = index[:, 0], move_columns(sheet)
        figures = [np.nan_to_num(sheet.glance(column)) for column in columns]
        rows, sums = np.bincount(types), np.bincount(types, figures[0])
        empty_rows = np.bincount(types, ~np.any(figures, axis=0))
        empty, turned = [], []
        for number, (name, means) in enumerate(zip(names, meanings, strict=True)):
            if name and means != "ignore" and 2 * empty_rows[number] > rows[number]:
                empty.append(name)
            if means == "in" and len(columns) == 1 and sums[number] < 0:
                turned.append(quoted(name))
        if empty:
            yield Finding(doubt=_whether_they_move(empty))
        if turned:
            yield Finding(
                f"{listed(turned)} was read as stock coming in, though its quantities are negative. "
                "If it takes stock out, give it the meaning signed."
            )


def _whether_they_move(types: list[str]) -> Doubt:
    return Doubt(
        f"most rows of the type {listed(list(map(quoted, types)))} have no quantity. What do they do?",
        [Answer("They move nothing", "", [("ignore", name) for name in types])],
        "If they are recounts that set the stock, export the balance beside the movements. If the "
        "others do move stock, delete the rows that have no quantity.",
    )
