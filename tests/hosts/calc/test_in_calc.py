"""The extension and the templates in a real LibreOffice Calc."""

import csv
import shutil
import textwrap
import zipfile

import numpy as np
import openpyxl
import pytest

from storcap_xl import Terms, eoq_bounds, samples, size_random, study_history, study_items
from storcap_xl.inputs.saved_workbook import COMPANION_SHEETS
from storcap_xl.study.live_sheets.details import WIDTHS
from storcap_xl.study.sections.base import Depth
from storcap_xl.templates import BUILDERS, workings
from storcap_xl.templates.saved_sheet import SAVED
from storcap_xl.udfs import FUNCTIONS
from storcap_xl.udfs.manual import example_formula
from tests.conftest import ROOT
from tests.hosts.calc.office import private_environment, storcap

XLSM = "Calc MS Excel 2007 VBA XML"
MOVES = [("E", 100), ("S", 80), ("E", 60), ("S", 60)]


def opened(calc, folder, kind):
    path = folder / f"my {kind} é.xlsm"
    shutil.copy(ROOT / "workbooks" / f"{kind}.xlsm", path)
    calc.open(path)
    calc.recalculate()
    return path


def capacities(calc, sheet="Details"):
    rows = calc.read("Details!B1:C400" if sheet == "Details" else f"{sheet}!A1:B400")
    top = rows.index(["Policy", "Capacity"])
    return [row[1] for row in rows[top + 1 : top + 5]]


def as_on_details(row):
    """Its first line, since a long text goes on in the rows below."""
    return [
        textwrap.wrap(cell, width, break_long_words=False, break_on_hyphens=False)[0]
        if isinstance(cell, str) and len(cell) > width
        else cell
        for cell, width in zip(row, WIDTHS, strict=False)
    ]


def expected(study):
    return pytest.approx([plan.capacity for plan in study.plans.values()])


def with_own_costs(calc, folder, kind):
    """They happen to be the example's."""
    path = opened(calc, folder, kind)
    calc.write("Settings!B5:B6", [[60], [180]])
    return path


@pytest.fixture
def items(calc, tmp_path):
    return with_own_costs(calc, tmp_path, "items")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_documented_example_gives_the_same_in_calc(calc, name):
    function = FUNCTIONS[name]
    answer = function(*function.example)
    rows = answer if function.returns_table else [[answer]]
    # Calc's API writes ; between arguments and | between rows.
    formula = example_formula(function).replace(";", "|").replace(",", ";")
    cells = f"Sheet1!A1:{chr(64 + len(rows[0]))}{len(rows)}"
    calc.open()
    calc.enter(cells, formula)
    assert calc.read(cells) == [pytest.approx(row) for row in rows]


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ('=STORCAP_RAN(A1:A2;1;B2;0.05;"pallets")', "101"),
        ("=STORCAP_RAN(A1:A2;1;B1;0.05)", "#VALUE!"),
        ("=STORCAP_RAN(A1:A2;1;$Sheet1.$B$1;0.05)", "#VALUE!"),
        ('=STORCAP_CHECK("RAN";A1:A2;1;B1;0.05)', "lambda2 is blank. Enter a number"),
        ('=STORCAP_FULL(A1:A2;1;1;0.05;B1;"pallets")', "105"),
        ('=STORCAP_FULL(A1:A2;1;1;0.05;B2;"pallets")', "110"),
        ('=STORCAP_CN(A:A;1;1;0.05;C:C;;"pallets")', "105"),
        ("=SUM(STORCAP_RAN(A1:A2;1;1;0.95);1)", "#NUM!"),
        ("=STORCAP_CLASSES(A1:A2;1;1;0.05;7)", "#NUM!"),
        ('=STORCAP_CLASSES(A1:A2;1;"x";0.05;2)', "#VALUE!"),
        ("=STORCAP_RAN(A1:A2;1;1/0;0.05)", "#DIV/0!"),
    ],
)
def test_blanks_zeros_and_real_errors(calc, formula, shown):
    calc.open()
    calc.write("Sheet1!A1:A2", [[100], [10]])
    calc.write("Sheet1!B2", [[0]])
    calc.write("Sheet1!C1:C2", [["A"], ["B"]])
    calc.enter("Sheet1!E1", formula)
    assert calc.shown("Sheet1!E1") == shown


@pytest.mark.parametrize("kind", BUILDERS)
def test_stored_values_are_what_calc_works_out(calc, tmp_path, kind):
    stored = openpyxl.load_workbook(opened(calc, tmp_path, kind), data_only=True)
    for sheet in (sheet for sheet in stored if sheet.title != SAVED):  # nothing shows from it yet
        live = calc.read(f"{sheet.title}!A1:{sheet.dimensions.split(':')[-1]}")
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            value = live[cell.row - 1][cell.column - 1]
            if (sheet.title, cell.coordinate) == ("Paper", "A4"):
                assert value.startswith("All 63 figures pass")
            elif not getattr(cell, "is_date", False):
                was = (
                    ""
                    if cell.value is None
                    else int(cell.value)
                    if cell.data_type == "b"
                    else cell.value
                )
                was = None if cell.data_type == "e" else was  # a point that the chart leaves out
                assert value == pytest.approx(was), f"{sheet.title}!{cell.coordinate}"


def test_the_self_test_fails_on_a_wrong_figure(calc, tmp_path):
    opened(calc, tmp_path, "paper")
    calc.write("Paper!C7", [[500]])
    assert calc.shown("Paper!A4").startswith("1 of 63 figures FAIL")


def test_a_changed_setting_recalculates_the_answer(calc, items):
    before = capacities(calc)
    calc.write("lease_cost", [[9000]])
    calc.write("model", [["exact"]])
    assert (
        capacities(calc) == expected(study_items(items, lease_cost=9000, model="exact")) != before
    )


def test_5000_pasted_rows_all_count(calc, items):
    demand = np.random.default_rng(5).lognormal(6, 1.5, 5000).round()
    calc.clear("Items!A2:G61")
    calc.write("Items!A2:F5001", [[f"{n:05}", d, 30, 2, 10, 50] for n, d in enumerate(demand)])
    bounds = eoq_bounds(demand, 30 / (2 * 50), 10, 50)
    assert calc.shown("Answer!A4") == "OK"
    assert capacities(calc)[0] == size_random(bounds, Terms(60, 180, 0.05), "pallets").capacity


def test_a_row_far_below_counts_and_a_stray_cell_is_named(calc, items, tmp_path):
    before = capacities(calc)[0]
    calc.write("Items!A3000:H3000", [["far", "", "", "", "", "", 500, 500]])
    assert capacities(calc)[0] == before + 500
    calc.write("Items!XFD1048576", [["stray"]])
    assert calc.shown("Answer!A2").endswith("left out: see row 1048576 of the sheet Items.")
    assert capacities(calc)[0] == before + 500
    assert calc.press("size") == ""
    assert capacities(calc, "Results")[0] == before + 500
    calc.write("Items!XFC1048576", [["another"]])
    assert "as far as row 1048576 and column XFD" in calc.shown("Answer!A4")
    assert calc.shown("Answer!A6") == ""


def test_a_failure_with_no_error_cell_advises_a_recalculation(calc, items):
    """As in Excel, whose one formula may keep the #N/A of a Python that has since started."""
    calc.enter(f"Workings!B{workings.TOP + 1}:M{workings.TOP + len(workings.LAYOUT)}", "=NA()")
    assert "Ctrl+Alt+F9" in calc.shown("Answer!A4")


def test_each_optional_sheet_appears_at_its_button(calc, tmp_path):
    opened(calc, tmp_path, "history")
    tabs = calc.tabs()
    assert tabs == ["Answer", "Settings", "History", "Mapping", "Details"]
    for name in COMPANION_SHEETS["history"].values():
        calc.click(name, "Settings")
        tabs.append(name)
        assert (calc.tabs(), calc.adapter("active_sheet")) == (tabs, name)


def test_a_tables_filter_and_hidden_lines_do_not_hide_a_new_export(calc, items):
    calc.filter("Items!A1:F61", 100_000, "Goods")
    calc.hide("Items!B2")
    assert calc.visible_cells("Items!A1:C61") < 100
    calc.adapter(
        "fill",
        "Items",
        [["Item", "Min pallets", "Max pallets"], *([f"a{n}", 0, 9] for n in range(60))],
    )
    assert calc.visible_cells("Items!A1:C61") == 183


def test_a_button_works_the_formulas_out_under_manual_calculation(calc, items):
    calc.write("Formulas!E1", [[180]])
    calc.enter("lease_cost", "=$Formulas.E1")
    calc.calculate_by_itself(False)
    calc.write("Formulas!E1", [[9000]])
    assert calc.press("size") == ""
    dear = expected(study_items(items, lease_cost=9000))
    assert capacities(calc) == capacities(calc, "Results") == dear


def test_under_manual_calculation_the_answer_is_worked_out_when_it_is_looked_at(calc, items):
    calc.adapter("show", "Settings")
    calc.calculate_by_itself(False)
    calc.write("lease_cost", [[9000]])
    assert calc.shown("Answer!A6").startswith("Own 1,242 ")
    calc.adapter("show", "Answer")
    assert calc.shown("Answer!A6").startswith("Own 1,375 ")


def test_looking_at_the_results_changes_nothing(calc, tmp_path):
    calc.open(shutil.copy(ROOT / "workbooks/history.xlsm", tmp_path))
    calc.adapter("show", "Mapping")
    assert not calc.is_modified()


def test_pasted_data_is_not_sized_until_the_planner_gives_costs(calc, tmp_path):
    opened(calc, tmp_path, "items")
    assert "made-up costs" in calc.shown("Answer!A2")
    calc.clear("Items!A1:I61")
    calc.write("Items!A1:B2", [["Item", "Max pallets"], ["tea", 100]])
    assert calc.shown("Answer!A2").startswith("StorCap needs your own costs")
    assert calc.shown("Answer!A6") == "No answer yet."
    calc.write("Settings!B5:B6", [[60], [180]])
    assert (calc.shown("Answer!A2"), calc.shown("Answer!A4")) == ("", "OK")


def test_a_setting_that_is_typed_where_one_was_cut_counts(calc, items):
    calc.move("lease_cost", "Settings!E6")
    calc.write("Settings!B6", [[9000]])
    assert calc.shown("Answer!A6").startswith("Own 1,375 ")


@pytest.mark.parametrize("by", ["button", "looking"])
@pytest.mark.parametrize("how", ["deleted", "moved"])
def test_a_sheet_is_read_again_after_all_its_cells_were_taken(calc, items, how, by):
    calc.adapter("show", "Items")
    if how == "deleted":
        calc.delete_all("Items")
        assert "All the cells of a sheet were deleted" in calc.shown("Answer!A4")
    else:
        calc.move("Items!A1:XFD1048576", "Results!A1")
    calc.adapter(
        "fill", "Items", [["Item", "Min pallets", "Max pallets"], ["tea", 0, 100], ["rice", 2, 7]]
    )
    if by == "button":
        calc.adapter("name_cells", "Items", "data_sheet")
    else:
        calc.adapter("show", "Mapping")
    assert calc.read("Mapping!G3:G5") == [[2], [50.5 + 5], [107]]


def test_no_cell_is_stale_after_a_sheet_is_filled(calc, items):
    calc.adapter(
        "fill", "Items", [["Item", "Min pallets", "Max pallets"], ["tea", 0, 100], ["rice", 2, 7]]
    )
    after_filling = calc.read("Answer!A1:BB60"), calc.read("Mapping!A1:H30")
    calc.recalculate()
    assert (calc.read("Answer!A1:BB60"), calc.read("Mapping!A1:H30")) == after_filling
    assert calc.read("Mapping!G3:G5") == [[2], [50.5 + 5], [107]]


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [
        ("Items!B5", "lots", "Demand in B5 is 'lots'"),
        ("Mapping!E9", "max", "Mapping!E9 is 'max', but it does not say what it is about"),
        ("shortage", "", "'Shortage probability' (cell B7 of Settings) is missing"),
        ("shortage", 0.95, "give 0.05"),
        ("format_version", 99, "Upgrade StorCap"),
        ("Settings!A5", "Cost of owning", "which is no setting"),
    ],
)
def test_bad_input_shows_in_the_status_line_and_from_the_button(calc, items, cell, value, message):
    calc.write(cell, [[value]])
    assert message in calc.shown("Answer!A4")
    assert calc.shown("Answer!A6") == "No answer yet."
    assert message in calc.press("size")
    assert calc.shown("Results!A1").startswith("Size warehouse replaces")


def test_an_error_cell_stops_cells_and_button(calc, items):
    calc.enter("Items!E5", "=NA()")
    assert calc.shown("Answer!A4").startswith("No answer. Mend any error cell")
    assert "Safety stock (units) in E5 is the error" in calc.press("size")


def test_both_buttons_run_from_the_open_workbook(calc, items, tmp_path):
    calc.write("classes", [[4]])
    inputs = calc.formulas("Items!A1:I70"), calc.formulas("Settings!A1:C50")
    calc.click("Size warehouse")
    assert capacities(calc, "Results") == expected(study_items(items, classes=4))
    results = calc.formulas("Results!A1:B400")
    assert ["Classes", "4"] in results
    assert any(row[0].startswith("Sized on 20") for row in results)
    assert not any(cell.startswith("=") for row in results for cell in row)
    earlier = tmp_path / "my items é report.xlsx"
    earlier.write_bytes(b"earlier")
    calc.click("Manager report")
    assert str(tmp_path / "my items é report (2).xlsx") in calc.open_files()
    assert earlier.read_bytes() == b"earlier"
    assert (calc.formulas("Items!A1:I70"), calc.formulas("Settings!A1:C50")) == inputs


def test_a_workbook_made_from_an_export_names_it_in_its_report(calc, tmp_path, storcap):
    path = tmp_path / "plan.xlsm"
    assert storcap("new", "items", path, "--from", ROOT / "workbooks/garden_items.csv").code == 0
    calc.open(path)
    calc.write("Settings!B5:B6", [[60], [180]])
    assert calc.press("report") == ""
    title = openpyxl.load_workbook(tmp_path / "plan report.xlsx").worksheets[0]["A2"].value
    assert title.startswith("From garden_items.csv. ")


def test_the_history_template_takes_another_shape_and_both_buttons(calc, tmp_path):
    path = with_own_costs(calc, tmp_path, "history")
    calc.write("shortage", [[0.2]])
    assert capacities(calc) == expected(study_history(path, shortage=0.2))
    calc.clear("History!A1:Z200")
    rows = [
        [46_000 + day, item, (day * size) % 17]
        for day in range(400)
        for item, size in (("a", 3), ("b", 5))
    ]
    calc.write("History!A1:C801", [["Date", "Item", "Stock (pallets)"], *rows])
    calc.click("Size warehouse")
    calc.save(tmp_path / "saved.xlsm", XLSM)
    study = study_history(tmp_path / "saved.xlsm")
    assert capacities(calc) == capacities(calc, "Results") == expected(study)
    assert calc.shown("Answer!A6").startswith(f"Plan for {study.ahead:g} pallet positions")
    calc.click("Manager report")
    assert str(tmp_path / "my history é report.xlsx") in calc.open_files()


def test_a_question_on_pasted_data_is_answered_on_the_mapping_sheet(calc, tmp_path):
    with_own_costs(calc, tmp_path, "history")
    calc.clear("History!A1:Z200")
    moves = [[46_000 + n, "keg", kind, cases] for n, (kind, cases) in enumerate(MOVES)]
    calc.write("History!A1:D5", [["Date", "Item", "Flow", "Cases"], *moves])
    calc.write("Closing stock!A2:B3", [["keg", 200], ["jar", 30]])
    calc.write("Item master!A2:B3", [["keg", 10], ["jar", 20]])
    assert "Which way does stock move under 'Flow'" in calc.shown("Mapping!A2")
    assert "on the Mapping sheet" in calc.press("size")
    answer = "type 'E' = in; type 'S' = out"
    assert calc.drop_down("Mapping!E8")[0] == answer
    calc.write("Mapping!E8", [[answer]])
    calc.click("Size warehouse")
    calc.save(tmp_path / "saved.xlsm", XLSM)
    # Back from 200 cases: 280 on the first day, which is 28 pallets, and 2 of jars.
    assert capacities(calc)[0] == capacities(calc, "Results")[0] == 30
    assert study_history(tmp_path / "saved.xlsm").plans["RAN"].capacity == 30


def test_the_items_template_takes_pallet_sizes_from_settings_or_the_master(calc, items):
    calc.clear("Items!A2:G61")
    calc.write("Items!A2:E2", [["tea", 5000, 100, 1, 0]])  # an order of 1,000 units
    calc.write("units_per_pallet", [[10]])
    assert capacities(calc)[0] == 95
    calc.write("Item master!A2:B2", [["tea", 50]])
    assert capacities(calc)[0] == 19


def test_a_forecast_with_no_limit_in_the_items_template(calc, items):
    with samples.FORECAST.open(encoding="utf-8") as stream:
        header, *rows = csv.reader(stream)
    calc.clear("Items!A1:I61")
    calc.write("Items!A1:N7", [header, *([name, *map(float, more)] for name, *more in rows)])
    for key, value in samples.FORECAST_SETTINGS.items():
        calc.write(key, [[value]])
    result = study_items(samples.FORECAST, **samples.FORECAST_SETTINGS).as_dict()
    assert calc.shown("Answer!A6").startswith(f"Own {result['answer']['positions']} pallet")
    july = next(row for row in calc.read("Details!B1:J120") if row[0] == "Jul")
    assert july[6] == result["months"][6]["reserve"] > 0


def test_zones_and_systems_in_the_items_template(calc, items):
    with samples.ZONED_ITEMS.open(encoding="utf-8") as stream:
        header, *rows = csv.reader(stream)
    calc.clear("Items!A1:I61")
    calc.write("Items!A1:D31", [header, *([*row[:2], *map(float, row[2:])] for row in rows)])
    calc.write("Zones!G1", [["Throughput (moves/h)"]])
    zones = [["frozen", "", 520, "", "", 260, 30], ["ambient", "", 170, "", "", 55, 15]]
    calc.write("Zones!A2:G3", zones)
    for key, value in samples.SYSTEM_SETTINGS.items():
        calc.write(key, [[value]])
    assert "Systems sheet are the example's" in calc.shown("Answer!A4")
    calc.clear("Systems!N2:N7")
    tables = {"zones": samples.ZONES, "systems": samples.SYSTEMS}
    study = study_items(samples.ZONED_ITEMS, **tables, **samples.SYSTEM_SETTINGS)
    calc.click("Size warehouse")
    for sheet in ("Answer!A6", "Results!A1"):
        assert calc.shown(sheet).startswith(f"Own {study.result.positions:,} pallet positions in 2")
    assert ["frozen: storage systems"] in calc.read("Details!A1:A200")


def test_allowances_and_rack_data_fill_the_details_sheet(calc, items):
    assert ["Allowances"] not in calc.read("Details!A1:A200")
    for key, value in samples.BUILDING_SETTINGS.items():
        calc.write(key, [[value]])
    study = study_items(items, **samples.BUILDING_SETTINGS)
    calc.click("Size warehouse")
    assert calc.shown("Answer!A6") == study.answer()[0]
    tables = [t for s in study.sections if s.depth < Depth.LIST for t in s.tables() if t.rows]
    assert len(tables) > 6
    for cells in ("Details!B1:J404", "Results!A1:I600"):
        shown = calc.read(cells)
        for row in (table.rows[0][:9] for table in tables):
            whole = as_on_details(row) if cells.startswith("Details") else list(row)
            assert pytest.approx(whole) in [line[: len(row)] for line in shown]


def test_formulas_and_the_menu_work_with_macros_blocked(calc, items):
    calc.open(items, False, False)
    calc.write("lease_cost", [[9000]])
    calc.menu("Size warehouse")
    assert (
        capacities(calc)
        == capacities(calc, "Results")
        == expected(study_items(items, lease_cost=9000))
    )


@pytest.mark.parametrize(("suffix", "filter_name"), [("xlsm", XLSM), ("ods", "calc8")])
def test_a_workbook_says_when_its_macros_are_off(calc, items, tmp_path, suffix, filter_name):
    """Whichever way they were when it was last saved."""
    path = items
    for number, macros in enumerate((False, True, False)):
        calc.open(path, False, macros)
        assert calc.shown("Answer!A3").startswith("Macros are off") != macros
        assert ("press Open an export" in calc.shown("Answer!A2")) == macros
        assert calc.shown("Answer!A4") == "OK"
        path = tmp_path / f"saved {number}.{suffix}"
        calc.save(path, filter_name)


def test_the_menu_and_an_unsaved_workbook(calc, items):
    calc.open(items, True)
    calc.menu("Size warehouse")
    assert capacities(calc, "Results") == expected(study_items(items))
    assert f"the report is {calc.home / 'StorCap'}" in calc.press("report")
    calc.open()
    assert calc.press("size").startswith("This is not a StorCap workbook")
    calc.menu("New workbook")
    assert str(calc.home / "StorCap/items.xlsm") in calc.open_files()


@pytest.mark.parametrize(("suffix", "filter_name"), [("xlsm", XLSM), ("ods", "calc8")])
def test_a_workbook_that_calc_saved_still_works(calc, items, tmp_path, suffix, filter_name):
    calc.write("Items!B2", [[9_000_000]])
    saved = tmp_path / f"saved.{suffix}"
    calc.save(saved, filter_name)
    assert capacities(calc) == expected(study_items(saved))
    calc.open(saved)
    calc.write("shortage", [[0.01]])
    assert capacities(calc) == expected(study_items(saved, shortage=0.01))
    calc.click("Size warehouse")
    assert capacities(calc, "Results") == capacities(calc)
    if suffix == "xlsm":  # under the name that Excel knows
        package = zipfile.ZipFile(saved)
        assert any(b">STORCAP_STUDY(" in package.read(part) for part in package.namelist())


@pytest.mark.usefixtures("calc")
def test_install_twice_doctor_and_uninstall(tmp_path):
    environment = private_environment(tmp_path)
    before = storcap(environment, "doctor")
    assert before.returncode == 1
    assert "the extension is not installed.\n       Run: storcap install" in before.stdout
    assert [storcap(environment, "install").returncode for _ in range(2)] == [0, 0]
    assert "the extension suits this Python" in storcap(environment, "doctor").stdout
    assert "removed the extension" in storcap(environment, "uninstall").stdout
    assert "Calc: nothing to remove" in storcap(environment, "uninstall").stdout
