"""Files that would give a wrong number, or none, get a question whose answer leads to the right one."""

import datetime as dt

import pytest

from storcap_xl import draft_mapping, study_history, study_items
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.own_sheets.advice import MappedSettings
from storcap_xl.inputs.own_sheets.choice_cells import Choice, rows_in
from storcap_xl.inputs.own_sheets.chosen_reading import ChosenReading
from storcap_xl.inputs.own_sheets.mapping_lines import MARKED, mapping_lines
from storcap_xl.inputs.own_sheets.parts import export_on
from tests.inputs.asking import question_of, said

TERMS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}


def day(number):
    return dt.date(2024, 1, 1) + dt.timedelta(number)


def totals(study):
    return study.data.history.totals.tolist()


def answered(study, path, answer=0, **options):
    given = question_of(study, path, **TERMS, **options).answers[answer]
    return study(path, **TERMS, **options | given)


def weekly(weeks, stock=lambda week: 100 + week % 7):
    return "|".join(["Date,Item,Stock (pallets)", *(f"{day(7 * w)},a,{stock(w)}" for w in weeks)])


def test_months_without_counts_are_asked_about(export):
    path = export(weekly([*range(20), *range(30, 52)]))
    assert "no rows from 2024-05-13 to 2024-07-29" in str(question_of(study_history, path, **TERMS))
    assert "taken to be no higher" in said(answered(study_history, path).data)


def test_a_season_that_every_year_lacks_is_a_premise(export):
    shut = [week for week in range(104) if not 20 <= week % 52 < 30]
    assert "no rows" in said(study_history(export(weekly(shut)), **TERMS).data)
    question_of(study_history, export(weekly(sorted([*shut, *range(72, 82)]))), **TERMS)


@pytest.mark.parametrize(
    ("missing", "is_asked"), [((25, 26), True), ((5, 6), False), ((26,), False)]
)
def test_a_few_weeks_without_counts_matter_only_near_the_peak(export, missing, is_asked):
    weeks = [week for week in range(52) if week not in missing]
    path = export(weekly(weeks, lambda week: 300 - 10 * abs(week - 26)))
    study = answered(study_history, path) if is_asked else study_history(path, **TERMS)
    assert len(totals(study)) == len(weeks)


def ledger(days, balance=None):
    rows = [f"{day(own)},a,{(-1) ** place * 5}" for place, own in enumerate(days)]
    if balance:
        rows = [f"{row},{balance(place)}" for place, row in enumerate(rows)]
    return "|".join([f"Date,Item,Quantity (pallets){',Balance' if balance else ''}", *rows])


@pytest.mark.parametrize(
    ("pause", "asked"), [(7, ""), (8, "Is that what you had?"), (32, "Movements may be missing")]
)
def test_a_pause_in_movements(export, tmp_path, pause, asked):
    (tmp_path / "opening.csv").write_text("Item,Pallets\na,50\n")
    path = export(ledger([*range(20), *range(19 + pause, 39 + pause)]))
    given = TERMS | {"opening": tmp_path / "opening.csv"}
    if asked:
        question = question_of(study_history, path, **given)
        assert asked in str(question)
        given |= question.answers[0]
    assert set(totals(study_history(path, **given))) == {50, 55}


def test_a_balance_shows_whether_a_pause_lacks_movements(export):
    days = [*range(20), *range(90, 110)]
    assert study_history(export(ledger(days, lambda n: 55 - 5 * (n % 2))), **TERMS).positions
    leaping = export(ledger(days, lambda n: 55 - 5 * (n % 2) + 20 * (n >= 20)))
    assert "Movements may be missing" in str(question_of(study_history, leaping, **TERMS))


def zone_sizes(study):
    return {name: part.bounds.high.sum() for name, part in study.data.by_zone().items()}


ALIKE = "Item,Temperature,Max (pallets)|a,Frozen,9|b,FROZEN,25|c,Freezer,7|d,Ambient,4"
FLAGGED = "Item,Hazmat,Max (pallets)|a,Y,9|b,N,25|c,Y,7|d,,4"


@pytest.mark.parametrize(
    ("text", "answer", "zones"),
    [
        (ALIKE, 0, {"Frozen": 41, "Ambient": 4}),
        (ALIKE, 1, {"Frozen": 34, "Freezer": 7, "Ambient": 4}),
        (FLAGGED, 0, {"Hazmat": 16, "Other": 29}),
        (FLAGGED, 1, {}),
    ],
)
def test_zones_that_may_be_one_and_flags_that_may_be_zones(export, tmp_path, text, answer, zones):
    path = export(text)
    given = question_of(study_items, path, **TERMS).answers[answer]
    draft_mapping(path, **given).save(tmp_path / "mapping.csv")
    for options in (given, {"mapping": tmp_path / "mapping.csv"}):
        assert zone_sizes(study_items(path, **TERMS, **options)) == zones


def test_an_item_may_come_in_under_one_name_of_a_zone_and_leave_under_another(export):
    rows = [f"{day(0)},a,Chilled,9", f"{day(1)},a,Cooler,-4", f"{day(2)},a,Chilled,-3"]
    path = export("|".join(["Date,Item,Temperature,Quantity (pallets)", *rows]))
    assert totals(answered(study_history, path, known_stock="2")) == [9, 5, 2]


def test_a_flag_beside_a_zone_is_not_offered_in_its_place(export):
    path = export("Item,Temperature,Hazmat,Max (pallets)|a,Frozen,N,9|b,Dry,Y,20|c,Dry,N,7")
    question = question_of(study_items, path, **TERMS)
    assert question.answers == [{"columns": (("unused", "Hazmat"),)}]
    assert "in one column" in str(question)


MOVED = [80, -10, -20, 30, -15]


@pytest.mark.parametrize("header", ["Ref", "Code", "Name"])
def test_a_ledgers_documents_are_no_items(export, header):
    rows = [f"{day(n)},DN-{n},{moved}" for n, moved in enumerate(MOVED)]
    path = export("|".join([f"Date,{header},Quantity (pallets)", *rows]))
    assert totals(study_history(path, **TERMS, known_stock="65")) == [80, 70, 50, 80, 65]


def test_nor_are_documents_of_several_lines(export):
    rows = [f"{day(n)},DN-{n},{item},{moved}" for n, moved in enumerate(MOVED) for item in "ab"]
    path = export("|".join(["Date,Code,Description,Quantity (pallets)", *rows]))
    assert study_history(path, **TERMS, known_stock="130").data.names == ["a", "b"]


@pytest.mark.parametrize("ticks", [1, 1000], ids=["seconds", "milliseconds"])
def test_unix_times(export, ticks):
    noon = int(dt.datetime(2026, 3, 1, 12, tzinfo=dt.UTC).timestamp())
    rows = [f"{(noon + 86_500 * n) * ticks},a,{moved}" for n, moved in enumerate(MOVED)]
    path = export("|".join(["Timestamp,Item,Quantity (pallets)", *rows]))
    study = study_history(path, **TERMS, known_stock="2026-03-05=65")
    assert totals(study) == [80, 70, 50, 80, 65]


def sized(shape, days, size):
    """120 of one item on each day, at `size` to a pallet."""
    if shape == "cross table":
        return (
            f"Item,Units per pallet,{','.join(str(day(n)) for n in days)}|a,{size}"
            + ",120" * len(days)
        )
    headers, cells = ("Ti,Hi", f"{size // 2},2") if shape == "Ti" else ("Units per pallet", size)
    return "|".join([f"Date,Item,Stock,{headers}", *(f"{day(n)},a,120,{cells}" for n in days)])


@pytest.mark.parametrize("shape", ["levels", "Ti", "cross table"])
@pytest.mark.parametrize(("answer", "pallets"), [(0, 10), (1, 12)])
def test_a_pallet_size_that_changes_between_exports(tmp_path, shape, answer, pallets):
    paths = [tmp_path / "new.csv", tmp_path / "old.csv"]
    for path, days, size in zip(paths, (range(3, 6), range(3)), (12, 10), strict=True):
        path.write_text(sized(shape, days, size).replace("|", "\n"))
    assert totals(answered(study_history, paths, answer)) == [pallets] * 6


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("items", ALIKE),
        ("items", FLAGGED),
        ("items", "Item,Plan P1,Plan P2,Plan P3,Days of cover|a,4,5,6,30"),
        ("history", weekly([*range(20), *range(30, 52)])),
        ("history", f"{sized('levels', range(3), 10)}|{day(3)},a,120,12"),
    ],
    ids=["zones", "flag", "months", "hole", "sizes"],
)
def test_the_mapping_sheet_takes_the_answers(kind, text):
    export = export_on(Grid.of([row.split(",") for row in text.split("|")]), "Data")
    settings = MappedSettings(in_workbook=True, units_per_pallet=1)
    lines = mapping_lines(ChosenReading(export, settings, kind))
    [chosen] = [line.options[0] for line in lines if line.look == MARKED]
    reading = ChosenReading(export, settings, kind, [Choice(8, chosen, rows_in(chosen))])
    assert reading.outcome.error is None
    assert MARKED not in [line.look for line in mapping_lines(reading)]
