"""The example's costs hold for the example, and for no data of the planner's."""

import pytest

from storcap_xl import macros, samples, study_history, study_items
from storcap_xl.errors import InputError
from tests.conftest import ROOT
from tests.templates.planner import Planner

NO_COSTS = {"own_cost": None, "lease_cost": None}
EXAMPLES = {"own_cost": 60, "lease_cost": 180}
DATA = {
    "items": "Item,Max pallets|a,100|b,30",
    "history": "Date,Stock (pallets)|2026-01-01,3|2026-01-02,4",
}
STUDIES = {"items": study_items, "history": study_history}


def assert_asks(planner, text="'Own cost' (cell B5 of Settings) is missing"):
    assert text in planner.text("why")
    assert planner.text("headline") == "No answer yet."
    assert all(text in macros.press(button, planner) for button in ("size", "report"))


def of_format(version, kind, **settings):
    planner = Planner(kind, **settings)
    planner.set_format(version)
    return planner


@pytest.mark.parametrize("kind", DATA)
def test_the_example_has_its_costs_but_for_any_that_are_typed(kind):
    files = ROOT / f"workbooks/{kind}.csv"
    for typed in ({}, {"lease_cost": 9000}):
        planner = Planner(kind, **NO_COSTS | typed)
        by_file = STUDIES[kind](files, **samples.ITEM_SETTINGS | typed)
        assert planner.text("headline") == planner.study().answer()[0] == by_file.answer()[0]
        assert STUDIES[kind](files.with_suffix(".xlsm"), **typed).result == by_file.result


@pytest.mark.parametrize("kind", DATA)
@pytest.mark.parametrize("way", ["export", "paste", "one cell", "one more row"])
def test_the_planners_data_waits_for_their_costs_which_may_equal_the_examples(export, kind, way):
    planner = Planner(kind, **NO_COSTS)
    rows = planner.sheets[kind.title()]
    if way == "export":
        planner.open_export(export(DATA[kind]))
    elif way == "paste":
        planner.paste(DATA[kind])
    elif way == "one cell":
        rows[-1][1] += 1
    else:
        rows.append(["2026-01-02", *rows[-1][1:]])
    assert_asks(planner)
    planner.set(own_cost=60)
    assert_asks(planner, "'Lease cost' (cell B6 of Settings) is missing")
    planner.set(**EXAMPLES)
    assert planner.text("state").startswith("OK")


@pytest.mark.parametrize(("kind", "command"), [("items", "size"), ("history", "history")])
def test_a_workbook_made_from_an_export_asks_on_the_command_line(storcap, export, kind, command):
    assert storcap("new", kind, "plan.xlsm", "--from", export(DATA[kind])).code == 0
    run = storcap(command, "plan.xlsm")
    assert (run.code, run.out) == (2, "")
    assert "'Own cost' (cell B5 of Settings) is missing" in " ".join(run.err.split())
    assert storcap(command, "plan.xlsm", "--own-cost", 60, "--lease-cost", 180).code == 0


@pytest.mark.usefixtures("home")
@pytest.mark.parametrize(
    ("version", "costs", "answers"), [(4, NO_COSTS, []), (3, EXAMPLES, [False])]
)
def test_the_examples_costs_are_not_copied_to_a_new_workbook(export, version, costs, answers):
    planner = of_format(version, "items", **costs)
    planner.open_export(export(DATA["history"]), answers=answers)
    with pytest.raises(InputError, match=r"'Own cost' \(cell B5 of Settings\) is missing"):
        study_history(planner.opened[0])


def test_an_export_into_format_3_asks_whose_the_costs_are(export):
    planner = of_format(3, "items", own_cost=60, lease_cost=200)
    planner.open_export(export(DATA["items"]), answers=[True])
    assert planner.asked[0].startswith("Settings has Own cost 60, as the example does.")
    assert planner.text("state").startswith("OK")
    planner.open_export(export(DATA["items"]), answers=[True, False])
    assert_asks(planner)
    assert "Lease cost" not in planner.text("why")


def test_the_example_systems_prices_are_for_the_example_alone():
    new, old = (
        of_format(version, "items", floor_cost=55, interest=0.08, life=15) for version in (4, 3)
    )
    assert new.text("state").startswith("OK")
    for planner in (new, old):
        planner.paste(DATA["items"])
    assert old.text("state").startswith("OK")
    assert_asks(new, "prices on the Systems sheet are the example's")
    new.fill("Systems", [row[:-1] for row in new.sheets["Systems"]])
    assert new.text("headline") == old.text("headline")
