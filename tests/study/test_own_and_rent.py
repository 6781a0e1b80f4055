"""The common swing, forecasts, no limit and the year ahead, from the file to the answer."""

import datetime as dt
import math

import pytest

from storcap_xl import samples, study_history, study_items
from storcap_xl.study import live
from tests.study.said import premises

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
GARDEN = ("--own-cost", 60, "--lease-cost", 100)
COSTS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}


def text(run):
    return " ".join(run.out.split())


@pytest.mark.parametrize(
    ("options", "positions", "cost"),
    [
        (("--cover", 30, "--shortage", 0.05, "--swing", 0), 567, 34_317.49),
        (("--cover", 30, "--shortage", "none", "--swing", 0), 173, 20_032.5451),
        (("--order-ratio", 20, "--shortage", 0.05, "--swing", 0), 136, None),
        (("--order-ratio", 20, "--shortage", 0.05, "--swing", 0.1), 139, None),
    ],
)
def test_the_garden_forecast(storcap, shared_data, tmp_path, options, positions, cost):
    wide = shared_data / "garden_forecast.csv"
    _, *rows = (line.split(",") for line in wide.read_text().splitlines())
    long = tmp_path / "long.csv"
    lines = [f"2027,{n + 1},{row[0]},{row[n + 1]},{row[-1]}" for n in range(12) for row in rows]
    long.write_text("\n".join(["Year,Month,Item,Forecast,Units per pallet", *lines]))
    for path in (wide, long):
        result = storcap(
            "size", path, *GARDEN, *options, "--json", "--report", tmp_path / "r.xlsx"
        ).json()
        assert result["answer"]["positions"] == positions
        assert result["answer"]["cost"] == pytest.approx(cost or result["answer"]["cost"])
        if "none" in options:
            reserves = [month["reserve"] for month in result["months"]]
            assert reserves == [94, 87, 253, 449, 479, 490, 452, 255, 73, 13, 90, 155]
            assert result["months"][0]["reserve_cost"] == pytest.approx(94 * 100 / 12)


def saved(folder, text):
    (folder / "a.csv").write_text(text.replace("|", "\n"))
    return folder / "a.csv"


@pytest.mark.parametrize(
    ("content", "options", "highs"),
    [
        ("Item,Jan,Feb,Order qty|a,5,0,8", {}, [8, None]),
        ("Item,2027-01,2027-02,Order cost,Holding cost a year|a,50,200,4,12", {}, [20, 40]),
        ("Item,Month 1,Month 2,Weeks of cover|a,365,730,1", {}, [168, 336]),
        ("Item,Month,Demand|a,Jan,50|b,Jan,0|a,Feb,200|b,Feb,0", {"order_ratio": 1}, [10, 20]),
    ],
)
def test_each_way_from_a_forecast_to_stock(tmp_path, content, options, highs):
    path = saved(tmp_path, content)
    months = study_items(path, units_per_pallet=1, **COSTS, **options).data.months
    assert [month and pytest.approx(month.high.sum()) for month in months.values()] == highs


def test_days_of_cover_for_a_plain_list_need_its_period(storcap, tmp_path):
    study = study_items(
        saved(tmp_path, "Item,Annual demand (pallets),Safety stock (pallets)|a,3650,20"),
        cover=10,
        **COSTS,
    )
    assert (study.zone.bounds.low[0], study.zone.bounds.high[0]) == (20, 180)
    grown = study_items(
        tmp_path / "a.csv", cover=10, growth=0.5, years=1, growth_of="demand", **COSTS
    )
    assert grown.projection.years[1].mean_stock == 150
    asked = storcap("read", saved(tmp_path, "Item,Demand|a,3650"), "--cover", 10).err
    assert 'Try: --column "demand=Demand (a year)"' in asked


def test_month_columns_say_which_they_were_taken_for(storcap, tmp_path):
    path, costs = (
        saved(tmp_path, "Item,Jan,Feb,Units per pallet|a,5,9,1"),
        (*GARDEN, "--shortage", 0.05),
    )
    assert "are each month's demand" in text(storcap("size", path, *costs, "--cover", 9))
    known = ("--known-stock", "Feb=9")
    assert "read as the stock on hand" in text(storcap("history", path, *costs, *known))
    assert "may be demand or stock" in storcap("size", path, *costs).err


def test_the_swing_and_the_seasons_are_separate_steps_of_one_answer(tmp_path):
    study = study_items(samples.FORECAST, **samples.FORECAST_SETTINGS | {"shortage": 0.05})
    assert [name for name, _ in study.steps][-2:] == ["Common swing of 10%", "Seasons"]
    flat = saved(tmp_path, f"Item,{','.join(MONTHS)}|a{',400' * 12}|b{',90' * 12}")
    *_, before, after = study_items(flat, units_per_pallet=1, cover=30, swing=0.1, **COSTS).steps
    assert before[1] == after[1]


@pytest.mark.parametrize(("lease", "positions", "cost"), [(1.25, 31, 71.0625), (0.9, 0, 54.9)])
def test_no_limit_down_to_owning_nothing(storcap, tmp_path, lease, positions, cost):
    path = saved(tmp_path, "item,min pallets,max pallets|x,0,100|y,0,10|z,2,7")
    options = ("--own-cost", 1, "--lease-cost", lease, "--shortage", "None", "--swing", 0)
    answer = storcap("size", path, *options, "--json", "--report", tmp_path / "r.xlsx").json()[
        "answer"
    ]
    assert (answer["positions"], answer["cost"]) == (positions, pytest.approx(cost))
    assert "cost alone decides" in text(storcap("size", path, *options))
    for refused in (0.95, 1):
        assert "none" in storcap("size", path, *options, "--shortage", refused).err


def test_handling_adds_to_the_lease_cost_as_stock_turns_over(tmp_path):
    path = saved(
        tmp_path, "Item,Monthly demand (pallets),Order qty (pallets)|a,100,200"
    )  # 12 turns a year
    assert study_items(
        path, lease_handling=5, cost_period="year", **COSTS
    ).terms.lease_cost == pytest.approx(62)
    assert study_items(
        path, lease_handling=5, cost_period="month", **COSTS
    ).terms.lease_cost == pytest.approx(7)


def seasonal(folder, weeks, skip=()):
    days = [dt.date(2023, 1, 2) + dt.timedelta(weeks=week) for week in range(weeks)]
    stock = [
        round(1000 - 300 * math.cos(2 * math.pi * week * 7 / 365.25) + week * 37 % 23)
        for week in range(weeks)
    ]
    return saved(
        folder,
        "Date (stock in pallets),a|"
        + "|".join(f"{days[n]},{stock[n]}" for n in range(weeks) if n not in skip),
    )


@pytest.mark.parametrize("skip", [(), range(60, 75)])
def test_a_year_ahead_finds_the_summer_even_past_a_gap(tmp_path, skip):
    path, quiet = seasonal(tmp_path, 156, skip), ["dates:*=quiet"]
    study = study_history(path, own_cost=1, lease_cost=2, shortage="none", map=quiet)
    months = {month["month"]: month for month in study.as_dict()["months"]}
    assert len(months) == 12
    assert max(months, key=lambda name: months[name]["reserve"]) in ("Jun 2026", "Jul 2026")
    assert months["Jan 2026"]["reserve"] == 0
    assert months["Jul 2026"]["mean_stock"] == pytest.approx(1300, rel=0.04)
    assert "the coming year" in study.answer()[0]


@pytest.mark.parametrize(("ahead", "periods"), [("1y", 52), ("18m", 78), ("26w", 26), (9, 9)])
def test_how_far_ahead(tmp_path, ahead, periods):
    study = study_history(seasonal(tmp_path, 156), ahead=ahead, **COSTS)
    assert study.as_dict()["ahead"] == {"capacity": study.result.positions, "periods": periods}
    assert "they should be short in at most 5%" in study.answer()[0]
    assert [series.name for series in live.charts(study)["stock"].series][3:5] == [
        "Forecast",
        "Stock, 9 times in 10",
    ]


def test_what_a_history_cannot_say(storcap, tmp_path):
    assert "covers 30 weeks" in premises(study_history(seasonal(tmp_path, 30), **COSTS))
    undated = saved(tmp_path, "period (stock in pallets),a|" + "|".join(f"{n},5" for n in range(9)))
    costs = (*GARDEN, "--shortage", 0.05)
    assert "Give it dates" in storcap("history", undated, *costs, "--ahead", "1y").err
    assert "such as 1y" in storcap("history", undated, *costs, "--ahead", "soon").err
