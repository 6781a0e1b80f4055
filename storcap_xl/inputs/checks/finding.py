"""What a check has to say."""

from dataclasses import dataclass

from storcap_xl.inputs.doubts import Doubt
from storcap_xl.inputs.settings import Settings


@dataclass(frozen=True)
class Finding:
    """A doubt that stops the run, a premise for the first page, a note or a warning."""

    warning: str = ""
    doubt: Doubt | None = None
    premise: str = ""
    note: str = ""
    refutes: bool = False  # whether the values speak against this reading of the file


def how_to_give_a_start(settings: Settings) -> str:
    if settings.in_workbook:
        return "fill in the sheet Opening stock or Closing stock"
    return "give --opening FILE or --closing FILE"
