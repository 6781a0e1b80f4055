"""What StorCap cannot tell about a file, with the answers that a planner could give."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import IntEnum
from typing import Any

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen

SAME_STOCK = 0.02  # a doubt that moves the stock by less than this share is not asked about

Option = tuple[str, Any]  # a field of Settings, and what to give it or add to it


class By(IntEnum):
    """What may settle a doubt. Each takes in those before it."""

    PLANNER = 0  # nothing else
    PROOF = 1  # the one answer under which a balance, a count or the known stock holds
    WEIGHT = 2  # an answer from which no other possible one differs by much
    DEFAULT = 3  # the first answer, unless the values speak for another


@frozen
class Answer:
    claim: str  # a sentence that the planner can find true or false
    options: Sequence[Option]
    evidence: str = ""  # what in the file speaks for it


@frozen
class Doubt:
    question: str
    answers: Sequence[Answer] = ()  # the likeliest first
    advice: str = ""  # for when no answer is true
    about: Sequence[tuple[str, str]] = ()  # the Of and the Name of the mapping's rows in question
    settled_by: By = By.PLANNER


def whether_cases(fact: str, as_the_same: Sequence[Option]) -> Doubt:
    """For cases beside pieces, where nothing says how many a case holds."""
    return Doubt(
        f"{fact}. Are they the same thing?",
        [Answer("They are the same thing", as_the_same)],
        "If a case holds several, add a column 'units per case'.",
    )


class Unclear(InputError):
    """Reading cannot go on until a doubt is answered."""

    def __init__(self, doubt: Doubt) -> None:
        self.doubt = doubt
        super().__init__(" ".join(filter(None, (doubt.question, doubt.advice))))


class Unfit(InputError):
    """A sheet is not what is wanted, though another sheet may be."""


class MissingColumn(Unclear, Unfit):
    """A sheet lacks a column, and one of those that it has may be it."""


class OtherCommand(Unfit):
    """A history where an item list is wanted, or the reverse."""


def placed(error: InputError, place: str) -> InputError:
    """The same refusal, starting with the file or sheet that it is about."""
    if not place:
        return error
    error.args = (f"{place}: {error}",)
    if isinstance(error, Unclear):
        error.doubt = replace(error.doubt, question=f"{place}: {error.doubt.question}")
    return error


@contextlib.contextmanager
def within(place: str) -> Iterator[None]:
    """Start any refusal with `place`, unless that is empty."""
    try:
        yield
    except InputError as error:
        raise placed(error, place) from None
