"""A caller's pandas DataFrame or Series as cells. Nothing here imports pandas."""

import sys
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import Cell, clean

if TYPE_CHECKING:
    from pandas import DataFrame

_EXACT = 2**53  # past this, two whole numbers may be one float


def is_pandas(value: object, kind: str = "DataFrame") -> bool:
    """Whoever has one has imported pandas."""
    return isinstance(value, getattr(sys.modules.get("pandas"), kind, ()))


def cells_in(column: Any) -> NDArray[np.object_]:
    """Of a Series or an Index. NaN, NaT and NA are blanks."""
    if column.dtype == object:  # it may hold both True and 1, or what cannot be hashed
        pairs = zip(column, column.isna(), strict=True)
        return np.array([None if is_blank else _cell(value) for value, is_blank in pairs], object)
    index, distinct = column.factorize()
    return np.array([*map(_cell, distinct), None], dtype=object)[index]


def _cell(value: Any) -> Cell:
    if is_pandas(value, "Period") and "/" in str(value):  # a week, which is shown as two days
        value = value.start_time
    elif isinstance(value, int | np.integer) and abs(int(value)) > _EXACT:
        return str(value)
    return clean(value)


def headers_of(frame: "DataFrame", name: str) -> list[Cell]:
    """Of several levels, such as a pivot table has, only one may tell the columns apart."""
    levels = [frame.columns.get_level_values(level) for level in range(frame.columns.nlevels)]
    telling = [level for level in levels if level.nunique() > 1]
    if len(telling) > 1:
        raise InputError(f"{name} has several levels of headers. Give each column one header")
    return cells_in((telling or levels)[-1]).tolist()


def body_of(frame: "DataFrame") -> NDArray[np.object_]:
    """Its cells without the headers and the index."""
    body = np.full(frame.shape, None)
    for place in range(frame.shape[1]):
        body[:, place] = cells_in(frame.iloc[:, place])
    return body


def table_of(frame: "DataFrame", name: str) -> NDArray[np.object_]:
    """As on a sheet: the headers in row 1, and first any index that does more than number the rows."""
    headers, columns = [], []
    for level, label in enumerate(frame.index.names):
        index = frame.index.get_level_values(level)
        is_numbering = label is None and index.dtype.kind in "iu"
        if not is_numbering and not _is_a_column_too(index, frame):
            is_dated = index.dtype.kind == "M" or is_pandas(index, "PeriodIndex")
            headers.append(clean(label) or ("date" if is_dated else None))
            columns.append(cells_in(index))
    top = np.array([*headers, *headers_of(frame, name)], dtype=object)
    return np.vstack([top, np.column_stack([*columns, body_of(frame)])])


def _is_a_column_too(index: Any, frame: "DataFrame") -> bool:
    return index.name in list(frame.columns) and index.tolist() == list(frame[index.name])
