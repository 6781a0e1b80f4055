"""What the Answer sheet is given to show, for a list, a history, a decision and zones."""

import pytest

from storcap_xl import samples
from storcap_xl.results.table import Format
from storcap_xl.study.live_sheets import details, figures
from tests.templates.planner import Planner


def planner_for(case):
    planner = Planner("history" if case == "history" else "items", own_cost=60, lease_cost=180)
    if case == "decision":
        planner.set(existing=1200, growth=0.06)
    if case == "zones":
        planner.open_export(samples.ZONED_ITEMS)
    return planner


@pytest.mark.parametrize(
    ("case", "title"),
    [
        ("list", "Cost"),
        ("history", "over time"),
        ("decision", "year by year"),
        ("zones", "by zone"),
    ],
)
def test_it_has_no_gaps_one_headline_and_the_chart_that_tells_most(case, title):
    planner = planner_for(case)
    shown = planner.shown()
    for part in ("why", "figures"):
        is_filled = [any(cell != "" for cell in row) for row in shown[part]]
        assert is_filled[0]
        assert is_filled == sorted(is_filled, reverse=True)
    assert planner.text("headline") not in planner.text("why")
    assert title in shown["plot titles"][0][0]


def test_every_zone_is_charted_and_can_be_picked():
    planner = planner_for("zones")
    shown = planner.shown()
    assert {row[1].split()[1] for row in shown["legend"] if row[1]} == {"frozen:", "ambient:"}
    picked = next(row[0] for row in shown["plot names"] if row[0].startswith("ambient"))
    assert planner.shown(picked)["plot titles"][0][0] == picked
    assert planner.shown("a chart that is gone")["plot titles"] == shown["plot titles"]


def test_the_steps_fill_their_width_and_end_at_the_answer():
    planner = planner_for("list")
    last = [row for row in planner.shown()["figures"] if row[1] == "The answer"][-1]
    assert last[2] == f"{planner.study().positions:,}"
    assert last[1 + figures.TEXTS :][:2] == [1, figures.CELLS]


def test_each_number_format_of_details_has_a_letter_of_its_own():
    assert len(set(details.LETTERS.values())) == len(Format)


def test_a_large_capacity_is_not_drawn_as_a_date():
    planner = Planner("items")
    planner.paste("Item,Min,Max|a,40000,50000")
    across = [row[0] for row in planner.shown()["long series"]]
    assert 40_000e9 < min(across) < max(across) < 55_000e9
