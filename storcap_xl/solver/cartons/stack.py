"""A pallet's load: its layers, up to a height and a weight."""

import re

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.solver.arrays import Floats, snapped
from storcap_xl.solver.cartons.layer import Size, cartons_in_layers

INCH = 0.0254
PALLETS: dict[str, Size] = {"euro": (1.2, 0.8), "uk": (1.2, 1.0), "us": (48 * INCH, 40 * INCH)}
DECK_HEIGHT = 0.144  # metres, of an empty euro pallet
_SIDES = re.compile(r"(\d+(?:[.,]\d+)?) ?[x×*] ?(\d+(?:[.,]\d+)?) ?m?")
_SHORTEST_SIDE, _LONGEST_SIDE = 0.2, 6  # metres


def pallet_named(text: str, name: str = "the pallet") -> Size:
    """A pallet's length and width in metres. `name` says where the text stands, for a refusal.

    >>> pallet_named("Euro"), pallet_named("1.1x1.1")
    ((1.2, 0.8), (1.1, 1.1))
    """
    typed = text.strip().casefold()
    if typed in PALLETS:
        return PALLETS[typed]
    if found := _SIDES.fullmatch(typed):
        length, width = (float(side.replace(",", ".")) for side in found.groups())
        if all(_SHORTEST_SIDE <= side <= _LONGEST_SIDE for side in (length, width)):
            return length, width
    raise InputError(
        f"{name} is '{text[:40]}', but must be euro, uk, us (48 by 40 in), or a length and a width "
        "in metres, such as 1.1x1.1"
    )


def ti_of(lengths: Floats, widths: Floats, pallet: Size) -> Floats:
    """The cartons in a layer, for each length and width. Each size is worked out once."""
    sizes, index = np.unique(lengths + 1j * widths, return_inverse=True)
    cartons = list(zip(sizes.real.tolist(), sizes.imag.tolist(), strict=True))
    return np.array(cartons_in_layers(cartons, pallet), dtype=np.float64)[index]


def within_the_limits(
    ti: Floats, heights: Floats, weights: Floats, stack_height: float, stack_weight: float | None
) -> tuple[Floats, Floats]:
    """Ti and Hi, where Hi = min(floor(stack height / height), floor(stack weight / (Ti × weight))).

    A weight of NaN sets no limit. Where one full layer is too heavy, Ti is the cartons that are not.

    >>> one = np.ones(1)
    >>> within_the_limits(16 * one, 8 * one, 30 * one, 54.4, 2200)
    (array([16.]), array([4.]))
    """
    layers = np.floor(snapped(stack_height / heights))
    if stack_weight is None:
        return ti, layers
    cartons = np.floor(snapped(stack_weight / weights))
    ti = np.fmin(ti, cartons)
    return ti, np.fmin(layers, cartons // np.maximum(ti, 1))
