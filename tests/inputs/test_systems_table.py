"""The table of storage systems, from a file and in the cell functions."""

import pytest

from storcap_xl import Bounds, InputError, Settings, samples
from storcap_xl.inputs.files import open_sheets
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.systems import read_systems
from storcap_xl.solver.building.equipment import System
from storcap_xl.solver.building.lanes import item_lanes
from storcap_xl.solver.building.money import Finance
from storcap_xl.solver.building.systems import compare_systems
from storcap_xl.udfs.crane_rack import STORCAP_POLICY, STORCAP_RACK
from storcap_xl.udfs.systems import STORCAP_SYSTEMS
from tests.conftest import ROOT

ROW = {
    "System": "Racks",
    "Lane depth": "",
    "Levels": "5",
    "Levels share a lane": "no",
    "Position width": "1.0",
    "Position depth": "1.3",
    "Aisle width": "3",
    "Investment per position": "55",
}
ITEMS = [[0, 400], [0, 300], [20, 150], [0, 60]]


def table(*rows):
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def read(*rows, **settings):
    return read_systems(Grid.of(table(*rows), "s.csv"), Settings(**settings))


def without(header):
    return {key: value for key, value in ROW.items() if key != header}


def file_grid(path):
    sheets = open_sheets(path)
    return sheets.grid(sheets.sheet_names[0])


def test_the_sample_has_six_systems_whose_prices_are_marked_as_made_up():
    grid = file_grid(samples.FOLDER / "systems.csv")
    systems = read_systems(grid, Settings())
    assert [system.has_crane for system in systems] == [False] * 5 + [True]
    assert all("made up" in grid.row(row)[-1] for row in range(1, 7))
    manual = (ROOT / "udf_docs/systems.md").read_text("utf-8")
    assert [header for header in grid.row(0) if header.split(" (")[0] not in manual] == []


def test_remarks_are_passed_over_and_wide_brackets_hold_a_unit():
    row = without("Position width") | {"Position width（mm）": "1000", "Remarks": "Ask for 2"}
    assert read(row) == read(ROW)


def test_a_european_export_in_other_units(tmp_path):
    path = tmp_path / "systems.csv"
    path.write_text(
        "Our systems\n\nLEVELS;system;lane_depth;Levels share a lane?;Position width (mm);"
        "Position depth [in];Aisle  width (ft);Investment per position (€);Vehicle speed (km/h);"
        "Handling time (min);Zone\n4;Drive-in;;Ja;1.400;50;12,5;95,50 €;9;0,5;Frozen\n",
        "utf-8",
    )
    assert read_systems(file_grid(path), Settings()) == [
        System("Drive-in", None, 4, True, 1.4, 1.27, 3.81, 95.5, 2.5, 30, zone="Frozen")
    ]


@pytest.mark.parametrize(
    ("cell", "shared"),
    [
        ("Yes", True),
        (True, True),
        (1, True),
        ("oui", True),
        ("N", False),
        (False, False),
        (0, False),
    ],
)
def test_yes_and_no(cell, shared):
    assert read(ROW | {"Levels share a lane": cell})[0].levels_share_lane is shared


def test_a_name_may_recur_in_another_zone_only():
    assert len(read(ROW | {"Zone": ""}, ROW | {"Zone": "frozen"})) == 2
    with pytest.raises(InputError, match="cell A3: System is 'racks' again"):
        read(ROW, ROW | {"System": "racks"})


def test_the_decimal_setting_settles_an_unclear_number():
    row = ROW | {"Position width": 1, "Position depth": 1, "Investment per position": "1,250"}
    with pytest.raises(InputError, match=r"cell H2.*may mean 1250 or 1.25.*--decimal"):
        read(row)
    assert read(row, decimal="point")[0].investment_per_position == 1250


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (ROW | {"Colour": "red"}, "cell I1: the column 'Colour' is unknown"),
        (ROW | {"": "7"}, "cell I1: the header is blank"),
        (ROW | {"levels": "4"}, "two columns for Levels"),
        (without("Levels"), "no column for Levels"),
        (ROW | {"Levels": ""}, "cell C2: Levels is blank"),
        (ROW | {"Levels": "five"}, "cell C2: Levels is 'five'"),
        (ROW | {"Lane depth": "#REF!"}, "cell B2: Lane depth is the error"),
        (ROW | {"Lane depth": "0"}, "cell B2: Lane depth is 0"),
        (ROW | {"System": ""}, "cell A2: System is blank"),
        (ROW | {"Levels share a lane": ""}, "cell D2.*blank. Enter yes or no"),
        (ROW | {"Position width": "950"}, "cell E2.*Give it in metres"),
        (ROW | {"Aisle width": "0.6"}, "row 2.*too narrow"),
        (without("Aisle width") | {"Aisle width (yd)": "3"}, "Use one of m, cm"),
        (without("Lane depth") | {"Lane depth (m)": "6"}, "Count it in pallets"),
        (ROW | {"Vehicle cost (per month)": "900"}, "for a year"),
        (ROW | {"Vehicle cost a year (k€)": "50"}, "whole amount"),
        (dict.fromkeys(ROW, ""), "has no system"),
        ({"Item": "a", "Max": "3"}, "has no header row"),
    ],
)
def test_refusals_name_the_cell(row, message):
    with pytest.raises(InputError, match=message):
        read(row)


def test_the_cell_function_gives_the_librarys_figures():
    grid = file_grid(samples.FOLDER / "systems.csv")
    cells = [grid.row(row) for row in range(7)]
    header, *rows = STORCAP_SYSTEMS(ITEMS, cells, 150, 0.05, 60, 0.08, 15, 0.9, 40)
    lanes = item_lanes([Bounds(*zip(*ITEMS, strict=True))])
    expected = compare_systems(read_systems(grid), Finance(60, 0.08, 15), lanes, 150, 0.05, 0.9, 40)
    assert [row[header.index("Cost a year")] for row in rows] == [p.cost for p in expected.plans]
    assert [row[0] for row in rows if "Recommended" in row[-1]] == [expected.best.name]
    too_busy = STORCAP_SYSTEMS(ITEMS, cells, 150, 0.05, 60, 0.08, 15, None, 90_000)
    assert too_busy[-1][-1].startswith("Ruled out: its cranes")
    zoned = table(ROW | {"Zone": "frozen"}, ROW | {"Zone": "ambient"})
    assert "several zones" in STORCAP_SYSTEMS(ITEMS, zoned, 150, 0.05, 60, 0.08, 15)


def test_the_policy_functions_random_row_is_the_rack_functions():
    rack = (1.4, 1.8, 1.3, 9, 1.6, 2, 0.6, 150, 8)
    _, random, *others = STORCAP_POLICY(ITEMS, [900, 90, 5, 1], 60, 240, 0.05, *rack)
    assert random[2:6] == [row[1] for row in STORCAP_RACK(random[1], *rack)[1:5]]
    [recommended] = [row for row in (random, *others) if "recommended" in row[-1]]
    assert recommended[2] == min(row[2] for row in (random, *others))


def test_no_class_risk_under_the_normal_model_is_refused_without_a_numpy_warning():
    rack = (1.4, 1.8, 1.3, 9, 1.6, 2, 0.6)
    assert STORCAP_POLICY(
        ITEMS, None, 60, 240, 0.05, *rack, u_alpha=0, model="normal", swing=0
    ).startswith("#NUM! ")
