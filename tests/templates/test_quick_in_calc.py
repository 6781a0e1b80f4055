"""quick.xlsx, filled in and worked out by Calc, against the solver."""

import numpy as np
import openpyxl
import pytest

import storcap_xl as sc
from storcap_xl.solver.history.past import History, size_history
from storcap_xl.templates.quick import past_totals
from storcap_xl.templates.quick.item_rows import EXAMPLE, HEADERS, MOST_ITEMS
from storcap_xl.templates.quick.past_totals import FIRST_ROW
from tests.conftest import ROOT

USUAL = {"own_cost": 60, "lease_cost": 180, "shortage": 0.05, "swing": 0.1}
USUAL |= {"classes": "", "class_shortage": ""}
SOUND = ["Tea", 1000, 50, 2, 10, 40, "", "", ""]


class Quick:
    def __init__(self, calc):
        self.calc = calc

    def __getitem__(self, name):
        return self.calc.read(name)[0][0]

    def set(self, cleared="", pasted=(), **settings):
        typed = [(name, [[value]]) for name, value in (USUAL | settings).items()]
        self.calc.edit_at_once(cleared, [*pasted, *typed])

    def fill(self, rows, headers=tuple(HEADERS), **settings):
        last = f"{chr(ord('A') + len(headers) - 1)}{len(rows) + 1}"
        self.set("Items!A1:L2100", [(f"Items!A1:{last}", [headers, *rows])], **settings)

    def fill_bounds(self, low, high, **settings):
        rows = [[f"item {n}", a, b] for n, (a, b) in enumerate(zip(low, high, strict=True))]
        self.fill(
            [[*row, 1] for row in rows], ("Item", "Min", "Max", "Units per pallet"), **settings
        )

    def fill_totals(self, totals, **settings):
        cells = f"History!B{FIRST_ROW}:B{FIRST_ROW + len(totals) - 1}"
        pasted = [(cells, [[total] for total in totals])]
        self.set(f"History!A{FIRST_ROW}:C21000", pasted, **settings)


@pytest.fixture(scope="module")
def quick(calc):
    calc.open(ROOT / "workbooks/quick.xlsx", True, False)
    return Quick(calc)


def seeded_terms(rng):
    shortage = [0.001, 0.01, 0.05, 0.1, 0.3, 0.5, "none"][rng.integers(7)]
    lease_cost = float(rng.choice([0, 45, 70, 180, 900, 9000]))
    return {"own_cost": 60, "lease_cost": lease_cost, "shortage": shortage}


def seeded_bounds(rng, count):
    cycle = rng.lognormal(rng.uniform(-1, 4), rng.uniform(0.1, 1), count)
    low = cycle * rng.uniform(0, 1, count) * (rng.random(count) < 0.7)
    high = low + cycle * (rng.random(count) < 0.9)  # some take fixed space, or none
    high[0] += 1
    digits = rng.choice([0, 1, 6])
    return low.round(digits), high.round(digits)


@pytest.mark.parametrize("seed", range(24))
def test_seeded_lists_agree_with_the_solver(quick, seed):
    rng = np.random.default_rng(seed)
    low, high = seeded_bounds(rng, MOST_ITEMS if seed == 0 else [1, 3, 12, 40, 150][seed % 5])
    bounds, costs, swing = sc.Bounds(low, high), seeded_terms(rng), [0.1, 0, 0.03, 0.4][seed % 4]
    classes = int(min(rng.integers(1, 11), len(bounds.stocked)))
    each = [None, 0.02][rng.integers(2)]
    quick.fill_bounds(low, high, **costs, swing=swing, classes=classes, class_shortage=each or "")
    terms = sc.Terms(**costs, class_shortage=each)

    assert quick["status"] == "OK"
    assert abs(quick["positions"] - sc.size_random(bounds, terms, "pallets", swing).capacity) <= 1
    true = sc.assess_capacity(bounds, terms, quick["positions"], "pallets", swing)
    assert quick["risk"] == pytest.approx(true.shortage_probability, abs=1e-4)
    assert quick["cost"] == pytest.approx(true.cost, rel=1e-4)
    curve = zip(quick.calc.read("curve_capacity"), quick.calc.read("curve_cost"), strict=True)
    for (capacity,), (cost,) in list(curve)[::5]:
        true = sc.assess_capacity(bounds, terms, capacity, "pallets", swing)
        assert cost == pytest.approx(true.cost, rel=1e-3, abs=1e-6)

    for name, plan in (
        ("paper_ran", sc.size_random(bounds, terms)),
        ("paper_cn", sc.size_classes(bounds, terms, classes)),
        ("rule_of_thumb", sc.assess_capacity(bounds, terms, sc.rule_of_thumb(bounds), "normal", 0)),
    ):
        assert quick[name] == pytest.approx(plan.capacity, rel=1e-7, abs=1e-7), name
        assert quick[f"{name}_risk"] == pytest.approx(plan.shortage_probability, abs=1e-6), name


def test_the_example_reads_as_the_command_line_reads_it(quick):
    quick.fill(EXAMPLE, list(HEADERS)[:6])
    study = sc.study_items(ROOT / "workbooks/items.csv", **dict(list(USUAL.items())[:4]))
    assert quick["positions"] == study.result.positions == 1242
    assert quick["status"] == "OK. These items are a made-up example."


def test_the_papers_example(quick):
    """Table 3 at p = 0.0448, as a separate slow solver gives it."""
    shares = 0.0448 * (1 - 0.0448) ** np.arange(100) / (1 - (1 - 0.0448) ** 100)
    rows = [[f"item {n}", 10_000 * share, 1, 1] for n, share in enumerate(shares)]
    terms = {"own_cost": 1, "lease_cost": 1, "shortage": 0.1, "class_shortage": 0.05}
    quick.fill(rows, list(HEADERS)[:4], **terms, swing=0, classes=5)
    figures = [quick[name] for name in ("paper_ran", "paper_cn", "rule_of_thumb", "positions")]
    assert figures == pytest.approx([649.1812, 748.2863, 1014.6656, 700], abs=1e-4)


@pytest.mark.parametrize(
    ("lease_cost", "shortage", "swing", "positions", "cost"),
    [
        (1, 0.05, 0, 106, None),
        (1, 0.05, 0.1, 110, 110.3531),
        (1, 0.05, "", 110, 110.3531),
        (1.25, "none", 0, 31, 71.0625),
        (0.9, " None", 0, 0, 54.9),
        (1, 0, 0, 117, 117),
        (1, 0, "", 117, 117),
    ],
)
def test_three_items_by_a_separate_solver(quick, lease_cost, shortage, swing, positions, cost):
    terms = {"own_cost": 1, "lease_cost": lease_cost, "shortage": shortage, "swing": swing}
    quick.fill_bounds([0, 0, 2], [100, 10, 7], **terms)
    assert (quick["status"], quick["positions"]) == ("OK", positions)
    assert cost is None or quick["cost"] == pytest.approx(cost, abs=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_where_one_item_dwarfs_the_rest_it_is_right_or_says_how_far_off(quick, seed):
    rng = np.random.default_rng(seed)
    high = np.append(rng.uniform(1, 60, rng.integers(1, 20)), 10 ** rng.uniform(3, 5.3))
    costs, swing = seeded_terms(rng), [0, 0.001, 0.1][seed % 3]
    quick.fill_bounds(0 * high, high, **costs, swing=swing)
    true = sc.size_random(sc.Bounds(0, high), sc.Terms(**costs), "pallets", swing).capacity
    assert abs(quick["positions"] - true) <= max(quick["doubt"], 1)
    assert ("exact to within" in quick["status"]) == (quick["doubt"] > 1)


def test_an_answer_that_is_off_is_called_about(quick):
    quick.fill_bounds([0, 0], [90_000, 300], shortage=0.001, swing=0)
    true = sc.size_random(sc.Bounds(0, [90_000, 300]), sc.Terms(60, 180, 0.001), "pallets").capacity
    assert abs(quick["positions"] - true) > 1
    assert quick["status"].startswith("OK. The answer is exact to within")
    assert quick["Answer!A5"].startswith("Own about 90,")


def test_an_answer_that_may_be_off_by_over_2_percent_is_not_given(quick):
    quick.fill_bounds([0, 0], [90_000, 300], lease_cost=60.3, shortage="none", swing=0)
    assert_blank(quick, "far larger than the rest")


def test_rows_of_every_kind_and_labelled_classes(quick):
    """Gaps, a typed min and max, no demand, and labels that look like wildcards."""
    rows = [
        ["Tea", 90_000, 50, 2, 100, 40, "A*", "", ""],
        [""] * 9,
        ["Rice", "", "", "", "", "", "AB", 2.5, 31],
        ["Salt", 0, "", "", 130, 40, "a* ", "", ""],
        ["Gone", 0, "", "", "", "", "", "", ""],
        [7, "", " ", "", "", "", 1, "", 18],
        ["Oil", "", "", "", 50, 20, "AB", "", 12],
    ]
    quick.fill(rows)
    tea = 2.5 + (2 * 50 * 90_000 / 2) ** 0.5 / 40
    bounds = sc.Bounds([2.5, 2.5, 3.25, 0, 2.5], [tea, 31, 3.25, 18, 12])
    terms = sc.Terms(60, 180, 0.05)
    assert (quick["status"], quick["items_read"]) == ("OK", 5)
    assert quick["positions"] == sc.size_random(bounds, terms, "pallets", 0.1).capacity
    labels = ["A*", "AB", "A*", "1", "AB"]
    assert quick["paper_cn"] == pytest.approx(sc.size_classes(bounds, terms, labels).capacity)


def changed(**cells):
    keys = [key for key, _ in HEADERS.values()]
    return [cells.get(key, cell) for key, cell in zip(keys, ["Rice", *SOUND[1:]], strict=True)]


def assert_blank(quick, message):
    assert message in quick["status"]
    shown = [cell for row in quick.calc.read("Answer!B14:E26") for cell in row]
    assert not [cell for cell in shown if not isinstance(cell, str)]
    assert (quick["positions"], quick["Answer!A5"]) == ("", "")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (changed(demand="lots"), "cell B3: Demand is not a number"),
        (changed(demand="1200"), "cell B3: Demand is not a number"),
        (changed(safety=-1), "cell E3: Safety stock is not a number of 0 or more"),
        (changed(max="n/a"), "cell I3: Max is not a number"),
        (changed(item=" TOTAL"), "cell A3: Item marks a total"),
        (changed(demand=""), "cell B3: Demand is blank, and so is Max"),
        (changed(order=""), "cell C3: Order cost must be above 0"),
        (changed(holding=0), "cell D3: Holding cost must be above 0"),
        (changed(units=""), "cell F3: Units per pallet must be above 0"),
        (changed(demand="", min=5, max=4), "cell I3: Max is below"),
        (changed(min=3), "cell H3: Min is not what the row's demand gives"),
        (changed(max=30), "cell I3: Max is not what the row's demand gives"),
        (changed(demand="", max=2e7), "cell A3: Item takes over 10,000,000 pallets"),
        (changed(demand=1e300, order=1e300), "cell A3: Item takes over 10,000,000 pallets"),
    ],
)
def test_a_bad_cell_blanks_the_answer_and_is_named(quick, row, message):
    quick.fill([SOUND, row])
    assert_blank(quick, message)


@pytest.mark.parametrize(
    ("cell", "message"),
    [("Items!D2", "cell D2"), *((name, "must be") for name in list(USUAL)[:4])],
)
def test_an_error_cell_is_no_blank(quick, cell, message):
    quick.fill([SOUND])
    quick.calc.enter(cell, "=1/0")
    assert_blank(quick, message)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"own_cost": 0}, "Own cost"),
        ({"lease_cost": ""}, "Lease cost"),
        ({"shortage": 0.95}, "for 95% service, give 0.05"),
        ({"shortage": ""}, "Shortage probability"),
        ({"shortage": 0}, "With a swing, no capacity is never short"),
        ({"swing": 10}, "For 10%, give 0.1"),
    ],
)
def test_a_bad_setting_blanks_the_answer(quick, settings, message):
    quick.fill([SOUND], **settings)
    assert_blank(quick, message)


def test_too_many_rows_no_rows_and_no_headers(quick):
    quick.fill([SOUND])
    quick.calc.write(f"Items!B{MOST_ITEMS + 2}", [[5]])
    assert_blank(quick, "takes 2,000 items")
    quick.fill([])
    assert_blank(quick, "No item holds any stock")
    quick.fill([changed()], SOUND)
    assert_blank(quick, "Row 1 of Items must hold the headers")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([SOUND, changed(item="tea")], "Row 3 of Items repeats an item"),
        ([SOUND, changed(item="")], "Row 3 of Items has no name"),
        ([changed(label="Frozen")], "storage conditions"),
        ([changed(demand=1e7, units="")], "Are those units?"),
        ([SOUND, *([*row, "", "", ""] for row in EXAMPLE[1:])], "Row 61 of Items is still"),
    ],
)
def test_what_could_move_the_answer_far_is_asked_about(quick, rows, message):
    quick.fill(rows)
    assert_blank(quick, message)


def test_a_column_that_is_not_read_is_named(quick):
    quick.fill([["Tea", 30, 5]], ("Item", "Max", "Minimum"))
    assert_blank(quick, "not read, such as C1")
    quick.fill([["Tea", 30, "green"]], ("Item", "Max", "Remark"))
    assert quick["status"].startswith("OK. Texts under headers")


@pytest.mark.parametrize(
    ("labels", "settings", "message"),
    [
        ("", {"classes": 2.5}, "whole number"),
        ("", {"classes": "three"}, "whole number"),
        ("", {"class_shortage": 2}, "Class shortage probability"),
        ("", {"shortage": 0, "swing": 0}, "never short"),
        ("AB", {}, "Some items have no class"),
        ("ABCDEFGHIJKL", {}, "over 10 classes"),
    ],
)
def test_a_fault_in_the_classes_blanks_only_cn(quick, labels, settings, message):
    quick.fill([changed(item=n, label=labels[n : n + 1]) for n in range(12)], **settings)
    assert (quick["status"], quick["Answer!B24"]) == ("OK", "")
    assert message in quick["paper_note"]


@pytest.mark.parametrize("seed", range(8))
def test_past_totals_agree_with_the_solver(quick, seed):
    rng = np.random.default_rng(seed)
    totals = rng.gamma(9, 100, [20_000, 1, 20, 365][seed % 4 if seed else 0]).round(seed % 2)
    costs = seeded_terms(rng)
    quick.fill_totals(totals.tolist(), **costs)
    plan = size_history(History(totals), sc.Terms(**costs))
    figures = [quick[name] for name in ("past_positions", "past_risk", "past_cost")]
    assert figures == pytest.approx([plan.capacity, plan.shortage_probability, plan.cost])


@pytest.mark.parametrize(
    ("totals", "cell", "message"),
    [
        ([5, "six", 7], "", "Cell B10 is not a number"),
        ([5, 6, -7], "", "Cell B11 is not a number"),
        ([5, 6], "A11", "Cell B11 is not a number"),
        ([5, 6], "C9", "Paste one column of totals"),
        ([5, 6], "B20500", "stray cell"),
        ([5, *past_totals.EXAMPLE[1:]], "", "Row 60 is still the example's"),
        ([0, 0], "", "Every total is 0"),
        ([""], "", "Paste your past totals"),
        ([1] * 20_001, "", "over 20,000 periods"),
    ],
)
def test_a_bad_total_blanks_the_answer(quick, totals, cell, message):
    quick.fill_totals(totals)
    if cell:
        quick.calc.write(f"History!{cell}", [[3]])
    assert message in quick["past_status"]
    assert (quick["past_positions"], quick["History!A5"]) == ("", "")


def test_too_few_totals_for_the_risk_are_said_to_give_their_peak(quick):
    quick.fill_totals([4, 9.2, 5])
    assert quick["past_positions"] == 10
    assert "the answer is their peak" in quick["past_status"]


def test_a_damaged_working_gives_no_number(quick):
    """From here on, each test opens the workbook afresh."""
    quick.fill([SOUND])
    quick.calc.enter("has_sizes", "=NA()")
    assert "workings was changed" in quick["status"]
    assert not isinstance(quick["positions"], float)


@pytest.fixture
def fresh(calc):
    calc.open(ROOT / "workbooks/quick.xlsx", True, False)
    return Quick(calc)


@pytest.mark.parametrize("cell", ["Items!B2", "Items!I62", f"History!B{FIRST_ROW + 5}"])
def test_the_examples_costs_go_once_there_is_data_of_the_planners(fresh, cell):
    fresh.calc.write("Items!A62", [["Tea"]] if cell.endswith("62") else [[""]])
    fresh.calc.write(cell, [[77]])
    assert (fresh["own_cost"], fresh["lease_cost"], fresh["past_positions"]) == ("", "", "")
    assert_blank(fresh, "Type your Own cost and your Lease cost")
    fresh.set()  # which are the example's too
    assert (fresh["status"][:2], fresh["past_status"][:2]) == ("OK", "OK")


def test_what_is_typed_where_an_input_was_cut_counts(fresh):
    typed = {"own_cost": 50, "lease_cost": 9000, "shortage": 0.004, "swing": 0.2, "classes": 2}
    typed |= {"class_shortage": 0.001}
    results = ("status", "positions", "cost", "paper_cn", "past_cost")
    fresh.set(**typed)
    wanted = [fresh[name] for name in results]
    fresh.set()
    for row, (name, value) in zip((8, 9, 10, 11, 28, 29), typed.items(), strict=True):
        fresh.calc.move(name, f"Answer!J{row}")
        fresh.calc.write(f"Answer!B{row}", [[value]])
    assert [fresh[name] for name in results] == wanted
    fresh.calc.move("Answer!A11:B11", "Answer!L11")
    assert_blank(fresh, "label beside a yellow cell")


@pytest.mark.parametrize("how", ["deleted", "moved"])
def test_items_are_read_whatever_was_done_to_their_sheet(fresh, how):
    if how == "deleted":
        fresh.calc.delete_all("Items")
    else:
        fresh.calc.move("Items!A1:XFD1048576", "History!A1")
    fresh.fill_bounds([0, 0, 2], [100, 10, 7], own_cost=1, lease_cost=1)
    assert (fresh["status"], fresh["positions"]) == ("OK", 110)


def test_a_renamed_sheet_is_asked_for(fresh):
    fresh.calc.rename("Items", "Goods")
    fresh.calc.recalculate()
    assert_blank(fresh, "Give it that name again")


@pytest.mark.parametrize("cell", ["swing", "class_shortage", "Items!B9", "History!B12"])
def test_the_rule_that_hides_an_old_ok_notices_an_edit(fresh, cell):
    """Excel works such a rule out as it draws, while manual calculation leaves the cells as they were."""
    fresh.calc.write("last_seen", [[fresh["last_seen"]]])
    fresh.calc.enter("Answer!J1", "=is_stale")
    assert fresh["Answer!J1"] == 0
    fresh.calc.write(cell, [[0.2]])
    assert fresh["Answer!J1"] == 1


def as_calc_has_it(stored):
    if stored is None or isinstance(stored, str):
        return stored or ""
    return pytest.approx(float(stored), rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("saved_by_calc", [False, True])
def test_the_stored_values_are_what_calc_works_out(calc, tmp_path, saved_by_calc):
    """They come from a model of Excel's own rules. Calc's order of working differs after each load."""
    calc.open(ROOT / "workbooks/quick.xlsx", True)
    if saved_by_calc:
        calc.save(tmp_path / "saved.xlsx", "Calc MS Excel 2007 XML")
        calc.open(tmp_path / "saved.xlsx")
    calc.recalculate()
    for sheet in openpyxl.load_workbook(ROOT / "workbooks/quick.xlsx", data_only=True):
        live = calc.read(f"{sheet.title}!A1:{sheet.dimensions.partition(':')[2]}")
        for row, (stored, found) in enumerate(zip(sheet.values, live, strict=True), 1):
            assert found == list(map(as_calc_has_it, stored)), f"{sheet.title}, row {row}"
