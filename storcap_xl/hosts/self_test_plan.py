"""What the Self-test button checks, for Excel's VBA and Calc's extension alike.

The checks run in the spreadsheet and not here, since they must speak when this Python does not start.
"""

import platform
from dataclasses import asdict
from typing import Any

from storcap_xl import __version__
from storcap_xl.frozen import frozen
from storcap_xl.inputs.saved_workbook import DATA_SHEETS, RESULTS_SHEET
from storcap_xl.macros import COMMANDS
from storcap_xl.samples.examples import COSTS

ACTION = "self_test"
LABEL = "Self-test"
TIP = "Try every part of StorCap in a scratch workbook, and list what passes."

MANY_ROWS = 70_000  # more than the 65,536 at which some of Excel's arrays end
# Column A of the scratch sheet holds that many ones. No text here may hold a comma, which Calc
# takes as a semicolon.
CELL_CHECKS = (
    ("A cell gets a number", '=STORCAP_RAN(100,1,1,0.05,"pallets")', 95),
    ("A refusal is a real #NUM! error", "=ERROR.TYPE(STORCAP_RAN(100,1,1,0.95))", 6),
    (
        "A text of 255 characters comes back whole",
        '=LEN(INDEX(STORCAP_CLASSES(5,1,1,0.05,REPT("x",255)),2,1))',
        255,
    ),
    (f"{MANY_ROWS:,} rows go in", f"=STORCAP_RAN1(A1:A{MANY_ROWS},1)", MANY_ROWS),
    (
        f"{MANY_ROWS:,} rows come back",
        f"=ROWS(STORCAP_DEMAND({MANY_ROWS},1000000,0.0001))",
        MANY_ROWS,
    ),
)

# The positions for the items template's example: as it comes, with DEAR_LEASE as its lease cost,
# and then with its first item entered once more under another name.
FIRST_ANSWER, DEAR_ANSWER, GROWN_ANSWER = 1242, 1375, 1468
DEAR_LEASE = 9000
MOST_CALLS = 2  # of Python, for one edit. One is the design
OWN_COST = COSTS["own_cost"]  # typed in once the items are not the example's

# Opened over a filtered sheet. A spreadsheet would take these codes for a number, a date and a formula.
EXPORT_CODES = ("00123", "1-2", "=A1")
EXPORT = "Item,Min pallets,Max pallets\n" + "".join(f"{code},100,100\n" for code in EXPORT_CODES)
EXPORT_ANSWER = 382  # 300 pallets and their swing, short once in DEAR_LEASE / OWN_COST
LEAST_SHOWN = 420_000  # by the filter on the demand, which leaves only the first item

# With these positions the workbook's report has a plan, and the same stock is then held against it.
EXISTING, ON_PLAN = 2000, "as in the signed plan"

NEW_WORKBOOK, OPEN_EXPORT, REPORT, SIGNED = "new_items", "open", "report", "signed"


@frozen
class Button:
    action: str
    label: str
    opens_workbook: bool
    fills_sheet: str


def other_buttons() -> list[Button]:
    """Every button but New workbook and the two that ask for a file, which have checks of their own."""
    return [
        Button(
            action,
            command.label,
            opens_workbook=action.startswith("new_") or action == REPORT,
            fills_sheet=RESULTS_SHEET if action == "size" else "",
        )
        for action, command in COMMANDS.items()
        if action not in (NEW_WORKBOOK, OPEN_EXPORT, SIGNED)
    ]


def constants() -> dict[str, str | int]:
    """By their names in VBA."""
    return {
        "SELF_TEST": ACTION,
        "VERSIONS": f"StorCap {__version__}, Python {platform.python_version()}",
        "MANY_ROWS": MANY_ROWS,
        "NEW_WORKBOOK": NEW_WORKBOOK,
        "REPORT_BUTTON": REPORT,
        "EXISTING_POSITIONS": EXISTING,
        "ON_PLAN": ON_PLAN,
        "ITEMS_SHEET": DATA_SHEETS["items"],
        "DEAR_LEASE": DEAR_LEASE,
        "OWN_COST": OWN_COST,
        "MOST_CALLS": MOST_CALLS,
        "EXPORT_CODES": " ".join(EXPORT_CODES),
        "LEAST_SHOWN": LEAST_SHOWN,
        "EXPORT_ANSWER": f"Own {EXPORT_ANSWER:,} ",
        "FIRST_ANSWER": f"Own {FIRST_ANSWER:,} ",
        "DEAR_ANSWER": f"Own {DEAR_ANSWER:,} ",
        "GROWN_ANSWER": f"Own {GROWN_ANSWER:,} ",
    }


def for_calc() -> dict[str, Any]:
    """As JSON can hold it. Calc's own formulas part their arguments with semicolons."""
    cells = [(title, formula.replace(",", ";"), value) for title, formula, value in CELL_CHECKS]
    buttons = list(map(asdict, other_buttons()))
    asking = {"export": EXPORT, "open": OPEN_EXPORT, "signed": SIGNED}
    return constants() | {"cells": cells, "buttons": buttons} | asking
