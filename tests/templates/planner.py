"""A workbook in memory, with a planner at it. Calc's own tests do the same in Calc."""

import functools
import itertools

from storcap_xl import macros
from storcap_xl.inputs.own_sheets import choice_cells
from storcap_xl.inputs.own_sheets.advice import KNOWN_STOCK_CELL
from storcap_xl.inputs.own_sheets.mapping_lines import MARKED
from storcap_xl.inputs.saved_workbook import COMPANION_SHEETS, DATA_SHEETS
from storcap_xl.inputs.settings import SETTINGS
from storcap_xl.samples.examples import example
from storcap_xl.study import live
from storcap_xl.study.live_sheets.mapping import OPTIONS
from storcap_xl.templates.book import Book
from storcap_xl.templates.data_sheets import COMPANIONS
from storcap_xl.templates.settings_sheet import write_settings
from storcap_xl.templates.workings import LAYOUT, SHEET_ARGUMENTS
from storcap_xl.udfs import FUNCTIONS

COSTS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}


@functools.cache
def blank_settings(kind):
    return write_settings(Book(), kind, {})


class Planner:
    """Offers the `Workbook` interface. `answers` are for its questions, and `asked` has those."""

    def __init__(self, kind, **settings):
        self.kind, self.active, self.opened = kind, "Answer", []
        self.files, self.answers, self.asked, self.saved_in = [], [], [], ""
        self._worked_out = "", []
        self.sheets = {
            "Answer": [],
            "Source": [],
            "Settings": [list(row) for row in blank_settings(kind)],
            DATA_SHEETS[kind]: example(kind),
            "Mapping": [[None] for _ in range(choice_cells.FIRST_ROW - 1 + choice_cells.ROWS)],
            **{name: COMPANIONS[key][0] for key, name in COMPANION_SHEETS[kind].items()},
        }
        self.sheets["Mapping"][choice_cells.FIRST_ROW - 2] = [choice_cells.HEADER]
        self.set(**COSTS | settings)

    def name(self):
        return "plan.xlsm"

    def folder(self):
        return self.saved_in

    def sheet_names(self):
        return list(self.sheets)

    def active_sheet(self):
        return self.active

    def open_names(self):
        return []

    def read(self, sheet):
        return self.sheets[sheet]

    def replace(self, sheet, rows, styles):
        self.sheets[sheet] = rows

    def fill(self, sheet, rows):
        self.sheets[sheet] = rows

    def write(self, sheet, cell, rows):
        top, present = int(cell[1:]) - 1, self.sheets[sheet]  # Mapping has only its choices
        if sheet == "Settings":
            rows = [[present[top][0], *rows[0]]]
        rows = [*(present + [[]] * top)[:top], *rows, *present[top + len(rows) :]]
        width = max(map(len, rows))
        self.sheets[sheet] = [[*row, *[None] * (width - len(row))] for row in rows]

    def clear(self, sheet, address):
        first, last = (int(cell[1:]) for cell in address.split(":"))
        for row in self.sheets[sheet][first - 1 : last]:
            row[-1] = None  # the value of a setting, or a choice

    def name_cells(self, sheet, name):
        pass  # it has no names, and works its results out whenever they are looked at

    def calculate(self):
        pass

    def show(self, sheet):
        self.active = sheet

    def open_file(self, path):
        self.opened.append(path)

    def pick_files(self, title, folder=""):
        self.picker_started_in = folder
        return self.files

    def confirm(self, question):
        self.asked.append(question)
        return self.answers.pop(0)

    def set(self, **settings):
        for key, value in settings.items():
            row = next(row for row in self.sheets["Settings"] if row[0] == SETTINGS[key].label)
            row[1] = value

    def paste(self, text, sheet=None):
        """From a text with | between rows."""
        rows = [line.split(",") for line in text.split("|")]
        cells = [[float(c) if c.lstrip("-").isdigit() else c for c in row] for row in rows]
        self.sheets[sheet or DATA_SHEETS[self.kind]] = cells

    def open_export(self, *paths, answers=(), into="Answer"):
        self.files, self.answers, self.active = list(map(str, paths)), list(answers), into
        message = macros.press("open", self)
        assert self.answers == []
        return message

    def shown(self, chart=""):
        """Each part of the one formula's result."""
        names = COMPANION_SHEETS[self.kind]
        others = [self.sheets[names[key]] if key in names else "" for key in SHEET_ARGUMENTS]
        data, settings = self.sheets[DATA_SHEETS[self.kind]], self.sheets["Settings"]
        layout = [[part] for part in LAYOUT]
        arguments = (layout, data, settings, "", *others, self.sheets["Mapping"], chart)
        if (cells := repr(arguments)) != self._worked_out[0]:  # as in Excel, only after a change
            self._worked_out = cells, FUNCTIONS["STORCAP_STUDY"](*arguments)
        grid = self._worked_out[1]
        runs = itertools.groupby(zip(LAYOUT, grid, strict=True), lambda pair: pair[0])
        return {part: [row for _, row in run] for part, run in runs}

    def text(self, part):
        rows = self.shown()[part]
        if part == "why":
            return " ".join(" ".join(row[1] for row in rows).split())
        return "".join(map(str, rows[part == "message"]))

    def lines(self):
        """The Mapping sheet's table: each line's look, Of, Name, meaning, Why and drop-down."""
        shown, lines = self.shown(), []
        for place, (look, count, of, name, _, means, why, *_) in enumerate(shown["mapping"]):
            block, column = divmod(place, live.WIDTH)
            options = [row[column] for row in shown["options"][block * OPTIONS :][: count or 0]]
            lines.append({"look": look, "of": of, "name": name, "means": means, "why": why})
            lines[-1] |= {"options": options, "place": place}
        return lines

    def line(self, name):
        (line,) = (line for line in self.lines() if line["name"] == name)
        return line

    def marked(self):
        return [line for line in self.lines() if line["look"] == MARKED]

    def type(self, line, text):
        self.sheets["Mapping"][choice_cells.FIRST_ROW - 1 + line["place"]] = [text]

    def type_known_stock(self, cell):
        self.sheets["Mapping"][int(KNOWN_STOCK_CELL[1:]) - 1] = [cell]

    def set_format(self, version):
        self.sheets["Settings"][-1][1] = version

    def choose(self, name, means):
        line = self.line(name)
        self.type(line, next(option for option in line["options"] if option.endswith(f"= {means}")))

    def take_the_first_answers(self):
        for _ in range(12):
            if "drop-down" not in self.text("state"):
                return
            (line,) = self.marked()
            self.type(line, line["options"][0])

    def totals(self):
        return [row[1] for row in self.shown()["totals"]]

    def study(self):
        return macros._study(self)
