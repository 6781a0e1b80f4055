"""A running balance follows its movements."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.checks.finding import Finding, how_to_give_a_start
from storcap_xl.inputs.doubts import SAME_STOCK


def check(built: Built) -> Iterator[Finding]:
    booked, sheet = built.facts.booked, built.sources.main
    if booked is None:
        return
    table, chain = sheet.table, booked.chain
    title, checked = table.title(sheet.required("balance", "stock")), int(chain.checked.sum())
    if chain.differs.any():
        rows = np.sort(booked.rows[chain.differs])
        fact = (
            f"The movements and {title} do not agree on {len(rows):,} of {checked:,} rows, as after "
            f"a recount: {listed([table.line(row) for row in rows[:5]])}. The balance was used."
        )
        yield Finding(fact, note=fact)
    elif checked:
        yield Finding(
            note=f"The movements and {title} agree on all {checked:,} rows that can be checked."
        )
    if booked.unsure_start > SAME_STOCK * built.data.reading.totals["peak"].pallets:
        yield Finding(
            "Nothing says which way the first row of some items went, so they were taken to start "
            f"at their first balance. The opening stock may be off by {booked.unsure_start:,.0f} "
            "pallets. Export the movement types too."
        )
    if not built.sources.counts:
        yield Finding(
            f"Stock was read from the balance {title}, so an item with no row counts as none. If "
            f"some stood still, {how_to_give_a_start(sheet.settings)}."
        )
