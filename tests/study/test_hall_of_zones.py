"""Zones share one hall."""

import pytest

from storcap_xl import InputError, samples, study_items
from tests.study.made_up import write

OPTIONS = {
    **{"systems": samples.SYSTEMS, "clear_height": 10, "floor_cost": 60},
    **{"interest": 0.08, "life": 15, "lease_cost": 150, "shortage": 0.05},
}


def size(**options):
    return study_items(samples.ZONED_ITEMS, **OPTIONS | options)


@pytest.mark.parametrize("floor_cost", [0, 60])
def test_zones_take_no_more_than_the_hall_and_keep_their_limits_if_they_can(floor_cost):
    least = size(floor_area=100, floor_cost=floor_cost).as_dict()["hall"]["area_that_would_do_m2"]
    for area in (0.8 * least, least, 1.2 * least, 10 * least):
        study = size(floor_area=area, floor_cost=floor_cost)
        assert sum(zone.design.total_area for zone in study.parts.values()) <= area
        worst = max(zone.result.shortage_probability for zone in study.parts.values())
        is_said = study.answer()[0].startswith("The hall is too small")
        assert is_said == (worst > 0.05) == (area < least)


def test_a_large_hall_changes_nothing():
    assert size(floor_area=1e5).result == size(other_area=0.15).result


def test_a_zone_may_have_its_own_floor(tmp_path):
    first, second = size().zones
    zones = write(tmp_path / "zones.csv", ["Zone", "Floor area"], [(first, 50), (second, "")])
    study = size(floor_area=5000, zones=zones)
    assert [zone.settings.floor_area for zone in study.parts.values()] == [50, 4950]
    assert study.answer()[0].startswith("The hall is large enough, but not as it is divided")
    with pytest.raises(InputError, match="own floor areas add up to 50"):
        size(floor_area=40, zones=zones)
