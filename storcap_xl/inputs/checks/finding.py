"""What a check has to say."""

from enum import IntEnum

from storcap_xl.frozen import frozen
from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.doubts import SAME_STOCK, Doubt
from storcap_xl.inputs.settings import Settings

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


def how_to_give_a_start(settings: Settings) -> str:
    if settings.in_workbook:
        return "fill in the sheet Opening stock or Closing stock"
    return "give --opening FILE or --closing FILE"
