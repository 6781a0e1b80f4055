"""Figures that the known stock cannot vouch for: a leap, a placeholder, or no quantity at all."""

import numpy as np
import pandas as pd
import pytest

from storcap_xl import Question, draft_mapping, study_history, study_items
from tests.inputs.asking import question_of

COSTS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}
DATES = pd.date_range("2025-01-06", periods=40, freq="7D")
ITEMS = [f"A{1000 + 7 * number}" for number in range(24)]
SIZE = 40


def weekly_units():
    rng = np.random.default_rng(3)
    return (rng.lognormal(6, 0.5, len(ITEMS)) * rng.uniform(0.6, 1, (40, len(ITEMS)))).round()


def levels(units):
    weeks, items = units.shape
    rows = {"Date": np.repeat(DATES[:weeks], items), "SKU": np.tile(ITEMS[:items], weeks)}
    return pd.DataFrame({**rows, "Qty on hand": units.ravel(), "Units per pallet": SIZE})


def capacity(frame, **options):
    return study_history(frame, **COSTS, **options).plans["RAN"].capacity


def counted_directly(units):
    return np.quantile(np.ceil(units / SIZE).sum(axis=1), 0.95, method="inverted_cdf")


def scaled(weeks, items, factor):
    units = weekly_units()
    units[weeks, items] = (units[weeks, items] * factor).round()
    return units


EVERY = slice(None)


@pytest.mark.parametrize(
    ("units", "date", "named"),
    [
        pytest.param(
            scaled(slice(20), EVERY, 1 / 12), "2025-05-26", "23 items", id="cases at first"
        ),
        pytest.param(
            scaled(slice(30, 40), EVERY, 12), "2025-08-04", "24 items", id="units of late"
        ),
        pytest.param(scaled(slice(10, 14), 3, 100), "2025-03-17", "1 item ('A1021')", id="a slip"),
        pytest.param(
            scaled(slice(20), slice(14), 0), "2025-05-26", "14 items", id="another filter"
        ),
    ],
)
def test_a_leap_is_asked_about_though_the_last_stock_is_known(units, date, named):
    known = {"known_stock": f"{units[-1].sum():.0f}"}
    asked = question_of(study_history, levels(units), **COSTS, **known)
    assert f"on {date}, the stock leaps" in str(asked)
    assert named in str(asked)
    assert capacity(levels(units), **known, **asked.answers[0]) == counted_directly(units)


def test_a_slip_in_a_receipt_that_is_put_right_later_is_a_leap():
    changes = np.diff(scaled(slice(10, 14), 3, 100), axis=0, prepend=0)
    moves = levels(changes).rename(columns={"Qty on hand": "Qty moved"})
    asked = question_of(study_history, moves, **COSTS, known_stock=f"{changes.sum():.0f}")
    assert "the stock leaps" in str(asked)


@pytest.mark.parametrize(
    "units",
    [
        pytest.param(scaled(slice(10, 20), EVERY, 2), id="a season that doubles every item"),
        pytest.param(scaled(slice(20), slice(3), 0), id="a few new items"),
        pytest.param(scaled(slice(10, 40), slice(4), 12)[:, :4], id="four items"),
        pytest.param(scaled(slice(10, 40), EVERY, 12)[:19], id="nineteen weeks"),
        pytest.param(scaled(slice(1), EVERY, 0.01), id="a first date with little on it"),
        pytest.param(scaled(slice(0, 40, 2), 3, 100), id="an item that always comes in bulk"),
    ],
)
def test_these_are_no_leaps(units):
    assert capacity(levels(units)) == counted_directly(units)


def test_a_small_leap_in_a_steady_stock_is_not_asked_about():
    units = np.full((40, len(ITEMS)), 400.0) + np.arange(40)[:, None]
    units[:20, :2] = 0
    assert capacity(levels(units)) == counted_directly(units)


@pytest.mark.parametrize("as_text", [False, True])
def test_thousands_that_were_taken_for_decimals_need_the_known_stock(as_text, tmp_path):
    units = weekly_units() * 2
    frame = levels(np.where(units >= 1000, units / 1000, units))
    if as_text:
        frame["Qty on hand"] = [f"{unit:,.0f}".replace(",", ".") for unit in units.ravel()]
    frame.to_csv(tmp_path / "stock.csv", index=False)
    assert "have decimals" in str(question_of(study_history, tmp_path / "stock.csv", **COSTS))


def item_list(column=None, rows=0, figure=0):
    most = weekly_units().max(axis=0)
    frame = pd.DataFrame({"SKU": ITEMS, "Max qty": most, "Units per pallet": SIZE})
    frame["On hand"] = most // 2
    frame.loc[: rows - 1, column or "Max qty"] = figure
    return frame


def maxes(frame, **options):
    return study_items(frame, **COSTS, **options).data.bounds.high.sum()


def divided(frame):
    return pytest.approx((frame["Max qty"] / frame["Units per pallet"]).sum())


@pytest.mark.parametrize(
    ("column", "rows", "figure", "fact"),
    [
        ("Max qty", 2, 9999, "far above any other"),
        ("Max qty", 1, 99_999, "far above any other"),
        ("Max qty", 3, 100_000, "far above any other"),
        ("Units per pallet", 9, 9999, "far above any other"),
        ("Units per pallet", 2, 1, "% of all pallets"),
        ("Max qty", 6, 0, "pallets today"),
    ],
)
def test_a_placeholder_in_a_list_is_asked_about(column, rows, figure, fact):
    frame = item_list(column, rows, figure)
    asked = question_of(study_items, frame, **COSTS)
    assert f"'{column}' is {figure} in {rows} row" in str(asked)
    assert fact in str(asked)
    assert maxes(frame, **asked.answers[0]) == divided(frame)
    for dropped in asked.answers[1:]:
        assert maxes(frame, **dropped) == divided(frame[rows:])


def test_the_answer_is_kept_in_a_mapping():
    frame = item_list("Max qty", 2, 9999)
    mapping = draft_mapping(frame, **question_of(study_items, frame, **COSTS).answers[0])
    assert maxes(frame, mapping=mapping) == divided(frame)
    with pytest.raises(Question, match="is 99999 in 3 rows"):
        maxes(item_list("Max qty", 3, 99_999), mapping=mapping)


def test_a_placeholder_in_an_item_master_is_asked_about(tmp_path):
    frame, master = item_list("Units per pallet", 9, 9999), tmp_path / "master.csv"
    frame[["SKU", "Units per pallet"]].to_csv(master, index=False)
    items = frame[["SKU", "Max qty"]]
    asked = question_of(study_items, items, **COSTS, items=master)
    assert "master.csv: 'Units per pallet' is 9999 in 9 rows, from row 2" in str(asked)
    assert maxes(items, items=master, **asked.answers[0]) == divided(frame)


def test_a_placeholder_in_a_history_is_asked_about():
    units = weekly_units()
    units[::3, 5] = 99_999
    asked = question_of(study_history, levels(units), **COSTS)
    assert "'Qty on hand' is 99999 in 14 rows" in str(asked)
    assert capacity(levels(units), **asked.answers[0]) == counted_directly(units)


def with_a_next_largest(frame, figure):
    frame.loc[5, "Max qty"] = figure
    return frame


@pytest.mark.parametrize(
    "frame",
    [
        pytest.param(with_a_next_largest(item_list("Max qty", 1, 9999), 5000), id="nines by luck"),
        pytest.param(item_list("Units per pallet", 1, 999), id="three nines"),
        pytest.param(with_a_next_largest(item_list("Max qty", 3, 1e5), 11_000), id="round by luck"),
        pytest.param(item_list("Max qty", 3, 1e5)[:19], id="round in a short list"),
        pytest.param(item_list("Units per pallet", 13, 1), id="mostly bulky items"),
        pytest.param(item_list("Units per pallet", 2, 1)[:19], id="a short list"),
        pytest.param(
            item_list("Units per pallet", 1, 1).replace(SIZE, 10).assign(**{"Max qty": 800}),
            id="one bulky item",
        ),
        pytest.param(
            item_list("Max qty", 1, 0).assign(**{"On hand": 100}), id="little with no max"
        ),
    ],
)
def test_these_are_no_placeholders(frame):
    assert maxes(frame) == divided(frame)


@pytest.mark.parametrize(
    ("header", "usual", "ended"),
    [("Status", "Active", "Obsolete"), ("Active", "Y", "N"), ("Discontinued", "", "Yes")],
)
def test_items_that_are_not_restocked_are_asked_about_in_a_list_alone(header, usual, ended):
    frame = item_list().assign(**{header: [ended] * 8 + [usual] * 16})
    counted, left_out = question_of(study_items, frame, **COSTS).answers
    assert maxes(frame, **counted) == divided(frame)
    assert maxes(frame, **left_out) == divided(frame[8:])

    units = weekly_units()
    history = levels(units).assign(**{header: np.tile(frame[header], len(units))})
    assert capacity(history, known_stock=f"{units[-1].sum():.0f}") == counted_directly(units)


def test_amounts_of_money_are_no_quantities_unless_the_planner_says_so():
    units = weekly_units()
    frame = levels(units).assign(**{"Qty on hand": [f"${unit:.0f}" for unit in units.ravel()]})
    asked = question_of(study_history, frame, **COSTS)
    assert "'Qty on hand' has amounts of money, such as '$" in str(asked)
    assert capacity(frame, **asked.answers[0]) == counted_directly(units)


@pytest.mark.parametrize(("header", "is_said"), [("Max qty", True), ("Max (cases)", False)])
def test_bare_quantities_are_said_to_be_taken_for_cases(header, is_said):
    frame = item_list().rename(columns={"Max qty": header, "Units per pallet": "Cases per pallet"})
    premises = study_items(frame.drop(columns="On hand"), **COSTS).as_dict()["premises"]
    assert ("The quantities are cases, as in 'Cases per pallet'." in " ".join(premises)) == is_said
