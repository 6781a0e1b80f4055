"""Putting a doubt to the planner, in a few short lines."""

import re
from collections.abc import Sequence
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.doubts import Answer, Doubt, Option
from storcap_xl.inputs.known_stock import KNOWN_STOCK
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET, MappedSettings
from storcap_xl.inputs.settings import SETTINGS, Settings, flag

MOST_ANSWERS = 4
_MOST_LETTERS = 1300  # so that the file's name and the whole question fit on a small screen
# Between double quotes, sh or cmd.exe would still act on these. Headers and values match without.
_UNSAFE = re.compile(r'["$`\\%!]')
HOW_TO_KEEP = (
    "To see and edit all that StorCap assumes: storcap read FILE --save-mapping mapping.csv. "
    "Then give --mapping mapping.csv."
)
HOW_TO_EDIT = "Or write the answer in the mapping's file."
HOW_TO_INSERT = "If Settings lacks that row, insert it below Own cost."
HOW_TO_CHOOSE = f"Answer on the {MAPPING_SHEET} sheet, with the drop-down of the marked row."
HOW_TO_OVERRULE = f"Say on the {MAPPING_SHEET} sheet what a column is, with its drop-down."


@frozen
class Offer:
    """An answer, and what came of trying it."""

    answer: Answer
    outcome: str = ""  # such as "The stock then peaks at 40 pallets"

    @property
    def sentence(self) -> str:
        answer = self.answer
        said = f"{answer.claim} ({answer.evidence})." if answer.evidence else f"{answer.claim}."
        return f"{said} {self.outcome}." if self.outcome else said


class Question(InputError):
    """The file cannot be read until the planner says what it means.

    `mapping` is the draft, in which the rows in question are `open_rows`. `answers` has the
    options of each answer that is offered, as keywords for `study_items` or `study_history`.
    `cell` is the one on a Mapping sheet in which the answer is typed, if no drop-down has it.
    """

    def __init__(
        self,
        text: str,
        offers: Sequence[Offer],
        mapping: Mapping,
        doubt: Doubt | None = None,
        cell: str = "",
    ) -> None:
        super().__init__(text)
        self.mapping, self.offers, self.doubt, self.cell = mapping, tuple(offers), doubt, cell
        self.answers = [_as_keywords(offer.answer.options) for offer in offers]


class Unconfirmed(Question):
    """The history is read, and gives a capacity once the planner has confirmed its last stock."""


def question(
    doubt: Doubt, offers: Sequence[Offer], mapping: Mapping, settings: Settings, last_line: str
) -> Question:
    """Answers that would make it long are left off, the least likely first."""
    shown = list(offers[:MOST_ANSWERS])
    advice, cell = doubt.advice, ""
    if isinstance(settings, MappedSettings) and KNOWN_STOCK in doubt.about:
        advice, last_line, cell = _on_the_known_stock(doubt, bool(offers), settings)
    elif isinstance(settings, MappedSettings):
        advice, last_line = _for_the_mapping_sheet(doubt, bool(offers))
    while True:
        lines = [doubt.question]
        for offer in shown if settings.takes_options or not cell else ():
            lines += _lines(offer, settings)
        # The status line of format 1 has room only for the start.
        lines += [last_line, advice] if last_line == HOW_TO_INSERT else [advice, last_line]
        text = "\n".join(filter(None, lines))
        if len(text) <= _MOST_LETTERS or not shown:
            return Question(text, shown, mapping, doubt, cell)
        shown.pop()


def _on_the_known_stock(doubt: Doubt, has_offers: bool, settings: Settings) -> tuple[str, str, str]:
    """The advice, the last line, and the cell in which the answer is typed."""
    cell = settings.known_stock_cell
    where = f"cell {cell} of the {MAPPING_SHEET} sheet"
    if settings.known_stock:
        outdated = f"If your figure is for earlier data, replace it in {where}." if cell else ""
        if has_offers:
            return f"{doubt.advice} {outdated}".strip(), HOW_TO_CHOOSE, ""
        return doubt.advice, outdated, cell
    if cell:
        search = "If it is another, StorCap looks for the reading that has it."
        return "", f"Type your own figure in {where}. {search}", cell
    own = "If not, type your own figure there, in this form: setting 'Known stock' = 1200"
    return own, HOW_TO_CHOOSE, ""


def _for_the_mapping_sheet(doubt: Doubt, has_offers: bool) -> tuple[str, str]:
    """The advice and the last line. Advice on options gives way to the rows' own drop-downs."""
    has_own_rows = any(of in ("type", "place", "unit") for of, _ in doubt.about)
    is_about_options = has_own_rows or MAPPING_SHEET in doubt.advice or "--" in doubt.advice
    advice = "" if is_about_options and (has_offers or has_own_rows) else doubt.advice
    return advice, HOW_TO_CHOOSE if has_offers or has_own_rows else HOW_TO_OVERRULE


def _lines(offer: Offer, settings: Settings) -> list[str]:
    options, said = offer.answer.options, f"- {offer.sentence}"
    if settings.in_workbook and not isinstance(settings, MappedSettings):
        said += f" If so, {' and '.join(map(_as_setting, options))}."
    if settings.in_workbook and not settings.takes_options:
        return [said]
    return [said, f"  Try: {' '.join(map(_as_argument, options))}"]


def how_to_give(option: Option, settings: Settings) -> str:
    """The end of a sentence of advice, for an option that holds text from the user's file."""
    if isinstance(settings, MappedSettings):
        return settings.advice(option[0], _text(option[1]))
    return _as_setting(option) if settings.in_workbook else f"add {_as_argument(option)}"


def _text(value: Any) -> str:
    return "=".join(value) if isinstance(value, tuple) else str(value)


def _as_argument(option: Option) -> str:
    key, value = option
    if value is True:
        return flag(key)
    text = _UNSAFE.sub(" ", _text(value)).strip() or _text(value)
    plain = re.fullmatch(r"[A-Za-z0-9_.+]+|\d[\d-]*=[\d.]+", text)
    return f"{flag(key)} {text}" if plain else f'{flag(key)} "{text}"'


def _as_setting(option: Option) -> str:
    key, value = option
    setting = SETTINGS[key]
    if setting.repeats:  # a comma or a semicolon would split the entry
        entry = re.sub(";" if key == "map" else "[,;]", " ", _text(value))
        return f"add {entry} to the setting '{setting.label}'"
    return f"set '{setting.label}' to {'yes' if value is True else value}"


def _as_keywords(options: Sequence[Option]) -> dict[str, Any]:
    keywords: dict[str, Any] = {}
    for key, value in options:
        repeats = key in SETTINGS and SETTINGS[key].repeats
        keywords[key] = (*keywords.get(key, ()), value) if repeats else value
    return keywords
