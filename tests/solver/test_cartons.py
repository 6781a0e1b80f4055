"""Cartons in a layer, against published values and every way to cut a pallet in five."""

import itertools
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import layer_pattern
from storcap_xl.solver.cartons.layer import cartons_in_layers
from storcap_xl.solver.cartons.stack import INCH, PALLETS
from storcap_xl.udfs import STORCAP_PALLET


@pytest.mark.parametrize("scale", [1, INCH])
@pytest.mark.parametrize(("weight", "published"), [(None, [16, 6, 96]), (2200, [16, 4, 64])])
def test_pallentlys_calculator(scale, weight, published):
    carton = [[12 * scale, 10 * scale, 8 * scale, 30]]
    pallet = "us" if scale == INCH else [[48, 40]]
    assert STORCAP_PALLET(carton, pallet, 54.4 * scale, weight) == [published]


@pytest.mark.parametrize(
    ("carton", "pallet", "ti"), [((7, 5), (24, 16), 10), ((5, 3), (22, 16), 22)]
)
def test_several_blocks_beat_one(carton, pallet, ti):
    assert cartons_in_layers([carton], pallet) == [ti]


def best_of_five_blocks(a, b, length, width):
    """Every straight cut and every pinwheel, at each whole position."""

    def block(x, y):
        return max((x // a) * (y // b), (x // b) * (y // a))

    @cache
    def cut(x, y, blocks):
        found = [block(x, y)]
        for few in range(1, blocks):
            found += [cut(at, y, few) + cut(x - at, y, blocks - few) for at in range(1, x // 2 + 1)]
            found += [cut(x, at, few) + cut(x, y - at, blocks - few) for at in range(1, y // 2 + 1)]
        return max(found)

    xs, ys = (itertools.combinations(range(edge + 1), 2) for edge in (length, width))
    pinwheels = (
        block(x1, y2)
        + block(length - x1, y1)
        + block(length - x2, width - y1)
        + block(x2, width - y2)
        + block(x2 - x1, y2 - y1)
        for (x1, x2), (y1, y2) in itertools.product(xs, ys)
    )
    return max(cut(length, width, 5), *pinwheels)


@given(st.integers(3, 9), st.integers(2, 5), st.integers(12, 24), st.integers(8, 17))
def test_no_five_blocks_hold_more(a, b, length, width):
    in_metres = cartons_in_layers([(a * INCH, b * INCH)], (length * INCH, width * INCH))
    assert in_metres == [best_of_five_blocks(a, b, length, width)]


@pytest.mark.parametrize("pallet", [*PALLETS.values(), (1.1, 1.1)])
def test_each_pattern_has_no_overlap_and_no_overhang(pallet):
    rng = np.random.default_rng(19)
    sizes = [*rng.uniform(0.05, 0.7, (250, 2)).round(3), *(rng.integers(3, 25, (100, 2)) * INCH)]
    cartons, pinwheels = [tuple(size) for size in sizes], 0
    for carton, ti in zip(cartons, cartons_in_layers(cartons, pallet), strict=True):
        blocks = layer_pattern(carton, pallet)
        assert len(blocks) <= 5
        assert all(sorted(block.carton) == sorted(carton) for block in blocks)
        placed = np.array(
            [
                [block.x + column * block.carton[0], block.y + row * block.carton[1], *block.carton]
                for block in blocks
                for column, row in itertools.product(range(block.columns), range(block.rows))
            ]
        )
        near, far = placed[:, :2], placed[:, :2] + placed[:, 2:]
        assert len(placed) == ti
        assert (near >= 0).all()
        assert (far <= np.array(pallet) + 1e-7).all()
        shared = np.minimum(far[:, None], far) - np.maximum(near[:, None], near)
        assert (shared > 1e-7).all(axis=2).sum() == ti  # each with itself alone
        pinwheels += len(blocks) > 3
    assert pinwheels > 10


def test_the_result_lines_up_with_the_cartons():
    cartons = [["Length", "Width", "Height"], [0.4, 0.3, 0.25], [None] * 3, [0.6, 0.4, 0.65]]
    assert STORCAP_PALLET(cartons, "euro", 1.3)[1:] == [[8, 5, 40], ["", "", ""], [4, 2, 8]]


@pytest.mark.parametrize(
    ("carton", "weight", "word"),
    [
        ([40, 30, 25, 1], None, "does not fit"),
        ([0.4, 0.3, 1.4, 1], None, "stack height"),
        ([0.4, 0.3, 0.2, 900], 800, "stack weight"),
        ([0.4, None, 0.2, 1], None, "blank"),
        ([0.0004, 0.0003, 0.2, 1], None, "too small"),
    ],
)
def test_a_carton_that_will_not_do_is_named_by_its_row(carton, weight, word):
    refusal = STORCAP_PALLET([[0.4, 0.3, 0.2, 1], carton], "euro", 1.3, weight)
    assert "cartons row 2" in refusal
    assert word in refusal
