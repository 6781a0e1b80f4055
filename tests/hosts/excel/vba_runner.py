"""Runs the VBA stored in the built files, in pyOpenVBA's interpreter and its model of Excel."""

import re

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication, ExcelBridge
from pyopenvba.interpreter import Interpreter
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._preprocess import strip_directives

from tests.conftest import ROOT
from tests.windows_xlwings import error_cell

IN_ADDIN = "'storcap.xlam'!"
# It calls the add-in by the same VBA as the other templates, and opens far sooner.
SMALL_TEMPLATE = ROOT / "workbooks/paper.xlsm"


def to_python(value):
    if isinstance(value, vba.VBAArray):
        if value.dimensions == 1:
            return list(map(to_python, value.elements()))
        rows, columns = (range(low, high + 1) for low, high in value.bounds)
        return [[to_python(value.get([r, c])) for c in columns] for r in rows]
    if isinstance(value, vba.VBAErrorValue):
        return error_cell(value.number)
    return None if value is vba.EMPTY else int(value) if isinstance(value, vba.VBAInt) else value


def to_vba(value):
    """Rows become an array from 1, as a range's values are."""
    if isinstance(value, list | tuple):
        by_column = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
        return vba.VBAArray([(1, len(value)), (1, len(value[0]))], items=by_column)
    return vba.EMPTY if value is None else float(value) if type(value) is int else value


def modules(path, mac=False):
    """Each standard module, less what the interpreter cannot take: attributes and Declares."""
    with ExcelFile(path) as book:
        stored = book.vba_modules()
    return {
        name: re.sub(
            r"(?m)^ *(Attribute \w+\.VB_|(Private )?Declare ).*\n",
            "",
            strip_directives(source, constants={"Mac": mac}),
        ).replace("Err.LastDllError", "Host.LastError()")
        for name, source in stored.items()
        if name.startswith(("StorCap", "xlwings"))
    }


class Excel:
    """A workbook and the add-in as two VBA projects, which meet only in Application.Run."""

    def __init__(self, workbook, addin=None, mac=False):
        self._path = workbook
        self.model = ExcelApplication.open(workbook, with_vba=False)
        self.template = self.model.interpreter
        self.addin = Interpreter(ExcelBridge(self.model.application))
        for project, path in ((self.template, workbook), (self.addin, addin)):
            for name, source in modules(path, mac).items() if path else ():
                project.add_module(source, name=name)
        self._run_in_template, self.template.run = self.template.run, self.run

    def enable_events(self):
        """Run the sheets' own modules too."""
        with ExcelFile(self._path) as book:
            stored = book.vba_modules()
        for name in (name for name in stored if name.startswith("Sheet")):
            source = re.sub(r"(?m)^Attribute .*\n", "", stored[name])
            self.model.add_module(source, name=name, kind="document")

    def raise_event(self, call):
        """One of the workbook's own, which the model does not raise."""
        with ExcelFile(self._path) as book:
            source = re.sub(
                r"(?m)^Attribute .*\n|^Private ", "", book.vba_modules()["ThisWorkbook"]
            )
        self.template.add_module(source, name="Raised")
        self.do(call)

    def do(self, *statements):
        """VBA statements, for what a user does."""
        source = "\n".join(["Sub Doing()", *statements, "End Sub"])
        self.template.add_module(source, name="Done")
        self.template.run("Doing", [])

    def supply(self, source, host):
        """Give the add-in VBA that calls `host`, for what the interpreter lacks."""
        connect = "Public Host As Object\nPublic Sub SetHost(given)\nSet Host = given\nEnd Sub\n"
        self.addin.add_module(connect + source, name="Supplied")
        self.addin.run("SetHost", [host])

    def run(self, macro, arguments=()):
        if macro.startswith(IN_ADDIN):
            return self.addin.run(macro.removeprefix(IN_ADDIN), arguments)
        return self._run_in_template(macro, arguments)

    def evaluate(self, expression, project="template"):
        interpreter = getattr(self, project)
        source = f"Function Probe()\nProbe = {expression}\nEnd Function"
        interpreter.add_module(source, name="Probing")
        return to_python(interpreter.run("Probe", []))

    def call(self, name, *arguments):
        """A formula of the template. A flat list is a column."""
        columns = [
            [[cell] for cell in a] if isinstance(a, list) and not isinstance(a[0], list) else a
            for a in arguments
        ]
        return to_python(self.run(name, list(map(to_vba, columns))))

    def press(self, action):
        """A button of the ribbon. Returns its message."""
        return self.click(f"{IN_ADDIN}StorCapPress", action)

    def click(self, macro, *arguments):
        self.run(macro, arguments)
        shown = self.addin.dialogs + self.template.dialogs
        self.addin.dialogs.clear()
        self.template.dialogs.clear()
        return "\n".join(prompt for _, prompt, *_ in shown)
