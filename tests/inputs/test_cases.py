"""Small files in the shapes of real exports. cases.tsv has the right positions for each.

Beyond the two usual questions, a case that must `read` or `note` is asked nothing, and one that
must `ask` is right within three questions. One that is `safe` is right or stops, though nobody
confirms its stock. One that must be refused stops with a message that holds its word.
"""

import csv
import shlex
import subprocess
import sys

import openpyxl
import pytest

from storcap_xl import samples
from tests.conftest import ROOT
from tests.inputs.asking import COSTS, try_lines

FOLDER = ROOT / "tests/cases"
with (FOLDER / "cases.tsv").open(encoding="utf-8") as table:
    CASES = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))
# In six of the busiest twelve months the stock is uniform up to 591.4, and 10% of that is above 532.2.
SEASONAL_HEADLINES = {"size forecast_18_months.csv --cover 30": 533}


def cases_that_must(*kinds):
    cases = [case for case in CASES if case["must"] in kinds]
    return pytest.mark.parametrize("case", cases, ids=lambda case: case["arguments"])


@pytest.fixture
def command(case, monkeypatch):
    monkeypatch.chdir(FOLDER)
    arguments = shlex.split(case["arguments"])
    return [*arguments, *COSTS, *["--swing", "0"] * (arguments[0] == "size")]


def is_right(run, case):
    """The headline is that of plain random storage, unless the history's own rise adds to it."""
    result = run.json()
    plain, headline = result["policies"]["RAN"]["capacity"], result["answer"]["positions"]
    ahead = (result.get("ahead") or {}).get("capacity")
    seasonal = SEASONAL_HEADLINES.get(case["arguments"], plain)
    return plain == int(case["right"]) and headline in (seasonal, ahead)


def leads_to_the_right_number(storcap, command, case, questions):
    run = storcap(*command)
    if run.code == 0:
        return is_right(run, case)
    lines = try_lines(run.err) if questions else []
    assert len(lines) <= 4
    assert len(run.err) <= 1500
    further = ([*command, *shlex.split(line)] for line in lines)
    return any(leads_to_the_right_number(storcap, one, case, questions - 1) for one in further)


@cases_that_must("read", "note")
def test_the_right_number_at_once(storcap, command, case):
    run = storcap(*command)
    assert is_right(run, case)
    assert case["word"] in " ".join(run.json()["reading"]["notes"])
    assert run.json()["warnings"] == []


@cases_that_must("ask")
def test_the_right_number_within_three_questions(storcap, command, case):
    assert leads_to_the_right_number(storcap, command, case, 3)


@cases_that_must("safe")
def test_the_right_number_or_none(storcap, command, case):
    run = storcap.plain(*command, "--units-per-pallet", 1)
    assert run.code == 2 or is_right(run, case)


@cases_that_must("refuse")
def test_a_refusal_that_says_why(storcap, command, case):
    runs = storcap.plain(*command), storcap(*command)
    assert any(run.code == 2 and case["word"] in run.err for run in runs)


@pytest.mark.parametrize(
    "arguments",
    [
        [samples.ITEMS],
        [samples.WEPA_MOVES, "--opening", samples.WEPA_OPENING],
        *(
            [ROOT / "workbooks" / f"{kind}.{suffix}"]
            for kind in ("items", "history")
            for suffix in ("csv", "xlsm")
        ),
    ],
    ids=lambda arguments: arguments[0].name,
)
def test_a_clean_file_needs_no_option_and_raises_no_doubt(storcap, arguments):
    command = "size" if "items" in arguments[0].name else "history"
    assert storcap.plain(command, *arguments, *COSTS).json()["warnings"] == []


def test_the_reading_is_shown_everywhere(storcap, monkeypatch, tmp_path):
    monkeypatch.chdir(FOLDER)
    file = ("two_sites.csv", "--where", "Warehouse=North")
    reading = storcap("read", *file, "--json").json()["reading"]
    assert (reading["shape"], reading["rows_used"], reading["rows_left_out"]) == ("levels", 2, 2)
    assert [(use["role"], use["unit"]) for use in reading["columns"]] == [
        *(("date", ""), ("site", ""), ("item", ""), ("stock", "pallets"))
    ]
    assert [total["pallets"] for total in reading["totals"].values()] == [10, 14, 14]
    report = tmp_path / "report.xlsx"
    assert storcap("history", *file, *COSTS, "--report", report).json()["reading"] == reading
    sentence = "10 pallets at first (2026-01-05), 14 at its peak (2026-01-12)"
    assert sentence in " ".join(storcap("read", *file).out.split())
    assert any(sentence in str(row[0]) for row in openpyxl.load_workbook(report)["Reading"].values)


def test_a_try_line_can_be_pasted_into_a_real_shell(storcap, tmp_path):
    path = tmp_path / "moves.csv"
    path.write_text(
        'date,item,"%PATH% `kind` $HOME & ""x""!",qty\n1,a,$in & x,9\n2,a,%out%,4\n3,a,$in & x,2\n'
    )
    given = "--units-per-pallet 1 --map file=movements"
    line = try_lines(storcap("read", path, *given.split()).err)[0]
    command = f'"{sys.executable}" -m storcap_xl read "{path}" {given} {line}'
    done = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert "7 at the end" in " ".join(done.stdout.split())


def test_all_that_is_missing_is_named_at_once(storcap, tmp_path):
    (tmp_path / "a.csv").write_text("Wann,Ware,Anzahl\nfrüh,a,1\nspät,a,2\n", "utf-8")
    message = storcap("history", tmp_path / "a.csv").err
    for need in ("--own-cost", "--lease-cost", "--shortage", "the date", "the item", "the stock"):
        assert need in message


@pytest.mark.parametrize(
    ("command", "name", "other"),
    [
        ("size", "two_sites.csv", "history"),
        ("size", "pallet_stays.csv", "history"),
        ("size", "../../workbooks/history.csv", "history"),
        ("size", "daily", "history"),
        ("history", "holding_rate.csv", "size"),
    ],
)
def test_the_wrong_command_is_sent_to_the_right_one(storcap, command, name, other):
    assert f"Use: storcap {other}" in storcap(command, FOLDER / name, *COSTS).err
