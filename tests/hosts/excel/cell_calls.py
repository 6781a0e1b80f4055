"""What pyOpenVBA's model of Excel lacks for the self-test: cells that call VBA, and a few members."""

import os

from pyopenvba._a1 import Area
from pyopenvba.apps.excel import Application, Range, Workbook
from pyopenvba.apps.excel._engine_book import scalar
from pyopenvba.formula._calc.evaluator import Context
from pyopenvba.formula._calc.values import Array, Reference
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import MemberSpec

_LOCALE = {1: 1, 2: 44, 3: ".", 5: ","}


def _argument(context, node):
    """A range stays a Range, as Excel passes it to VBA."""
    value = context.evaluate(node)
    if not isinstance(value, Reference):
        return value
    area = value.area
    sheet = context.book.book.sheet_named(area.sheet)
    return Range(sheet, [Area(area.top, area.left, area.bottom, area.right, sheet.name)])


def _result(value):
    if not isinstance(value, vba.VBAArray):
        return scalar(value)
    rows, columns = (range(low, high + 1) for low, high in value.bounds)
    return Array([[scalar(value.get([r, c])) for c in columns] for r in rows])


def complete_the_model(monkeypatch, excel):
    """A macro workbook's cells call the template's VBA, and any other's the add-in's."""
    built_in = Context._call

    def call(context, node):
        if not node.function.startswith("STORCAP_"):
            return built_in(context, node)
        project = excel.template if context.book.name.endswith(".xlsm") else excel.addin
        arguments = [_argument(context, argument) for argument in node.args]
        for _ in range(excel.needless_calls.get(node.function, 0)):
            project.run(node.function, arguments)
        return _result(project.run(node.function, arguments))

    def add(owner, name, getter, *parameters):
        spec = MemberSpec(name, "property", getter, parameters=parameters)
        monkeypatch.setitem(owner._vba_members, name.lower(), spec)

    monkeypatch.setattr(Context, "_call", call)
    excel.is_addin = True
    excel.needless_calls = {}  # by function, for an Excel that calls it again and again
    add(Workbook, "IsAddin", lambda _: excel.is_addin)
    add(Application, "OperatingSystem", lambda _: "a model of Windows")
    add(Application, "PathSeparator", lambda _: os.sep)
    add(Application, "International", lambda _, index: _LOCALE[int(index)], "Index")


def self_test(excel):
    """Presses the button. Returns the lines of the report."""
    message = excel.press("self_test")
    lines = [row[0] for row in excel.model.sheet(1).rows()]
    assert message.startswith(lines[-1])
    return lines


def verdicts(lines, verdict):
    return [line.removeprefix(f"{verdict}  ") for line in lines if line.startswith(verdict)]
