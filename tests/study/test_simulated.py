"""The recommended design is built and run at random. Its risk and cost must be those of the answer."""

import itertools
import os

import numpy as np
import pytest

from storcap_xl import study_history, study_items
from tests.study import simulation
from tests.study.made_up import ZONES, write
from tests.study.simulation import Building, Stock

SOURCES = ("list", "forecast", "history")
EQUIPMENT = ("positions", "systems", "rack classes", "system classes")
# Zones, swing, growth, occupancy and no limit. Any two of them meet in all four ways.
SWITCHES = [(0, 0, 0, 0, 0), (1, 1, 1, 1, 0), (1, 1, 0, 0, 1), (0, 1, 1, 0, 0)]
SWITCHES += [(1, 0, 1, 0, 1), (0, 0, 1, 1, 1), (1, 0, 0, 1, 0), (0, 1, 0, 1, 1)]
if os.environ.get("HYPOTHESIS_PROFILE") == "thorough":
    SWITCHES = list(itertools.product((0, 1), repeat=5))
YEARS, GROWTH = 3, 0.07


def building_of(zone):
    design = zone.zone.design
    areas = [(slice(None), 1)]
    if design.classes:
        areas = list(zip(design.classes.partition.members(), design.classes.shares, strict=True))
    depth = zone.systems.best.lane_depth if zone.systems else 1
    return Building(design.storage.name, depth, design.lanes, design.vehicles, areas)


def study_of(folder, zones, equipment, options):
    path = simulation.write_stock(folder / "stock.csv", zones)
    study = study_history if zones["frozen"].source == "history" else study_items
    if equipment in ("positions", "rack classes"):
        options = options | {"own_cost": simulation.OWN_COST}
    else:
        names = ["Block", "Push-back"] if equipment == "systems" else ["Crane"]
        systems = simulation.write_systems(folder / "systems.csv", names)
        options = options | simulation.FINANCE | {"systems": systems}
    random = study(path, **options)
    if "classes" not in equipment:
        return random
    # One aisle, and a throughput that random storage just misses in it.
    throughputs = [
        (name or "frozen", 1.02 * simulation.moves_under_random_storage(zone.result.positions))
        for name, zone in random.zones.items()
    ]
    table = write(folder / "zones.csv", ["Zone", "Throughput (moves/h)"], throughputs)
    if equipment == "rack classes":
        options |= simulation.RACK | {"crane_cost": simulation.CRANE_COST, "handling_time": 0}
    return study(path, zones=table, aisles=1, **options)


@pytest.mark.parametrize("switches", SWITCHES, ids=lambda row: "".join(map(str, row)))
@pytest.mark.parametrize("equipment", EQUIPMENT)
@pytest.mark.parametrize("source", SOURCES)
def test_the_recommended_design_has_the_risk_and_cost_of_the_answer(
    tmp_path, source, equipment, switches
):
    has_zones, has_swing, grows, is_partly_usable, has_no_limit = switches
    swing, occupancy = 0.12 * has_swing, 0.85 if is_partly_usable else 1
    seed = [SOURCES.index(source), EQUIPMENT.index(equipment), *switches]
    zones = {
        name: Stock(source, swing, [n, *seed]) for n, name in enumerate(ZONES[: 1 + has_zones])
    }
    options = {"lease_cost": simulation.LEASE_COST, "occupancy": occupancy}
    options |= {"shortage": "none" if has_no_limit else 0.05}
    options |= {"growth": GROWTH, "years": YEARS} if grows else {}
    options |= {} if source == "history" else {"swing": swing}
    study = study_of(tmp_path, zones, equipment, options)

    overflows, owned = [], 0
    for stock, zone in zip(zones.values(), study.zones.values(), strict=True):
        building = building_of(zone)
        assert building.lanes > 0
        assert (len(building.areas) > 1) == ("classes" in equipment)
        overflow, _ = simulation.run(stock, building, (1 + GROWTH) ** (YEARS * grows), occupancy)
        assert_agree(source, zone.result, overflow, simulation.owned_cost(building))
        assert has_no_limit or zone.result.shortage_probability <= 0.05
        if source == "forecast":
            assert_months_agree(
                zone.months.values(), *simulation.run(stock, building, 1, occupancy)
            )
        overflows.append(overflow)
        owned += simulation.owned_cost(building)
    assert_agree(source, study.result, sum(overflows), owned)


def assert_agree(source, answer, overflow, owned):
    risk, leased = (overflow > 0).mean(), simulation.LEASE_COST * overflow.mean()
    scatter = simulation.LEASE_COST * overflow.std()
    assert answer.owned_cost == pytest.approx(owned)
    if source == "history":
        # Two years of days tell a risk only to three standard errors, and the look-ahead errs high.
        error = 3 * np.sqrt(risk * (1 - risk) / 730)
        assert risk - error <= answer.shortage_probability <= risk + 3 * error
        # The end of a fitted line has twice the error of a mean.
        error = 3 * 2 * scatter / np.sqrt(730)
        assert answer.cost == pytest.approx(owned + leased, rel=0.005, abs=error)
    else:
        assert answer.shortage_probability == pytest.approx(risk, abs=0.004)
        assert answer.leased_cost == pytest.approx(leased, abs=4 * scatter / np.sqrt(len(overflow)))
        assert answer.cost == pytest.approx(owned + leased, rel=0.003)


def assert_months_agree(plan, overflow, months):
    for number, month in enumerate(plan):
        own = overflow[months == number]
        standard_error = own.std() / np.sqrt(len(own))
        assert month.shortage_probability == pytest.approx((own > 0).mean(), abs=0.015)
        assert month.expected_overflow == pytest.approx(own.mean(), abs=5 * standard_error + 0.02)
        # Whole lanes overflow at the simulation's own mean fill, which may be a shade higher.
        assert (own > 1.005 * month.reserve).mean() <= 0.056
