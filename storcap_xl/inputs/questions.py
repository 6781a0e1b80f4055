"""Putting a doubt to the planner, in a few short lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.inputs.doubts import Answer, Doubt, Option
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.own_sheets.advice import MAPPING_SHEET, MappedSettings
from storcap_xl.inputs.settings import SETTINGS, Settings, flag

MOST_ANSWERS = 4
_MOST_LETTERS = 1300  # so that the file's name and the whole question fit on a small screen
# Between double quotes, sh or cmd.exe would still act on these. Headers and values match without.
_UNSAFE = re.compile(r'["$`\\%!]')
_RENAMING = re.compile(r"Rename the right ones? to (.+?')\.")
HOW_TO_KEEP = (
    "To see and edit all that StorCap assumes: storcap read FILE --save-mapping mapping.csv. "
    "Then give --mapping mapping.csv."
)
HOW_TO_EDIT = "Or write the answer in the mapping's file."
HOW_TO_INSERT = "Where Settings lacks such a setting, insert a row with its name below Own cost."
HOW_TO_CHOOSE = f"Answer on the {MAPPING_SHEET} sheet, with the drop-down of the marked row."
HOW_TO_OVERRULE = f"Say on the {MAPPING_SHEET} sheet what a column is, with its drop-down."


@dataclass(frozen=True)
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
    """

    def __init__(
        self, text: str, offers: Sequence[Offer], mapping: Mapping, doubt: Doubt | None = None
    ) -> None:
        super().__init__(text)
        self.mapping, self.offers, self.doubt = mapping, tuple(offers), doubt
        self.answers = [_as_keywords(offer.answer.options) for offer in offers]


class Unconfirmed(Question):
    """The history is read, and gives a capacity once the planner has confirmed its last stock."""


def question(
    doubt: Doubt, offers: Sequence[Offer], mapping: Mapping, settings: Settings, last_line: str
) -> Question:
    """Answers that would make it long are left off, the least likely first."""
    shown = list(offers[:MOST_ANSWERS])
    advice = doubt.advice
    if isinstance(settings, MappedSettings):
        advice, last_line = _for_the_mapping_sheet(doubt, bool(offers))
    while True:
        lines = [doubt.question]
        for offer in shown:
            lines += _lines(offer, settings)
        lines += [advice, last_line]
        text = "\n".join(filter(None, lines))
        if len(text) <= _MOST_LETTERS or not shown:
            return Question(text, shown, mapping, doubt)
        shown.pop()


def _for_the_mapping_sheet(doubt: Doubt, has_offers: bool) -> tuple[str, str]:
    """The advice and the last line. Advice on options gives way to the rows' own drop-downs."""
    has_own_rows = any(of in ("type", "place", "unit") for of, _ in doubt.about)
    is_about_options = has_own_rows or MAPPING_SHEET in doubt.advice or "--" in doubt.advice
    advice = "" if is_about_options and (has_offers or has_own_rows) else doubt.advice
    if renaming := _RENAMING.search(advice):
        choose = f"choose {renaming[1]} in the right column's own row"
        if not has_offers:
            return advice.replace(
                renaming[0], ""
            ).strip(), f"On the {MAPPING_SHEET} sheet, {choose}."
        advice = advice.replace(renaming[0], f"If no answer is true, {choose}.")
    return advice, HOW_TO_CHOOSE if has_offers or has_own_rows else HOW_TO_OVERRULE


def _lines(offer: Offer, settings: Settings) -> list[str]:
    answer, said = offer.answer, offer.sentence
    if isinstance(settings, MappedSettings):
        return [f"- {said}"]
    if settings.in_workbook:
        return [f"- {said} If so, {' and '.join(map(_as_setting, answer.options))}."]
    return [f"- {said}", f"  Try: {' '.join(map(_as_argument, answer.options))}"]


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
