"""Levers in a study: the real files' values, the table against the plan, and every other option."""

import csv
import itertools
import random
import shutil
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import InputError, samples, study_history, study_items, write_report
from storcap_xl.study import study_of
from storcap_xl.study.sections.before_you_build import BestLever, Levers, WorkLists
from storcap_xl.study.sections.what_fills_it import WhatFillsIt
from tests.conftest import NC_ABC_STOCK, ROOT
from tests.study.made_up import BLOCK, DAYS, MONTHS, SELECTIVE, SYSTEM_HEADER, season, write
from tests.study.said import premises, said_by, section
from tests.templates.planner import Planner

PRICES = {"own_cost": 25, "lease_cost": 180, "shortage": 0.05}
BUILD = {"build_cost": 400, "project_cost": 5000, "build_time": 12, "interest": 0.08, "life": 20}
FLOOR = {"lease_cost": 180, "shortage": 0.05, "floor_cost": 90, "interest": 0.08, "life": 15}
RACK = samples.BUILDING_SETTINGS | {"existing": None}
ALL = ["idle", "shelves", "orders", "half-slots", "heights", "send-out"]


class Files:
    """A list, a forecast and a history, each with small items and two heights, and also in zones."""

    def __init__(self, folder, seed=1):
        rng, self.folder = random.Random(seed), folder
        sizes = [
            round(rng.uniform(0.1, 0.45) if n % 2 else rng.uniform(2, 30), 2) for n in range(60)
        ]
        rows, months, levels = [], [], []
        for n, size in enumerate(sizes):
            name, zone = f"i{n}", ("frozen", "ambient")[n % 3 > 0]
            rows.append((name, 0, size, round(size * rng.uniform(1, 20), 2), zone))
            months.append((name, *(demand / 100 for demand in season(60 * size, 6)), zone))
            for week, day in enumerate(DAYS[:420:7]):
                level = size if n % 10 == 0 else round(size * rng.random(), 2)
                levels.append((day, name, level, f"lot {week // 9}", zone))
        self._add("list", ["Item", "Min pallets", "Max pallets", "Demand (pallets)"], rows)
        self._add("forecast", ["Item", *(f"Demand {month} (pallets)" for month in MONTHS)], months)
        self._add("history", ["Date", "Item", "Stock (pallets)", "Lot"], levels)
        heights = [(f"i{n}", rng.choice([0.9, 1.1, 1.6])) for n in range(60)]
        self.master = write(folder / "master.csv", ["Item", "Pallet height (m)"], heights)
        self.systems = write(
            folder / "systems.csv", SYSTEM_HEADER, [(*BLOCK[:8], 1.8, *BLOCK[9:]), SELECTIVE]
        )
        self.blocks = write(folder / "blocks.csv", SYSTEM_HEADER, [BLOCK])

    def _add(self, name, header, rows):
        write(self.folder / f"{name}.csv", header, [row[:-1] for row in rows])
        write(self.folder / f"zoned {name}.csv", [*header, "Temperature"], rows)

    def study(self, name, **options):
        options = (FLOOR if "systems" in options else PRICES) | options
        options |= {"cover": 30} if "forecast" in name else {}
        study = study_history if "history" in name else study_items
        return study(self.folder / f"{name}.csv", items=self.master, **options)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("levers"))


def by_name(study, key="levers"):
    return {one["name"]: one for one in study.as_dict()[key]}


def slots_of(lever):
    return [slot["count"] for slot in lever["slots"]]


def test_the_real_item_list(shared_data):
    columns = ["item=ID", "demand=Total outbound", "units_per_pallet=Units per pal"]
    path, options = shared_data / "item_master.xlsx", {"order_ratio": 1, "skip_incomplete": True}
    study = study_items(path, columns=columns, swing=0, **options, **PRICES)
    found = by_name(study)
    assert (study.positions, list(found)) == (2628, ["heights", "orders", "shelves"])
    assert [found["shelves"][key] for key in ("items", "positions", "freed")] == [397, 2334, 294]
    assert found["orders"]["positions"] == 2295
    # Two items are 4 and 6 cm high. The reader takes those for slips, and so they count as tall.
    assert found["heights"]["positions"] == 1782
    header, *rows = openpyxl.load_workbook(path, read_only=True).active.values
    typed = {str(row[header.index("ID")]): row[header.index("Pal height")] for row in rows}
    loads = replace(
        study.data.loads, heights=np.array([typed[name] for name in study.data.names], float)
    )
    as_typed = study_of(replace(study.data, loads=loads), study.settings)
    heights = by_name(as_typed)["heights"]
    assert (heights["positions"], slots_of(heights)) == (1780, [822, 1808])
    assert "1,808 for those up to 1.05 m" in said_by(as_typed, Levers)


def test_the_real_liquor_warehouse(shared_data):
    options = PRICES | BUILD | {"existing": 13_000, "known_stock": NC_ABC_STOCK}
    study = study_history(shared_data / "ncabc_weekly.csv", **options)
    ((name, half),) = by_name(study).items()
    assert (name, study.decision.peak, half["positions"]) == ("half-slots", 12_163, 11_572)
    assert (slots_of(half), half["months_gained"]) == ([10_981, 1182], 24)
    assert half["capital_put_off"] == study.decision.recommended.capital
    assert "under 1%: idle stock, shelves." in said_by(study, Levers)
    for lever, peak in (("shelves", 12_158), ("idle", 12_161)):
        assert study_of(study.data, replace(study.settings, apply=lever)).decision.peak == peak
    assert "more than that whole rise" in said_by(study, WhatFillsIt)


def test_the_work_lists_name_the_liquor_warehouses_items(shared_data, tmp_path):
    path, report = shared_data / "ncabc_weekly.csv", tmp_path / "report.xlsx"
    write_report(study_history(path, known_stock=NC_ABC_STOCK, existing=13_000, **PRICES), report)
    with path.open(encoding="utf-8") as file:
        brands = {row["NC Code"]: row["Brand Name"].split() for row in csv.DictReader(file)}
    rows = openpyxl.load_workbook(report)["Before you build"].values
    listed = [row for row in rows if row[0] in brands]
    assert len(listed) >= 10
    assert [row[1].split() for row in listed] == [brands[row[0]] for row in listed]


@pytest.fixture(scope="module")
def wepa():
    options = PRICES | {"existing": 16_000, "lease_handling": 5}
    study = study_history(samples.WEPA_MOVES, samples.WEPA_OPENING, **options)
    return lambda **more: study_of(study.data, replace(study.settings, **more))


def test_the_real_paper_warehouse(wepa):
    idle = by_name(wepa(apply="idle=30"), "levers_applied")["idle"]
    assert (wepa().decision.peak, idle["items"], idle["positions"]) == (17_905, 25, 17_463)
    (table,) = (
        one for one in section(wepa(), WorkLists).tables() if one.title == "Send out: 35 items"
    )
    assert round(sum(table.column("Mean pallets"))) == 2284
    assert sum(table.column("Pallets shipped")) == 5320


def test_a_plan_pays_for_what_it_sends_out(wepa):
    a_year = 2284 * 180 + 5320 * 365 / 88 * 5
    sent = wepa(apply="send-out", growth=0)
    assert sent.zone.pricing.cost_outside == pytest.approx(a_year, rel=1e-3)
    assert sent.decision.peak <= 16_000
    totals, zone = sent.zone.with_levers.totals, sent.zone
    overflow = np.maximum(totals - 16_000, 0).mean() * zone.prices.overflow_cost
    lease = sent.decision.options[0]
    assert [year.leasing for year in lease.by_year] == pytest.approx(
        [a_year + overflow] * 5, rel=1e-3
    )
    assert lease.running_cost == pytest.approx(a_year + overflow, rel=1e-3)
    grown = wepa(apply="send-out", growth=0.1, existing=15_000).zone
    assert grown.plan.answer.leased_cost == pytest.approx(
        grown.pricing.cost_outside * 1.1**5, rel=0.05
    )
    at_least = wepa(apply="send-out", growth=0, lease_minimum=1e6).decision.options[0]
    assert at_least.running_cost == pytest.approx(12e6)


def test_a_look_ahead_falls_by_the_share_that_the_past_does(wepa):
    ahead, lowered = (wepa(existing=None, apply=levers).positions for levers in ((), "idle=30"))
    assert lowered == pytest.approx(ahead * 17_463 / 17_905, abs=2)


@pytest.mark.parametrize("name", ["list", "forecast", "history", "zoned list", "zoned history"])
@pytest.mark.parametrize(
    "more", [{}, {"growth": 0.05, "occupancy": 0.9}, {"shortage": "none", "demand_change": 0.2}]
)
def test_a_new_building_with_a_lever_is_what_the_table_said(files, name, more):
    study = files.study(name, **more)
    assert len(by_name(study)) >= 3
    for lever, row in by_name(study).items():
        applied = files.study(name, apply=lever, **more)
        assert applied.positions == row["positions"] == study.positions - row["freed"]
        assert by_name(applied, "levers_applied") == {lever: row}
        assert lever not in by_name(applied)
        assert "In the plan: " in premises(applied)
        assert applied.steps[-1][1] == applied.positions


@pytest.mark.parametrize("name", ["list", "forecast", "history", "zoned history"])
def test_the_months_gained_and_the_capital_put_off_are_those_of_the_plan(files, name):
    more = BUILD | {"growth": 0.12, "years": 8}
    more["existing"] = round(files.study(name, existing=1).decision.peak * 1.15)
    study = files.study(name, **more)
    for lever, row in by_name(study).items():
        plan, before = files.study(name, apply=lever, **more).decision, study.decision
        assert row["positions"] == plan.peak
        assert row["months_gained"] == plan.run_out_month - before.run_out_month > 0
        spent = [
            np.cumsum([year.capital for year in one.recommended.by_year]) for one in (before, plan)
        ]
        assert (
            0.97 * (spent[0] - spent[1]).max()
            <= row["capital_put_off"]
            <= before.recommended.capital
        )


def test_the_months_gained_of_a_long_list_are_within_one_of_the_plans(tmp_path):
    most = np.random.default_rng(2).lognormal(0, 1, 2500).round(2) + 0.01
    path = write(
        tmp_path / "long.csv",
        ["Item", "Min pallets", "Max pallets"],
        [(f"i{n}", 0, b) for n, b in enumerate(most)],
    )
    more = PRICES | {"existing": 4500, "growth": 0.12}
    study = study_items(path, **more)
    assert len(by_name(study)) == 2
    for lever, row in by_name(study).items():
        later = study_items(path, apply=lever, **more).decision.run_out_month
        assert row["months_gained"] == pytest.approx(later - study.decision.run_out_month, abs=1)


def test_months_are_gained_beyond_the_plan_but_no_more_than_its_length(files):
    more = {"existing": round(files.study("history", existing=1).decision.peak * 1.02), "years": 1}
    longer, short = (by_name(files.study("history", **more | {"years": y})) for y in (30, 3))
    assert 36 < longer["heights"]["months_gained"] < 360
    assert short["heights"]["months_gained"] == 36
    assert "would last at least 12 months longer" in said_by(
        files.study("history", **more), BestLever
    )
    assert by_name(files.study("history", existing=9000))["heights"]["months_gained"] is None


def test_several_are_applied_in_turn_whatever_their_order(files):
    alone = by_name(files.study("history"))
    levers = ["heights", "shelves", "half-slots"]
    both, reverse = (files.study("history", apply=order) for order in (levers, levers[::-1]))
    freed = files.study("history").positions - both.positions
    assert both.positions == reverse.positions
    assert freed == sum(one["freed"] for one in by_name(both, "levers_applied").values())
    assert (
        max(alone[one]["freed"] for one in levers)
        < freed
        < sum(alone[one]["freed"] for one in levers)
    )
    assert len(by_name(both, "levers_applied")["heights"]["slots"]) == 3


@given(
    seed=st.integers(0, 3),
    name=st.sampled_from(["list", "forecast", "history", "zoned history"]),
    levers=st.lists(
        st.sampled_from([*ALL, "shelves=5", "idle=14", "orders=-0.01"]), min_size=1, max_size=4
    ),
    more=st.fixed_dictionaries(
        {},
        optional={
            "shortage": st.sampled_from([0, 0.3, "none"]),
            "existing": st.sampled_from([0, 200, 5000]),
            "demand_change": st.just(0.3),
            "lease_cost": st.sampled_from([30, 5000]),
            "lots_apart": st.just(True),
            "model": st.just("exact"),
        },
    ),
)
def test_no_lever_raises_the_need(tmp_path_factory, seed, name, levers, more):
    files = Files(tmp_path_factory.mktemp("any"), seed)
    study, applied = files.study(name, **more), files.study(name, apply=levers, **more)
    if study.decision:
        assert applied.decision.peak <= study.decision.peak
    else:
        assert applied.positions <= study.positions
    assert all(
        row["freed"] >= 0.01 * (row["positions"] + row["freed"])
        for row in by_name(applied).values()
    )


@pytest.mark.parametrize(
    ("name", "way"),
    [
        *itertools.product(
            ["list", "forecast", "history", "zoned history"], ["systems", "blocks", "existing"]
        ),
        *itertools.product(["list", "history"], ["rack"]),
    ],
)
def test_every_lever_at_once_with_each_way_to_store(files, tmp_path, name, way):
    more = {
        "systems": {"systems": files.systems, "growth": 0.03},
        "blocks": {"systems": files.blocks, "lots_apart": "history" in name},
        "rack": RACK,
        "existing": BUILD | {"existing": 150, "growth": 0.03, "lease_handling": 4, "classes": 2},
    }[way]
    scenarios = write(tmp_path / "s.csv", ["Scenario", "Apply"], [("All", "; ".join(ALL))])
    study, applied = (
        files.study(name, scenarios=scenarios, **more),
        files.study(name, apply=ALL, **more),
    )
    (scenario,) = study.scenarios
    assert scenario.study.headline == applied.headline
    assert applied.positions < study.positions
    assert (
        scenario.base_plan.shortage_probability
        <= study.as_given.base_plan.shortage_probability + 1e-9
    )
    assert ("heights" in by_name(applied, "levers_applied")) == (way in ("systems", "existing"))
    write_report(applied, tmp_path / "report.xlsx")
    assert "In the plan: " in str(
        list(openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"].values)
    )


def test_shelves_that_growth_would_outgrow_are_not_applied(tmp_path):
    rows = [("big", 0, 50), *((f"s{n}", 0.3, 0.45) for n in range(50))]
    path = write(tmp_path / "a.csv", ["Item", "Min pallets", "Max pallets"], rows)
    options = PRICES | {"growth": 0.15, "existing": 120}
    assert "shelves" in by_name(study_items(path, years=1, **options))
    applied = study_items(path, apply="shelves", **options)
    assert applied.decision == study_items(path, **options).decision
    assert "--apply shelves, since it would take more room by" in applied.warnings[0]


def test_next_to_no_stock_may_be_left(tmp_path):
    header = ["Item", "Min pallets", "Max pallets", "Demand (pallets)"]
    path = write(tmp_path / "a.csv", header, [("slow", 0, 50, 1), ("tiny", 0, 0.2, 9)])
    options = PRICES | {"shortage": "none", "model": "exact", "existing": 1}
    assert "They last the five years" in study_items(path, apply="send-out", **options).answer()[0]


def test_tall_loads_with_no_slot_are_leased_one_for_one(tmp_path):
    """Two tall slots do in all but 4 weeks of 100, in which 40 more tall pallets come."""
    stock = {"low": [1000] * 100, "tall": [2] * 96 + [42] * 4}
    rows = [(day, name, own[n]) for name, own in stock.items() for n, day in enumerate(DAYS[:100])]
    path = write(tmp_path / "h.csv", ["Date", "Item", "Stock (pallets)"], rows)
    master = write(tmp_path / "m.csv", ["Item", "Pallet height (m)"], [("low", 0.8), ("tall", 1.8)])
    study = study_history(path, items=master, apply="heights", existing=502, growth=0, **PRICES)
    assert (study.decision.peak, study.positions) == (502, 502)
    assert study.headline.expected_overflow == pytest.approx(40 * 0.04)


def test_slots_do_not_fit_block_stacking_or_a_crane_rack(files):
    blocks = files.study("history", systems=files.blocks)
    assert "Half slots: not tried, since it does not fit Block: " in said_by(blocks, Levers)
    assert "idle" in by_name(blocks)
    asked = files.study("list", apply="heights", **RACK)
    assert asked.positions == files.study("list", **RACK).positions
    assert (
        "No use was made of --apply heights, since it does not fit Crane rack" in asked.warnings[0]
    )
    compared = files.study("list", systems=files.systems, apply="heights")
    assert compared.systems.best.name == "Selective"
    assert "slots of several sizes" in compared.zone.shortlist.ruled_out["Block"]


def test_shelves_in_lanes_are_as_if_the_list_had_them_for_an_item(tmp_path, files):
    header, large = ["Item", "Min pallets", "Max pallets"], [(f"b{n}", 0, 50 + n) for n in range(5)]
    small = write(tmp_path / "a.csv", header, [*large, *((f"s{n}", 0, 0.3) for n in range(50))])
    shelved = write(tmp_path / "b.csv", header, [*large, ("shelves", 15, 15)])
    more = FLOOR | {"systems": files.blocks, "growth": 0.05}
    assert (
        study_items(small, apply="shelves", **more).headline
        == study_items(shelved, **more).headline
    )


def test_a_zone_has_levers_of_its_own_and_keeps_its_share_of_the_building(files, tmp_path):
    zones = write(tmp_path / "z.csv", ["Zone", "Apply"], [("frozen", "heights"), ("ambient", "")])
    before = files.study("zoned list", existing=500)
    after = files.study("zoned list", existing=500, zones=zones)
    assert after.division.shares["existing"] == before.division.shares["existing"]
    assert after.zones["ambient"].decision.peak == before.zones["ambient"].decision.peak
    assert after.zones["frozen"].decision.peak < before.zones["frozen"].decision.peak
    assert "items in frozen frees" in premises(after)
    assert {slot["zone"] for slot in by_name(after)["heights"]["slots"]} == {"ambient"}


def test_a_scenario_adds_its_levers_to_the_bases_and_can_take_one_away(files, tmp_path):
    rows = [("More", "orders=-0.5"), ("None", "shelves=no")]
    scenarios = write(tmp_path / "s.csv", ["Scenario", "Apply"], rows)
    more, none = files.study("list", apply="shelves", scenarios=scenarios).scenarios
    assert more.study.positions == files.study("list", apply=["shelves", "orders=-50%"]).positions
    assert none.study.positions == files.study("list").positions
    assert none.base_plan.shortage_probability > 0.05


def test_the_first_page_has_one_sentence_for_the_best(files):
    study = files.study("list")
    best = study.as_dict()["levers"][0]
    (sentence,) = section(study, BestLever).sentences()
    assert f" {best['items']} items 20% smaller would free {best['freed']} positions" in sentence
    assert "Idle stock: not tried, since it needs a history by item." in said_by(study, Levers)
    assert "That leaves out the cost of the shelves" in said_by(study, Levers)
    assert "since it cannot tell" in said_by(files.study("history", lots_apart=True), Levers)


def test_a_history_of_totals_says_that_levers_need_items(storcap, tmp_path):
    path = write(
        tmp_path / "t.csv", ["Date", "Stock (pallets)"], [(day, 100 + day.day) for day in DAYS[:99]]
    )
    command = ("history", path, "--own-cost", 1, "--lease-cost", 4, "--shortage", 0.05)
    assert "need the stock item by item" in " ".join(storcap(*command).out.split())
    found = storcap(*command, "--apply", "shelves", "--json").json()
    assert (found["levers"], list(found["levers_untried"])) == (
        [],
        [one for one in ALL if one != "shelves"],
    )
    assert (
        "No use was made of --apply shelves, since it needs the stock item" in found["warnings"][-1]
    )


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ("shelfs", "--apply has 'shelfs', which is no lever. They are idle, shelves,"),
        (
            "orders=0.3",
            "--apply orders is '0.3', but must be yes, no, or a share from -0.99 to -0.01",
        ),
        ("idle=nan", "--apply idle is 'nan', but must be yes, no, or a number of days"),
        ("heights=1.2", "--apply heights is '1.2', but must be yes or no"),
    ],
)
def test_a_bad_lever_is_refused_by_name(files, given, said):
    with pytest.raises(InputError) as refusal:
        files.study("list", apply=given)
    assert said in str(refusal.value)


def test_a_workbook_has_a_cell_for_each(files):
    planner = Planner("items", **PRICES, shelves="yes", orders=-0.3, heights="no", send_out=False)
    planner.paste((files.folder / "list.csv").read_text("utf-8").strip().replace("\n", "|"))
    expected = files.study("list", apply=["shelves", "orders=-0.3"]).positions
    assert f"Own {expected:,} " in planner.text("headline")
    assert "In the plan: making the orders of 30 items 30% smaller" in planner.text("why")
    planner.set(orders=3)
    assert (
        "'Smaller orders' (cell B48 of Settings; unfold 'Before you build') is '3'"
        in planner.text("state")
    )
    history = Planner(
        "history", idle=30, half_slots="yes", shelves=1, heights="yes", send_out="yes"
    )
    assert "No use was made of the setting 'Two heights'" in history.text("why")


def test_the_report_names_the_items_in_its_lists(files, tmp_path):
    study = files.study("zoned list")
    called = [f"=Tea {name}" for name in study.data.names]
    write_report(
        study_of(replace(study.data, descriptions=called), study.settings), tmp_path / "r.xlsx"
    )
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    rows = [row[:5] for row in book["Before you build"].values]
    top = rows.index(("Item", "Name", "Zone", "Mean pallets", "Most pallets"))
    shelved = rows[top + 1 : top + 31]
    assert sorted(row[0] for row in shelved) == sorted(f"i{n}" for n in range(1, 60, 2))
    for item, name, zone, mean, most in shelved:
        row = study.data.names.index(item)
        assert (name, zone, most) == (
            called[row],
            study.data.zones[row],
            study.data.bounds.high[row],
        )
        assert mean == most / 2
    for sheet in ("What fills it", "frozen - Items"):
        assert any(str(row[1]).startswith("=Tea i") for row in book[sheet].values)
        assert all(cell.data_type != "f" for row in book[sheet] for cell in row)


def test_what_fills_the_building(tmp_path):
    stock = {
        "steady": lambda week: 10 if week < 60 else 12,
        "part": lambda week: 0.25,
        "new": lambda week: 6 * (week >= 44),
        "back": lambda week: 1 * (week < 5 or week == 69),
        "went": lambda week: 4 * (week < 31),
    }
    rows = [
        (day, name, level(week))
        for week, day in enumerate(DAYS[:490:7])
        for name, level in stock.items()
    ]
    study = study_history(
        write(tmp_path / "h.csv", ["Date", "Item", "Stock (pallets)"], rows), **PRICES
    )
    found = study.as_dict()["filling"]
    means = {"steady": 10 + 20 / 52, "new": 3, "part": 1, "went": 1, "back": 1 / 52}
    assert {one["item"]: one["positions"] for one in found["largest"]} == pytest.approx(means)
    assert found["part_pallets"] == 1
    assert found["year"] == {
        "since": str(DAYS[7 * 17]),
        "new": {"items": 1, "change": 6},
        "gone": {"items": 1, "change": -4},
        "others": {"items": 3, "change": 3},
    }
    said = said_by(study, WhatFillsIt)
    assert "Half of those go to the largest 1 item, and four fifths to the largest 2." in said
    assert "rose by 5. Items that are new in that time take 6, which is more than" in said


def test_in_calc_a_cell_takes_a_lever_into_the_plan(calc, tmp_path):
    path = ROOT / "workbooks/garden_items.csv"
    with path.open(encoding="utf-8") as file:
        rows = [[float(c) if c[0].isdigit() else c for c in row] for row in csv.reader(file)]
    calc.open(shutil.copy(ROOT / "workbooks/items.xlsm", tmp_path))
    calc.adapter("fill", "Items", rows)
    for key, value in (PRICES | {"heights": "yes", "orders": -0.3}).items():
        calc.write(key, [[value]])
    expected = study_items(path, apply=["heights", "orders=-0.3"], **PRICES)
    assert f"Own {expected.positions} pallet" in str(calc.read("Answer!A1:B12"))
    assert ["Two heights (in the plan)", expected.levers.applied[1].freed] in calc.read(
        "Details!B1:C200"
    )
    calc.enter("Results!A5", "=INDEX(STORCAP_LEVERS($Items.B1:C41;0.05;$Items.E1:E41);3;3)")
    assert calc.read("Results!A5") == [[study_items(path, **PRICES).levers.ranked[0].freed]]
