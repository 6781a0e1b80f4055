"""Runs the VBA stored in a built file in pyOpenVBA's interpreter, into xlwings' real CallUDF."""

import re

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import VBAObject, method

from tests.windows_xlwings import call_udf, error_cell

# In place of xlwings' module, whose DLL is for Windows.
NO_DLL = "Public XLPy As Object\nPublic Sub Connect(server)\nSet XLPy = server\nEnd Sub\n"


def to_python(value):
    """As COM hands a VBA value to Python."""
    if isinstance(value, vba.VBAArray):
        if value.dimensions == 1:
            return tuple(map(to_python, value.elements()))
        rows, columns = (range(low, high + 1) for low, high in value.bounds)
        return tuple(tuple(to_python(value.get([r, c])) for c in columns) for r in rows)
    if isinstance(value, vba.VBAErrorValue):
        return error_cell(value.number)
    return None if value is vba.EMPTY else float(value) if isinstance(value, vba.VBAInt) else value


def to_vba(value):
    if not isinstance(value, list):
        return value
    if not isinstance(value[0], list):
        return vba.VBAArray([(0, len(value) - 1)], items=value)
    by_column = [cell for column in zip(*value, strict=True) for cell in column]
    return vba.VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)


class Server(VBAObject):
    broken = False

    @method
    def CallUDF(self, module, name, arguments, workbook, caller):
        if self.broken:
            raise vba.error(1000, "Python did not start")
        self.received = to_python(arguments)
        return to_vba(call_udf(name, *self.received, module=module))


def modules(path):
    with ExcelFile(path) as book:
        # The interpreter does not take a procedure's attributes.
        return {
            name: re.sub(r"(?m)^Attribute \w+\.VB_.*\n", "", source)
            for name, source in book.vba_modules().items()
            if name.startswith("StorCap")
        }


def excel(workbook, addin=None, template=None):
    """The interpreter has one project, so a template's call to the add-in is redirected in it."""
    app = ExcelApplication.open(workbook, with_vba=False)
    sources = modules(addin) if addin else {}
    if template:
        sources = {
            n: re.sub(r"\bStorCap(Call|Press)\b", r"AddInStorCap\1", s) for n, s in sources.items()
        }
        sources |= {n: s.replace("'storcap.xlam'!", "AddIn") for n, s in modules(template).items()}
    for name, source in {**sources, "xlwings": NO_DLL}.items():
        app.add_module(source, name=name)
    app.server = Server()
    app.run("Connect", app.server)
    return app
