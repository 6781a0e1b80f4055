"""The UNO component behind Calc's STORCAP functions, buttons and menu. Runs in LibreOffice's Python."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.lang import IllegalArgumentException, XServiceInfo, XServiceName
from com.sun.star.task import XJob, XJobExecutor
from org.storcap import XFunctions
from storcap_blanks import trimmed, without_false_zeros
from storcap_link import Link, WorkerError
from storcap_self_test import SelfTest
from storcap_workbook import CalcWorkbook

FUNCTIONS_SERVICE = "org.storcap.Functions"
COMMANDS_SERVICE = "org.storcap.Commands"
SAVING_SERVICE = "org.storcap.Saving"
SERVICES = (FUNCTIONS_SERVICE, "com.sun.star.sheet.AddIn")
FORMULA_SECONDS = 60
COMMAND_SECONDS = 600


def _configuration() -> dict[str, Any]:
    import storcap_link  # LibreOffice gives this file a URL for a name, but not that one

    return json.loads(Path(storcap_link.__file__).with_name("storcap.json").read_text("utf-8"))


CONFIGURATION = _configuration()
# Two workers, since a command that opens or changes a workbook sets off its formulas.
FORMULA_LINK = Link(CONFIGURATION["command"], CONFIGURATION["log"])
COMMAND_LINK = Link(CONFIGURATION["command"], CONFIGURATION["log"])


class Commands(unohelper.Base, XJob, XJobExecutor):  # type: ignore[misc]
    def __init__(self, context: Any) -> None:
        self._desktop = context.getValueByName("/singletons/com.sun.star.frame.theDesktop")

    def execute(self, arguments: tuple[Any, ...]) -> str:
        """Run the command that the one argument names. Returns what to tell the user."""
        return self._press(arguments[0].Value)

    def trigger(self, action: str) -> None:
        """From a button or the menu."""
        message = self._press(action)
        if message:
            window = self._desktop.CurrentFrame.ContainerWindow
            kind = uno.Enum("com.sun.star.awt.MessageBoxType", "INFOBOX")
            window.Toolkit.createMessageBox(window, kind, 1, "StorCap", message).execute()

    def _press(self, action: str) -> str:
        plan = CONFIGURATION["self_test"]
        if action == plan["SELF_TEST"]:
            return SelfTest(self._desktop, plan, FORMULA_LINK, COMMAND_LINK).run()
        book = CalcWorkbook(self._desktop, self._desktop.CurrentComponent)
        try:
            return COMMAND_LINK.request(
                {"command": action},
                COMMAND_SECONDS,
                lambda ask, arguments: getattr(book, ask)(*arguments),
            )
        except WorkerError as error:
            return f"{error}."
        except Exception as error:  # Calc's own refusals, such as a protected sheet
            return f"StorCap could not finish. Is the workbook protected or read-only? ({error})"


class Saving(unohelper.Base, XJob):  # type: ignore[misc]
    """Calc runs it before it saves any spreadsheet. It keeps the answer of one that is StorCap's."""

    def __init__(self, context: Any) -> None:
        pass

    def execute(self, arguments: tuple[Any, ...]) -> None:
        environment = next(one.Value for one in arguments if one.Name == "Environment")
        document = next(one.Value for one in environment if one.Name == "Model")
        names, wanted = document.NamedRanges, ("answer_changes", "answer_now", "answer_saved")
        if not all(map(names.hasByName, wanted)):
            return
        changes, now, saved = (names.getByName(name).ReferredCells for name in wanted)
        document.calculate()
        if changes.DataArray[0][0]:
            document.UndoManager.lock()  # so that Undo still takes back the planner's last edit
            try:
                saved.DataArray = now.DataArray
            finally:
                document.UndoManager.unlock()


class Functions(unohelper.Base, XFunctions, XServiceInfo, XServiceName):  # type: ignore[misc]
    """Gets a method for each cell function, below."""

    def __init__(self, context: Any) -> None:
        pass

    def getImplementationName(self) -> str:
        return FUNCTIONS_SERVICE

    def getServiceName(self) -> str:
        return FUNCTIONS_SERVICE

    def getSupportedServiceNames(self) -> tuple[str, ...]:
        return SERVICES

    def supportsService(self, name: str) -> bool:
        return name in SERVICES


def _method(name: str, returns_table: bool) -> Callable[..., Any]:
    def call(self: Functions, document: Any, *arguments: Any) -> Any:
        if name == "STORCAP_CHECK":
            arguments = (arguments[0], *arguments[1])
        request = {
            "function": name,
            "arguments": without_false_zeros(document, name, trimmed(arguments)),
        }
        try:
            result = FORMULA_LINK.request(request, FORMULA_SECONDS)
        except WorkerError as error:
            result = str(error) if name == "STORCAP_CHECK" else None  # shown as #N/A
        if isinstance(result, list):
            return tuple(
                tuple(v if isinstance(v, str) else float(v) for v in row) for row in result
            )
        if isinstance(result, str) and result.startswith("#NUM! "):
            result = math.nan
        elif isinstance(result, str) and result.startswith("#VALUE! "):
            raise ValueError(result)
        if returns_table and result is None:
            raise IllegalArgumentException("no answer", None, 0)
        return ((result,),) if returns_table else result

    return call


for _identifier, _name, _returns_table in CONFIGURATION["functions"]:
    setattr(Functions, _identifier, _method(_name, _returns_table))

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, FUNCTIONS_SERVICE, SERVICES)
g_ImplementationHelper.addImplementation(Saving, SAVING_SERVICE, (SAVING_SERVICE,))
g_ImplementationHelper.addImplementation(Commands, COMMANDS_SERVICE, (COMMANDS_SERVICE,))
