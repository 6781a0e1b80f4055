"""How far a workbook's inputs got: to a study, or to the reason why there is none."""

import re
import textwrap
from dataclasses import dataclass
from functools import cached_property

from storcap_xl.errors import StorcapError
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET
from storcap_xl.inputs.own_sheets.chosen_reading import ChosenReading
from storcap_xl.inputs.questions import Question
from storcap_xl.inputs.saved_workbook import COMPANION_SHEETS, SETTINGS_SHEET
from storcap_xl.results.chart import Chart
from storcap_xl.results.table import Value
from storcap_xl.study import Study

_PIECE = 250  # a formula's text cannot pass 255 characters
_HIDDEN = "|".join(COMPANION_SHEETS["history"].values())
_NAMES_A_HIDDEN_SHEET = re.compile(rf"sheet (?:{_HIDDEN})|(?:{_HIDDEN}) sheet")


@dataclass(frozen=True, eq=False)
class State:
    study: Study | None = None
    refusal: StorcapError | None = None
    reading: ChosenReading | None = None  # there may be one with no study, as when a cost is blank
    picked: str = ""  # the title of the chart or table that the planner chose to see
    figure_rows: int = 0  # that the workbook has below its chart

    @cached_property
    def charts(self) -> dict[str, dict[str, Chart]]:
        """By zone, and then by key. The whole warehouse's are under the empty name."""
        found: dict[str, dict[str, Chart]] = {"": {}}
        for section in self.study.sections if self.study else ():
            for chart in section.charts() if section.is_main or section.zone else ():
                found.setdefault(section.zone, {}).setdefault(chart.key, chart)
        return found

    @property
    def refusal_lines(self) -> list[str]:
        return list(map(as_sentence, str(self.refusal).splitlines()))

    @property
    def question(self) -> Question | None:
        return self.refusal if isinstance(self.refusal, Question) else None


def as_sentence(text: str) -> str:
    """A message as it stands in a cell, with the way to any hidden sheet that it names."""
    text = text[:1].upper() + text[1:].replace("in a mapping", f"on the {MAPPING_SHEET} sheet")
    if not text.endswith((".", "?")):
        text += "."
    if _NAMES_A_HIDDEN_SHEET.search(text):
        text += f" A button on {SETTINGS_SHEET} shows that sheet."
    return text


def pieces(text: str) -> list[Value]:
    """For a cell that joins them again, and wraps the text itself."""
    return [*textwrap.wrap(text, _PIECE, drop_whitespace=False, replace_whitespace=False)]
