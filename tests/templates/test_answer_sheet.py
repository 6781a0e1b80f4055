"""What the Answer sheet is given to show, for a list, a history, a decision and zones."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from storcap_xl import samples
from storcap_xl.results import palette
from storcap_xl.results.table import Format
from storcap_xl.study.live_sheets import State, answer, details, figures, plot
from tests.templates.planner import Planner


def planner_for(case):
    planner = Planner("history" if case == "history" else "items", own_cost=60, lease_cost=180)
    if case == "decision":
        planner.set(existing=1200, growth=0.06)
    if case == "zones":
        planner.open_export(samples.ZONED_ITEMS)
    if case == "everything":
        planner.open_export(samples.ZONED_ITEMS)
        planner.fill("Systems", [row[:-1] for row in planner.sheets["Systems"]])  # the notes
        planner.open_export(samples.ZONES, into="Zones")
        planner.open_export(samples.SCENARIOS, into="Scenarios")
        planner.set(**samples.DECISION_SETTINGS | {"own_cost": None, "existing": 1100})
    return planner


def words(rows, column):
    return " ".join(" ".join(str(row[column]) for row in rows).split())


@pytest.mark.parametrize(
    ("case", "title"),
    [
        ("list", "Cost"),
        ("history", "over time"),
        ("decision", "Stock against the positions"),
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


def drawn(planner):
    """The place of each label under the chart."""
    return {row[0]: row[1] for row in planner.shown()["ticks"] if row[0]}


@pytest.mark.parametrize("case", ["list", "history", "decision", "zones"])
def test_what_is_drawn_fills_the_charts_width(case):
    shown = planner_for(case).shown()
    across = [
        x
        for part in ("long lines", "short lines")
        for row in shown[part]
        for x in row[::2]
        if x != ""
    ]
    assert (min(across), max(across)) == (0, 1)
    assert sum(row[0] != "" for row in shown["ticks"]) >= 2


@pytest.mark.parametrize("most", [30, 50_000])
def test_the_labels_put_the_answers_mark_at_its_positions(most):
    planner = Planner("items")
    planner.paste(f"Item,Min pallets,Max pallets|a,{most * 4 // 5},{most}")
    ticks = drawn(planner)
    places, labels = list(ticks.values()), [int(label.replace(",", "")) for label in ticks]
    mark = planner.shown()["short lines"][-1][2 * plot.COLORS.index(palette.ORANGE)]
    assert np.polyval(np.polyfit(places, labels, 1), mark) == pytest.approx(
        planner.study().positions
    )


def test_a_decision_is_drawn_against_years():
    planner = planner_for("decision")
    planner.set(start="2027-01")
    years = {str(2027 + year): 12 * year / 59 for year in range(5)}  # of 60 months
    assert drawn(planner) == pytest.approx(years, abs=0.005)


@pytest.mark.parametrize(("length", "form"), [(20, "%d %b"), (300, "%b %Y")])
def test_a_history_is_drawn_against_dates(length, form):
    planner, first = Planner("history"), datetime(2026, 3, 5)
    rows = (f"{first + timedelta(day):%Y-%m-%d},{9 + day % 7}" for day in range(length))
    planner.paste("|".join(["Date,Stock (pallets)", *rows]))
    ticks, year = drawn(planner), "" if "%Y" in form else " 2026"
    dates = [datetime.strptime(label + year, form + " %Y" * bool(year)) for label in ticks]
    days = np.polyfit(list(ticks.values()), [(date - first).days for date in dates], 1)
    stock = [row[0] for row in planner.shown()["long lines"]]
    assert np.polyval(days, [min(stock), max(stock)]) == pytest.approx([0, length - 1], abs=1.01)


def test_the_chart_of_format_3_still_gets_its_figures():
    planner = Planner("items")
    planner.paste("Item,Min pallets,Max pallets|a,40000,50000")
    across = [row[0] for row in plot.long_series(State(planner.study()), 200)]
    assert 30_000e9 < min(across) < planner.study().positions * 1e9 < max(across) < 70_000e9


def test_the_simple_case_has_nothing_to_pick():
    assert planner_for("list").shown()["plot titles"][0][2:4] == [1, ""]


def test_a_table_with_no_room_is_named_and_can_be_picked():
    planner = planner_for("everything")
    shown = planner.shown()
    assert shown["figures"][0][1].startswith("The options")
    named = shown["plot titles"][0][3].removeprefix("More, such as ").removesuffix(":").capitalize()
    assert named in [row[0] for row in shown["plot names"]]
    assert named not in [row[1] for row in shown["figures"]]
    for title in ("Zone by zone", "The scenarios side by side"):
        assert title in [row[0] for row in shown["plot names"]]
        assert planner.shown(title)["figures"][0][1] == title
    names = words(planner.shown("The scenarios side by side")["figures"], 1)
    assert "Sales up a fifth Slow growth Dear leasing" in names


def test_details_has_every_sentence_that_the_screen_has_no_room_for():
    planner = planner_for("everything")
    shown, study = planner.shown(), planner.study()
    assert planner.text("why").endswith("The sheet Details has the rest.")
    first_page = [s for section in study.sections if not section.depth for s in section.sentences()]
    for text in (*first_page, *study.warnings):
        assert text[1:].replace("- ", "-") in words(shown["page"], 1).replace("- ", "-")


def test_warnings_with_no_room_are_counted(monkeypatch):
    study = planner_for("list").study()
    monkeypatch.setattr(type(study), "warnings", property(lambda _: list("abcdefghijkl")))
    *lines, (look, last) = answer.why(State(study), 10)
    shown = sum(row[0] == answer.WARNING and row[1].startswith("•") for row in lines)
    assert 0 < shown < len(study.warnings)
    assert look == answer.WARNING
    assert f"Read {len(study.warnings) - shown} more warnings" in last


def test_a_table_that_is_too_long_says_so():
    planner = Planner("items")
    planner.paste(
        "|".join(["Item,Max pallets,Temperature", *(f"i{n},{10 + n},z{n}" for n in range(30))])
    )
    assert planner.shown()["figures"][-1][1] == "… Details has the rest"
    assert "z29" in words(planner.shown()["page"], 2)


def test_a_decision_has_all_that_a_board_asks_on_the_sheet():
    planner = planner_for("decision")
    planner.set(**samples.DECISION_SETTINGS, years=10, start="2027-01", extend="2030-09=366")
    names = [row[1] for row in planner.shown()["figures"]]
    assert {"What if it grows otherwise?", "Your proposal", "Extend twice"} <= set(names)
    planner.set(years=None)
    shown, study = planner.shown(), planner.study()
    assert "Your proposal: capital" in [row[1] for row in shown["figures"]]
    assert study.premises[-1] in words(shown["why"], 1)


def test_a_decision_fills_the_charts_height_and_its_labels_are_true():
    planner = planner_for("decision")
    shown = planner.shown()
    levels = [float(row[0].replace(",", "")) for row in shown["levels"]]
    lines = np.array([row[1::2] for row in shown["long lines"]], object)
    heights = lines[lines != ""]
    assert levels[0] > 0
    assert 0 <= min(heights) < 0.15 < 0.6 < max(heights) <= 1
    existing = lines[0][plot.COLORS.index(palette.ORANGE)]
    assert np.interp(existing, np.linspace(0, 1, plot.LEVELS), levels) == pytest.approx(1200)


@pytest.mark.parametrize("case", ["history", "decision"])
def test_no_cell_of_details_has_more_words_than_it_can_show(case):
    rows = planner_for(case).shown()["page"]
    cells = [pair for row in rows for pair in zip(row[2:], details.WIDTHS, strict=False)]
    assert [cell for cell, width in cells if " " in str(cell) and len(str(cell)) > width] == []
    assert rows[-1][0] == ""  # all of it has room
