"""Levels are more than one count of the stock. A snapshot cannot tell how high it goes."""

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.telling_apart import first_twins
from storcap_xl.inputs.refusals import no_stock
from storcap_xl.inputs.roles import LEVELS, SNAPSHOT


def check(built: Built) -> list[Finding]:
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
