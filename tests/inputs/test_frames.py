"""A pandas DataFrame will do wherever a file or a range does."""

import numpy as np
import pandas as pd
import pytest

import storcap_xl as storcap
from storcap_xl import StorcapError, udfs
from storcap_xl.udfs import FUNCTIONS
from tests.conftest import ROOT
from tests.inputs.asking import study_history, study_items

COSTS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}
DAYS = pd.date_range("2026-03-01", periods=3)
ITEMS = pd.DataFrame({"item": ["a", "b", "c"], "min": [0, 2, 1], "max": [100, 7.5, 30]})
LEVELS = pd.DataFrame({"date": DAYS.repeat(2), "item": [*"ababab"], "stock": [5, 1, 9, 2, 4, 3]})
CROSS = LEVELS.pivot(index="date", columns="item", values="stock")
MOVES = pd.DataFrame({"date": DAYS, "item": "a", "quantity": [5, -12, 3]})


def totals(frame, **options):
    return study_history(frame, **COSTS, **options).data.history.totals.tolist()


@pytest.mark.parametrize(
    "frame",
    [
        ITEMS,
        ITEMS.set_index("item"),
        ITEMS.set_index("item", drop=False),
        ITEMS.set_index("item").rename_axis(None),
        ITEMS.set_axis([7, 3, 5]),
        ITEMS.astype("category"),
        ITEMS.convert_dtypes(),
        ITEMS.astype(object),
        ITEMS.reindex([0, 9, 1, 2]),
        ITEMS.assign(notes=[["x"], {}, None]),
    ],
)
def test_an_item_list(frame):
    before = frame.copy()
    items = study_items(frame, **COSTS).data
    assert items.names == ["a", "b", "c"]
    assert (items.bounds.low.tolist(), items.bounds.high.tolist()) == ([0, 2, 1], [100, 7.5, 30])
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize(
    "frame",
    [
        LEVELS,
        LEVELS.set_index(["date", "item"]),
        LEVELS.astype({"date": "category", "item": "category"}),
        LEVELS.assign(date=LEVELS["date"].dt.tz_localize("Asia/Seoul")),
        LEVELS.assign(date=LEVELS["date"].dt.date),
        LEVELS.pivot_table(index="date", columns="item", values=["stock"]),
        CROSS,
        CROSS.T,
        CROSS.rename_axis(None),
        *(CROSS.set_axis(pd.period_range("2026-03", periods=3, freq=unit)) for unit in "DWMQ"),
        [LEVELS[:2], LEVELS[2:]],
    ],
)
def test_a_history(frame):
    assert totals(frame) == [6, 11, 7]


def test_companions_and_a_mapping():
    stock = pd.DataFrame({"stock": [10]}, index=pd.Index(["a"], name="item"))
    assert totals(MOVES, opening=stock)[-3:] == [15, 3, 6]
    assert totals(MOVES, closing=stock)[-3:] == [19, 7, 10]
    master = pd.DataFrame({"item": ["a", "b"], "units per pallet": [5, 1]})
    assert totals(LEVELS, items=master) == [2, 4, 4]
    rows = [("file", None, "levels"), ("column", "x", "date"), ("column", "y", "item")]
    mapping = pd.DataFrame([*rows, ("column", "z", "stock")], columns=["Of", "Name", "Means"])
    assert totals(LEVELS.set_axis([*"xyz"], axis=1), mapping=mapping) == [6, 11, 7]


def test_the_tables_of_settings_give_what_their_files_give(tmp_path):
    frames = {
        "zones": pd.DataFrame({"Zone": ["cold", "dry"], "Lease cost": [9, np.nan]}),
        "scenarios": pd.DataFrame({"Scenario": ["dear"], "Own cost": [1.5]}),
    }
    systems = ROOT / "workbooks/systems.csv"
    items = ITEMS.assign(zone=["cold", "dry", "dry"])
    for key, frame in frames.items():
        frame.to_csv(tmp_path / f"{key}.csv", index=False)
    files = {key: tmp_path / f"{key}.csv" for key in frames}
    given, saved = (study_items(items, **COSTS, **own).settings for own in (frames, files))
    assert [name for name, _ in given.zone_table] == ["cold", "dry"]
    assert (given.zone_table, given.scenario_table) == (saved.zone_table, saved.scenario_table)
    given, saved = (
        study_items(
            ITEMS, lease_cost=200, shortage=0.05, floor_cost=60, interest=0.08, life=20, systems=own
        ).settings
        for own in (pd.read_csv(systems), systems)
    )
    assert given.system_table == saved.system_table != ()


def test_a_draft():
    frame = pd.read_csv(ROOT / "workbooks/movements.csv")
    draft = storcap.draft_mapping(frame, units_per_pallet=120)
    assert [row.name for row in draft.open_rows] == ["ZP", "Box of 12"]


def test_long_codes_stay_apart():
    items = study_items(ITEMS.assign(item=[10**17 + n for n in range(3)]), **COSTS).data
    assert items.names[1:] == ["100000000000000001", "100000000000000002"]


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (LEVELS.assign(date=LEVELS["date"].mask(LEVELS.index == 1)), "row 3"),
        (LEVELS.assign(stock=[5, 1, np.inf, 2, 4, 3]), "C4 is an error"),
        (LEVELS.assign(stock=[5, 1, True, 2, 4, 3]), "C4 is 'TRUE'"),
        (pd.concat({"x": CROSS, "y": CROSS}, axis=1), "several levels of headers"),
        (pd.DataFrame(), "no columns"),
        (LEVELS[:0], "no data"),
        (LEVELS["stock"], "a path or a DataFrame"),
    ],
)
def test_faults_are_named(frame, message):
    with pytest.raises(StorcapError, match=message):
        totals(frame)


def test_a_missing_max_is_no_zero():
    with pytest.raises(StorcapError, match=r"the DataFrame.*row 3 \(item b\)"):
        study_items(ITEMS.assign(max=[100, np.nan, 30]), **COSTS)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_cell_functions_example_as_frames(name):
    def framed(value):
        if not isinstance(value, list) or not isinstance(value[0], list):
            return value
        has_headers = len(value[0]) > 1 and all(isinstance(cell, str) for cell in value[0])
        return pd.DataFrame(value[1:], columns=value[0]) if has_headers else pd.DataFrame(value)

    function = FUNCTIONS[name]
    assert function(*map(framed, function.example)) == function(*function.example)


def test_a_cell_function_takes_neither_headers_nor_an_index_for_stock():
    expected = udfs.STORCAP_HISTORY([[5, 1], [9, None], [4, 3]], 1, 2, 0.05)
    coded = CROSS.set_axis([1001, 1002], axis=1).mask(lambda stock: stock == 2)
    assert udfs.STORCAP_HISTORY(coded, 1, 2, 0.05) == expected
    assert "is the date 2026-03-01" in udfs.STORCAP_HISTORY(CROSS.reset_index(), 1, 2, 0.05)
    assert "where the max belongs" in udfs.STORCAP_RAN(ITEMS[["max", "min"]], 1, 2, 0.05)


def test_a_series_lines_up_with_a_frame():
    zones = pd.Series(["cold", "dry", "dry"], dtype="category", name="zone")
    expected = udfs.STORCAP_ZONES([[0, 100], [2, 7.5], [1, 30]], list(zones), 1, 2, 0.05)
    assert udfs.STORCAP_ZONES(ITEMS.set_index("item"), zones, 1, 2, 0.05) == expected
    assert len(expected) == 4
