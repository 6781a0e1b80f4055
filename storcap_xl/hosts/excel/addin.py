"""Builds storcap.xlam for one Python and the xlwings installed in it."""

import re
import sys
from pathlib import Path
from xml.sax.saxutils import quoteattr

import xlwings

from storcap_xl.errors import StorcapError
from storcap_xl.hosts.stamp import PYTHON_FLAGS, Stamp
from storcap_xl.macros import COMMANDS
from storcap_xl.templates.book import Book
from storcap_xl.templates.package import CONTENT_TYPES, MACRO_WORKBOOK, repacked, with_macros
from storcap_xl.templates.vba import function_module, vba_string
from storcap_xl.udfs import FUNCTIONS

ADDIN_NAME = "storcap.xlam"
MAC_SCRIPT = "storcap.applescript"
XLWINGS_FOLDER = Path(xlwings.__file__).parent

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
    source = (XLWINGS_FOLDER / "xlwings_custom_addin.bas").read_text("cp1252")
    patterns = [r"^'Version:.*?^Public Const XLWINGS_VERSION [^\n]*"] + [
        rf"^(?:Private )?(Function|Sub) {name}\(.*?^End \1"
        for name in ("XLPyLoadDLL", "XLPy", "ParentFolder")
    ]
    found = [re.search(pattern, source, re.MULTILINE | re.DOTALL) for pattern in patterns]
    if not all(found):
        raise StorcapError(
            f"xlwings {xlwings.__version__} is not laid out as StorCap expects. Install StorCap again"
        )
    return "\n\n".join(["Option Private Module", *(match[0] for match in found if match)])


def narrow_path(path: str) -> str:
    """xlwings' DLL passes paths in the ANSI code page, so take Windows' short name if needed."""
    if sys.platform == "win32" and not path.isascii():
        import ctypes

        buffer = ctypes.create_unicode_buffer(1024)
        if ctypes.windll.kernel32.GetShortPathNameW(path, buffer, len(buffer)):
            return buffer.value
    return path


def shell_word(text: str) -> str:
    """One ASCII word for macOS's shell, free of the | that xlwings' script splits at."""
    plain = re.compile(rb"[A-Za-z0-9/._-]")
    return (
        "$'"
        + "".join(chr(b) if plain.match(bytes([b])) else f"\\{b:03o}" for b in text.encode())
        + "'"
    )


def _long_string(target: str, text: str) -> str:
    """In several statements, since a line of VBA ends at 1,023 characters."""
    pieces = (vba_string(text[i : i + 50]) for i in range(0, len(text), 50))
    return "\n".join(f"    {target} = {target} & {piece}" for piece in pieces)


def _machine_module(python: str) -> str:
    python, flags = narrow_path(python), " ".join(PYTHON_FLAGS)
    serve = "import xlwings; xlwings.serve('$(CLSID)')"
    return f"""Option Explicit
Option Private Module

Public Const MAC_SCRIPT As String = "{MAC_SCRIPT}"

Public Function GetConfig(key As String, Optional fallback As String = "") As String
    If key <> "INTERPRETER_WIN" Then
        GetConfig = fallback
        Exit Function
    End If
{_long_string("GetConfig", python)}
End Function

Public Function XLPyCommand() As String
{_long_string("XLPyCommand", f'"{python}" {flags} -c "{serve}"')}
End Function

Public Function MacInterpreter() As String
{_long_string("MacInterpreter", f"{shell_word(python)} {flags}")}
End Function
"""


def _help_module() -> str:
    lines = ["Option Explicit", "Option Private Module", "", "Public Sub DescribeFunctions()"]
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
    return "\n".join([*lines, "End Sub"])


def _ribbon() -> str:
    buttons = "".join(
        f'<button id="storcap_{key}" tag="{key}" size="large" onAction="StorCapRibbon" '
        f'imageMso="{command.icon}" label={quoteattr(command.label)} supertip={quoteattr(command.tip)}/>'
        for key, command in COMMANDS.items()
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
        "StorCapCalls": Path(__file__).with_name("calls.bas").read_text("ascii"),
        "StorCapHelp": _help_module(),
    }
    edits = {
        CONTENT_TYPES: (MACRO_WORKBOOK, MACRO_WORKBOOK.replace(".sheet.", ".addin.")),
        "_rels/.rels": ("</Relationships>", f"{_RIBBON_LINK}</Relationships>"),
    }
    return repacked(with_macros(book.finish(), modules), edits, {_RIBBON_PART: _ribbon()})
