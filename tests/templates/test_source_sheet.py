"""A report from a workbook names the export, for as long as the data is that export's."""

import openpyxl
import pytest

from storcap_xl import macros, study_history, study_items
from tests.templates.planner import COSTS, Planner


@pytest.fixture
def planner(tmp_path):
    planner = Planner("items")
    planner.saved_in = str(tmp_path)
    (tmp_path / "=may é.csv").write_text("Item,Max pallets\ntea,10.5\nrice,7\n")
    return planner


def source(planner):
    assert macros.press("report", planner) == ""
    line = openpyxl.load_workbook(planner.opened[-1]).worksheets[0]["A2"].value
    return line.partition(". Prepared")[0]


def test_the_export_is_named_until_its_cells_change(planner, tmp_path):
    planner.open_export(tmp_path / "=may é.csv")
    assert source(planner) == "From =may é.csv"
    planner.sheets["Items"][2][1] = 8
    changed = "From sheet Items, which was changed after =may é.csv was opened into it"
    assert source(planner) == changed


def test_the_command_line_names_it_too(planner, tmp_path, storcap):
    storcap("new", "items", tmp_path / "plan.xlsm", "--from", tmp_path / "=may é.csv")
    assert study_items(tmp_path / "plan.xlsm", **COSTS).data.source == "=may é.csv"


@pytest.mark.parametrize(
    ("stem", "count", "named"),
    [
        ("q", 2, "q1.csv and q2.csv"),
        ("q", 3, "q1.csv, q2.csv and q3.csv"),
        ("quarter ", 9, "9 exports (quarter 1.csv to quarter 9.csv)"),
    ],
)
def test_several_files_are_named_where_there_is_room(tmp_path, stem, count, named):
    paths = [tmp_path / f"{stem}{n}.csv" for n in range(1, count + 1)]
    for day, path in enumerate(paths, 1):
        path.write_text(f"Date,Item,Stock (pallets)\n2026-01-0{day},tea,{10 + day}\n")
    assert study_history(paths, **COSTS).data.source == named


def test_pasted_data_has_no_export(planner):
    planner.paste("Item,Max pallets|tea,10")
    assert source(planner) == "From sheet Items"


def test_in_format_3_a_sheet_of_that_name_is_the_planners(planner, tmp_path):
    planner.set_format(3)
    planner.sheets["Source"] = [["my", "notes"]]
    planner.open_export(tmp_path / "=may é.csv")
    assert source(planner) == "From sheet Items"
    assert planner.sheets["Source"] == [["my", "notes"]]
