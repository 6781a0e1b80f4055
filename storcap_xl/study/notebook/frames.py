"""A result table as a DataFrame."""

import pandas as pd

from storcap_xl.results.table import Format, ResultTable
from storcap_xl.results.year_month import EPOCH


def frame_of(table: ResultTable) -> pd.DataFrame:
    """Figures are not rounded, dates are dates, and a blank among figures is NaN."""
    frame = pd.DataFrame(table.rows, columns=list(table.columns))
    for header, style in table.columns.items():
        if style is Format.TEXT:
            continue
        column = pd.Series([float("nan") if v == "" else v for v in table.column(header)])
        if style in (Format.DATE, Format.MONTH) and pd.api.types.is_numeric_dtype(column):
            column = pd.to_datetime(column, unit="D", origin=EPOCH)
        frame[header] = column
    return frame
