"""How the data was read, for the planner to check against what they know."""

from collections.abc import Sequence
from typing import Any

from storcap_xl.inputs.reading import Reading
from storcap_xl.inputs.skipped import Skipped
from storcap_xl.results.table import Format, ResultTable, Value
from storcap_xl.results.wording import counted, pallets
from storcap_xl.study.sections.base import Depth, Section

SHEET = "Reading"


class HowItWasRead(Section):
    title, sheet = "How the data was read", SHEET

    def sentences(self) -> list[str]:
        return sentences(self.study.data.reading, self.study.data.skipped)

    def premises(self) -> tuple[str, ...]:
        return self.study.data.reading.premises

    def json(self) -> dict[str, Any]:
        data = self.study.data
        return {"reading": data.reading.as_dict(), "skipped": list(map(vars, data.skipped))}


class WhatItMeans(Section):
    title, sheet, depth = "What the data was taken to mean", SHEET, Depth.DETAIL

    def tables(self) -> list[ResultTable]:
        reading = self.study.data.reading
        return [*account_tables(reading), mapping_table(reading)]


def sentences(reading: Reading, skipped: Sequence[Skipped] = ()) -> list[str]:
    used, left_out = counted(reading.rows_used, "row"), reading.rows_left_out or "none"
    rows = f"{used} used, and {left_out} left out"
    if reading.left_out:
        rows += ": " + "; ".join(f"{g.rows:,} as {g.reason} ({g.where})" for g in reading.left_out)
    if items := sum(not fault.place for fault in skipped):  # whose rows were read
        rows = rows.replace(" used, and none left out", " read")
        rows += (
            f". Of their items, {items:,} could not be sized, and the answer is without that stock"
        )
    return [reading.description, f"{rows}.", _totals(reading), *reading.notes]


def _totals(reading: Reading) -> str:
    low, middle, high = (pallets(total.pallets) for total in reading.totals.values())
    if "peak" not in reading.totals:
        return (
            f"Before part pallets are rounded up, the mins add up to {low} pallets and the maxes "
            f"to {high}, so the mean stock is {middle}."
        )
    first, peak, last = (total.period for total in reading.totals.values())
    return (
        f"The total stock is {low} pallets at first ({first}), {middle} at its peak ({peak}) "
        f"and {high} at the end ({last})."
    )


def account_tables(reading: Reading) -> list[ResultTable]:
    """Opening + in − out = closing by movement type, if the stock was built from what moved."""
    account = reading.account
    if account is None:
        return []
    rows: list[list[Value]] = [["Opening stock", "", "", "", account.opening]]
    stock = account.opening
    for flow in account.flows:
        stock += flow.came_in - flow.went_out
        rows.append([flow.type, flow.rows, flow.came_in, flow.went_out, stock])
    came_in = sum(flow.came_in for flow in account.flows)
    went_out = sum(flow.went_out for flow in account.flows)
    every_row = sum(flow.rows for flow in account.flows)
    rows.append(["Closing stock", every_row, came_in, went_out, account.closing])
    figures = dict.fromkeys(("In", "Out", "Stock"), Format.TENTHS)
    columns = {"Movement type": Format.TEXT, "Rows": Format.WHOLE} | figures
    return [ResultTable("Opening + in - out = closing, in pallets before rounding", columns, rows)]


def mapping_table(reading: Reading) -> ResultTable:
    rows: list[list[Value]] = []
    for row in reading.mapping.rows:
        name = f"{row.name} (in {row.sheet})" if row.sheet else row.name
        rows.append([row.of, name, row.means, row.basis.value, row.why])
    columns = dict.fromkeys(("Of", "Name", "Means", "Basis", "Why"), Format.TEXT)
    return ResultTable("The mapping", columns, rows)
