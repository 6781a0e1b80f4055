"""Levels are several counts of the whole stock, so that an item with no row on a date had none."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.repeated_levels import IF_NO_LEVELS, as_balance
from storcap_xl.inputs.checks.telling_apart import first_twins
from storcap_xl.inputs.doubts import Answer, By, Doubt
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.refusals import no_stock
from storcap_xl.inputs.roles import LEVELS, SNAPSHOT


def check(built: Built) -> Iterator[Finding]:
    if built.kind != LEVELS:
        return
    sheet, tidy = built.sources.main, built.tidy
    dates = tidy.groupby("item")["period"].agg(["min", "max", "nunique"])
    every_date = tidy["period"].max() + 1
    lacking = dates.index[dates["nunique"] < dates["max"] - dates["min"] + 1]
    is_sparse = dates["nunique"].sum() < (every_date - dates["min"]).sum() * 0.8
    if not len(lacking) and not is_sparse:  # items only come and go
        return
    if built.is_kind_given:
        yield Finding(premise="An item with no row for a date had no stock then.")
        return
    item = lacking[0] if len(lacking) else dates["max"].idxmin()
    row = tidy["row"][tidy["item"] == item].iloc[0]
    answers = [
        Answer("An item with no row had no stock", [map_option("file", "", LEVELS)]),
        as_balance(sheet),
    ]
    doubt = Doubt(
        f"some items lack a row on some dates, as that of {sheet.table.line(row)} does. "
        f"What is {sheet.title(sheet.required('stock', 'quantity'))}?",
        answers[::-1] if is_sparse else answers,
        IF_NO_LEVELS if is_sparse else "If rows are missing, export the file again.",
        settled_by=By.WEIGHT,
    )
    yield Finding(doubt)


def one_count(built: Built) -> list[Finding]:
    """A snapshot cannot tell how high the stock goes."""
    if not built.are_levels:
        return []
    sheet, tidy = built.sources.main, built.tidy
    if not sheet.sound_rows().all():  # the rows that are left out may have the other dates
        return []
    if not tidy["period"].any():
        raise no_stock(SNAPSHOT, "all its figures have one date")
    is_counted_once = len(tidy) == tidy["item"].nunique()
    if len(tidy) < tidy["item"].nunique() * tidy["period"].nunique() / 2:
        is_counted_once = not first_twins(sheet, tidy[["row", "item"]])
    if built.kind == LEVELS and is_counted_once and not built.is_kind_given:
        raise no_stock(SNAPSHOT, "each item or lot has one row only")
    return []
