"""Zones, storage systems and the choice by money, from the file to the answer."""

import math

import numpy as np
import openpyxl
import pytest

from storcap_xl import InputError, samples, study_history, study_items
from storcap_xl.solver.building.search import under_random_storage
from storcap_xl.udfs import STORCAP_SYSTEMS, STORCAP_ZONES

COSTS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}
INDEPENDENT = COSTS | {"swing": 0}
FLAGS = ("--own-cost", 1, "--lease-cost", 2, "--shortage", 0.05, "--swing", 0, "--json")
FIVE = "a,{0},100|b,{0},80|c,{1},120|d,{1},90|e,{2},60"
ZONED = "Item,Zone,Max pallets|" + FIVE.format("frozen", "ambient", "chilled")
HEADER = (
    "System,Lane depth,Levels,Levels share a lane,Position width,Position depth,Aisle width,"
    "Investment per position"
)
FINANCE = {"floor_cost": 10, "interest": 0, "life": 10}


@pytest.fixture
def saved(tmp_path):
    def save(text, name="a.csv"):
        (tmp_path / name).write_text(text.replace("|", "\n"), "utf-8")
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ZONED, ()),
        ("Item,Temperature,Max pallets|" + FIVE.format(-18, 20, 4), ()),
        ("품목,보관조건,최대 (팔레트)|" + FIVE.format("냉동", "상온", "냉장"), ()),
        (
            "Item,Warehouse,Max pallets|" + FIVE.format("N", "S", "E"),
            ("--column", "zone=Warehouse"),
        ),
    ],
)
def test_zones_do_not_share_space(storcap, saved, tmp_path, text, options):
    result = storcap("size", saved(text), *FLAGS, *options, "--report", tmp_path / "r.xlsx").json()
    zones = [zone["answer"] for zone in result["zones"]]
    assert [zone["positions"] for zone in zones] == [153, 178, 57]
    assert result["answer"]["positions"] == result["policies"]["RAN"]["capacity"] == 388
    assert result["answer"]["cost"] == pytest.approx(sum(zone["cost"] for zone in zones))
    assert len(result["policies"]["CN"]["classes"]) == 5
    rng = np.random.default_rng(1)
    stock = np.ceil(rng.uniform(0, [100, 80, 120, 90, 60], (200_000, 5)))
    short = (np.add.reduceat(stock, [0, 2, 4], axis=1) > [153, 178, 57]).any(axis=1).mean()
    assert result["answer"]["shortage_probability"] == pytest.approx(short, abs=0.003)


def test_any_other_zone_column_stays_a_class_and_says_so(saved):
    study = study_items(saved("Item,Zone,Max pallets|" + FIVE.format("A", "B", "C")), **INDEPENDENT)
    assert study.result.positions == 326
    assert 'add --column "zone=Zone"' in " ".join(study.premises)


def test_zones_in_cells():
    highs, zones = [[100], [80], [120], [90], [60]], ["frozen", "Frozen", "dry", "dry", "chilled"]
    assert [row[1] for row in STORCAP_ZONES(highs, zones, 1, 2, 0.05, swing=0)[1:]] == [
        153,
        178,
        57,
        388,
    ]
    assert "same costs" in STORCAP_ZONES(highs, zones, [1, 2, 1, 1, 1], 2, 0.05)


def test_each_zone_has_its_own_settings(saved):
    zones = saved(
        "Zone,Own cost,Lease cost,Shortage probability|Frozen,5,9,0|ambient,1,2,|chilled,2,4,none",
        "z.csv",
    )
    study = study_items(saved(ZONED), zones=zones, shortage=0.05, swing=0)
    assert [zone.result.positions for zone in study.zones.values()] == [180, 178, 30]
    assert study.zones["frozen"].result.cost == 900


@pytest.mark.parametrize(
    ("items", "zones", "message"),
    [
        (ZONED, "Zone,Own cost|frozen,5|ambient,1", "no row for 'chilled'"),
        (
            ZONED,
            "Zone,Own cost|frozen,5|ambient,1|chilled,1|hazmat,3",
            "row for 'hazmat', but no item",
        ),
        (ZONED, "Zone,Own cost|frozen,5|,1", "A3: the row has settings, but no zone"),
        (ZONED, "Zone,Colour|frozen,5", "'Colour' is no setting"),
        (ZONED, "Zone,Own cost|frozen,lots", r"B2 \(Own cost\) is 'lots'"),
        ("Item,Max pallets|a,5", "Zone,Own cost|frozen,5", "no column gives the items a zone"),
        (ZONED + "|f,,9", None, r"row 7 \(item f\): it has no zone"),
    ],
)
def test_zones_and_settings_that_do_not_match(saved, items, zones, message):
    with pytest.raises(InputError, match=message):
        study_items(saved(items), zones=zones and saved(zones, "z.csv"), **COSTS)


def test_zones_of_a_history_and_of_a_forecast(saved):
    moves = saved("Date,Warehouse,Item,Qty (pallets)|1,N,a,-2|1,S,a,5|2,N,a,6|2,S,a,-8|3,S,b,1")
    opening = saved("Warehouse,Item,Stock (pallets)|N,a,10|S,a,20", "o.csv")
    study = study_history(moves, opening, columns={"zone": "Warehouse"}, **COSTS)
    assert {name: zone.history.totals.tolist() for name, zone in study.parts.items()} == {
        "N": [8, 14, 14],
        "S": [25, 17, 18],
    }
    assert study.as_dict()["answer"]["positions"] == 39
    with pytest.raises(InputError, match="item a is in several zones"):
        study_history(
            moves,
            saved("Item,Stock (pallets)|a,10", "o.csv"),
            columns={"zone": "Warehouse"},
            **COSTS,
        )
    master = saved("Item,Storage condition|a,frozen|b,dry", "m.csv")
    study = study_history(saved("Date (stock in pallets),a,b|1,5,1|2,1,5"), items=master, **COSTS)
    assert study.result.positions == 10
    study = study_items(
        saved("Item,Jan,Feb,Order qty|a,1,0,100|b,0,1,100"),
        items=master,
        units_per_pallet=1,
        **INDEPENDENT,
    )
    assert [len(zone["months"]) for zone in study.as_dict()["zones"]] == [2, 2]
    assert study.result.positions == 180


def test_the_weather_is_no_zone(saved):
    assert (
        study_history(
            saved("Date,Item,Stock (pallets),Temperature|1,a,5,12|2,a,7,15"), **COSTS
        ).result.positions
        == 7
    )


def test_kays_block_stacks_with_no_own_cost_or_crane_speed(saved):
    items = saved("Item,Min pallets,Max pallets|" + "|".join(f"i{n},0.5,48.5" for n in range(20)))
    systems = saved(f"{HEADER}|Stacks,4,4,yes,1,1,4,0", "s.csv")
    result = study_items(
        items, systems=systems, lease_cost=20, shortage=0.05, swing=0, **FINANCE
    ).as_dict()
    (plan,) = result["systems"]
    assert [
        plan[key] for key in ("lanes", "mean_lanes", "positions", "floor_area_m2")
    ] == pytest.approx([47, 40.625, 752, 47 * 6])
    assert [result["answer"][key] for key in ("positions", "cost")] == pytest.approx(
        [752, plan["cost"]]
    )


def test_swing_growth_and_occupancy_carry_into_lanes_as_a_simulation_has_them(saved):
    items = saved("Item,Max pallets|" + "|".join(f"i{n},{40 + n}" for n in range(30)))
    systems = saved(f"{HEADER}|Stacks,2,3,yes,1,1,4,0", "s.csv")
    allowed = {"swing": 0.1, "growth": 0.2, "years": 1, "occupancy": 0.8}
    study = study_items(items, systems=systems, lease_cost=20, shortage=0.05, **allowed, **FINANCE)
    rng, sigma = np.random.default_rng(2), math.sqrt(math.log(1.01))
    lanes = np.ceil(rng.uniform(0, 1.2 * np.arange(40, 70), (100_000, 30)) / 6).sum(axis=1)
    needed = np.quantile(lanes * rng.lognormal(-(sigma**2) / 2, sigma, len(lanes)), 0.95)
    assert study.systems.best.lanes == pytest.approx(needed / 0.8, abs=2)
    assert study.steps[-1][1] == study.result.positions == study.zone.plan.answer.positions
    assert study.zone.plan.answer.cost == pytest.approx(study.result.cost)
    table = [HEADER.split(","), ["Stacks", 2, 3, "yes", 1, 1, 4, 0]]
    grown = [[1.2 * high] for high in range(40, 70)]
    assert (
        STORCAP_SYSTEMS(grown, table, 20, 0.05, 10, 0, 10, 0.8, None, 0.1)[1][2]
        == study.systems.best.lanes
    )


def test_lanes_of_a_history_come_from_each_items_own_levels(saved):
    systems = saved(f"{HEADER}|Stacks,2,2,yes,1,1,4,0", "s.csv")
    study = study_history(
        saved("Date (stock in pallets),a,b|1,5,1|2,8,0|3,4,4"),
        systems=systems,
        lease_cost=20,
        shortage=0,
        **FINANCE,
    )
    assert (
        study.result.positions == 12
    )  # 2 + 1 lanes on the first day, though it has the fewest pallets


def test_another_system_wins_just_past_the_stated_floor_cost():
    def best(floor_cost):
        options = {"lease_cost": 180, "shortage": 0.05, "interest": 0.08, "life": 15}
        return study_items(
            samples.ITEMS, systems=samples.SYSTEMS, floor_cost=floor_cost, **options
        ).systems

    systems = best(60)
    switches = list(filter(None, systems.floor_cost_switches()))
    assert switches
    for cost, name in switches:
        step = 1.01 if cost > 60 else 0.99
        assert (best(cost / step).best.name, best(cost * step).best.name) == (
            systems.best.name,
            name,
        )


def test_the_manuals_study_and_its_report(storcap, tmp_path):
    flags = [part for key, value in samples.SYSTEM_SETTINGS.items() for part in (f"--{key}", value)]
    tables = ("--zones", samples.ZONES, "--systems", samples.SYSTEMS)
    result = storcap(
        "size", samples.ZONED_ITEMS, *tables, *flags, "--json", "--report", tmp_path / "r.xlsx"
    ).json()
    for zone in result["zones"]:
        assert zone["answer"]["cost"] == min(system["cost"] for system in zone["systems"])
    assert any("made up" in premise for premise in result["premises"])
    plan = openpyxl.load_workbook(tmp_path / "r.xlsx")["frozen - Floor plan"]
    down = sum(plan.row_dimensions[row].height for row in range(4, plan.max_row + 1))
    across = 5.25 * plan.column_dimensions["A"].width * (plan.max_column - 1)
    study = study_items(
        samples.ZONED_ITEMS, zones=samples.ZONES, systems=samples.SYSTEMS, **samples.SYSTEM_SETTINGS
    )
    layout = study.zones["frozen"].systems.best.layout
    assert across / down == pytest.approx(layout.length / layout.width, rel=0.01)


@pytest.mark.parametrize(
    ("options", "classed", "aisles"),
    [
        ({"throughput": 120}, False, 2),
        ({"throughput": None}, False, None),
        ({"throughput": 180}, True, 2),
        ({"throughput": 180, "crane_cost": 30_000}, True, 2),
        ({"throughput": 180, "crane_cost": 100}, False, 3),
        ({"throughput": 180, "aisles": 4}, False, 4),
    ],
)
def test_classes_are_recommended_where_they_save_an_aisle_worth_saving(options, classed, aisles):
    settings = samples.ITEM_SETTINGS | samples.BUILDING_SETTINGS | options
    result = study_items(samples.ITEMS, growth_of="demand", **settings).as_dict()
    rack = result["rack"]["recommended"]
    assert (result["tradeoff"]["recommended"] != 1) == classed
    assert rack["aisles"] == (aisles or rack["aisles"])
    assert rack["moves_per_hour"] >= (options["throughput"] or 0)
    assert result["tradeoff"]["fastest"] != 1
    assert result["new_building"]["positions"] == rack["positions"]


def test_a_crane_rack_among_the_systems_takes_classes_to_save_a_crane(saved):
    crane = "Crane,1,10,no,1,1.3,1.6,200,1.8,2.5,8,80000,0.8"
    more = "Position height,Vehicle speed,Handling time,Vehicle cost a year,Lifting speed"
    systems = saved(f"{HEADER},{more}|{crane}", "s.csv")
    study = study_items(
        samples.ITEMS, systems=systems, lease_cost=180, shortage=0.05, throughput=185, **FINANCE
    )
    shortlist = study.systems.shortlist
    (random,) = under_random_storage(shortlist.brief, shortlist.storages).candidates
    assert (random.design.vehicles, study.systems.best.vehicles) == (3, 2)
    assert study.result.cost < random.cost
    assert "each of 2 groups of items" in " ".join(study.answer())
    assert study.steps[-1][1] == study.result.positions
