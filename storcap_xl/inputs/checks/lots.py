"""Lots that were pooled would not need many more pallets apart, and those kept apart add up."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.lots import lot_columns
from storcap_xl.inputs.cells import listed, whole_words
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.results.wording import counted, percent
from storcap_xl.solver.history.lots import more_apart


def check(built: Built) -> Iterator[Finding]:
    data, sheet = built.data, built.sources.main
    if not isinstance(data, StockHistory) or data.lots is None:
        return
    titles = [sheet.table.title(column) for column in lot_columns(sheet)]
    lot = f"each {' and '.join(titles)}" if titles else "each row"
    if not sheet.settings.lots_apart:
        apart = data.lots.summed(data.lots.pallets.astype(float))
        if more := more_apart(data.history.totals, apart):
            yield Finding(
                f"An item's lots were added up before they were rounded up to pallets. If {lot} has "
                f"pallets of its own, the stock is up to {percent(more)} more, and peaks at "
                f"{apart.max():,.0f} pallets: {sheet.settings.advice('lots_apart')}."
            )
        return
    yield Finding(note=f"Lots were kept apart: {lot} of an item has pallets and lanes of its own.")
    if names := built.facts.pooled_lots:
        yield Finding(
            f"The lots of {counted(len(names), 'item')} were not kept apart, so the capacity may be "
            f"too low: {listed(list(map(whole_words, names)), 6)}. More goes out of a lot than came "
            "in, as when issues name no lot. Give each movement, and the opening stock, its lot."
        )
