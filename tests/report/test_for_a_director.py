"""Page 1 stands alone, the whole prints on ten pages, and Try it follows its cells."""

import re

import openpyxl
import pytest

from storcap_xl import samples, study_history, study_items, write_report
from storcap_xl.study.sections.comparisons import Policies
from tests.study.made_up import DAYS, Files, write
from tests.study.said import said_by
from tests.study.test_laws import ALLOW, COSTS, FINANCE, RACK, SEASONAL

JARGON = r"random storage|λ|α|EOQ|policy|turnover|backtest|paper|\bRAN\b|passed it|saves \S+ a "


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("director"), seed=2)


def studies(files):
    systems = FINANCE | {"systems": files.systems, "throughput": 60}
    monthly = {"own_cost": 5, "lease_cost": 15, "shortage": 0.05, "cost_period": "month"}
    return {
        "list": lambda: study_items(samples.ITEMS, **samples.ITEM_SETTINGS),
        "forecast": lambda: study_items(samples.FORECAST, **samples.FORECAST_SETTINGS),
        "history": lambda: study_history(files.levels, **COSTS, lease_handling=3),
        "systems": lambda: study_items(files.list, **systems, **ALLOW),
        "classes": lambda: study_items(files.together, **COSTS, **RACK, swing=0.1, throughput=170),
        "zones": lambda: study_items(files.list_twice, **COSTS),
        "decision": lambda: study_items(samples.ITEMS, **samples.DECISION_SETTINGS),
        "decision by month": lambda: study_items(files.summer, **SEASONAL, **monthly, existing=900),
        "decision in lanes": lambda: study_history(files.levels, **systems, **ALLOW, existing=300),
        "lease minimum": lambda: study_items(
            files.list,
            **COSTS | {"shortage": "none", "lease_cost": 70},
            existing=800,
            lease_minimum=90,
        ),
    }


NAMES = list(studies(type("Unread", (), {"systems": None})))


def reported(files, name, folder):
    study = studies(files)[name]()
    write_report(study, folder / "report.xlsx")
    return study, folder / "report.xlsx"


def text_of(sheet):
    return " ".join(str(value) for row in sheet.values for value in row if value is not None)


@pytest.mark.parametrize("name", NAMES)
def test_page_one_has_one_total_and_plain_words(files, tmp_path, name):
    study, path = reported(files, name, tmp_path)
    page = text_of(openpyxl.load_workbook(path)["Summary"])
    assert not re.search(JARGON, page)
    totals = set(
        re.findall(r"(?:Own|Build|Plan for|then have) ([\d,]+) (?:pallet )?positions", page)
    )
    assert totals <= {f"{study.positions:,}"}
    assert f"{study.positions:,}" in page
    assert all(text in page for text in [*study.premises, *study.warnings])
    settings = study.settings
    assert ("grows by 6%" in page) == (settings.growth is not None)
    has_capital = bool(study.decision or study.zone.design.investment)
    assert ("8% interest" in page) == (settings.interest is not None and has_capital)


@pytest.mark.parametrize("name", NAMES)
def test_try_it_opens_on_the_answer_in_calc(files, tmp_path, calc, name):
    study, path = reported(files, name, tmp_path)
    stored = list(openpyxl.load_workbook(path, data_only=True)["Try it"].values)
    calc.open(path)
    calc.recalculate()
    for rows in (calc.read("Try it!A1:D30"), stored):
        costs = [row for row in rows if str(row[0]).startswith("Cost (")]
        assert [row[3] for row in costs] == ["agrees"] * len(study.zones)
        assert sum(row[1] for row in costs) == pytest.approx(study.headline.cost)
        assert sum(row[1] for row in rows if row[0] == "Pallet positions") == study.positions


def test_try_it_follows_its_cells(tmp_path, calc):
    """One item that is anywhere from 1 to 4,000 pallets: S positions are short (4000 − S) / 4000."""
    study = study_items(
        write(tmp_path / "a.csv", ["Item", "Max pallets"], [("a", 4000)]), **COSTS, swing=0
    )
    write_report(study, tmp_path / "report.xlsx")
    calc.open(tmp_path / "report.xlsx")
    for positions in (0, 1234, 3500, 3801, 90_000):
        calc.write("Try it!B6:B8", [[positions], [7], [20]])
        over = max(4000 - positions, 0)
        overflow = over * (over + 1) / 2 / 4000
        (risk,), (mean,), (cost,) = calc.read("Try it!B9:B11")
        assert (risk, mean) == (pytest.approx(over / 4000), pytest.approx(overflow, abs=0.6))
        assert cost == pytest.approx(7 * positions + 20 * overflow, rel=1e-3)
        assert calc.read("Try it!D11") == [["differs: your own try"]]
    calc.write("Try it!B6:B8", [["many"], [60], [110]])
    assert calc.read("Try it!B11:D11") == [
        ["", pytest.approx(study.result.cost), "Fill in all three"]
    ]
    calc.write("Try it!B6", [[study.positions]])
    calc.write("Try it!C11", [[study.result.cost + 1]])
    assert calc.read("Try it!D11") == [["DOES NOT AGREE"]]


def test_a_study_with_everything_prints_on_ten_pages(tmp_path, convert):
    """A long list, months, systems, a crane rack, scenarios, and an item that is left out."""
    weeks = DAYS[::7]
    rows = [
        (
            f"i{n}",
            10 if n else "",
            *(40 + (n * week * week) % (30 + n) for week in range(len(weeks))),
        )
        for n in range(150)
    ]
    path = write(tmp_path / "stock.csv", ["Item", "Units per pallet", *weeks], rows)
    options = FINANCE | {"growth": 0.02, "years": 30, "existing": 1500, "skip_incomplete": True}
    options["known_stock"] = f"{weeks[-1]}={sum(row[-1] for row in rows)}"
    crane = write(
        tmp_path / "systems.csv",
        samples.SYSTEMS.read_text("utf-8").splitlines()[0].split(","),
        [samples.SYSTEMS.read_text("utf-8").splitlines()[-1].split(",")],
    )
    study = study_history(
        path, systems=crane, scenarios=samples.SCENARIOS, throughput=60, aisles=4, **options
    )
    assert study.racks
    assert study.months
    write_report(study, tmp_path / "report.xlsx")
    pages = re.findall(rb"/Type\s*/Page\b", convert(tmp_path / "report.xlsx", "pdf").read_bytes())
    assert len(pages) == 10
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert book["Items"].max_row == 3 + 149
    assert "none left out" not in text_of(book["Reading"])
    assert "1 could not be sized" in text_of(book["Reading"])
    assert "more rows are in the file" in " ".join(map(text_of, book))


def test_existing_positions_are_a_line_on_each_chart_of_stock(files):
    study = study_history(files.rising, existing=2000, **COSTS)
    charts = [c for section in study.sections for c in section.charts() if c.y_title == "Pallets"]
    assert [chart.key for chart in charts] == ["decision", "months", "stock"]
    (positions,) = (one for one in charts[0].series if one.name.startswith("Positions: 2,000"))
    assert positions.y[:2] == [2000, 2000]
    for chart in charts[1:]:
        assert {2000} in [set(one.y) for one in chart.series if one.name == "Existing: 2,000"]


def test_no_saving_is_claimed_between_buildings_that_nobody_proposed(files):
    assert "saves" in said_by(study_items(files.list, **COSTS, swing=0), Policies)
    assert "saves" not in said_by(study_items(files.list, **COSTS, **ALLOW), Policies)


def test_the_terminal_prints_the_first_page_and_the_rest_when_asked(storcap, files):
    command = ("size", files.summer, "--cover", 21, "--own-cost", 6, "--lease-cost", 1)
    runs = (storcap(*command, "--shortage", 0.05, *more) for more in ((), ("--full",)))
    short, full = (" ".join(run.out.split()) for run in runs)
    for text in ("Own ", "What it rests on", "leasing is cheaper than owning"):
        assert text in short
        assert text in full
    for text in ("The plan by month", "What matters most", "The policies side by side"):
        assert text not in short
        assert text in full
