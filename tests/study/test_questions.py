"""Where no answer could be believed, a study asks. Its advice then leads to one."""

import pytest

from storcap_xl import InputError, study_history, study_items
from tests.study.made_up import BLOCK, DAYS, SELECTIVE, SYSTEM_HEADER, write
from tests.study.said import all_said, notes
from tests.study.test_laws import COSTS, FINANCE, RACK


@pytest.fixture
def items(tmp_path):
    return write(
        tmp_path / "items.csv", ["Item", "Max pallets"], [("a", 400), ("b", 300), ("c", 20)]
    )


def test_a_throughput_needs_a_handling_time(items):
    rack = COSTS | RACK | {"handling_time": None}
    with pytest.raises(InputError, match="Give --handling-time in seconds, or 0"):
        study_items(items, **rack, throughput=60).as_dict()
    for options in (rack, rack | {"throughput": 60, "handling_time": 0}):
        assert "count travel alone" in notes(study_items(items, **options))
    assert "count travel alone" not in notes(study_items(items, **COSTS, **RACK, throughput=60))


def test_a_system_may_not_win_by_a_blank_vehicle_cost(items, tmp_path):
    def study(block, selective, investment=0):
        rows = [(*BLOCK[:7], investment, *BLOCK[8:11], block), (*SELECTIVE[:11], selective)]
        systems = write(tmp_path / "systems.csv", SYSTEM_HEADER[:12], rows)
        return study_items(items, systems=systems, **FINANCE)

    with pytest.raises(InputError, match="'Block' looks the cheapest, but it has no vehicle cost"):
        study("", 52_000).as_dict()
    assert study(0, 52_000).systems.best.name == study("", "").systems.best.name == "Block"
    losing = study("", 100, investment=900)
    assert losing.systems.best.name == "Selective"
    assert "Block has no vehicle cost" in all_said(losing)


@pytest.mark.parametrize(("most", "too_far"), [("3y", "37m"), (159, 160)])
def test_a_history_looks_three_years_ahead_at_most(tmp_path, most, too_far):
    weeks = [(day, 1000 + n % 7) for n, day in enumerate(DAYS[:420:7])]
    path = write(tmp_path / "a.csv", ["Date", "Stock (pallets)"], weeks)
    assert study_history(path, **COSTS, ahead=most).ahead
    with pytest.raises(InputError, match=r"--ahead is over three years.*give --growth instead"):
        study_history(path, **COSTS, ahead=too_far).as_dict()


def test_no_class_of_a_rack_can_be_never_short_under_a_swing(items):
    options = COSTS | RACK | {"class_shortage": 0}
    with pytest.raises(InputError, match="Give a class shortage above 0, or a swing of 0"):
        study_items(items, **options).as_dict()
    assert study_items(items, **options, swing=0).as_dict()["tradeoff"]
