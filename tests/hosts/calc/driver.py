"""Works a running LibreOffice for the tests: a JSON request a line. Needs a Python with `uno`."""

import json
import sys
import threading
import time
import traceback
from pathlib import Path

EXTENSION = Path(__file__).parents[3] / "storcap_xl/hosts/calc/extension"


class Driver:
    def __init__(self, pipe):
        import uno

        self.uno = uno
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        for _ in range(600):
            try:
                self.context = resolver.resolve(
                    f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext"
                )
                break
            except uno.getClass("com.sun.star.connection.NoConnectException"):
                time.sleep(0.1)
        self.desktop = self.context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        self.document = None

    def _options(self, **values):
        return tuple(
            self.uno.createUnoStruct("com.sun.star.beans.PropertyValue", name, 0, value, 0)
            for name, value in values.items()
        )

    def _cells(self, reference):
        if "!" not in reference:
            return self.document.NamedRanges.getByName(reference).ReferredCells
        sheet, address = reference.split("!")
        return self.document.Sheets.getByName(sheet).getCellRangeByName(address)

    def _activate(self):
        self.desktop.setActiveFrame(self.document.CurrentController.Frame)
        self.document.CurrentController.Frame.activate()

    def open(self, path=None, as_template=False, macros=True):
        for document in list(self.desktop.Components):
            document.close(True)
        url = Path(path).as_uri() if path else "private:factory/scalc"
        never, always = 0, 4
        options = self._options(
            MacroExecutionMode=always if macros else never, AsTemplate=as_template
        )
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, options)

    def open_files(self):
        return [self.uno.fileUrlToSystemPath(d.URL) for d in self.desktop.Components if d.URL]

    def newest_column(self):
        """Column A of the one other workbook that is open."""
        (other,) = (d for d in self.desktop.Components if d != self.document)
        rows = other.Sheets.getByIndex(0).getCellRangeByName("A1:A99").DataArray
        return [text for (text,) in rows if text]

    def recalculate(self, reference=None, value=None):
        """The seconds for a full recalculation, after changing one cell if that is given."""
        self.document.enableAutomaticCalculation(False)
        if reference:
            self.write(reference, [[value]])
        start = time.perf_counter()
        self.document.calculateAll()
        seconds = time.perf_counter() - start
        self.document.enableAutomaticCalculation(True)
        return seconds

    def read(self, reference):
        return self._cells(reference).DataArray

    def shown(self, reference):
        return self._cells(reference).getCellByPosition(0, 0).String

    def formulas(self, reference):
        return self._cells(reference).FormulaArray

    def write(self, reference, rows):
        self._cells(reference).setDataArray(tuple(map(tuple, rows)))

    def edit_at_once(self, cleared, written):
        """What depends on these cells is worked out once, and not after each of them."""
        self.document.lockControllers()
        self.document.enableAutomaticCalculation(False)
        if cleared:
            self.clear(cleared)
        for reference, rows in written:
            self.write(reference, rows)
        self.document.enableAutomaticCalculation(True)
        self.document.unlockControllers()

    def type(self, reference, text):
        """As at the keyboard, so that the cell's format decides what it becomes."""
        self._cells(reference).getCellByPosition(0, 0).FormulaLocal = text

    def clear(self, reference):
        self._cells(reference).clearContents(1 | 2 | 4 | 16)

    def _command(self, reference, command):
        """As from the menu, with those cells selected."""
        controller, cells = self.document.CurrentController, self._cells(reference)
        controller.setActiveSheet(cells.Spreadsheet)
        controller.select(cells)
        helper = self.context.ServiceManager.createInstance("com.sun.star.frame.DispatchHelper")
        helper.executeDispatch(controller.Frame, f".uno:{command}", "", 0, ())

    def delete_all(self, sheet):
        self._command(f"{sheet}!A1:XFD1048576", "DeleteRows")

    def insert_row(self, reference):
        self._command(reference, "InsertRowsBefore")

    def move(self, reference, to):
        """Cut and paste."""
        source, target = self._cells(reference), self._cells(to).getCellByPosition(0, 0)
        source.Spreadsheet.moveRange(target.CellAddress, source.RangeAddress)

    def filter(self, reference, least, table=""):
        """Show the rows with at least that in the second column, as an AutoFilter does."""
        area, field = self._cells(reference).RangeAddress, "com.sun.star.sheet.TableFilterField"
        if table:
            self.document.DatabaseRanges.addNewByName(table, area)
            cells = self.document.DatabaseRanges.getByName(table)
        else:
            unnamed = self.document.getPropertyValue("UnnamedDatabaseRanges")
            unnamed.setByTable(area)
            cells = unnamed.getByTable(area.Sheet)
        rule = self.uno.createUnoStruct(
            field,
            Field=1,
            IsNumeric=True,
            NumericValue=least,
            Connection=self.uno.Enum("com.sun.star.sheet.FilterConnection", "AND"),
            Operator=self.uno.Enum("com.sun.star.sheet.FilterOperator", "GREATER_EQUAL"),
            StringValue="",
        )
        cells.AutoFilter = cells.FilterDescriptor.ContainsHeader = True
        cells.FilterDescriptor.setFilterFields((rule,))
        cells.refresh()

    def is_modified(self):
        return self.document.isModified()

    def rename(self, sheet, name):
        self.document.Sheets.getByName(sheet).Name = name

    def hide(self, reference):
        cells = self._cells(reference)
        cells.Rows.IsVisible = cells.Columns.IsVisible = False

    def visible_cells(self, reference):
        boxes = self._cells(reference).queryVisibleCells().RangeAddresses
        return sum((b.EndRow - b.StartRow + 1) * (b.EndColumn - b.StartColumn + 1) for b in boxes)

    def calculate_by_itself(self, does):
        self.document.enableAutomaticCalculation(does)

    def enter(self, reference, formula):
        cells = self._cells(reference)
        if ":" in reference:
            cells.setArrayFormula(formula)
        else:
            cells.Formula = formula

    def click(self, caption, sheet="Answer"):
        """Run whatever the sheet's button of that caption is bound to."""
        self._activate()
        form = self.document.Sheets.getByName(sheet).DrawPage.Forms.getByIndex(0)
        index = [form.getByIndex(i).Label for i in range(form.Count)].index(caption)
        macro = form.getScriptEvents(index)[0].ScriptCode
        self.document.ScriptProvider.getScript(macro).invoke((), (), ())

    def click_and_reply(self, caption, replies):
        """Click a button, and work its real dialogs: a path for the file picker, or a button's id."""
        clicking = threading.Thread(target=self.click, args=(caption,))
        clicking.start()
        screen = self.context.ServiceManager.createInstance("com.sun.star.ui.test.UITest")
        for reply in replies:
            is_path = Path(reply).is_absolute()
            button = "open" if is_path else reply
            while button not in (dialog := screen.getTopFocusWindow()).getChildren():
                time.sleep(0.1)
            if is_path:
                dialog.getChild("file_name").executeAction("TYPE", self._options(TEXT=reply))
            # From a thread, since a click that leads to another dialog waits for that to close.
            threading.Thread(
                target=dialog.getChild(button).executeAction, args=("CLICK", ())
            ).start()
        clicking.join()

    def drop_down(self, reference):
        """What a cell's list offers: Calc works out the formula of its validation."""
        spare = self._cells(f"{reference.partition('!')[0]}!CZ1")
        spare.Formula = f'=TEXTJOIN("|";0;{self._cells(reference).Validation.getFormula1()})'
        options, spare.Formula = spare.String.split("|"), ""
        return options

    def charted(self):
        """The heights of the points that the Answer sheet's chart holds."""
        chart = self.document.Sheets.getByName("Answer").Charts.getByIndex(0).EmbeddedObject
        plane = chart.getFirstDiagram().getCoordinateSystems()[0]
        every = [one for kind in plane.getChartTypes() for one in kind.getDataSeries()]
        parts = [part.Values for one in every for part in one.getDataSequences()]
        lines = [part.Data for part in parts if part.Role == "values-y"]
        heights = [y for line in lines if len(line) > 1 for y in line]  # a lone point is a label
        return [y for y in heights if isinstance(y, float) and y > 0]

    def tabs(self):
        return [sheet.Name for sheet in self.document.Sheets if sheet.IsVisible]

    def menu(self, title):
        provider = self.context.ServiceManager.createInstance(
            "com.sun.star.configuration.ConfigurationProvider"
        )
        path = self._options(
            nodepath="/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar/org.storcap/Submenu"
        )
        entries = provider.createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationAccess", path
        )
        url = next(e.URL for e in map(entries.getByName, entries.ElementNames) if e.Title == title)
        self._activate()
        helper = self.context.ServiceManager.createInstance("com.sun.star.frame.DispatchHelper")
        helper.executeDispatch(self.document.CurrentController.Frame, url, "_self", 0, ())

    def press(self, action):
        """As a button does, but returning the message that it would show."""
        self._activate()
        argument = self.uno.createUnoStruct("com.sun.star.beans.NamedValue", "action", action)
        return self.context.ServiceManager.createInstance("org.storcap.Commands").execute(
            (argument,)
        )

    def adapter(self, method, *arguments):
        sys.path.append(str(EXTENSION))
        from storcap_workbook import CalcWorkbook

        return getattr(CalcWorkbook(self.desktop, self.document), method)(*arguments)

    def use_menu(self, command):
        self._command("Answer!A1", command)

    def save_in_place(self):
        self.document.store()

    def save(self, path, filter_name):
        self.document.storeToURL(Path(path).as_uri(), self._options(FilterName=filter_name))


if __name__ == "__main__":
    driver = Driver(sys.argv[1])
    for line in sys.stdin:
        method, *arguments = json.loads(line)
        try:
            print(json.dumps({"result": getattr(driver, method)(*arguments)}), flush=True)
        except Exception:
            print(json.dumps({"error": traceback.format_exc()}), flush=True)
