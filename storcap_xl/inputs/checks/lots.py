"""Lots that were pooled would not need many more pallets apart, and those kept apart add up."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.lots import lot_columns
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import listed, whole_words
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.results.wording import counted, percent
from storcap_xl.solver.history.lots import more_apart


def check(built: Built) -> Iterator[Finding]:
    data, sheet = built.data, built.sources.main
    if not isinstance(data, StockHistory) or data.lots is None:
        return
    titles = [sheet.title(column) for column in lot_columns(sheet)]
    lot = f"each {' and '.join(titles)}" if titles else "each row"
    if not sheet.settings.lots_apart:
        apart = data.lots.summed(data.lots.pallets.astype(float))
        if more := more_apart(data.history.totals, apart):
            yield _pooled(sheet, lot, more)
        return
    yield Finding(note=f"Lots were kept apart: {lot} of an item has pallets and lanes of its own.")
    if names := built.facts.pooled_lots:
        yield Finding(
            premise=f"The lots of {counted(len(names), 'item')} share pallets, since more goes out "
            f"of a lot than came in, as when issues name none: {listed(list(map(whole_words, names)), 6)}."
        )


def _pooled(sheet: Sheet, lot: str, more: float) -> Finding:
    """`more` is the share that keeping the lots apart would add."""
    if not (columns := lot_columns(sheet)):
        return Finding(
            premise=f"An item's rows share pallets. With pallets for each row, the stock would be "
            f"up to {percent(more)} more: {sheet.settings.advice('lots_apart')}."
        )
    pooled = [map_option("column", sheet.table.label(c), "lot (pooled)") for c in columns]
    answers = [
        Answer("Lots may share a pallet", pooled),
        Answer("No two lots share a pallet", [("lots_apart", True)]),
    ]
    question = (
        f"does {lot} of an item have pallets of its own? The stock is then up to "
        f"{percent(more)} more."
    )
    return Finding(Doubt(question, answers, about=sheet.about(*columns)))
