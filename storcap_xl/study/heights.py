"""How tall a zone's pallets are, and how much of its stock is on the tall ones."""

import numpy as np

from storcap_xl.inputs.dataset import Dataset, ItemList, StockHistory
from storcap_xl.solver.arrays import Floats


def mean_stocks(data: Dataset) -> Floats:
    """Each item's mean stock in pallets."""
    if isinstance(data, ItemList):
        return (data.bounds.low + data.bounds.high) / 2
    assert isinstance(data, StockHistory)
    return np.asarray(data.history.stock.mean(axis=0))


def usual_height(data: Dataset) -> float:
    """The height in metres that over half of the stock is known to reach; 0 if there is none."""
    if data.loads is None:
        return 0
    heights = np.nan_to_num(data.loads.heights)
    tallest_first = np.argsort(-heights)
    stock = np.cumsum(mean_stocks(data)[tallest_first])
    return float(heights[tallest_first[np.argmax(stock > stock[-1] / 2)]])
