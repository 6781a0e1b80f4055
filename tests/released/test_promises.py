"""What the manual shows keeps working, and what users saved still opens."""

import functools
import inspect
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer

import storcap_xl
from storcap_xl import samples
from storcap_xl.cli import app
from storcap_xl.inputs.saved_workbook import FORMAT_VERSION
from storcap_xl.udfs import FUNCTIONS
from tests.conftest import ROOT
from tests.inputs.asking import try_lines
from tests.study.test_signed import A_QUARTER_ON, SIGNED, weekly

HERE = Path(__file__).parent
# The manual shows these classes, but never a call of them.
NAMED_ONLY = (Exception, str, storcap_xl.Study, storcap_xl.Settings)
# The command, and the answer worked out by hand from the figures in the workbook.
SAVED = {
    "format-1-items.xlsm": (
        "size",
        115,
    ),  # EOQ max 100 over safety stock 10, and a fixed 10: 105 + 10
    "format-1-history.xlsm": ("history", 23),  # totals 5 to 24, of which one may be short
    "format-2-items.xlsm": ("size", 115),  # as format 1, with the pallet size in the item master
    "format-2-history.xlsm": ("history", 30),  # 280 cases at 10 a pallet, and 30 at 20
    "format-3-items.xlsm": ("size", 115),  # as format 2, with a column's role chosen on Mapping
    "format-3-history.xlsm": ("history", 30),  # as format 2, with the movement types chosen there
    "format-4-items.xlsm": ("size", 115),  # as format 3
    "format-4-history.xlsm": ("history", 30),  # as format 3
}
# What each is asked, since nothing in it says so: the Try line, and the row for its Settings sheet.
ASKED = {
    "format-1-history.xlsm": [
        ("--units-per-pallet 1", "Units per pallet", 1),
        ("--known-stock 2026-04-21=23.5", "Known stock", "2026-04-21=23.5"),
    ]
}


def keys(value, path=""):
    if isinstance(value, list):
        return {key for entry in value for key in keys(entry, path)}
    entries = value.items() if isinstance(value, dict) else ()
    return {
        key for name, entry in entries for key in (f"{path}{name}", *keys(entry, f"{path}{name}."))
    }


def interface():
    """Arguments in order, with optional ones marked; flags and keys as sets."""

    def parameters(thing):
        if isinstance(thing, type) and issubclass(thing, NAMED_ONLY):
            return []
        listed = inspect.signature(thing).parameters.values()
        return [p.name if p.default is p.empty else f"[{p.name}]" for p in listed]

    options = samples.ITEM_SETTINGS | samples.BUILDING_SETTINGS
    studies = {
        "size": storcap_xl.study_items(samples.ITEMS, **options),
        "history": storcap_xl.study_history(
            samples.WEPA_MOVES, samples.WEPA_OPENING, **samples.WEPA_SETTINGS
        ),
    }
    studies["forecast"] = storcap_xl.study_items(samples.FORECAST, **samples.FORECAST_SETTINGS)
    tables = {"zones": samples.ZONES, "systems": samples.SYSTEMS}
    studies["zones"] = storcap_xl.study_items(
        samples.ZONED_ITEMS, **tables, **samples.SYSTEM_SETTINGS
    )
    studies["decision"] = storcap_xl.study_items(
        samples.ITEMS, scenarios=samples.SCENARIOS, **samples.DECISION_SETTINGS
    )
    studies["signed"] = storcap_xl.study_history(
        weekly(A_QUARTER_ON), signed=HERE / "plan-1-report.xlsx", **SIGNED
    )
    commands = typer.main.get_command(app).commands
    return {
        "ordered": {
            **{
                name: " ".join(map(str, function.arguments))
                for name, function in sorted(FUNCTIONS.items())
            },
            **{
                name: " ".join(parameters(getattr(storcap_xl, name))) for name in storcap_xl.__all__
            },
        },
        "sets": {
            **{
                f"storcap {name}": " ".join(sorted(o for p in c.params for o in p.opts))
                for name, c in commands.items()
            },
            **{
                f"{name} --json": " ".join(sorted(keys(study.as_dict())))
                for name, study in studies.items()
            },
        },
    }


def words_of_the_manual():
    pages = [ROOT / "README.md", *(ROOT / "udf_docs").rglob("*.md")]
    text = "\n".join(page.read_text("utf-8") for page in pages if page.parent.name != "developers")
    code = re.findall(r"`[^`\n]+`|(?m:^    .*)", text)
    return set(re.findall(r"--[\w-]+|\w+", " ".join(code)))


def test_programs_keep_working():
    released, current = json.loads((HERE / "interface.json").read_text()), interface()
    for name, arguments in released["ordered"].items():
        old, new = arguments.split(), current["ordered"][name].split()
        assert new[: len(old)] == old, name
        assert all(added.startswith("[") for added in new[len(old) :]), name
    for name, members in released["sets"].items():
        assert set(members.split()) <= set(current["sets"][name].split()), name


def test_only_what_the_manual_shows_is_promised():
    released, words = json.loads((HERE / "interface.json").read_text()), words_of_the_manual()
    members = " ".join([*released["sets"].values(), *released["attributes"].values()]).split()
    promised = {*released["ordered"], *(member.rpartition(".")[2] for member in members)}
    assert promised - words == set()


def test_every_format_version_has_a_saved_workbook():
    assert {int(name.split("-")[1]) for name in SAVED} == set(range(1, FORMAT_VERSION + 1))


@pytest.mark.parametrize("name", SAVED)
def test_saved_workbooks_keep_their_answer(storcap, name):
    command, capacity = SAVED[name]
    arguments = [command, HERE / name, "--json"]
    for line, _, _ in ASKED.get(name, ()):
        assert try_lines(storcap(*arguments).err)[0].strip() == line
        arguments += shlex.split(line)
    assert storcap(*arguments).json()["policies"]["RAN"]["capacity"] == capacity


@pytest.mark.parametrize("name", SAVED)
def test_saved_workbooks_keep_working_in_calc(calc, tmp_path, name):
    calc.open(shutil.copy(HERE / name, tmp_path))
    calc.recalculate()
    for _, label, value in ASKED.get(name, ()):
        for message in (calc.shown("Answer!A4"), calc.press("size")):
            assert f"set '{label}' to {value}" in message
            assert "insert it below Own cost" in message
        calc.insert_row("Settings!A6")
        calc.write("Settings!A6:B6", [[label, value]])
    calc.click("Size warehouse")
    live = "Details!B1:C200" if name >= "format-3" else "Answer!A1:B60"
    for cells in (live, "Results!A1:B200"):
        assert ["Random (RAN)", SAVED[name][1]] in calc.read(cells)


def with_zones(path, folder):
    """The file with a temperature column, which the first release ignored."""
    header, *rows = path.read_text("utf-8").splitlines()
    item = [name.lower() for name in header.split(",")].index("item")
    zones = [("frozen", "ambient")[sum(row.split(",")[item].encode()) % 2] for row in rows]
    lines = [f"{header},Temperature", *map(",".join, zip(rows, zones, strict=True))]
    (folder / path.name).write_text("\n".join(lines), "utf-8")
    return folder / path.name


@pytest.mark.parametrize("zoned", [False, True])
def test_what_the_library_returns_keeps_its_attributes(zoned, tmp_path):
    options = samples.ITEM_SETTINGS | samples.BUILDING_SETTINGS
    items, history = samples.ITEMS, tmp_path / "history.csv"
    levels = [
        f"{week},{item},{40 + week * ord(item) % 23}" for week in range(1, 60) for item in "abcd"
    ]
    history.write_text("\n".join(["Period,Item,Stock (pallets)", *levels]))
    if zoned:
        items, history = with_zones(items, tmp_path), with_zones(history, tmp_path)
    studies = {
        "items": storcap_xl.study_items(items, **options),
        "history": storcap_xl.study_history(history, **options),
    }
    assert [isinstance(study, storcap_xl.ZonedStudy) for study in studies.values()] == [zoned] * 2
    assert isinstance(studies["items"], storcap_xl.ItemStudy)
    assert isinstance(studies["history"], storcap_xl.HistoryStudy)
    assert all(isinstance(study, storcap_xl.Study) for study in studies.values())
    for path, names in json.loads((HERE / "interface.json").read_text())["attributes"].items():
        kind, *steps = path.split(".")
        thing = studies[kind]
        thing = functools.reduce(getattr, steps, thing)
        for name in names.split():
            assert hasattr(thing, name), f"{path}.{name}"


def test_zones_read_as_one_study_give_the_sums_of_the_zones_sized_apart(tmp_path):
    options = samples.ITEM_SETTINGS | {"growth": 0.1, "years": 4, "existing": 640, "swing": 0.1}
    path, zones = with_zones(samples.ITEMS, tmp_path), tmp_path / "zones.csv"
    zones.write_text("Zone,Existing positions\nfrozen,640\nambient,640")
    whole = storcap_xl.study_items(path, zones=zones, **options | {"existing": None})
    apart = {
        zone: storcap_xl.study_items(path, where=(f"Temperature={zone}",), **options)
        for zone in ("frozen", "ambient")
    }
    planning, parts = whole.as_dict()["planning"], [s.as_dict()["planning"] for s in apart.values()]
    assert planning["positions_to_build"] == sum(part["positions_to_build"] for part in parts)
    for year, *each in zip(*(p["by_year"] for p in (planning, *parts)), strict=True):
        assert year["to_build"] == sum(one["to_build"] for one in each)
    short = [part["falls_short_in_year"] for part in parts]
    assert len(set(short)) == 2
    assert planning["falls_short_in_year"] == min(year for year in short if year is not None)
    assert whole.positions == sum(study.positions for study in apart.values())


def test_a_mapping_of_format_1_gives_the_stock_that_it_gave(storcap):
    mapping = ("--mapping", HERE / "format-1-mapping.csv")
    read = storcap("read", ROOT / "workbooks/movements.csv", *mapping, "--json").json()
    assert read["reading"]["totals"]["peak"]["pallets"] == 31
