"""Past a limit, StorCap refuses clearly and at once; short of one, it answers.

Each case runs in a process with a cap on memory and on processor time.
"""

import os
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

from storcap_xl import limits
from storcap_xl.templates.package import repacked

resource = pytest.importorskip("resource", reason="needs POSIX resource limits")

COSTS = ["--own-cost", "1", "--lease-cost", "2", "--shortage", "0.05"]


def capped(*arguments, file_bytes=None):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
        if file_bytes:
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes,) * 2)

    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}  # each thread reserves memory
    command = [sys.executable, "-B", *map(str, arguments)]
    return subprocess.run(command, preexec_fn=cap, env=environment, capture_output=True, text=True)


def refusal(command, path, *options, **caps):
    done = capped("-m", "storcap_xl", command, path, *COSTS, *options, **caps)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    return done.stderr


def small_workbook(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["item", "max pallets"])
        sheet.write_row(1, 0, ["a", 100])
    return path


@pytest.mark.parametrize(
    ("call", "answer"),
    [
        (
            "STORCAP_RAN([[0, 1e12], [0, 5]], 1, 2, 0.05, 'pallets')",
            "#NUM! bounds row 1: max 1e+12 is over",
        ),
        ("STORCAP_RAN([[1e7]] * 50, 1, 2, 0.05, 'pallets')", "#NUM! this stock swings"),
        ("STORCAP_RAN([[1.0]] * 1_000_001, 1, 2, 0.05)", "#NUM! 1,000,001 items is more than"),
        (
            "STORCAP_CN([[1.0]] * 5000, 1, 2, 0.05, 5000, None, 'exact')",
            "#NUM! the number of classes is 5000",
        ),
        ("STORCAP_DEMAND(1e12, 1, 0.5)", "#NUM! the number of items"),
        ("STORCAP_HISTORY([[1.0]] * 20_001, 1, 2, 0.05)", "#NUM! 20,001 periods"),
        ("STORCAP_HISTORY([[1e12]], 1, 2, 0.05)", "#NUM! stock row 1, column 1"),
        ("STORCAP_AHEAD([[1.0]] * 9, 1, 2, 0.05, 1e12)", "#NUM! periods is 1e+12"),
        ("STORCAP_GROWTH(100, 1, 2, 0.05, 0.9, 50, model='normal')", "#NUM! by year 18"),
        ("STORCAP_FULL([[1e7]] * 100_000, 1, 2, 0, None, 'pallets')", "1000000000000.0"),
        ("STORCAP_FULL([[1e7]], 1, 2, 0.5, None, 'pallets')", "5000000.0"),
        ("STORCAP_RAN([[1e6]] * 12, 1, 2, 0.5, 'pallets')", "6000006.0"),
        ("STORCAP_RAN([[10.0]] * 1_000_000, 1, 2, 0.5, 'pallets')", "5500000.0"),
    ],
)
def test_cell_functions_at_and_past_the_limits(call, answer):
    done = capped("-c", f"from storcap_xl.udfs import *; print({call})")
    assert done.stdout.startswith(answer), done.stdout + done.stderr


def test_a_file_that_is_too_large_is_not_read(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)
    assert "bytes in huge.csv is more than the limit" in refusal("size", tmp_path / "huge.csv")


def test_a_workbook_that_unpacks_too_large_is_not_unpacked(tmp_path):
    path = small_workbook(tmp_path / "a.xlsx")
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as package,
        package.open("xl/more.xml", "w") as part,
    ):
        for _ in range(100):
            part.write(bytes(limits.UNPACKED_BYTES // 100))
    assert "unpacked" in refusal("size", path)


def test_one_very_wide_line_of_values_among_many(tmp_path):
    (tmp_path / "a.csv").write_text("item,max\n" + "a,1\n" * 100_000 + "1," * 100_000)
    assert "cells" in refusal("size", tmp_path / "a.csv")


def test_too_many_periods_times_items(tmp_path):
    (tmp_path / "a.csv").write_text(
        "day,item,stock\n" + "".join(f"{n % 9_999},i{n // 2},1\n" for n in range(50_000))
    )
    assert "periods times items" in refusal("history", tmp_path / "a.csv")


def test_a_workbook_that_claims_a_million_empty_rows(tmp_path):
    path, sheet = small_workbook(tmp_path / "a.xlsx"), "xl/worksheets/sheet1.xml"
    empty = "".join(f'<row r="{n}"><c r="B{n}" s="0"/></row>' for n in range(3, 1_048_577))
    content = repacked(path.read_bytes(), {sheet: ("</sheetData>", empty + "</sheetData>")})
    path.write_bytes(repacked(content, {sheet: ('ref="A1:B2"', 'ref="A1:XFD1048576"')}))
    assert capped("-m", "storcap_xl", "size", path, *COSTS, "--swing", 0).stdout.startswith(
        "Own 95 pallet positions"
    )


def test_a_workbook_that_was_cut_short(tmp_path):
    path = small_workbook(tmp_path / "a.xlsx")
    path.write_bytes(path.read_bytes()[:2000])
    assert "cut short" in refusal("size", path)


@pytest.mark.parametrize("room", [1000, 15_000])
def test_a_disk_that_fills_up_leaves_the_earlier_report(tmp_path, room):
    path, report = small_workbook(tmp_path / "a.xlsx"), tmp_path / "report.xlsx"
    report.write_bytes(b"earlier")
    assert "cannot be written" in refusal(
        "size", path, "--report", report, "--replace", file_bytes=room
    )
    assert report.read_bytes() == b"earlier"
    assert sorted(file.name for file in tmp_path.iterdir()) == ["a.xlsx", "report.xlsx"]
