"""A study in a notebook, and in a plain console."""

import base64
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from selectolax.lexbor import LexborHTMLParser

from storcap_xl import InputError, samples, study_history, study_items
from storcap_xl.results.chart import Chart, Series, waterfall
from storcap_xl.results.table import Format, ResultTable
from storcap_xl.study.notebook.figures import figure_of
from storcap_xl.study.notebook.frames import frame_of
from storcap_xl.study.notebook.titles import tables_of
from storcap_xl.study.sections.base import Section

COSTS = {"own_cost": 60, "lease_cost": 180, "shortage": 0.05}
DAYS = pd.date_range("2024-01-01", periods=120, freq="7D")
STOCK = np.random.default_rng(0).integers(100, 200, len(DAYS))
STUDIES = {
    "rack": lambda: study_items(
        samples.ITEMS, **samples.ITEM_SETTINGS | samples.BUILDING_SETTINGS | {"existing": None}
    ),
    "forecast": lambda: study_items(samples.FORECAST, **samples.FORECAST_SETTINGS),
    "decision": lambda: study_items(
        samples.ITEMS, **samples.DECISION_SETTINGS, scenarios=samples.SCENARIOS
    ),
    "zones": lambda: study_items(
        samples.ZONED_ITEMS, zones=samples.ZONES, systems=samples.SYSTEMS, **samples.SYSTEM_SETTINGS
    ),
    "history": lambda: study_history(
        pd.DataFrame({"Date": DAYS, "Item": "A", "Stock (pallets)": STOCK}), **COSTS
    ),
}


def in_zones(*names):
    items = {"Item": ["a", "b"], "Zone": names, "Min pallets": 0, "Max pallets": [100, 40]}
    return study_items(pd.DataFrame(items), **COSTS)


@pytest.mark.parametrize("kind", STUDIES)
def test_every_kind_of_study_shows_all_that_it_has(kind):
    study = STUDIES[kind]()
    page = LexborHTMLParser(study._repr_html_())
    assert repr(study) == f"<{type(study).__name__}: {study.answer()[0]}>"
    assert page.css_first("h3").text() == study.answer()[0]
    assert {*study.answer()[1:], *study.premises} <= {one.text() for one in page.css("p")}
    assert base64.b64decode(page.css_first("img").attrs["src"].split(",")[1])[1:4] == b"PNG"
    tables = [table for section in study.sections for table in section.tables()]
    shapes = [(len(table.rows), len(table.columns)) for table in tables]
    assert [frame.shape for frame in study.tables().values()] == shapes
    figures = study.charts().values()
    assert len(figures) == sum(len(section.charts()) for section in study.sections)
    for figure in figures:
        figure.draw_without_rendering()
        assert figure.axes[0].has_data()


def test_a_table_and_a_chart_hold_the_studys_own_figures():
    study = STUDIES["history"]()
    assert study.table("POLICIES")["Capacity"][0] == np.sort(STOCK)[-7]
    line = study.chart("stock over time").axes[0].lines[0]
    assert list(line.get_ydata()) == list(STOCK)
    assert list(pd.to_datetime(line.get_xdata())) == list(DAYS)


def test_dates_are_dates_and_blank_figures_are_missing():
    columns = {"Item": Format.TEXT, "From": Format.DATE, "Risk": Format.RISK}
    frame = frame_of(ResultTable("", columns, [["00123", 45292, 0.05], ["", "", ""]]))
    assert list(frame.iloc[0]) == ["00123", pd.Timestamp("2024-01-01"), 0.05]
    assert list(frame.iloc[1].isna()) == [False, True, True]
    assert frame["Risk"].dtype == float


def test_steps_stand_on_each_other_with_their_signs():
    axes = figure_of(waterfall([("Mean", 1000), ("Up", 1300), ("Down", 1250)])).axes[0]
    seen = [bar for bar in axes.patches if bar.get_height() and bar.get_facecolor()[3]]
    bars = [(bar.get_y(), bar.get_height()) for bar in sorted(seen, key=lambda bar: bar.get_x())]
    assert bars == [(0, 1000), (1000, 300), (1250, 50), (0, 1250)]
    assert {text.get_text() for text in axes.texts} == {"", "1,000", "+300", "-50", "1,250"}


@pytest.mark.parametrize(("count", "slant"), [(3, 0), (30, 60)])
def test_every_bar_has_its_name(count, slant):
    names = [f"System {number}" for number in range(count)]
    chart = Chart("", "", "", [Series("Cost", names, range(count), "bar")], Format.TEXT)
    labels = figure_of(chart).axes[0].get_xticklabels()
    assert [(one.get_text(), one.get_rotation()) for one in labels] == [(n, slant) for n in names]


def test_users_text_stays_text():
    markup, formula = '<b id="x">cold</b>&lt;', r"dry $\nothing{$"
    study = in_zones(markup, formula)
    page = LexborHTMLParser(study._repr_html_())
    assert page.css("b") == []
    assert {markup, formula} <= {cell.text() for cell in page.css("td")}
    assert "mathjax_ignore" in page.css_first("div").attrs["class"]
    figure = study.chart(f"{formula}: From mean stock")
    figure.draw_without_rendering()  # which fails on a formula that makes no sense
    assert any("nothing{" in text.get_text() for text in figure.findobj(Text))


def test_words_that_fit_no_title_or_several_get_the_titles():
    study = in_zones("cold", "dry")
    with pytest.raises(InputError, match=r"no title has the words 'profit'.*'Zone by zone'"):
        study.table("profit")
    with pytest.raises(InputError, match=r"several titles.*'cold: Items', 'dry: Items'"):
        study.table(": items")
    assert study.chart("From mean stock to the answer").get_suptitle().startswith("From")


def test_tables_of_one_title_are_all_kept():
    class Thrice(Section):
        def tables(self):
            return [ResultTable("Costs", {}, [])] * 3

    assert list(tables_of([Thrice(None)])) == ["Costs", "Costs (2)", "Costs (3)"]


def test_a_study_with_no_answer_says_why():
    rack = samples.ITEM_SETTINGS | samples.BUILDING_SETTINGS | {"existing": None}
    study = study_items(samples.ITEMS, **rack | {"aisles": 1, "throughput": 900})
    assert repr(study).startswith("<ItemStudy: No answer: with the aisles fixed at 1")
    assert "No answer: with the aisles fixed at 1" in study._repr_html_()


def test_without_matplotlib_only_the_charts_are_missing(monkeypatch):
    monkeypatch.delitem(sys.modules, "storcap_xl.study.notebook.figures")
    for name in [name for name in sys.modules if name.partition(".")[0] == "matplotlib"]:
        monkeypatch.setitem(sys.modules, name, None)
    study = in_zones("cold", "dry")
    assert "install matplotlib" in study._repr_html_()
    assert list(study.table("cold: Items")["Item"]) == ["a"]
    with pytest.raises(ImportError, match="pip install matplotlib"):
        study.charts()
