"""Builds storcap.oxt, the Calc extension, from the declarations."""

import json
from pathlib import Path
from xml.sax.saxutils import escape

from storcap_xl.disk.failures import log_path
from storcap_xl.hosts import self_test_plan
from storcap_xl.hosts.stamp import PYTHON_FLAGS, Stamp
from storcap_xl.macros import COMMANDS
from storcap_xl.templates.package import zipped
from storcap_xl.udfs import FUNCTIONS
from storcap_xl.udfs.declaration import Argument, CellFunction

EXTENSION_NAME = "storcap.oxt"
IDENTIFIER = "org.storcap"

# Saved .ods files and the templates' VBA hold these names.
_FUNCTIONS = "org.storcap.Functions"
_COMMANDS = "org.storcap.Commands"
_SAVING = "org.storcap.Saving"
_SPREADSHEETS = "com.sun.star.sheet.SpreadsheetDocument"
_TABLE = "sequence< sequence< any > >"
_XML = '<?xml version="1.0" encoding="UTF-8"?>'
# Declared rather than registered by running it, which fails under "unopkg --shared" and wherever
# a virtual environment is on the PATH.
_COMPONENTS = (
    f'{_XML}<components xmlns="http://openoffice.org/2010/uno-components">'
    '<component loader="com.sun.star.loader.Python" uri="./component.py">'
    f'<implementation name="{_COMMANDS}"><service name="{_COMMANDS}"/></implementation>'
    f'<implementation name="{_SAVING}"><service name="{_SAVING}"/></implementation>'
    f'<implementation name="{_FUNCTIONS}"><service name="{_FUNCTIONS}"/>'
    '<service name="com.sun.star.sheet.AddIn"/></implementation></component></components>'
)


def _identifier(name: str) -> str:
    """IDL allows no underscore in such a name: STORCAP_RAN is xStorcapRan."""
    return "x" + name.title().replace("_", "")


def _parameter(argument: Argument) -> str:
    # Only "any" can be omitted, and only a table makes Calc pass a nested function's whole result.
    kind = "sequence< any >" if argument.repeated else "any" if argument.optional else _TABLE
    return f"[in] {kind} {_identifier(argument.name)}"


def _method(function: CellFunction) -> str:
    parameters = [
        "[in] com::sun::star::beans::XPropertySet caller",
        *map(_parameter, function.arguments),
    ]
    result = _TABLE if function.returns_table else "any"
    return f"  {result} {_identifier(function.name)}({', '.join(parameters)});\n"


def _interface() -> str:
    methods = "".join(map(_method, FUNCTIONS.values()))
    return f"module org {{ module storcap {{ interface XFunctions {{\n{methods}}}; }}; }};\n"


def _node(name: str, content: str, operation: str = "replace") -> str:
    return f'<node oor:name="{name}" oor:op="{operation}">{content}</node>'


def _properties(language: str = "", **values: str) -> str:
    attribute = f' xml:lang="{language}"' if language else ""
    return "".join(
        f'<prop oor:name="{name}"><value{attribute}>{escape(value)}</value></prop>'
        for name, value in values.items()
    )


def _configuration(name: str, content: str) -> str:
    return (
        f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        f'oor:name="{name}" oor:package="org.openoffice.Office">{content}</oor:component-data>'
    )


def _description(function: CellFunction) -> str:
    # CompatibilityName is what lets a plain STORCAP_RAN in an Excel file find the extension.
    names = _properties(
        "en-US",
        DisplayName=function.name,
        CompatibilityName=function.name,
        Description=function.summary,
    )
    parameters = "".join(
        _node(_identifier(a.name), _properties("en-US", DisplayName=a.name, Description=a.help))
        for a in function.arguments
    )
    return _node(
        _identifier(function.name),
        names + _properties(Category="Add-In") + _node("Parameters", parameters, "modify"),
    )


def _menu() -> str:
    labels = {key: command.label for key, command in COMMANDS.items()}
    labels[self_test_plan.ACTION] = self_test_plan.LABEL
    entries = "".join(
        _node(
            f"m{number}",
            _properties(URL=f"service:{_COMMANDS}?{key}", Title=label, Target="_self"),
        )
        for number, (key, label) in enumerate(labels.items())
    )
    top = _properties(Title="StorCap", Context=_SPREADSHEETS)
    menu = _node(IDENTIFIER, top + _node("Submenu", entries, "modify"))
    return _configuration(
        "Addons", _node("AddonUI", _node("OfficeMenuBar", menu, "modify"), "modify")
    )


def _jobs() -> str:
    job = _node(_SAVING, _properties(Service=_SAVING, Context=_SPREADSHEETS))
    on_the_list = _node("JobList", _node(_SAVING, ""), "modify")
    events = "".join(_node(one, on_the_list, "fuse") for one in ("OnSave", "OnSaveAs", "OnCopyTo"))
    return _configuration("Jobs", _node("Jobs", job, "modify") + _node("Events", events, "modify"))


def build_extension(stamp: Stamp) -> bytes:
    functions = _node("AddInFunctions", "".join(map(_description, FUNCTIONS.values())), "modify")
    source = Path(__file__).with_name("extension")
    registered = {
        "XFunctions.idl": ("uno-typelibrary;type=RDB", _interface()),
        "storcap.components": ("uno-components", _COMPONENTS),
        "CalcAddIns.xcu": (
            "configuration-data",
            _configuration(
                "CalcAddIns", _node("AddInInfo", _node(_FUNCTIONS, functions), "modify")
            ),
        ),
        "Addons.xcu": ("configuration-data", _menu()),
        "Jobs.xcu": ("configuration-data", _jobs()),
    }
    entries = "".join(
        f'<manifest:file-entry manifest:media-type="application/vnd.sun.star.{kind}" '
        f'manifest:full-path="{name}"/>'
        for name, (kind, _) in registered.items()
    )
    configuration = {
        "command": [stamp.python, *PYTHON_FLAGS, "-m", "storcap_xl.hosts.calc.worker"],
        "log": str(log_path()),
        "self_test": self_test_plan.for_calc(),
        "functions": [(_identifier(f.name), f.name, f.returns_table) for f in FUNCTIONS.values()],
    }
    return zipped(
        {
            **{name: content for name, (_, content) in registered.items()},
            **{
                f"pythonpath/{path.name}": path.read_bytes()
                for path in sorted(source.glob("storcap_*.py"))
            },
            "component.py": (source / "component.py").read_bytes(),
            "pythonpath/storcap.json": json.dumps(configuration),
            # unopkg lists the description, which is how the doctor reads the stamp.
            "description.txt": f"How many pallet positions to own. Built for {stamp.text()}",
            "META-INF/manifest.xml": f'{_XML}<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">'
            f"{entries}</manifest:manifest>",
            "description.xml": f'{_XML}<description xmlns="http://openoffice.org/extensions/description/2006">'
            f'<identifier value="{IDENTIFIER}"/><version value="{stamp.storcap}"/>'
            '<display-name><name lang="en">StorCap</name></display-name><extension-description>'
            '<src xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="description.txt" lang="en"/>'
            "</extension-description></description>",
        }
    )
