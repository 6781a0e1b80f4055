"""Quantities are pallets only where something says so. Units taken for them are the costliest slip."""

from collections.abc import Iterator

from storcap_xl.inputs.build import conversion
from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import shown
from storcap_xl.inputs.checks import last_stock
from storcap_xl.inputs.checks.finding import Finding, is_slight
from storcap_xl.inputs.dataset import ItemList
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.grouping import varies_within
from storcap_xl.inputs.numbers import is_money
from storcap_xl.inputs.roles import CASES, PALLETS, UNITS, sized_roles
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Kind
from storcap_xl.solver.arrays import Floats

_MOST_PALLETS = 250_000  # few warehouses hold more
_FIRST_COLUMNS = 3  # of perhaps a column for each day


def check(built: Built) -> Iterator[Finding]:
    data, sheet, facts = built.data, built.sources.main, built.facts
    yield from _what_is_counted(built)
    if facts.taken_as_pallets:
        yield Finding(_whether_pallets(sheet, facts.taken_as_pallets[0]))
    elif built.peak > _MOST_PALLETS:
        yield Finding(
            premise=f"The stock comes to {built.peak:,.0f} pallets by the units and pallet sizes "
            "that were given, which is more than nearly any warehouse holds."
        )
    if facts.own_totals is not None and _has_part_units(built, facts.own_totals):
        yield Finding(to_confirm="some quantities have decimals, which may have been thousands")
    if isinstance(data, ItemList):
        maxes = data.bounds.high.sum()
        if not is_slight(built, facts.held_today - maxes):
            yield Finding(
                premise=f"Stock keeps to its maxes, which come to {maxes:,.0f} pallets. Today "
                f"{sheet.title(sheet.columns['stock'])} comes to {facts.held_today:,.0f}."
            )


def _what_is_counted(built: Built) -> Iterator[Finding]:
    """Where neither a header nor a unit says."""
    sheet, tables = built.sources.main, built.sources.every_sheet
    if conversion.counted_in(sheet) != {""} or "unit" in sheet.columns:
        return
    for column in sheet.having(*sized_roles(built.kind))[:_FIRST_COLUMNS]:
        if money := next(filter(is_money, sheet.table.sample(column)), None):
            question = f"{sheet.title(column)} has amounts of money, such as {shown(money)}."
            answer = Answer("They are units after all", [sheet.measured_as(column, count=UNITS)])
            yield Finding(Doubt(question, [answer], "Otherwise export the quantities."))
    if not any(map(conversion.has_case_sizes, tables)):
        for table in tables:
            for size in table.having("units_per_pallet"):
                if table.measure(size).count == CASES:
                    yield Finding(premise=f"The quantities are cases, as in {table.title(size)}.")


def _has_part_units(built: Built, totals: Floats) -> bool:
    """A spreadsheet in another language makes 1.36 of 1.360, and leaves 312 as it is."""
    return last_stock.counted_as(built) != PALLETS and bool((totals.round(3) % 1).any())


def _whether_pallets(sheet: Sheet, quantity: int) -> Doubt:
    fact, claim = "No header, unit or pallet size says so", "They are pallets"
    if count := sheet.measure(quantity).count:
        fact = f"Their header speaks of {count}, and nothing says how many go on a pallet"
        claim = "Each of them fills a pallet"
    answers = [Answer(claim, [("units_per_pallet", 1)])]
    for column in sheet.unexplained(Kind.NUMBERS):
        figures = sheet.glance(column)
        if (figures > 1).all() and not varies_within(sheet.items(), sheet.table.codes(column)):
            claim = f"{sheet.title(column)} is the units on a pallet"
            answers.append(sheet.answer(claim, "units_per_pallet", column))
    return Doubt(
        f"are the quantities pallets? {fact}.",
        answers,
        f"If they are not, {_how_to_give_sizes(sheet.settings)}.",
    )


def _how_to_give_sizes(settings: Settings) -> str:
    if settings.in_workbook:
        return "fill in units per pallet, in a column, on the Item master sheet or in Settings"
    return "add a column 'units per pallet', or give --items FILE or --units-per-pallet N"
