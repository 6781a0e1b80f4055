"""A hall has docks and cross aisles, which add 15% to the storage area unless another share is given."""

import pytest

from storcap_xl import study_items
from storcap_xl.udfs import STORCAP_FITS, STORCAP_SYSTEMS
from tests.study.made_up import PLAIN, SYSTEM_HEADER, write
from tests.study.said import premises
from tests.study.test_laws import FINANCE

TABLE = [SYSTEM_HEADER, PLAIN]


@pytest.fixture
def size(tmp_path):
    """One item that needs 950 positions, which take 475 m² without any other area."""
    items = write(tmp_path / "items.csv", ["Item", "Max pallets"], [("a", 1000)])
    systems = write(tmp_path / "systems.csv", SYSTEM_HEADER, [PLAIN])
    return lambda **options: study_items(items, systems=systems, swing=0, **FINANCE, **options)


def test_a_hall_that_only_the_racks_would_fit_is_too_small(size):
    study = size(floor_area=500)
    assert study.answer()[0].startswith("The hall is too small")
    assert study.positions == int(500 / 1.15 / 0.5)
    assert "would keep the limit in a hall of 547 m²" in study.answer()[2]
    assert "docks and staging add 15% to the storage area, as is usual." in premises(study)
    assert size(floor_area=547).answer()[0].startswith("Build 950 ")


@pytest.mark.parametrize(
    ("share", "premise"),
    [(0, "with no cross aisles or docks."), (0.05, "add 5% to the storage area.")],
)
def test_a_share_that_is_given_holds(size, share, premise):
    study = size(floor_area=500, other_area=share)
    assert study.answer()[0].startswith("Build 950 ")
    assert premise in premises(study)


def test_its_floor_is_paid_for_in_a_hall_and_not_without_one(size):
    assert size().headline.owned_cost == pytest.approx(475 * 80)
    assert size(floor_area=9000).headline.owned_cost == pytest.approx(475 * 1.15 * 80)


@pytest.mark.parametrize(("share", "fit"), [(None, 782), (0, 900)])
def test_the_cell_functions_count_it_too(share, fit):
    assert STORCAP_FITS(TABLE, 450, None, share)[1][4] == fit
    hall = {"swing": 0, "floor_area": 450, "other_area": share}
    assert STORCAP_SYSTEMS([[1000]], TABLE, 110, 0.05, 80, 0.08, 15, **hall)[1][3] == fit
