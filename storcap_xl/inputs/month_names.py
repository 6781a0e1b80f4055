"""The names of the months, in the languages whose headers StorCap knows."""

from functools import cache

from storcap_xl.inputs.words import simplified

# Commas part the months, and spaces the spellings of one.
_CALENDARS = (
    "january, february, march, april, may, june, july, august, september, october, november, "
    "december",
    "enero, febrero, marzo, abril, mayo, junio, julio, agosto, septiembre setiembre, octubre, "
    "noviembre, diciembre",
    "janeiro, fevereiro, março, abril, maio, junho, julho, agosto, setembro, outubro, novembro, "
    "dezembro",
    "janvier, février, mars, avril, mai, juin, juillet, août, septembre, octobre, novembre, "
    "décembre",
    "januar jänner, februar, märz mrz, april, mai, juni, juli, august, september, oktober, "
    "november, dezember",
)
ENGLISH = tuple(name.strip().capitalize() for name in _CALENDARS[0].split(","))


def month_number(name: str) -> int | None:
    """1 for January. The first three or four letters will do, where they fit one month only."""
    return _numbers().get(simplified(name))


@cache
def _numbers() -> dict[str, int]:
    found: dict[str, set[int]] = {}
    for calendar in _CALENDARS:
        for number, names in enumerate(calendar.split(","), 1):
            for name in map(simplified, names.split()):
                for spelling in (name, name[:3], name[:4]):
                    found.setdefault(spelling, set()).add(number)
    return {spelling: min(numbers) for spelling, numbers in found.items() if len(numbers) == 1}
