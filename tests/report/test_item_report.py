import errno
import os
import zipfile

import openpyxl
import pytest

from storcap_xl import FileError, samples, study_items, write_report
from storcap_xl.study.sections.comparisons import Policies
from tests.study.said import said_by


def cells(sheet):
    return [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]


def text_of(sheet):
    return " ".join(str(cell.value) for cell in cells(sheet))


@pytest.fixture(scope="module")
def study():
    return study_items(samples.ITEMS, **samples.ITEM_SETTINGS, swing=0)


@pytest.fixture(scope="module")
def report(study, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.xlsx"
    write_report(study, path)
    return path


def test_the_first_sheet_has_the_whole_answer_on_one_page(study, report):
    book = openpyxl.load_workbook(report)
    assert book.sheetnames == [
        "Summary",
        "Try it",
        "What if",
        "Before you build",
        "What fills it",
        "Reading",
        "Items",
        "Appendix",
        "Signed plan",
        "Chart data",
    ]
    summary = book["Summary"]
    assert summary["A3"].value.startswith(
        f"Own {study.plans['RAN'].capacity:,.0f} pallet positions"
    )
    assert f"saves {study.plans['RAN1'].cost - study.plans['RAN'].cost:,.0f} a period" in text_of(
        book["Appendix"]
    )
    assert f"gives {study.paper.capacity:,.0f} against our" in text_of(book["Appendix"])
    assert "paper" not in text_of(summary)
    assert book["Chart data"].sheet_state == "hidden"
    assert summary.sheet_properties.pageSetUpPr.fitToPage
    assert summary.page_setup.fitToHeight == 1


def test_only_try_it_has_formulas_and_every_chart_has_titled_axes(report):
    book = openpyxl.load_workbook(report)
    assert [s.title for s in book if any(cell.data_type == "f" for cell in cells(s))] == ["Try it"]
    charts = [chart for sheet in book for chart in sheet._charts]
    assert len(charts) == 5
    assert all(chart.title and chart.x_axis.title and chart.y_axis.title for chart in charts)


def test_a_rule_that_is_too_small_is_not_sold_as_a_saving(tmp_path):
    (tmp_path / "a.csv").write_text("item,min pallets,max pallets\na,95,100\n")
    study = study_items(tmp_path / "a.csv", own_cost=1, lease_cost=1, shortage=0)
    sentence = said_by(study, Policies)
    assert "breaks the limit" in sentence
    assert "no saving" in sentence


def test_names_stay_harmless_text(tmp_path):
    names = ["=1+1", "@SUM(A1)", "[red]x", "+1-1", "a\x07b\x1b[2J"]
    path = tmp_path / "=names.csv"
    path.write_text("item,max pallets,class\n" + "".join(f"{name},5,{name}\n" for name in names))
    write_report(study_items(path, own_cost=1, lease_cost=1, shortage=0), tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert [cell.value for cell in book["Items"]["A"][3:]] == [*names[:4], "a\ufffdb\ufffd[2J"]
    with zipfile.ZipFile(tmp_path / "r.xlsx") as package:
        sheets = [package.read(part) for part in package.namelist() if "sheets/" in part]
        assert sum(b"<f>" in sheet for sheet in sheets) == 1  # Try it


@pytest.mark.parametrize(
    ("step", "failure", "raised"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space left on device"), FileError),
        ("replace", PermissionError(errno.EACCES, "Open in another program"), FileError),
        ("fsync", KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_write_leaves_the_earlier_report_whole(
    study, tmp_path, monkeypatch, step, failure, raised
):
    def fail(*_):
        raise failure

    path = tmp_path / "report.xlsx"
    path.write_bytes(b"earlier")
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(raised):
        write_report(study, path, replace=True)
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"earlier")]


@pytest.mark.parametrize("items", ["a,0,0.3", "a,5,5\nb,2,2", "a,0,1e5\nb,0,1"])
@pytest.mark.parametrize(
    "options",
    [
        {"shortage": 0},
        {"lease_cost": 0, "shortage": 0.5},
        {"lease_cost": 1e9, "existing": 0, "model": "normal"},
    ],
)
def test_extreme_studies_still_make_a_report(tmp_path, items, options):
    (tmp_path / "a.csv").write_text(f"item,min pallets,max pallets\n{items}\n")
    study = study_items(
        tmp_path / "a.csv", **{"own_cost": 1, "lease_cost": 2, "shortage": 0.05, **options}
    )
    write_report(study, tmp_path / "a.xlsx")
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["Summary"]["A3"].value == study.answer()[0]
