"""A table's value as a spreadsheet would show it."""

import datetime as dt

from storcap_xl.inputs.cells import harmless
from storcap_xl.results.table import Format, Value
from storcap_xl.results.year_month import EPOCH


def formatted(value: Value, style: Format) -> str:
    if isinstance(value, str):
        return harmless(value)
    if style is Format.DATE:
        return str((EPOCH + dt.timedelta(value)).date())
    if style is Format.TEXT:
        return f"{value:,.10g}"
    if style is Format.CHANGE:
        return f"{value:+,.0f}" if round(value) else "0"
    decimals = len(style.value.removesuffix("%").partition(".")[2])
    return f"{value:z,.{decimals}{'%' if style.endswith('%') else 'f'}}"
