"""Builds storcap.xlam for one Python and the xlwings installed in it."""

import re
import sys
from collections.abc import Iterable
from dataclasses import astuple
from pathlib import Path
from xml.sax.saxutils import quoteattr

from pyopenvba import ExcelFile

from storcap_xl.disk.failures import log_path
from storcap_xl.errors import StorcapError
from storcap_xl.hosts import self_test_plan
from storcap_xl.hosts.excel.mac_scripts import APPLE_SCRIPT
from storcap_xl.hosts.excel.server import failure_note
from storcap_xl.hosts.excel.workbook import ADDIN_NAME
from storcap_xl.hosts.stamp import PYTHON_FLAGS, Stamp
from storcap_xl.macros import COMMANDS
from storcap_xl.templates.book import Book
from storcap_xl.templates.package import CONTENT_TYPES, MACRO_WORKBOOK, repacked, with_macros
from storcap_xl.templates.vba import function_module, vba_string
from storcap_xl.udfs import FUNCTIONS
from storcap_xl.udfs.safe_xlwings import xw

_SOURCES = {
    "StorCapCalls": "calls.bas",
    "StorCapLink": "link.bas",
    "StorCapBlocking": "blocking.bas",
    "StorCapSelfTest": "self_test.bas",
    "StorCapReport": "self_test_report.bas",
}
_RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_LINK = (
    f'<Relationship Id="ribbon" Target="{_RIBBON_PART}" '
    'Type="http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"/>'
)


def xlwings_module() -> str:
    """xlwings' licence, DLL declarations and loader, and nothing else of its VBA.

    The rest takes the interpreter and the Python path from the active workbook and its folder.
    The loader's GetConfig and XLPyCommand are ours.
    """
    source = (Path(xw.__file__).with_name("xlwings_custom_addin.bas")).read_text("cp1252")
    patterns = [r"^'Version:.*?^Public Const XLWINGS_VERSION [^\n]*"] + [
        rf"^(?:Private )?(Function|Sub) {name}\(.*?^End \1"
        for name in ("XLPyLoadDLL", "XLPy", "KillPy", "ParentFolder")
    ]
    found = [re.search(pattern, source, re.MULTILINE | re.DOTALL) for pattern in patterns]
    if not all(found):
        raise StorcapError(
            f"xlwings {xw.__version__} is not laid out as StorCap expects. Install StorCap again"
        )
    module = "\n\n".join(["Option Private Module", *(match[0] for match in found if match)])
    return module.replace("Private Sub XLPyLoadDLL", "Sub XLPyLoadDLL")  # to load it on its own


def narrow_path(path: str) -> str:
    """xlwings' DLL passes paths in the ANSI code page, so take Windows' short name if needed."""
    if sys.platform == "win32" and not path.isascii():
        import ctypes

        buffer = ctypes.create_unicode_buffer(1024)
        if ctypes.windll.kernel32.GetShortPathNameW(path, buffer, len(buffer)):
            return buffer.value
    return path


def _long_string(target: str, text: str) -> str:
    """In several statements, since a line of VBA ends at 1,023 characters."""
    pieces = (vba_string(text[i : i + 50]) for i in range(0, len(text), 50))
    return "\n".join(f"    {target} = {target} & {piece}" for piece in pieces)


def _text_function(name: str, text: str) -> str:
    return f"Public Function {name}() As String\n{_long_string(name, text)}\nEnd Function"


def stored_command(addin: Path) -> str:
    """The command with which this built add-in starts the server."""
    with ExcelFile(addin) as book:
        source = book.get_module("StorCapMachine")
    pieces = " ".join(re.findall(r"XLPyCommand = XLPyCommand & (.*)", source))
    text = "".join(
        chr(int(code)) if code else quoted.replace('""', '"')
        for quoted, code in re.findall(r'"((?:[^"]|"")*)"|ChrW\((\d+)\)', pieces)
    )
    return text.encode("utf-16", "surrogatepass").decode("utf-16")


def _machine_module(python: str) -> str:
    python = narrow_path(python)
    command = f'"{python}" {" ".join(PYTHON_FLAGS)} -m storcap_xl.hosts.excel.server $(CLSID)'
    return f"""Option Explicit
Option Private Module

Public Const MAC_SCRIPT As String = "{APPLE_SCRIPT}"

Public Function GetConfig(key As String, Optional fallback As String = "") As String
    If key <> "INTERPRETER_WIN" Then
        GetConfig = fallback
        Exit Function
    End If
{_long_string("GetConfig", python)}
End Function

Public Function XLPyCommand() As String
{_long_string("XLPyCommand", command)}
    XLPyCommand = XLPyCommand & Space$(Restarts)
End Function

{_text_function("BasePython", str(Path(sys.base_prefix, "python.exe")))}

{_text_function("LogPath", str(log_path()))}

{_text_function("FailureNote", str(failure_note()))}

{_text_function("HomeFolder", str(Path.home()))}

{_text_function("NarrowHomeFolder", narrow_path(str(Path.home())))}
"""


def _vba_value(value: str | int) -> str:
    return vba_string(value) if isinstance(value, str) else str(value)


def _rows_function(name: str, rows: Iterable[Iterable[str | int]]) -> str:
    lines = [f"Public Function {name}() As Collection", "    Dim found As New Collection"]
    lines += [f"    found.Add Array({', '.join(map(_vba_value, row))})" for row in rows]
    return "\n".join([*lines, f"    Set {name} = found", "End Function"])


def _plan_module() -> str:
    """What the self-test checks."""
    constants = [
        f"Public Const {name} As {'String' if isinstance(value, str) else 'Long'} = {_vba_value(value)}"
        for name, value in self_test_plan.constants().items()
    ]
    return "\n\n".join(
        [
            "Option Explicit\nOption Private Module",
            "\n".join(constants),
            _rows_function("CellChecks", self_test_plan.CELL_CHECKS),
            _rows_function("OtherButtons", map(astuple, self_test_plan.other_buttons())),
        ]
    )


def _help_module() -> str:
    lines = ["Option Explicit", "Option Private Module", "", "Public Sub DescribeFunctions()"]
    lines += ["#If Mac Then", "    ' Its MacroOptions has no ArgumentDescriptions.", "#Else"]
    lines += ["    Dim texts() As Variant", "    On Error Resume Next"]
    for function in FUNCTIONS.values():
        lines.append(f"    ReDim texts(0 To {len(function.arguments) - 1})")
        lines += [
            f"    texts({i}) = {vba_string(a.help)}" for i, a in enumerate(function.arguments)
        ]
        lines.append(
            f"    Application.MacroOptions Macro:=\"'{ADDIN_NAME}'!{function.name}\", Description:="
            f'{vba_string(function.summary)}, Category:="StorCap", ArgumentDescriptions:=texts'
        )
    return "\n".join([*lines, "#End If", "End Sub"])


def _button(action: str, icon: str, label: str, tip: str) -> str:
    return (
        f'<button id="storcap_{action}" tag="{action}" size="large" onAction="StorCapRibbon" '
        f'imageMso="{icon}" label={quoteattr(label)} supertip={quoteattr(tip)}/>'
    )


def _ribbon() -> str:
    buttons = "".join(_button(key, c.icon, c.label, c.tip) for key, c in COMMANDS.items())
    buttons += _button(
        self_test_plan.ACTION, "AcceptInvitation", self_test_plan.LABEL, self_test_plan.TIP
    )
    return (
        '<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui"><ribbon><tabs>'
        f'<tab id="storcap_tab" label="StorCap"><group id="storcap_group" label="Warehouse">{buttons}'
        "</group></tab></tabs></ribbon></customUI>"
    )


def build_addin(stamp: Stamp) -> bytes:
    book = Book()
    book.sheet("StorCap", [80]).write(
        0, 0, "The StorCap add-in. To rebuild it, run: storcap install"
    )
    book.workbook.set_properties(
        {"title": "StorCap", "author": "StorCap", "comments": stamp.text()}
    )
    modules = {
        "xlwings": xlwings_module(),
        "StorCapMachine": _machine_module(stamp.python),
        "StorCapFunctions": function_module(),
        **{
            name: Path(__file__).with_name(file).read_text("ascii")
            for name, file in _SOURCES.items()
        },
        "StorCapPlan": _plan_module(),
        "StorCapHelp": _help_module(),
    }
    edits = {
        CONTENT_TYPES: (MACRO_WORKBOOK, MACRO_WORKBOOK.replace(".sheet.", ".addin.")),
        "_rels/.rels": ("</Relationships>", f"{_RIBBON_LINK}</Relationships>"),
    }
    return repacked(with_macros(book, modules), edits, {_RIBBON_PART: _ribbon()})
