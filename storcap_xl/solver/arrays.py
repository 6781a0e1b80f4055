"""Array types and the checks and rounding that every part of the solver shares."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from storcap_xl import limits
from storcap_xl.errors import InputError, OutOfRangeError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Complexes = NDArray[np.complex128]

# A risk this little above its limit is rounding noise: 5/100 must pass a limit of 0.05.
RISK_SLACK = 1 + 1e-10


def as_floats(values: ArrayLike, name: str) -> Floats:
    """A private copy of `values`, all of them finite."""
    try:
        array = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be numbers, in rows of equal length") from None
    finite = np.isfinite(array)
    if not finite.all():
        row = np.argwhere(~np.atleast_1d(finite))[0][0] + 1
        raise InputError(f"{name} row {row}: a number is missing or infinite. Fill it in")
    return array


def as_amounts(values: ArrayLike, name: str) -> Floats:
    """Like `as_floats`, for quantities that cannot be negative."""
    array = as_floats(values, name)
    if array.min(initial=0) < 0 or array.max(initial=0) > limits.LARGEST_NUMBER:
        wrong = (array < 0) | (array > limits.LARGEST_NUMBER)
        row = np.argwhere(np.atleast_1d(wrong))[0][0] + 1
        raise OutOfRangeError(
            f"{name} row {row}: {array[wrong].flat[0]:g} must be from 0 to "
            f"{limits.LARGEST_NUMBER:g}"
        )
    return array


def check_range(
    value: Any, name: str, low: float, high: float = limits.LARGEST_NUMBER, hint: str = ""
) -> None:
    """Refuse anything but a number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
        raise InputError(f"{name} must be a number, not {value!r}")
    if not low <= value <= high:
        raise OutOfRangeError(f"{name} is {value:.12g}, but must be from {low:g} to {high:g}{hint}")


def check_positive(value: Any, name: str) -> None:
    check_range(value, name, -math.inf, math.inf)
    if value <= 0:
        raise OutOfRangeError(f"{name} is {value:g}, but must be above 0")
    check_range(value, name, 1 / limits.LARGEST_NUMBER)


def check_whole(value: Any, name: str, low: int, high: int) -> None:
    check_range(value, name, low, high)
    if value != int(value):
        raise OutOfRangeError(f"{name} is {value:g}, but must be a whole number")


def snapped(pallets: ArrayLike) -> Floats:
    """Remove rounding noise around whole numbers, so that 3.0000000000000004 is 3."""
    values = np.asarray(pallets, dtype=np.float64)
    whole = np.rint(values)
    noise = (np.abs(values - whole) <= 1e-9 + 1e-14 * whole) & (whole >= 1)
    return np.where(noise, whole, values)


def round_up_in_place(pallets: Floats) -> None:
    """As the ceiling of `snapped`, for levels of 0 or more, in a third of the time.

    >>> levels = np.array([0, 1e-12, 0.5, 1 + 1e-12, 1.001, 3 - 1e-12, 9e6 + 1e-8])
    >>> round_up_in_place(levels)
    >>> levels.tolist()
    [0.0, 1.0, 1.0, 1.0, 2.0, 3.0, 9000000.0]
    """
    has_some = pallets > 0
    pallets *= 1 - 1e-14
    pallets -= 1e-9
    np.ceil(pallets, out=pallets)
    np.maximum(pallets, 1, out=pallets)
    pallets *= has_some


def round_up(pallets: float) -> int:
    return int(np.ceil(snapped(pallets)))


def round_down(pallets: float) -> int:
    return int(np.floor(snapped(pallets)))
