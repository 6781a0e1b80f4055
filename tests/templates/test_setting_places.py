"""Advice on a setting names its cell, in a workbook of any format."""

import openpyxl
import pytest

from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.saved_workbook import read_template
from storcap_xl.inputs.settings import SETTINGS
from tests.conftest import ROOT
from tests.templates.planner import Planner

KEYS = {setting.label: key for key, setting in SETTINGS.items()}
SAVED = sorted((ROOT / "tests/released").glob("format-[1-3]-items.xlsm"))


@pytest.mark.parametrize("path", [*SAVED, ROOT / "workbooks/history.xlsm"], ids=lambda p: p.name)
def test_advice_names_the_cell_and_says_to_unfold_only_what_is_folded(path):
    sheet = openpyxl.load_workbook(path)["Settings"]
    settings = read_template(Grid.of(row[:2] for row in sheet.values)).settings()
    heading, named = None, 0
    for row, (label, *_) in enumerate(sheet.values, 1):
        if label not in KEYS:
            heading = label
            continue
        unfold = f"; unfold '{heading}'" if sheet.row_dimensions[row].hidden else ""
        place = f"'{label}' (cell B{row} of Settings{unfold})"
        assert settings.advice(KEYS[label], "3") == f"set {place} to 3"
        assert settings.name_of(KEYS[label]) == f"the setting {place}"
        named += 1
    assert named > 10


def test_the_cell_follows_a_row_that_was_inserted():
    planner = Planner("items")
    planner.paste("Item,Demand a year (pallets)|a,500|b,300")
    assert "'Days of cover' (cell B28 of Settings; unfold 'Stock and classes')" in planner.text(
        "why"
    )
    planner.sheets["Settings"].insert(5, ["", ""])
    assert "'Days of cover' (cell B29 of Settings" in planner.text("why")
