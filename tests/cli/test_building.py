import numpy as np
import openpyxl
import pytest

from storcap_xl import samples
from storcap_xl.inputs.settings import flag
from storcap_xl.results import palette

COSTS = ("--own-cost", 60, "--lease-cost", 180, "--shortage", 0.05)
BUILDING = [
    part
    for key, value in (samples.BUILDING_SETTINGS | {"throughput": 180}).items()
    if key != "existing"
    for part in (flag(key), value)
]


def test_a_study_without_allowances_or_rack_has_no_building(storcap):
    assert not {"planning", "rack", "tradeoff"} & set(
        storcap("size", samples.ITEMS, *COSTS, "--json").json()
    )


def test_half_a_rack_is_refused(storcap):
    assert (
        "--opening-width is missing"
        in storcap("size", samples.ITEMS, *COSTS, "--throughput", 90).err
    )


@pytest.mark.parametrize(
    "source",
    [("size", samples.ITEMS), ("history", samples.WEPA_MOVES, "--opening", samples.WEPA_OPENING)],
)
def test_from_stock_to_a_rack(storcap, tmp_path, source):
    result = storcap(*source, *COSTS, *BUILDING, "--json", "--report", tmp_path / "r.xlsx").json()
    planning, rack = result["planning"], result["rack"]["recommended"]
    assert planning["steps"][-1]["positions"] == planning["positions_to_build"] == rack["positions"]
    assert rack["positions"] >= planning["by_year"][5]["capacity"] / 0.9
    assert rack["moves_per_hour"] >= 120
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    classes = result["tradeoff"]["recommended"]
    advice = "Use random storage" if classes == 1 else f"Use {classes} classes"
    assert book["Summary"]["A3"].value.startswith(
        f"Build {rack['positions']:,} pallet positions to last 5 years"
    )
    assert any(str(cell.value).startswith(advice) for cell in book["Policy and rack"]["A"])
    assert len({cell.value for cell in book["Items"]["F"][3:]} - {None}) == classes
    face = [[cell.fill.fgColor.rgb[2:] for cell in row[1:-1]] for row in book["Rack face"][3:12]]
    zones = np.array([[palette.ZONES.index(color) for color in row] for row in face])
    assert (zones[-1, 0], zones[0, -1]) == (0, classes - 1)
    assert (np.diff(zones, axis=1) >= 0).all()  # quieter along the aisle
    assert (np.diff(zones, axis=0) <= 0).all()  # and upwards


def test_growth_replaces_a_historys_trend(storcap, tmp_path):
    (tmp_path / "a.csv").write_text(
        "week (stock in pallets),a\n" + "".join(f"{n},{10 * n}\n" for n in range(1, 51))
    )
    command = ("history", tmp_path / "a.csv", *COSTS, "--json")
    assert storcap(*command).json()["ahead"]["capacity"] == 600
    growth = ("--growth", 0.1, "--years", 2)
    grown = storcap(*command, *growth).json()["planning"]
    assert [year["capacity"] for year in grown["by_year"]] == [500, 550, 605]
    # Positions that exist start from the stock as it was, which passed 480 in 2 weeks of the 50.
    standing = storcap(*command, *growth, "--existing", 560).json()["planning"]
    assert [year["capacity"] for year in standing["by_year"]] == [480, 528, 581]
    assert standing["falls_short_in_year"] == 2
