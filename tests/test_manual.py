"""The manual is current, its links lead somewhere, and its examples run."""

import csv
import doctest
import re
import shlex
import shutil

import pytest

from storcap_xl import limits
from storcap_xl.inputs.settings import SETTINGS, flag
from storcap_xl.results.year_month import YearMonth
from storcap_xl.study import format_1
from storcap_xl.udfs import FUNCTIONS
from tests.conftest import ROOT
from tests.regenerate import generated_texts

PAGES = [ROOT / "README.md", *sorted((ROOT / "udf_docs").rglob("*.md"))]


def test_generated_pages_show_what_their_examples_give_today():
    texts = generated_texts()
    stale = [name for name, text in texts.items() if (ROOT / name).read_text("utf-8") != text]
    assert stale == [], "run: python -m tests.regenerate"
    assert {page.stem for page in (ROOT / "udf_docs/functions").iterdir()} == {*FUNCTIONS, "README"}


def test_the_list_of_functions_leads_with_six_and_has_each_once():
    page = (ROOT / "udf_docs/functions/README.md").read_text("utf-8")
    first, others = (re.findall(r"\[(\w+)\]", part) for part in page.split("\n## ")[1:])
    assert (first[0], len(first)) == ("STORCAP_SIZE", 6)
    assert sorted(first + others) == sorted(FUNCTIONS)


def test_links_and_pictures_exist():
    for page in PAGES:
        for link, picture in re.findall(r'\]\(([^)]+)\)|src="([^"]+)"', page.read_text("utf-8")):
            name, _, anchor = (link or picture).partition("#")
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {name}"
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
                words = [re.sub(r"[^\w -]", "", heading.lower()) for heading in headings]
                assert anchor in [heading.replace(" ", "-") for heading in words]


def test_the_planners_manual_is_short_and_its_index_has_every_page():
    pages = {page.name: page.read_text("utf-8") for page in (ROOT / "udf_docs").glob("*.md")}
    assert sum(len(text.split()) for text in pages.values()) <= 18_000
    index = pages.pop("README.md")
    assert [name for name in pages if f"]({name})" not in index] == []


def test_pages_that_the_source_names_exist():
    files = [*(ROOT / "storcap_xl").rglob("*.py"), *(ROOT / ".ci/in-download").iterdir()]
    text = "".join(file.read_text("utf-8") for file in files)
    named = set(re.findall(r"(?:udf_docs/|manual\\)([\w/-]+\.md)", text))
    assert "it.md" in named
    assert [name for name in named if not (ROOT / "udf_docs" / name).exists()] == []


def test_python_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    page = str(ROOT / "udf_docs/reference/python.md")
    result = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert result.attempted > result.failed == 0


def test_the_worked_example_of_a_mapping(storcap, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "workbooks", tmp_path / "workbooks")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "udf_docs/files.md").read_text("utf-8")
    commands = re.findall(r"(?m)^    storcap (.*movements.csv.*)", page.replace("\\\n", ""))
    asked, saving, sized = (storcap(*shlex.split(command)) for command in commands)
    assert (asked.code, saving.code, sized.code) == (2, 2, 0)
    assert f"```text\n{asked.err}```" in page
    with (tmp_path / "mapping.csv").open(encoding="utf-8-sig") as draft:
        *rows, _seal = [row[:3] for row in csv.reader(draft)]
    for row in rows:
        assert "| {} | {} | {} |".format(*row) in page
    with (ROOT / "workbooks/movements_mapping.csv").open(encoding="utf-8") as agreed:
        assert list(csv.reader(agreed)) == [[cell.rstrip("?") for cell in row] for row in rows]


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "udf_docs/command-line.md",
        "udf_docs/decision.md",
        "udf_docs/files.md",
        "udf_docs/json.md",
        "udf_docs/levers.md",
        "udf_docs/new-building.md",
        "udf_docs/systems.md",
        "udf_docs/zones.md",
    ],
)
def test_commands_print_what_is_quoted_below_them(storcap, tmp_path, monkeypatch, page):
    shutil.copytree(ROOT / "workbooks", tmp_path / "workbooks")
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text("utf-8").replace("\\\n", "")
    _, *parts = re.split(r"(?m)^    storcap (?=size|history|new)", text)
    assert parts
    for part in parts:
        command, _, below = part.partition("\n")
        result = storcap(*shlex.split(command))
        assert result.code == 0, result.err
        for sentence in re.findall(r"(?m)^> (.+)", below):
            assert sentence in " ".join(result.out.split())


def test_the_walk_gives_every_figure_that_it_names(storcap, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "workbooks", tmp_path / "workbooks")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(YearMonth, "next", lambda: YearMonth(2027, 2))
    page = (ROOT / "udf_docs/README.md").read_text("utf-8").replace("\\\n", "")
    _, _, mapping, settings, answer, _, _, on_plan, terminal, _ = page.split("\n## ")

    asked = storcap("read", "workbooks/stock_to_september.csv")
    assert (asked.code, "held_stock=Quarantine" in asked.err) == (2, True)
    read = storcap("read", "workbooks/stock_to_september.csv", "--column", "held_stock=Quarantine")
    commands = [shlex.split(line) for line in re.findall(r"(?m)^    storcap (.*)", terminal)]
    signed, held = (storcap(*command) for command in commands)

    flags = {setting.label: flag(key) for key, setting in SETTINGS.items()}
    _header, *typed = re.findall(r"(?m)^\| (.+?) \| (.+?) \|", settings)
    assert len(typed) == 12
    for command in commands:
        assert [(label, command[command.index(flags[label]) + 1]) for label, _ in typed] == typed

    for step, result in ((mapping, read), (answer, signed), (on_plan, held)):
        text, printed = re.sub(r"<img.*|^.*", "", step), " ".join(result.out.split())
        figures = re.findall(r"(?:[A-Z][a-z]+ )?20\d\d|\d[\d,]*\d", text)
        assert figures
        for said in [*figures, *re.findall(r"(?m)^> (.+)", text)]:
            assert said in printed


def test_stated_limits_and_parts_are_the_real_ones():
    page = (ROOT / "udf_docs/reference/limits.md").read_text("utf-8")
    for name in (
        "ITEMS",
        "CLASSES",
        "PERIODS",
        "HISTORY_CELLS",
        "PALLETS_PER_ITEM",
        "SHEET_CELLS",
        "YEARS",
        "FORECAST_MONTHS",
        "ZONES",
        "SYSTEMS",
    ):
        assert re.search(rf"\| {getattr(limits, name):,}[ ;]", page), name
    assert {*format_1.TEXTS, *format_1.TABLES} <= set(
        re.findall(r"\w+", FUNCTIONS["STORCAP_STUDY"].arguments[0].help)
    )
