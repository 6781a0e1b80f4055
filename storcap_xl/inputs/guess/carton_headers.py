"""What a header says of a carton, a layer or a pallet's height."""

import re
from functools import cache, lru_cache

from storcap_xl.frozen import frozen
from storcap_xl.inputs.guess.vocabulary import words
from storcap_xl.inputs.roles import CASES, PALLETS, PIECES, SCALES, UNITS
from storcap_xl.inputs.words import simplified, tokens

CARTON, PACK, ITEM, PALLET = "carton", "pack", "item", "pallet"  # what a measure is of
MEASURES = ("length", "width", "depth", "height", "weight", "size")
_UNITS = (*SCALES["case_length"], *SCALES["case_weight"])


@frozen
class Measured:
    measure: str  # one of `MEASURES`
    of: str  # empty where the header does not say
    unit: str


def _any_of(*groups: str) -> str:
    """A pattern for one word of these groups. It is held against headers that have no spaces."""
    listed = sorted({word for group in groups for word in words(group)}, key=len, reverse=True)
    return f"(?:{'|'.join(map(re.escape, listed))})"


@cache
def _measure_pattern() -> re.Pattern[str]:
    around = _any_of("carton", CASES, "pack", "single", PALLETS, "load", "filler", "per")
    measures = "|".join(f"(?P<{name}>{_any_of(name)})" for name in MEASURES)
    unit = _any_of(*(f"unit_{unit}" for unit in _UNITS))
    return re.compile(
        rf"(?P<before>{around}{{0,4}})(?:{measures})(?P<after>{around}{{0,4}}?)(?P<unit>{unit})?"
    )


_THREE_SIDES = re.compile(
    r"([lwdbtph])\s*[x×*/]\s*([lwdbtph])\s*[x×*/]\s*([lwdbtph])(?![a-z])", re.IGNORECASE
)


def height_place(header: str) -> int:
    """Where the height stands in a size of three figures, counting from 0.

    >>> height_place("Case (H x W x D)"), height_place("Karton BxHxT"), height_place("Case size")
    (0, 1, 2)
    """
    found = _THREE_SIDES.search(header)
    sides = "".join(found.groups()).casefold() if found else ""
    return sides.index("h") if "h" in sides else 2


def _scale_of(text: str) -> str:
    """The unit of length or weight that a text is, in any spelling; empty if it is none."""
    return next((unit for unit in _UNITS if simplified(text) in words(f"unit_{unit}")), "")


def scale_in(header: str, role: str) -> str:
    """The unit that a header ends in, if it is one that the role may have."""
    found = measured(header)
    unit = found.unit if found else _scale_of("".join(tokens(header)[-1:]))
    return unit if unit in SCALES[role] else ""


@lru_cache(maxsize=4096)
def measured(header: str) -> Measured | None:
    """What a header is a measure of, if it says nothing else.

    >>> measured("Kartonhöhe in mm"), measured("Height of the shelf")
    (Measured(measure='height', of='carton', unit='mm'), None)
    """
    header = _THREE_SIDES.sub(" LxWxH ", header[:60])
    found = _measure_pattern().fullmatch(simplified(header.replace('"', "inch")))
    if found is None:
        return None
    measure, unit = next(name for name in MEASURES if found[name]), _scale_of(found["unit"] or "")
    if unit and unit not in SCALES["case_weight" if measure == "weight" else "case_length"]:
        return None
    subjects = {
        PALLET: (PALLETS, "load"),
        CARTON: ("carton", CASES),
        PACK: ("pack",),
        ITEM: ("single",),
    }
    around = f"{found['before']} {found['after']}"
    of = next((of for of, groups in subjects.items() if re.search(_any_of(*groups), around)), "")
    return Measured(measure, of, unit)


def loosely_measured(header: str) -> Measured | None:
    """As `measured`, for a header that speaks of a carton and has other words too.

    Those words are what the measure is `of`, so that only columns that share them make a set.

    >>> loosely_measured("DC ship carton height cm")
    Measured(measure='height', of='dc ship carton', unit='cm')
    """
    parts = tokens(header)
    unit = _scale_of(parts[-1]) if parts else ""
    parts = parts[:-1] if unit else parts
    named = [
        (name, part) for name in MEASURES for part in parts if part in words(name) and part[1:]
    ]
    is_of_a_carton = any(part in words("carton") | words(CASES) for part in parts)
    if len(named) != 1 or not is_of_a_carton or not words("inner").isdisjoint(parts):
        return None
    return Measured(named[0][0], " ".join(part for part in parts if part != named[0][1]), unit)


@cache
def _layer_patterns() -> dict[str, re.Pattern[str]]:
    per, layer, count = _any_of("per"), _any_of("layer"), _any_of("count", "filler", "per")
    pallet, cases = _any_of(PALLETS), _any_of("carton", CASES)
    things = f"(?:{count}|{cases}|{_any_of(PIECES, UNITS)})"
    around = f"(?:{count}|{pallet}|{cases}){{0,3}}"
    return {
        "ti_hi": re.compile(f"{around}{_any_of('ti')}x?{_any_of('hi')}{around}"),
        "hi": re.compile(
            f"{around}{_any_of('hi')}{around}"
            f"|(?:{count}|{pallet}){{0,3}}{_any_of('layers')}(?:{count}|{pallet}|high){{0,3}}"
            f"|{layer}{per}?{pallet}"
        ),
        "ti": re.compile(
            f"{around}{_any_of('ti')}{around}"
            f"|{pallet}?{things}{{1,4}}{pallet}?{layer}"
            f"|{pallet}?{layer}{things}{{1,3}}"
        ),
    }


@lru_cache(maxsize=4096)
def layer_role(header: str) -> str:
    """Whether a header is that of ti, hi or ti_hi; empty if of none.

    >>> [layer_role(text) for text in ("Cartons/layer", "Lagen pro Palette", "TI (cases)", "High")]
    ['ti', 'hi', 'ti', 'hi']
    """
    of_the_item = " ".join(part for part in tokens(header[:60]) if part not in words("about_item"))
    for text in (header[:60], *re.split(r"[(\[]", header[:60]), of_the_item):
        for role, pattern in _layer_patterns().items():
            if pattern.fullmatch(simplified(text)):
                return role
    first, *others = tokens(header[:60]) or [""]
    for role in ("ti", "hi"):  # a name and then its meaning, as in hi_layers
        if first in words(role) and _layer_patterns()[role].fullmatch("".join(others)):
            return role
    return ""


@lru_cache(maxsize=4096)
def may_be_case_size(header: str) -> bool:
    """Whether a header speaks of one carton or pack, and otherwise only of counting.

    >>> [may_be_case_size(text) for text in ("Pcs/Ctn", "Pack size", "Cases", "Case price")]
    [True, True, False, False]
    """
    packs = words(CASES) | words("carton") | words("pack") | words("inner") | words("pack_size")
    counting = (PIECES, UNITS, "single", "per", "count", "size", "filler", "contents")
    parts = tokens(header)
    names_one_pack = any(part in packs and (part == "cs" or part[-1] != "s") for part in parts)
    return names_one_pack and all(
        part in packs or any(part in words(group) for group in counting) for part in parts
    )
