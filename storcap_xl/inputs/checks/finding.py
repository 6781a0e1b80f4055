"""What a check has to say."""

from enum import IntEnum

from storcap_xl.frozen import frozen
from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.doubts import SAME_STOCK, Answer, Doubt
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import DATES, REAL

MANY = 0.2  # of a file's rows: where more than this fail, the reading is wrong and not the rows


class Verdict(IntEnum):
    """What the values say of a reading, from the best to the worst."""

    PROVED = 0
    POSSIBLE = 1
    UNLIKELY = 2
    REFUTED = 3


@frozen
class Finding:
    """A doubt that stops the run, a premise for the first page, or a note on what was tidied."""

    doubt: Doubt | None = None
    premise: str = ""
    note: str = ""
    verdict: Verdict = Verdict.POSSIBLE
    to_confirm: str = ""  # why only the planner's known stock can vouch for the reading
    odd_date: str = ""  # if it must be the stock of this date, and no mapping can vouch for it


def is_slight(built: Built, pallets: float) -> bool:
    """Whether so many pallets, more or fewer, are too few to ask about."""
    return pallets <= SAME_STOCK * built.peak


def whether_real(dates: str, question: str, claim: str, advice: str) -> Finding:
    """The question whether something odd did happen on some dates."""
    answer = Answer(claim, [map_option(DATES, dates, REAL)])
    return Finding(Doubt(question, [answer], advice, [(DATES, dates)]))
