"""The plan that a report carries on a hidden sheet, for a later run to be held against.

It is a saved format. Row 1 has the format's number, and row 2 a digest of the JSON that runs down
column B from row 3. A spreadsheet saves text as it found it, where it would round a number.
"""

import datetime as dt
import hashlib
import json
import re
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from storcap_xl.errors import FileError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import harmless, text_of
from storcap_xl.inputs.files import open_sheets
from storcap_xl.inputs.named_settings import changes_the_data
from storcap_xl.inputs.setting_groups.levers import LEVER_CELLS
from storcap_xl.inputs.settings import SETTINGS, Settings
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.building.equipment import System
from storcap_xl.solver.problem import NO_LIMIT

# Raise it when an older StorCap would misread the plan, and go on reading every earlier one.
PLAN_FORMAT = 1
PLAN_SHEET = "Signed plan"
A_HISTORY, AN_ITEM_LIST, A_FORECAST = "a history", "an item list", "a forecast"
DEMAND, SINCE = "demand_change", "demand_since"

# They turn a file's figures into pallets, so the file must be read again to undo a change in one.
SHAPING_THE_STOCK = (
    *("cover", "order_ratio", "units_per_pallet"),
    *("pallet", "stack_height", "stack_weight", "lots_apart"),
)
# Any other setting says what one export means, and is no part of a plan.
OF_A_PLAN = (
    *SHAPING_THE_STOCK,
    *(key for key in SETTINGS if not changes_the_data(key) or key == "classes"),
    "system_table",
)
_OF_WHAT_HAS_HAPPENED = ("done", "restated")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_IN_A_CELL = 250  # characters
# A spreadsheet or the reader might change these in a cell. They occur only within JSON's strings.
_AT_RISK = re.compile(r"[ =#\x7f]|_(?=x)")


@frozen
class SignedCourse:
    """What a zone's existing positions were expected to meet. Months are written as 2027-01."""

    start: str
    peak: float
    path: list[float]  # the 12-month peak, in each month from the start
    trigger: int | None
    run_out: str | None
    is_short: bool  # already, before the start
    extensions: list[dict[str, Any]]  # as in the JSON's decision

    @property
    def first_month(self) -> YearMonth:
        return YearMonth.from_iso(self.start)

    @property
    def last_month(self) -> YearMonth:
        return self.first_month.plus(len(self.path) - 1)

    def peak_in(self, month: YearMonth) -> float:
        elapsed = month.since(self.first_month)
        return self.path[elapsed] if elapsed >= 0 else self.peak


@frozen
class SignedZone:
    settings: Settings  # with the zone's own, and its share of the existing positions
    course: SignedCourse | None  # a new building has none
    # These two show whether later data is of the same warehouse.
    largest_items: list[str]
    stock: dict[str, float]  # a dated history's last twelve months, by date
    mean_stock: float  # as the data has it
    # The settings that stand for a change still to come. A history's lever has the items that it takes
    # out of the rack, each with its pallets, or with None for all of them.
    to_come: dict[str, dict[str, float | None]]


@frozen
class SignedPlan:
    signed_on: str
    source: str
    kind: str  # A_HISTORY, AN_ITEM_LIST or A_FORECAST
    zones: dict[str, SignedZone]  # data without zones is one zone, whose name is empty
    file: Path = Path()  # that it was read from

    @property
    def name(self) -> str:
        return harmless(self.file.name)


def meaning_of(settings: Settings, key: str) -> Any:
    """A lever's cell can say one thing in several ways, such as -0.3 and -30%, or no and nothing."""
    if key in LEVER_CELLS:
        return settings.levers.get(LEVER_CELLS[key], False)
    return getattr(settings, key)


def plan_rows(plan: SignedPlan) -> list[list[Any]]:
    """The cells of the hidden sheet."""
    zones = {
        name: {
            **vars(zone),
            "settings": _as_data(zone.settings),
            "course": zone.course and asdict(zone.course),
        }
        for name, zone in plan.zones.items()
    }
    data = {"signed_on": plan.signed_on, "source": plan.source, "kind": plan.kind, "zones": zones}
    text = json.dumps(data, separators=(",", ":"), allow_nan=False, default=float)
    text = _AT_RISK.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
    pieces = [["Plan", text[at : at + _IN_A_CELL]] for at in range(0, len(text), _IN_A_CELL)]
    return [["StorCap plan format", PLAN_FORMAT], ["Digest", _digest(text)], *pieces]


def _as_data(settings: Settings) -> dict[str, Any]:
    keys = (*OF_A_PLAN, *_OF_WHAT_HAS_HAPPENED)
    given = {key: getattr(settings, key) for key in keys if settings.is_given(key)}
    if settings.system_table:
        given["system_table"] = list(map(asdict, settings.system_table))
    return {key: "none" if value is NO_LIMIT else value for key, value in given.items()}


def _digest(text: str) -> str:
    return f"sha256:{hashlib.sha256(text.encode()).hexdigest()}"


def read_plan(path: Path) -> SignedPlan:
    name = harmless(path.name)
    is_text = path.is_file() and path.suffix.lower() not in _WORKBOOKS
    if is_text or PLAN_SHEET not in (sheets := open_sheets(path)).sheet_names:
        raise FileError(
            f"{name} has no plan in it. Give the manager's report that was signed, and not a workbook "
            "or an export. If this is that report, it is from an older StorCap or has lost its hidden "
            "sheet: write it again from the data and the settings of that time"
        )
    grid = sheets.grid(PLAN_SHEET)
    version, digest, *pieces = (grid.cell(row, 1) for row in range(max(len(grid.codes), 2)))
    text = "".join(map(text_of, pieces))
    if isinstance(version, float) and version > PLAN_FORMAT:
        raise FileError(
            f"{name} has plan format {version:g}, and this StorCap reads up to {PLAN_FORMAT}. "
            "Upgrade StorCap"
        )
    damaged = FileError(
        f"the plan in {name} is damaged or has been edited, on its hidden sheet '{PLAN_SHEET}'. Give "
        "a copy of the report as it was signed, or write it again from the data and the settings of that time"
    )
    if version != PLAN_FORMAT or digest != _digest(text):
        raise damaged
    try:
        return replace(_plan_of(json.loads(text)), file=path.absolute())
    except (ValueError, TypeError, KeyError, AttributeError):
        raise damaged from None


def _plan_of(data: dict[str, Any]) -> SignedPlan:
    zones = {
        name: SignedZone(
            settings=_settings_of(zone["settings"]),
            course=zone["course"] and SignedCourse(**zone["course"]),
            largest_items=zone["largest_items"],
            stock=zone["stock"],
            mean_stock=zone["mean_stock"],
            to_come=zone["to_come"],
        )
        for name, zone in data["zones"].items()
    }
    signed_on = dt.date.fromisoformat(data["signed_on"]).isoformat()
    return SignedPlan(signed_on, data["source"], data["kind"], zones)


def _settings_of(given: dict[str, Any]) -> Settings:
    systems = tuple(System(**one) for one in given.pop("system_table", ()))
    if given.get("class_shortage") == "none":
        given["class_shortage"] = NO_LIMIT
    given |= {key: tuple(map(tuple, given.get(key, ()))) for key in _OF_WHAT_HAS_HAPPENED}
    return Settings(**given, system_table=systems)
