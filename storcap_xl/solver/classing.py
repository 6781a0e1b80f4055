"""Putting items into classes: by count, by shares of the items, or by label."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError, OutOfRangeError
from storcap_xl.solver.arrays import Floats, Ints, as_amounts, check_whole

DEFAULT_CLASSES = 3

# A count, shares of the items that add up to 1, or a label for each item.
Classes = int | Sequence[float] | Sequence[str]


@dataclass(frozen=True, eq=False)
class Partition:
    """The rows of the items that hold stock, class after class."""

    rows: Ints
    sizes: Ints
    labels: tuple[str, ...] = ()  # empty where the classes are simply numbered

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def _content(self) -> tuple[bytes, bytes, tuple[str, ...]]:
        return self.rows.tobytes(), self.sizes.tobytes(), self.labels

    def __hash__(self) -> int:
        return hash(self._content)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Partition) and self._content == other._content

    @cached_property
    def starts(self) -> Ints:
        return self.sizes.cumsum() - self.sizes

    def label(self, index: int) -> str:
        return self.labels[index] if self.labels else str(index + 1)

    def members(self) -> list[Ints]:
        return np.split(self.rows, self.starts[1:])

    def totals(self, values: Floats) -> Floats:
        """Sum a value for each item (the last axis) to one for each class."""
        return np.add.reduceat(values[..., self.rows], self.starts, axis=-1)

    def item_labels(self, items: int) -> list[str]:
        """The class of each row; empty for an item that holds no stock."""
        labels = np.full(items, "", dtype=object)
        labels[self.rows] = np.repeat([self.label(j) for j in range(len(self))], self.sizes)
        return [str(label) for label in labels]


def one_class(rows: Ints) -> Partition:
    return Partition(rows, np.array([len(rows)]))


def class_each(rows: Ints) -> Partition:
    return Partition(rows, np.ones(len(rows), dtype=np.int64))


def equal_sizes(items: int, count: int) -> Ints:
    """Equal counts; the last classes take the remainder."""
    sizes = np.full(count, items // count)
    sizes[count - items % count :] += 1
    return sizes


def checked_shares(shares: Sequence[float] | Floats, name: str) -> Floats:
    values = np.atleast_1d(as_amounts(shares, name))
    if values.ndim != 1:
        raise InputError(f"{name} must be one row or one column")
    limits.check_count(len(values), limits.CLASSES, name, "Use fewer classes")
    if abs(values.sum() - 1) > 1e-6:
        raise OutOfRangeError(
            f"{name} add up to {values.sum():.7g}, but must add up to 1. Give 20% as 0.2"
        )
    return values / values.sum()


def partition(peaks: Floats, classes: Classes) -> Partition:
    """Class the items that hold stock. Counts and shares follow falling `peaks`."""
    stocked = peaks.nonzero()[0]
    if isinstance(classes, str):
        raise InputError("classes must be a count, a list of shares or a list of labels")
    if not isinstance(classes, Sequence | np.ndarray):
        sizes = _sizes_by_count(len(stocked), classes)
    elif len(classes) and _are_shares(classes, len(peaks)):
        sizes = _sizes_by_shares(len(stocked), np.asarray(classes))
    else:
        return _by_label(stocked, classes, len(peaks))
    return Partition(stocked[np.argsort(-peaks[stocked], kind="stable")], sizes)


def _are_shares(classes: Sequence[float] | Sequence[str], items: int) -> bool:
    numbers = [value for value in classes if isinstance(value, int | float | np.number)]
    if len(numbers) < len(classes):
        return False
    return len(classes) != items or any(value % 1 for value in numbers)


def _sizes_by_count(items: int, count: int) -> Ints:
    check_whole(count, "the number of classes", 1, limits.CLASSES)
    if count > items:
        raise OutOfRangeError(
            f"{count:g} classes is more than the {items} items that hold stock. Use fewer classes"
        )
    return equal_sizes(items, int(count))


def _sizes_by_shares(items: int, shares: Floats) -> Ints:
    ends = np.floor(checked_shares(shares, "class shares").cumsum() * items + 0.5 + 1e-9)
    sizes = np.diff(ends, prepend=0).astype(np.int64)
    if not sizes.all():
        raise OutOfRangeError(
            f"class share {sizes.argmin() + 1} is too small to hold one of the {items} items. "
            "Raise it, or use fewer classes"
        )
    return sizes


def _by_label(stocked: Ints, labels: Sequence[float] | Sequence[str], items: int) -> Partition:
    if len(labels) != items:
        raise InputError(f"there are {len(labels)} class labels for {items} items. Give one each")
    # As in a spreadsheet, "a" and "A " are one class.
    groups: dict[str, list[int]] = {}
    names: dict[str, str] = {}
    for row in stocked.tolist():
        name = "" if labels[row] is None else str(labels[row]).strip()
        if not name:
            raise InputError(f"classes row {row + 1}: the label is blank. Give every item a class")
        names.setdefault(name.casefold(), name)
        groups.setdefault(name.casefold(), []).append(row)
    limits.check_count(len(groups), limits.CLASSES, "classes", "Use fewer labels")
    keys = sorted(groups, key=lambda key: re.sub(r"\d+", lambda run: run[0].zfill(20), key))
    return Partition(
        np.array([row for key in keys for row in groups[key]]),
        np.array([len(groups[key]) for key in keys]),
        tuple(names[key] for key in keys),
    )
