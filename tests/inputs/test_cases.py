"""Small files in the shapes of real exports. cases.tsv has RAN's right capacity for each."""

import csv
import shlex
import subprocess
import sys

import openpyxl
import pytest

from storcap_xl import samples
from tests.conftest import ROOT
from tests.inputs.asking import COSTS, answers, try_lines

FOLDER = ROOT / "tests/cases"
with (FOLDER / "cases.tsv").open(encoding="utf-8") as table:
    CASES = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["arguments"])
def test_the_right_number_or_a_question(storcap, monkeypatch, case):
    monkeypatch.chdir(FOLDER)
    arguments = [*shlex.split(case["arguments"]), *COSTS]
    run = storcap(*arguments)
    if case["must"] == "refuse" or (case["must"] == "tell" and run.code):
        assert (run.code, try_lines(run.err)) == (2, [])
        assert case["word"] in run.err
        assert "max=" not in run.err
        return
    if case["must"] == "stop":
        assert run.code == 2
        assert case["word"] in run.err
        return
    if case["must"] == "offer":  # only the planner can know which answer is true
        offered = [one["policies"]["RAN"]["capacity"] for one in answers(storcap, *arguments)]
        assert int(case["right"]) in offered
        return
    # The likeliest answer comes first.
    result = answers(storcap, *arguments)[0] if run.code and case["must"] == "ask" else run.json()
    if case["right"]:
        assert result["policies"]["RAN"]["capacity"] == int(case["right"])
    assert case["word"].lower() in " ".join(result["warnings"]).lower()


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
        *([path] for path in sorted((ROOT / "tests/released").glob("format-1-*.xlsm"))),
    ],
    ids=lambda arguments: arguments[0].name,
)
def test_a_clean_file_needs_no_option_and_raises_no_doubt(storcap, arguments):
    assert storcap("read", *arguments, "--json").json()["warnings"] == []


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
    line = try_lines(storcap("read", path).err)[0]
    command = f'"{sys.executable}" -m storcap_xl read "{path}" {line}'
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
