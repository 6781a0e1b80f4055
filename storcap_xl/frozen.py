"""Dataclasses that are quick to load."""

from dataclasses import dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: _Class) -> _Class:
    """As `@dataclass(frozen=True)`, but it is mypy that refuses a change. So it is for no public class.

    Python compiles six methods for each frozen class, at every start, and for all of StorCap's that
    would take a sixth of a command's time. Here only `__init__` is compiled.

    >>> @frozen
    ... class Bay:
    ...     levels: int
    ...     note: str = field(default="", compare=False, repr=False)
    >>> Bay(4, "new"), Bay(4) == Bay(5), Bay(4) == (4,), len({Bay(4), Bay(4, "new")})
    (Bay(levels=4), False, False, 1)
    """
    for name, method in {"__eq__": _equal, "__hash__": _hashed, "__repr__": _shown}.items():
        if name not in vars(cls):
            setattr(cls, name, method)
    cls.__doc__ = cls.__doc__ or cls.__name__  # or one would be made from its signature
    dataclass(cls, eq=False, repr=False)
    return cls


def _compared(value: Any) -> tuple[Any, ...]:
    return tuple(getattr(value, each.name) for each in fields(value) if each.compare)


def _equal(value: Any, other: object) -> bool:
    return type(other) is type(value) and _compared(value) == _compared(other)


def _hashed(value: Any) -> int:
    return hash(_compared(value))


def _shown(value: Any) -> str:
    parts = (f"{each.name}={getattr(value, each.name)!r}" for each in fields(value) if each.repr)
    return f"{type(value).__name__}({', '.join(parts)})"
