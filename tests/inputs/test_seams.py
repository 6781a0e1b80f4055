"""Exports that do not fit together stop with their cause, and those that do raise no question."""

import datetime as dt
import random
from pathlib import Path

import openpyxl
import pytest

from storcap_xl.errors import InputError
from storcap_xl.inputs.loading import read_files
from storcap_xl.inputs.questions import Question
from tests.templates.planner import Planner

ITEMS = ("ale", "bun", "cod", "dip", "egg")
LEVELS, MOVES = ("Date", "Item", "Stock (pallets)"), ("Date", "Item", "Type", "Pallets")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def day(number):
    return (dt.date(2025, 1, 6) + dt.timedelta(number)).isoformat()


def weeks(first, end):
    return range(7 * first, 7 * end, 7)


def level(number, item):
    return random.Random(f"{number}{item}").randint(90, 110)


def counts(days, items=ITEMS, times=1):
    return [(day(n), item, times * level(n, item)) for n in days for item in items]


def totals(days):
    return [sum(level(n, item) for item in ITEMS) for n in days]


def moves(days, items=ITEMS, times=1, sign=1):
    rows = []
    for date, item, figure in counts(days, items, times):
        rows += [(date, item, "Receipt", figure), (date, item, "Issue", sign * (figure - times))]
    return rows


def saved(name, header, rows):
    Path(name).write_text("\n".join(",".join(map(str, row)) for row in (header, *rows)), "utf-8")
    return name


def pair(header, old, new):
    return saved("old.csv", header, old), saved("new.csv", header, new)


def stock(*names, **options):
    outcome, _ = read_files("history", names, options)
    return outcome.dataset(to_size=False).history.totals.tolist()


def asked(words, *names, **options):
    """The options of the first answer."""
    with pytest.raises(Question, match=words) as stop:
        stock(*names, **options)
    return stop.value.answers[0]


def mapping_for(header):
    if header == LEVELS:
        rows = [("file", "", "levels"), ("column", header[2], "stock (pallets)")]
    else:
        rows = [("file", "", "movements"), ("column", "Type", "direction")]
        rows += [("column", "Pallets", "quantity (pallets)")]
        rows += [("type", "Receipt", "in"), ("type", "Issue", "out")]
    rows += [("column", "Date", "date"), ("column", "Item", "item")]
    return saved("mapping.csv", ("Of", "Name", "Means"), rows)


OLD, NEW, EARLY, LATE = weeks(0, 20), weeks(20, 30), range(60), range(60, 100)
UNLIKE = {
    "lost items": (LEVELS, counts(OLD), counts(NEW, ITEMS[:3]), "end for 2 of 5 items .'dip'"),
    "new items": (LEVELS, counts(OLD, ITEMS[:4]), counts(NEW), "begin for 1 of 5 items .'egg'"),
    "cases after": (LEVELS, counts(OLD), counts(NEW, times=48), "in stock before"),
    "cases before": (LEVELS, counts(OLD, times=48), counts(NEW), "in stock before"),
    "one count": (LEVELS, counts(OLD), counts(NEW[:1], times=2), "in stock before"),
    "other codes": (LEVELS, counts(OLD), counts(weeks(15, 30), "vwxyz"), "rows begin for 5"),
    "lost moves": (MOVES, moves(EARLY), moves(LATE, ITEMS[:3]), "end for 2 of 5 items"),
    "moved cases": (MOVES, moves(EARLY), moves(LATE, times=48), "moved in 12 days before"),
    "signs": (MOVES, moves(EARLY), moves(LATE, sign=-1), "'Issue' turn from positive to neg"),
}


@pytest.mark.parametrize("is_mapped", [False, True])
@pytest.mark.parametrize("case", UNLIKE)
def test_an_export_that_is_unlike_the_one_before_is_asked_about(case, is_mapped):
    header, old, new, words = UNLIKE[case]
    options = {"mapping": mapping_for(header)} if is_mapped else {}
    with pytest.raises(Question, match=words):
        stock(*pair(header, old, new), **options)


def test_a_change_that_is_real_stands():
    names = pair(LEVELS, counts(OLD), counts(NEW, times=2))
    right = totals(OLD) + [2 * total for total in totals(NEW)]
    assert stock(*names, **asked("new.csv starts, on 2025-05-26", *names)) == right


@pytest.mark.parametrize("cut", [1, 2, 7, 19, 29])
def test_a_history_may_be_cut_anywhere(cut):
    names = pair(LEVELS, counts(weeks(0, cut)), counts(weeks(cut, 30)))
    assert stock(*names) == totals(weeks(0, 30))
    names = pair(MOVES, moves(range(cut)), moves(range(cut, 30)))
    assert stock(*names) == list(range(5, 155, 5))


def test_a_workbook_asks_before_it_adds_anything():
    old, new = pair(LEVELS, counts(OLD), counts(NEW, ITEMS[:3]))
    planner = Planner("history")
    planner.open_export(old)
    assert "nothing was changed" in planner.open_export(new, answers=[True, False]).lower()
    assert "the rows end for 2 of 5 items" in planner.asked[-1]
    assert planner.study().data.history.totals.tolist() == totals(OLD)
    planner.open_export(new, answers=[True, True])
    assert len(planner.study().data.history.totals) == 30


def test_every_export_has_each_column_that_is_used():
    old = saved("old.csv", (*LEVELS, "Held"), [(*row, 1) for row in counts(OLD)])
    new = saved("new.csv", LEVELS, counts(NEW))
    with pytest.raises(InputError, match=r"new\.csv has no column 'Held'"):
        stock(old, new, columns={"held_stock": "Held"})
    assert stock(old, new, columns={"unused": "Held"}) == totals([*OLD, *NEW])


def test_a_renamed_header_is_named_as_the_cause():
    old = saved("old.csv", ("Date", "Item", "On hand"), counts(OLD))
    new = saved("new.csv", ("Date", "Item", "Qty on hand"), counts(NEW))
    with pytest.raises(InputError, match=r"no column 'On hand'.* has 'Qty on hand'.* renamed"):
        stock(old, new, units_per_pallet=1)


def test_codes_that_gained_zeros_do_not_count_twice():
    names = pair(LEVELS, counts(OLD), counts(OLD, [f"00{item}" for item in ITEMS]))
    with pytest.raises(InputError, match="Spell the codes alike"):
        stock(*names)


@pytest.mark.parametrize("start", [22, 40])
def test_missing_counts_are_asked_about(start):
    later = weeks(start, 50)
    names = pair(LEVELS, counts(OLD), counts(later))
    assert stock(*names, **asked("peak may lie in between", *names)) == totals([*OLD, *later])


def test_one_missing_count_is_not():
    assert stock(*pair(LEVELS, counts(OLD), counts(NEW[1:]))) == totals([*OLD, *NEW[1:]])


@pytest.mark.parametrize("later", [range(134, 145), range(140, 500, 14)])
@pytest.mark.parametrize("in_one", [False, True])
def test_counts_that_change_their_rhythm_are_asked_about_and_are_no_weeks(later, in_one):
    names = pair(LEVELS, counts(OLD), counts(later))
    if in_one:
        names = [saved("all.csv", LEVELS, counts([*OLD, *later]))]
    outcome, _ = read_files("history", names, asked("days between counts are 7", *names))
    assert outcome.dataset().periods.noun == "period"


def test_working_days_with_holidays_are_one_rhythm():
    days = [n for n in range(70) if n % 7 < 5 and n not in (30, 31, 32, 35, 37, 38)]
    assert stock(saved("all.csv", LEVELS, counts(days))) == totals(days)


def test_an_idle_day_between_exports_is_no_gap_if_they_have_such_days_too():
    with_a_pause = [n for n in range(40) if n not in (10, 11, 12)]
    assert stock(*pair(MOVES, moves(with_a_pause), moves(range(41, 61))))[-1] == 5 * (37 + 20)
    asked("may be missing", *pair(MOVES, moves(with_a_pause), moves(range(42, 61))))
    asked("may be missing", *pair(MOVES, moves(range(40)), moves(range(41, 61))))


def test_a_closing_stock_with_a_date_within_the_history_is_asked_about():
    closing = saved("count.csv", LEVELS, [(day(59), item, 500) for item in ITEMS])
    names = pair(MOVES, moves(EARLY), moves(LATE))
    answer = asked(f"closing stock is dated {day(59)}", *names, closing=closing)
    assert stock(*names, closing=closing, **answer)[-1] == 5 * (500 + 40)


def spilled(name, rows, with_header=False):
    book = openpyxl.Workbook()
    second = book.create_sheet("More")
    for row in (LEVELS, *rows[:25]):
        book.active.append(row)
    for row in [LEVELS] * with_header + rows[25:]:
        second.append(row)
    book.save(name)
    return name


def test_a_sheet_that_goes_on_without_a_header_is_not_dropped():
    name = spilled("stock.xlsx", counts(OLD))
    assert stock(name, **asked("'More' has no header", name)) == totals(OLD[:5])
    asked("'More' has no header", name, mapping=mapping_for(LEVELS))
    name = spilled("stock.xlsx", counts(OLD), with_header=True)
    assert stock(name, **asked("which of the sheets", name)) == totals(OLD)


def test_nor_is_it_dropped_from_an_export_that_is_added():
    planner = Planner("history")
    planner.open_export(saved("old.csv", LEVELS, counts(OLD)))
    planner.open_export(spilled("new.xlsx", counts(NEW)), answers=[False])
    assert "'More' has no header" in planner.asked[-1]
