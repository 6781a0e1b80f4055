"""The mathematics, on numpy and SciPy alone: `items` and `history` give a `need`, for a `building`."""

import sys
from importlib import import_module

# Released programs may import these modules by the names that they had.
_MOVED = {
    "items": ("demand", "policies"),
    "history": ("backtest", "outlook"),
    "building": ("crane", "growth", "rack", "tradeoff"),
}
for _subject, _names in _MOVED.items():
    for _name in _names:
        _module = import_module(f"{__name__}.{_subject}.{_name}")
        sys.modules[f"{__name__}.{_name}"] = globals()[_name] = _module
