"""What the solver remembers between calls, so that an edit of one cost does not start from nothing."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])
_CACHES: list[Any] = []


def remembered(count: int) -> Callable[[_Function], _Function]:
    """Keep a function's last `count` results. Callers share them, and so must not change them."""

    def decorate(function: _Function) -> _Function:
        _CACHES.append(lru_cache(maxsize=count)(function))
        return cast("_Function", _CACHES[-1])

    return decorate


def forget_solves() -> None:
    """Empty the caches, so that a benchmark measures a first solve."""
    for cache in _CACHES:
        cache.cache_clear()
