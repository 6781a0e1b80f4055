"""The VBA that stands for each cell function, in the add-in and in the templates alike."""

import itertools
from collections.abc import Iterable
from pathlib import Path

from storcap_xl.inputs.saved_workbook import COMPANION_SHEETS, DATA_SHEETS
from storcap_xl.templates.extents import whole_sheet
from storcap_xl.udfs import FUNCTIONS
from storcap_xl.udfs.declaration import CellFunction

# Each sheet's own, since Calc does not raise the workbook's.
_SHEET_EVENTS = """Private Sub Worksheet_Activate()
    BringUpToDate
End Sub

Private Sub Worksheet_Change(ByVal Target As Range)
    BringUpToDate
End Sub"""
_WORKBOOK_EVENTS = """Private Sub Workbook_BeforeSave(ByVal SaveAsUI As Boolean, Cancel As Boolean)
    KeepTheAnswer False
End Sub

Private Sub Workbook_BeforeClose(Cancel As Boolean)
    KeepTheAnswer True
End Sub"""


def vba_string(text: str) -> str:
    """An ASCII expression for any text."""
    encoded = text.encode("utf-16-le", "surrogatepass")
    units = [int.from_bytes(encoded[i : i + 2], "little") for i in range(0, len(encoded), 2)]
    pieces = []
    for plain, run in itertools.groupby(units, lambda unit: 32 <= unit < 127):
        if plain:
            pieces.append('"' + bytes(run).decode().replace('"', '""') + '"')
        else:
            pieces += [f"ChrW({unit})" for unit in run]
    return " & ".join(pieces) or '""'


def _wrapper(function: CellFunction) -> str:
    name, last = function.name, function.arguments[-1]
    fixed = [argument for argument in function.arguments if not argument.repeated]
    declared = [f"Optional {a.name}" if a.optional else a.name for a in fixed]
    packed = f"Array({', '.join(argument.name for argument in fixed)})"
    body = [f"If IsMissing({a.name}) Then {a.name} = Empty" for a in fixed if a.optional]
    body.append(f'{name} = StorCapCall("{name}", {packed})')
    if last.repeated:
        declared.append(f"ParamArray {last.name}()")
        body = [
            "Dim packed() As Variant, i As Long",
            f"packed = {packed}",
            f"ReDim Preserve packed(0 To UBound({last.name}) + {len(fixed)})",
            f"For i = 0 To UBound({last.name})",
            f"    If IsObject({last.name}(i)) Then",
            f"        Set packed(i + {len(fixed)}) = {last.name}(i)",
            f"    ElseIf Not IsMissing({last.name}(i)) Then",
            f"        packed(i + {len(fixed)}) = {last.name}(i)",
            "    End If",
            "Next i",
            f'{name} = StorCapCall("{name}", packed)',
        ]
    head = f"Public Function {name}({', '.join(declared)})"
    tip = f"Attribute {name}.VB_Description = {vba_string(function.summary)}"
    return "\n".join([head, tip, *(f"    {line}" for line in body), "End Function"])


def function_module() -> str:
    """Each function hands its arguments to StorCapCall, which the add-in and a template each define."""
    return "\n\n".join(["Option Explicit", *map(_wrapper, FUNCTIONS.values())])


def show_macro(sheet: str) -> str:
    return f"Show{sheet.title().replace(' ', '')}"


def _sheets_module() -> str:
    """A macro for each button that shows a companion sheet. They need no add-in."""
    names = dict.fromkeys(name for own in COMPANION_SHEETS.values() for name in own.values())
    shows = [
        f"Public Sub {show_macro(name)}()\n    ShowSheet {vba_string(name)}\nEnd Sub"
        for name in names
    ]
    return "\n\n".join([Path(__file__).with_name("sheets.bas").read_text("ascii").rstrip(), *shows])


def event_modules(kind: str, code_names: Iterable[str]) -> dict[str, str]:
    """What brings the results up to date and keeps the answer, and the modules whose events call it."""
    sheets = {"data": DATA_SHEETS[kind], **COMPANION_SHEETS[kind]}
    calls = [f'    RestoreName "{whole_sheet(key)}", "{name}"' for key, name in sheets.items()]
    events = Path(__file__).with_name("events.bas").read_text("ascii")
    source = "\n".join([events, "Private Sub RestoreNames()", *calls, "End Sub"])
    own = {"StorCapEvents": source, "ThisWorkbook": _WORKBOOK_EVENTS}
    return own | dict.fromkeys(code_names, _SHEET_EVENTS)


def template_modules() -> dict[str, str]:
    folder = Path(__file__).parent
    return {
        "StorCapFunctions": function_module(),
        "StorCapForward": (folder / "forward.bas").read_text("ascii"),
        "StorCapSheets": _sheets_module(),
        "StorCapCalc": (folder / "calc.bas").read_text("ascii"),
    }
