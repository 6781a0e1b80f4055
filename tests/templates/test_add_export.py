"""Exports that follow one another give the stock of one whole export: as files, and in a workbook."""

import datetime as dt
import itertools
import random
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from storcap_xl import macros, study_history
from storcap_xl.errors import InputError
from storcap_xl.inputs.loading import read_files
from storcap_xl.inputs.questions import Question
from tests.conftest import ROOT
from tests.templates.planner import Planner

DAYS, ITEMS = 40, ("ale", "bun", "cod")
START = dict.fromkeys(ITEMS, 50)


def day(number):
    return (dt.date(2026, 1, 10) + dt.timedelta(number)).isoformat()


def simulated():
    """Each movement with the balance after it, and each day's stock by item. Some are twins."""
    chance, stock, moves, levels = random.Random(1), dict(START), [], []
    for number in range(DAYS):
        for item in ITEMS:
            out = -chance.randint(1, 4)
            for moved in (chance.randint(2, 9), out, out):
                stock[item] += moved
                moves.append((number, item, moved, stock[item]))
        levels.append(dict(stock))
    return moves, levels


MOVES, LEVELS = simulated()
TOTALS = [sum(stock.values()) for stock in LEVELS]
STAYS = [(f"P{n}", ITEMS[n % 3], n // 3, n // 3 + 1 + n % 7) for n in range(3 * DAYS)]
STANDING = [sum(came <= number < left for *_, came, left in STAYS) for number in range(DAYS)]


def table(kind, first, last):
    """What a system exports for these days, on the evening of the last."""
    days = range(first, last + 1)
    moves = [(day(number), *rest) for number, *rest in MOVES if number in days]
    stays = [
        (pallet, item, day(came), day(left) if left <= last else "")
        for pallet, item, came, left in STAYS
        if came <= last and left >= first
    ]
    levels = [(day(n), item, LEVELS[n][item]) for n in days for item in ITEMS]
    return {
        "levels": [("Date", "Item", "Stock (pallets)"), *levels],
        "totals": [("Date", "Stock (pallets)"), *((day(n), TOTALS[n]) for n in days)],
        "down": [("Date", *ITEMS), *((day(n), *LEVELS[n].values()) for n in days)],
        "across": [
            ("Item", *map(day, days)),
            *((item, *(LEVELS[n][item] for n in days)) for item in ITEMS),
        ],
        "movements": [("Date", "Item", "Pallets"), *(move[:3] for move in moves)],
        "balances": [("Date", "Item", "Pallets", "Balance"), *moves],
        "stays": [("Pallet ID", "Item", "Date in", "Date out"), *stays],
    }[kind]


KINDS = ("levels", "totals", "down", "across", "movements", "balances", "stays")
OPENING = [("Item", "Stock"), *START.items()]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(name, rows, separator=","):
    Path(name).write_text("\n".join(separator.join(map(str, row)) for row in rows), "utf-8")
    return name


def right(kind):
    return STANDING if kind == "stays" else TOTALS


def by_files(kind, *names, **options):
    if kind == "movements":
        options |= {"opening": saved("opening.csv", OPENING), "repeats": "each"}
    if kind == "down":
        options["map"] = ["file=cross table", *options.get("map", ())]
    outcome, _ = read_files("history", names, {"units_per_pallet": 1, **options})
    return outcome.dataset(to_size=False).history.totals.tolist()


def with_export(kind, name):
    planner = Planner("history", units_per_pallet=1)
    planner.open_export(name)
    choice = {"movements": "setting 'Repeated rows' = each", "down": "file = cross table"}
    planner.type({"place": 9}, choice.get(kind))
    return planner


def with_history(kind, name):
    planner = with_export(kind, name)
    if kind == "movements":
        planner.open_export(saved("opening.csv", OPENING), into="Opening stock")
    planner.type_known_stock(by_files(kind, name)[-1])
    planner.asked.clear()
    return planner


def stock(planner):
    return planner.study().data.history.totals.tolist()


def respelt(rows):
    """With the month first in each date."""

    def spelt(cell):
        return f"{cell[5:7]}/{cell[8:]}/{cell[:4]}" if str(cell).startswith("2026-") else cell

    return [[spelt(cell) for cell in row] for row in rows]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("old", "new"),
    [((0, 19), (20, 39)), ((0, 19), (12, 39)), ((0, 19), (0, 39))],
    ids=["next", "overlap", "covers"],
)
def test_a_later_export_continues_the_history_with_one_question(kind, old, new):
    saved("old.csv", table(kind, *old))
    saved("new.csv", respelt(table(kind, *new)), ";")
    assert by_files(kind, "old.csv", "new.csv") == right(kind)
    planner = with_history(kind, "old.csv")
    assert planner.open_export("new.csv", answers=[True]) == ""
    assert planner.asked[0].startswith("Add new.csv to the history?")
    assert f"to {day(19)}.\nnew.csv runs from" in planner.asked[0]
    assert (planner.active, stock(planner)) == ("Answer", right(kind))


@pytest.mark.parametrize("kind", KINDS)
def test_an_earlier_export_goes_before_the_history(kind):
    saved("old.csv", table(kind, 0, 22))
    saved("new.csv", table(kind, 20, 39))
    assert by_files(kind, "new.csv", "old.csv") == right(kind)
    planner = with_export(kind, "new.csv")
    if kind == "movements":
        count = [("Item", "Stock"), *LEVELS[19].items()]
        planner.open_export(saved("count.csv", count), into="Opening stock")
    planner.type_known_stock(right(kind)[-1])
    planner.open_export("old.csv", answers=[True])
    assert stock(planner) == right(kind)


@pytest.mark.parametrize("kind", KINDS)
def test_however_the_days_are_cut_and_ordered_the_stock_is_the_same(kind):
    chance = random.Random(kind)
    for _ in range(4):
        cuts = [0, *sorted(chance.sample(range(4, DAYS - 3, 3), 4)), DAYS]
        spans = [(chance.randint(0, first), end - 1) for first, end in itertools.pairwise(cuts)]
        chance.shuffle(spans)
        names = [saved(f"{'abcde'[n]}.csv", table(kind, *days)) for n, days in enumerate(spans)]
        assert by_files(kind, *names) == right(kind), spans


def half_way(kind):
    """The first 20 days, exported before the last was over."""
    rows = [list(row) for row in table(kind, 0, 19)]
    if kind in ("movements", "balances", "stays"):
        return rows[:-1]
    rows[-1][-1] += 5
    return rows


@pytest.mark.parametrize("kind", KINDS)
def test_a_day_that_was_exported_half_way_is_asked_about(kind):
    saved("old.csv", half_way(kind))
    saved("new.csv", table(kind, 19, 39))
    with pytest.raises(Question, match=f"old.csv and new.csv overlap on {day(19)}, and") as asked:
        by_files(kind, "old.csv", "new.csv")
    assert by_files(kind, "old.csv", "new.csv", **asked.value.answers[0]) == right(kind)
    planner = with_history(kind, "old.csv")
    told = planner.open_export("new.csv", answers=[True, True])
    assert f"Only new.csv holds for {day(19)}" in planner.asked[1]
    assert "known stock was deleted" in told
    planner.type_known_stock(right(kind)[-1])
    assert stock(planner) == right(kind)


def test_each_answer_to_an_overlap_has_its_own_stock():
    header = ("Date", "Item", "Pallets")
    saved("a.csv", [header, (day(0), "ale", 100), (day(1), "ale", 1), (day(1), "ale", 2)])
    saved("b.csv", [header, (day(1), "ale", 2), (day(1), "ale", 4), (day(2), "ale", -50)])
    for means, moved in {"later": 6, "earlier": 3, "merged": 7, "both": 9}.items():
        for dates in (day(1), "*"):
            found = by_files("movements", "a.csv", "b.csv", map=[f"dates:{dates}={means}"])
            assert found == [250, 250 + moved, 200 + moved]


@pytest.mark.parametrize("kind", ["movements", "balances"])
def test_a_gap_in_movements_is_asked_about_and_a_no_changes_nothing(kind):
    saved("old.csv", table(kind, 0, 19))
    saved("new.csv", table(kind, 21, 39))
    with pytest.raises(Question, match=f"ends on {day(19)}, and new.csv starts on {day(21)}"):
        by_files(kind, "old.csv", "new.csv")
    planner = with_history(kind, "old.csv")
    before = repr(planner.sheets)
    assert "export those dates too" in planner.open_export("new.csv", answers=[True, False])
    assert repr(planner.sheets) == before
    planner.open_export("new.csv", answers=[True, True])
    assert stock(planner)[20] == TOTALS[19]
    planner.open_export(saved("gap.csv", table(kind, 20, 20)), answers=[True])
    assert stock(planner) == TOTALS


def test_rows_that_count_once_do_not_make_an_overlap_differ():
    header, *rows = table("levels", 0, 19)
    names = saved("old.csv", [header, *rows, *rows]), saved("new.csv", table("levels", 9, 39))
    assert by_files("levels", *names, repeats="once") == TOTALS


def test_a_weekend_between_exports_is_no_gap():
    header, *rows = table("movements", 0, 39)
    rows = [row for row in rows if dt.date.fromisoformat(row[0]).weekday() < 5]
    saved("old.csv", [header, *(row for row in rows if row[0] <= "2026-01-30")])
    saved("new.csv", [header, *(row for row in rows if row[0] >= "2026-02-02")])
    whole = by_files("movements", saved("all.csv", [header, *rows]))
    assert by_files("movements", "old.csv", "new.csv") == whole


def test_stays_that_a_later_export_does_not_follow_up_are_asked_about():
    header, *rows = table("stays", 20, 39)
    rows.append(("P0a", "ale", day(20), day(20)))
    saved("new.csv", [header, *(row for row in rows if row[2] >= day(20))])
    with pytest.raises(Question, match="must also list the stock that the earlier one left"):
        by_files("stays", saved("old.csv", table("stays", 0, 19)), "new.csv")


def test_each_export_may_have_its_own_row_of_pallet_sizes():
    saved("a.csv", [("Date", "ale"), ("Units per pallet", 2), (day(0), 8), (day(1), 6)])
    saved("b.csv", [("Date", "bun", "ale"), ("Units per pallet", 5, 2), (day(2), 50, 4)])
    assert by_files("down", "a.csv", "b.csv", map=[f"dates:{day(2)}=real"]) == [4, 3, 12]


def test_a_code_that_lost_its_zeros_makes_no_second_item():
    header = ("Date", "Item", "Pallets", "Balance")
    saved("a.csv", [header, (day(0), "007", 5, 5), (day(1), "007", -1, 4)])
    saved("b.csv", [header, (day(2), "7", 2, 6)])
    with pytest.raises(InputError, match=r"row 2 has the item '007', and b.csv row 2 has '7'"):
        by_files("balances", "a.csv", "b.csv")


def test_a_field_that_slipped_is_refused_beside_an_export_with_another_separator():
    saved("a.csv", table("levels", 0, 19), ";")
    saved("b.csv", [*table("levels", 20, 39), (day(40), "ale", "1,200")])
    with pytest.raises(InputError, match=r"b.csv row 62 has more fields than the header"):
        by_files("levels", "a.csv", "b.csv")


def test_exports_of_other_items_add_up():
    header, *rows = table("levels", 0, 39)
    names = [saved(f"{i}.csv", [header, *(row for row in rows if row[1] == i)]) for i in ITEMS]
    assert by_files("levels", *names) == TOTALS


def test_exports_with_the_newest_row_first_keep_each_days_last_balance():
    for name, days in (("old.csv", (0, 19)), ("new.csv", (20, 39))):
        header, *rows = [(date, item, left) for date, item, _, left in table("balances", *days)]
        saved(name, [header, *rows[::-1]])
    assert by_files("balances", "old.csv", "new.csv", map=["file=balances"]) == TOTALS


def test_each_export_keeps_its_own_order_of_dates_columns_and_decimal_mark():
    saved(
        "a.csv",
        [("Date", "Item", "Stock"), ("13/01/2026", "ale", "1.250"), ("01/02/2026", "ale", 3)],
    )
    saved(
        "b.csv",
        [("Stock", "Date", "Item"), ("4,5", "02/03/2026", "ale"), (7, "02/13/2026", "ale")],
        ";",
    )
    assert by_files("levels", "a.csv", "b.csv") == [2, 3, 5, 7]
    planner = with_history("levels", "a.csv")
    planner.open_export("b.csv", answers=[True])
    assert stock(planner) == [2, 3, 5, 7]


@pytest.mark.parametrize("kind", KINDS)
def test_the_same_export_again_counts_once(kind):
    names = [saved(name, table(kind, 0, 39)) for name in ("old.csv", "copy.csv")]
    assert by_files(kind, *names) == right(kind)
    planner = with_history(kind, "old.csv")
    planner.open_export("old.csv", answers=[False])
    assert planner.asked[0].endswith("The history already has all that is in it.")


@pytest.mark.parametrize(
    "rows",
    [table("levels", 20, 39), [("Date", "Article", "Pallets"), *table("movements", 20, 39)[1:]]],
    ids=["kind", "headers"],
)
def test_another_kind_of_export_can_only_replace(rows):
    names = saved("old.csv", table("movements", 0, 19)), saved("new.csv", rows)
    with pytest.raises(InputError):
        by_files("movements", *names)
    planner = with_history("movements", "old.csv")
    planner.open_export("new.csv", answers=[False])
    assert planner.asked[0].startswith("Replace the 181 rows")
    assert "cannot be added to the history: new.csv has no column" in planner.asked[0]


def test_dates_that_may_be_read_two_ways_wait_for_the_date_order():
    planner = with_history("totals", saved("old.csv", table("totals", 0, 19)))
    saved("new.csv", [("Date", "Stock (pallets)"), ("01/02/2026", 5), ("02/03/2026", 6)])
    planner.open_export("new.csv", answers=[False])
    assert planner.asked[0].endswith("Choose the 'Date order' on the Mapping sheet first.")
    planner.type({"place": 0}, "setting 'Date order' = dmy")
    planner.open_export("new.csv", answers=[True, True])  # and the stock really fell so
    assert stock(planner) == [*TOTALS[:20], 5, 6]


def test_the_planner_may_back_out_or_replace():
    planner = with_history("levels", saved("old.csv", table("levels", 0, 19)))
    before = repr(planner.sheets)
    planner.open_export(saved("new.csv", table("levels", 20, 39)), answers=[False, False])
    assert repr(planner.sheets) == before
    planner.open_export("new.csv", answers=[False, True])
    assert stock(planner) == TOTALS[20:]


def test_a_full_sheet_is_said_before_anything_else(monkeypatch):
    planner = with_history("levels", saved("old.csv", table("levels", 0, 19)))
    monkeypatch.setattr("storcap_xl.inputs.own_sheets.export_copy._MOST_ROWS", 123)
    planner.open_export(saved("new.csv", table("levels", 20, 39)), answers=[False])
    assert "cannot be added to the history: 124 rows on a sheet" in planner.asked[0]


@pytest.mark.parametrize("version", [3, 4])
def test_eight_exports_of_one_name_keep_the_choices_the_notes_and_the_closing_stock(
    version, tmp_path
):
    def export(first, last):
        header, *rows = table("movements", first, last)
        typed = [(date, item, abs(n), "ZP" if n > 0 else "Issue") for date, item, n in rows]
        return saved("export.csv", [("Moves",), (*header, "Type"), *typed])

    planner = Planner("history")
    planner.set_format(version)
    planner.saved_in = str(tmp_path)
    planner.open_export(export(0, 4))
    planner.type({"place": 0}, "type 'ZP' = in")
    planner.type({"place": 1}, f"setting 'Known stock' = {TOTALS[4]}")
    planner.type({"place": 3}, "setting 'Repeated rows' = each")
    planner.type({"place": 2}, "rows '2' = header")
    planner.open_export(
        saved("end.csv", [("Item", "Stock"), *LEVELS[4].items()]), into="Closing stock"
    )
    for first in range(5, DAYS, 5):
        assert planner.open_export(export(first - 1, first + 4), answers=[True]) == ""
    assert stock(planner) == TOTALS
    assert macros.press("report", planner) == ""
    line = openpyxl.load_workbook(planner.opened[-1]).worksheets[0]["A2"].value
    assert line.startswith(
        {
            3: "From sheet History, with 7 exports (export.csv to export.csv (7)) added.",
            4: "From 8 exports (export.csv to export.csv (7)).",
        }[version]
    )
    planner.sheets["History"][3] = [*planner.sheets["History"][3], "", "ask Kim"]
    last = [("Item", "Stock"), *LEVELS[-1].items()]
    planner.open_export(saved("end.csv", last), into="Closing stock", answers=[True])
    assert stock(planner) == TOTALS


def test_a_row_that_was_left_out_by_its_number_stays_out():
    header, *rows = table("levels", 0, 19)
    saved("old.csv", [("Stock report",), (), header, (day(0), "test", 900), *rows])
    planner = with_export("levels", "old.csv")
    planner.type({"place": 0}, "rows '4' = unused")
    planner.open_export(saved("new.csv", table("levels", 20, 39)), answers=[True])
    assert stock(planner) == TOTALS


def test_receipts_and_issues_on_sheets_of_their_own_each_go_on(export):
    def workbook(name, first, last):
        rows = table("movements", first, last)[1:]
        sheets = {
            sheet: "|".join(
                ["Date,Item,Pallets", *(f"{d},{i},{abs(n)}" for d, i, n in rows if n * way > 0)]
            )
            for sheet, way in (("Receipts", 1), ("Issues", -1))
        }
        return export(sheets | {"Notes": "Made by,Kim"}, name)

    planner = Planner("history")
    planner.open_export(workbook("old.xlsx", 0, 19))
    planner.open_export(saved("opening.csv", OPENING), into="Opening stock")
    planner.type({"place": 9}, "setting 'Repeated rows' = each")
    planner.take_the_first_answers()
    planner.type_known_stock(TOTALS[19])
    told = planner.open_export(workbook("new.xlsx", 18, 39), answers=[True])
    assert told == "Not added, as no part of the history: the sheets 'Notes'."
    assert stock(planner) == TOTALS
    assert planner.study().data.source == "old.xlsx and new.xlsx"


def test_a_count_with_its_date_in_its_name_joins_the_others():
    counts = [[("Item", "Stock (pallets)"), *LEVELS[n].items()] for n in range(3)]
    *old, new = (saved(f"stock {day(n)}.csv", rows) for n, rows in enumerate(counts))
    planner = Planner("history")
    planner.open_export(*old)
    planner.open_export(new, answers=[True])
    assert stock(planner) == TOTALS[:3]


@pytest.mark.usefixtures("home")
def test_an_older_format_gets_a_new_workbook_with_its_history_read_as_before():
    released = ROOT / "tests/released/format-2-history.xlsm"
    planner, book = Planner("history"), openpyxl.load_workbook(released, data_only=True)
    planner.sheets = {sheet.title: list(map(list, sheet.values)) for sheet in book}
    told = planner.open_export(saved("new.csv", table("movements", 20, 39)), answers=[True, True])
    assert told.endswith("Choose Open an export there, and pick new.csv.")
    before, after = (
        study_history(path).data.history.totals for path in (released, planner.opened[0])
    )
    assert np.array_equal(before, after)


@pytest.mark.parametrize("options", [{}, {"columns": {"units_per_pallet": "Units per pallet"}}])
def test_a_pallet_size_that_differs_between_exports_is_shown_in_both(options):
    saved("a.csv", [("Date", "ale"), ("Units per pallet", 2), (day(0), 8), (day(1), 6)])
    saved("b.csv", [("Date", "bun", "ale"), ("Units per pallet", 5, 3), (day(2), 50, 4)])
    message = r"'Units per pallet' of 'ale' is '2' in .*B2 of a.csv, but '3' in .*C2 of b.csv"
    with pytest.raises(InputError, match=message):
        by_files("down", "a.csv", "b.csv", **options)
