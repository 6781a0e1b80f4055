"""StorCap writes over only what it wrote and nobody has changed since."""

import csv
import io
import os
import shutil
import stat
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import FileError, Mapping, report, study_items, write_report
from storcap_xl.cli import sizing
from storcap_xl.disk.saving import unused_name
from storcap_xl.disk.seal import BLANK_SEAL, is_intact, sealed_text

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX modes and links")
COSTS = ("--own-cost", 1, "--lease-cost", 2, "--shortage", 0)
REPORT, MAPPING = Path("report.xlsx"), Path("mapping.csv")
both = pytest.mark.parametrize("path", [REPORT, MAPPING], ids=str)


@pytest.fixture
def write(storcap, export):
    """Write a report or a mapping, of a list whose column of names has this header."""

    def run(path, *options, header="Item"):
        file = export(f"{header},Max pallets|a,10|b,7")
        if path.suffix == ".csv":
            return storcap("read", file, "--save-mapping", path, *options)
        return storcap("size", file, *COSTS, "--report", path, *options)

    return run


def text_of(path):
    if path.suffix == ".csv":
        return path.read_text("utf-8-sig")
    return str(list(openpyxl.load_workbook(path)["Reading"].values))


def assert_kept(write, path, *options, advice="--replace"):
    before, files = path.read_bytes(), set(Path().iterdir())
    refused = write(path, *options)
    assert (refused.code, refused.out) == (2, "")
    assert str(path) in refused.err
    assert advice in refused.err
    assert path.read_bytes() == before
    assert set(Path().iterdir()) <= files | {Path("export.csv")}


def assert_replaced(write, path, *options):
    assert write(path, *options, header="Article").code == 0
    assert "Article" in text_of(path)


@both
def test_an_unchanged_file_is_replaced_wherever_it_was_copied(write, path):
    write(path)
    assert "Article" not in text_of(path)
    assert_replaced(write, Path(shutil.copy(path, path.with_stem("copy"))))


@both
@pytest.mark.parametrize("content", [b"my notes", b"PK\x03\x04 cut short", BLANK_SEAL])
def test_anothers_file_is_kept_unless_replace_is_given(write, path, content):
    path.write_bytes(content)
    assert_kept(write, path)
    assert_replaced(write, path, "--replace")


@both
def test_an_empty_file_holds_no_work(write, path):
    path.touch()
    assert_replaced(write, path)


def test_a_workbook_with_no_seal_is_kept(write):
    book = openpyxl.Workbook()
    book.properties.creator = "StorCap"
    book.save(REPORT)
    assert_kept(write, REPORT, advice="an older StorCap")


def test_a_report_that_was_saved_again_is_kept_though_it_carries_its_seal(write):
    write(REPORT)
    openpyxl.load_workbook(REPORT).save(REPORT)
    assert openpyxl.load_workbook(REPORT).properties.identifier.startswith("StorCap seal")
    assert_kept(write, REPORT)


def test_a_report_that_calc_saved_is_kept(write, convert):
    write(REPORT)
    shutil.copy(convert(REPORT.resolve(), "xlsx"), REPORT)
    assert_kept(write, REPORT)


def test_a_change_to_any_part_of_a_report_is_seen(write):
    write(REPORT)
    with zipfile.ZipFile(REPORT) as package:
        parts = {name: package.read(name) for name in package.namelist()}

    def packed(parts):
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as package:
            for name, part in parts.items():
                package.writestr(name, part)
        return file.getvalue()

    assert is_intact(packed(parts))
    for name in (*parts, "xl/comments1.xml"):
        assert not is_intact(packed(parts | {name: parts.get(name, b"") + b" "})), name


@given(st.binary(), st.data())
def test_a_change_to_any_byte_of_a_text_is_seen(text, data):
    text = b"Of," + BLANK_SEAL + text  # a user's words may look like a seal
    sealed = bytearray(sealed_text(text + BLANK_SEAL + b"\n"))
    assert sealed.startswith(text)
    assert is_intact(bytes(sealed))
    sealed[data.draw(st.integers(0, len(sealed) - 1))] ^= data.draw(st.integers(1, 255))
    assert not is_intact(bytes(sealed))


def test_a_planners_answers_are_kept_and_read(storcap, export):
    file = export(
        "Date,Item,Type,Pallets|2026-01-01,a,Receipt,10|2026-01-02,a,ZX,30|2026-01-03,a,Issue,4"
    )
    assert "ZX" in storcap("read", file, "--save-mapping", MAPPING).err
    answered = MAPPING.read_bytes().replace(b"ignore?", b"in")
    MAPPING.write_bytes(answered)
    assert "--replace" in storcap("read", file, "--save-mapping", MAPPING).err
    assert MAPPING.read_bytes() == answered
    reading = storcap("read", file, "--mapping", MAPPING, "--json").json()["reading"]
    assert reading["totals"]["last"]["pallets"] == 36


@pytest.mark.parametrize("separator", [",", ";"])
def test_the_seal_is_no_row_of_the_mapping_wherever_a_sort_puts_it(write, separator):
    write(MAPPING)
    saved = {(row.of, row.name, row.means) for row in Mapping.load(MAPPING).rows}
    header, *rows = csv.reader(text_of(MAPPING).splitlines())
    assert {len(row) for row in rows} == {len(header)}
    assert len(saved) == len(rows) - 1
    with MAPPING.open("w", newline="") as stream:
        csv.writer(stream, delimiter=separator).writerows([header, *sorted(rows)])
    assert {(row.of, row.name, row.means) for row in Mapping.load(MAPPING).rows} == saved


def test_a_mapping_with_no_seal_is_replaced_only_by_its_equal(write):
    write(MAPPING)
    unsealed = b"".join(MAPPING.read_bytes().splitlines(keepends=True)[:-1])
    MAPPING.write_bytes(unsealed)
    assert write(MAPPING, header="Article").code == 2
    assert MAPPING.read_bytes() == unsealed
    assert write(MAPPING).code == 0


@both
@pytest.mark.parametrize("options", [(), ("--replace",)])
def test_a_read_only_file_is_kept(write, path, options):
    write(path)
    path.chmod(0o444)
    assert_kept(write, path, *options, advice="read-only")


def test_an_input_is_kept_even_with_replace(write):
    assert "overwrite the input" in write(Path("export.csv"), "--replace").err
    assert Path("export.csv").read_text().startswith("Item,Max pallets")


@posix
@both
@pytest.mark.parametrize("mode", [0o600, 0o666])
def test_a_replaced_file_keeps_its_permissions_but_not_its_date(write, path, mode):
    write(path)
    path.chmod(mode)
    os.utime(path, (0, 0))
    if os.geteuid() == 0:
        os.chown(path, 1234, 5678)
    before = path.stat()
    assert_replaced(write, path)
    after = path.stat()
    assert stat.S_IMODE(after.st_mode) == mode
    assert (after.st_uid, after.st_gid) == (before.st_uid, before.st_gid)
    assert after.st_mtime > 0


@posix
@both
def test_a_link_stays_and_its_file_is_kept_or_replaced(write, path):
    real = path.with_stem("real")
    path.symlink_to(real)
    write(path)
    assert_replaced(write, path)
    assert path.is_symlink()
    assert "Article" in text_of(real)
    real.write_bytes(b"my notes")
    assert_kept(write, path)


@posix
@both
@pytest.mark.parametrize("make", [Path.mkdir, lambda p: os.mkfifo(p), lambda p: p.symlink_to(p)])
def test_what_is_no_file_is_left_alone(write, path, make):
    make(path)
    mode = path.lstat().st_mode
    refused = write(path, "--replace")
    assert refused.code == 2
    assert "Choose another name" in refused.err
    assert path.lstat().st_mode == mode


@posix
def test_a_buttons_report_takes_no_links_name(tmp_path):
    (tmp_path / "a.xlsx").symlink_to("gone.xlsx")
    assert unused_name(tmp_path / "a.xlsx").name == "a (2).xlsx"


@pytest.mark.parametrize("name", ["mine.xlsx", "no/report.xlsx", "report.pdf", "no/mapping.csv"])
def test_the_refusal_comes_before_the_work(write, monkeypatch, name):
    for work in ("study_items", "read_files"):
        monkeypatch.setattr(sizing, work, lambda *_, **__: pytest.fail("it began the work"))
    Path("mine.xlsx").write_bytes(b"mine")
    assert write(Path(name)).code == 2


def test_a_file_that_is_saved_during_the_work_is_kept(write, monkeypatch):
    monkeypatch.setattr(report, "write_try_it", lambda *_: REPORT.write_bytes(b"mine"))
    assert write(REPORT).code == 2
    assert REPORT.read_bytes() == b"mine"


@pytest.mark.parametrize(
    ("command", "last"), [("demo", "wepa-report.xlsx"), ("install", "storcap.oxt")]
)
def test_one_kept_file_stops_a_command_before_it_writes_any(storcap, tmp_path, command, last):
    (tmp_path / last).write_bytes(b"mine")
    refused = storcap(command, "--out", tmp_path)
    assert (refused.code, refused.out) == (2, "")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [(last, b"mine")]
    assert storcap(command, "--out", tmp_path, "--replace").code == 0
    assert zipfile.is_zipfile(tmp_path / last)
    assert storcap(command, "--out", tmp_path).code == 0


@both
def test_the_library_follows_the_same_rule(export, path):
    study = study_items(export("Item,Max pallets|a,10"), own_cost=1, lease_cost=2, shortage=0)

    def save(**options):
        if path == REPORT:
            write_report(study, path, **options)
        else:
            Mapping([("column", "Item", "item")]).save(path, **options)

    path.write_bytes(b"mine")
    with pytest.raises(FileError, match="is kept"):
        save()
    assert path.read_bytes() == b"mine"
    save(replace=True)
    save()
    assert "Item" in text_of(path)
