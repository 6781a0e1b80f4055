"""What a header says: its column's role, its unit and its period."""

import re
import unicodedata
from functools import lru_cache

from storcap_xl.inputs.guess import vocabulary
from storcap_xl.inputs.guess.carton_headers import height_place, layer_role, measured, scale_in
from storcap_xl.inputs.guess.vocabulary import is_word, mentions, words
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.roles import COUNTS, DAYS_IN, LEVEL_ROLES, PALLETS, QUANTITY_ROLES, SCALES
from storcap_xl.inputs.words import simplified, tokens

_ROLES_WITH_PERIODS = ("demand", "holding_cost", "holding_rate", "lead_time", "cover")
_NAMES = ("item", "site", "lot")
_NO_ROLE = ("", 0)
_LETTERS = {"d": "day", "w": "week", "m": "month", "mo": "month", "mos": "month", "y": "year"}


@lru_cache(maxsize=4096)
def role_of(header: str) -> tuple[str, int]:
    """The role that a header spells, and how far down that role's headers it is.

    >>> [role_of(text)[0] for text in ("Max (pallets)", "Demand a month", "Stock (EUR)")]
    ['max', 'demand', '']
    """
    known, header = vocabulary.headers(), header[:200]
    if "%" not in header and simplified(header) in known:
        return known[simplified(header)]
    if _is_pallet_size(header):
        return "units_per_pallet", vocabulary.VAGUE
    bare = re.sub(r"[(\[].*|\bx ?1,?000$", "", header)
    found = known.get(simplified(bare)) or known.get(
        _without(bare, (*COUNTS, "thousands", "millions"))
    )
    if not found and (named := known.get(_without(bare, ("identifier",)), _NO_ROLE))[0] in _NAMES:
        return named[0], named[1] + 1000  # such as id_produit
    if not found:
        found = known.get(_without(bare, (*COUNTS, *DAYS_IN, "percent")), _NO_ROLE)
        in_time = found[0] in LEVEL_ROLES and mentions(header, "span")
        if found[0] not in _ROLES_WITH_PERIODS and not in_time:
            return _NO_ROLE
    if found[0] in QUANTITY_ROLES and (is_money(header) or "%" in header):
        return _NO_ROLE
    if found[0] == "lot" and mentions(header, PALLETS) and mentions(header, "size"):
        return _NO_ROLE  # a pallet's size is not the item's
    if found[0] == "stock" and mentions(header, "span"):
        return _NO_ROLE
    return found


def _without(header: str, groups: tuple[str, ...]) -> str:
    """Simplified, less the groups' words and any "per" or "in" that leads to one."""
    kept: list[str] = []
    for token in tokens(header):
        if not any(token in words(group) for group in groups):
            kept.append(token)
        elif kept and kept[-1] in words("per"):
            kept.pop()
    return "".join(kept)


def _is_pallet_size(header: str) -> bool:
    """Such as "Bags per pallet", but not "Stock in pallets" or "Cost per pallet"."""
    *counted, link, last = ["", "", *tokens(header)]
    return (
        last in words(PALLETS)
        and not last.endswith("s")
        and link in words("per") - {"in", "en", "of"}
        and not is_money(header)
        and not mentions(header, "measure")
        and not (layer_role(header) or measured(header))
        and vocabulary.headers().get("".join(counted), _NO_ROLE)[0] in ("", "quantity", "unit")
    )


def is_money(header: str) -> bool:
    return mentions(header, "money") or any(unicodedata.category(c) == "Sc" for c in header)


def is_zone(header: str) -> bool:
    return is_word(header, "zone")


def is_remark(header: str) -> bool:
    return is_word(header, "remark")


def says_nothing(header: str) -> bool:
    """Whether no word of a header is known, so that only the values can tell what it is."""
    known = ("measure", "remark", "counter", "other_date", "about_trade", "about_demand", "span")
    return not (role_of(header)[0] or is_money(header) or mentions(header, *known))


def is_explained(header: str) -> bool:
    """Whether a header says what its column is, as it does of a price, a weight or a document."""
    groups = ("identifier", "percent", "about_document", "about_date")
    is_a_number = mentions(header, *groups) or is_word(header, "about_trade")
    if mentions(header, "about_quantity") and not (role_of(header)[0] or is_money(header)):
        return mentions(header, "measure") or "%" in header
    return is_a_number or "%" in header or not says_nothing(header)


def describes_an_item(header: str) -> bool:
    """Whether a header is like those of an item master."""
    is_measure = mentions(header, "measure") and not mentions(header, "span")
    return (
        role_of(header)[0] in ("units_per_pallet", "units_per_case")
        or layer_role(header) in ("ti", "ti_hi")
        or is_money(header)
        or (is_measure and not is_word(header, "about_direction"))
    )


def unit_of(header: str) -> str:
    """Pallets, cases, pieces or units; empty where the header does not say."""
    return next((unit for unit in COUNTS if mentions(header, unit)), "")


def unit_on_a_pallet(header: str) -> str:
    """The cases of "Cases per pallet"."""
    return next((unit for unit in COUNTS[1:] if mentions(header, unit)), "")


def weight_in(header: str) -> str:
    """The unit of weight that a header names; empty if it names none."""
    units = [vocabulary.unit_spelling(word) for word in tokens(header) if word != "to"]
    return next((unit for unit in units if unit in ("kg", "t", "lb")), "")


def period_of(header: str) -> str:
    """A key of `DAYS_IN`; empty where the header does not say."""
    return next((period for period in DAYS_IN if mentions(header, period)), "")


def counted_periods(header: str) -> tuple[float, str] | None:
    """How many of which period a header speaks of, if it has such a count.

    >>> [counted_periods(text) for text in ("60 Day Demand", "usage_l12m", "Demand, week 12")]
    [(60.0, 'day'), (12.0, 'month'), None]
    """
    found = tokens(re.sub(r"(\d)[.,](\d)", r"\1 point \2", header))
    for place, token in enumerate(found[:-1]):
        following = found[place + 1]
        period = _LETTERS.get(following) or next((p for p in DAYS_IN if following in words(p)), "")
        if period and token in vocabulary.numbers() and following not in _LETTERS:
            return vocabulary.numbers()[token], period
        if period and token.isdecimal() and 0 < int(token[:9]) < 1500:
            has_decimals = place > 1 and found[place - 1] == "point"
            return float(f"{found[place - 2]}.{token}" if has_decimals else token), period
    return None


def measure_of(role: str, header: str) -> Measure:
    """What a header says of the unit of its column, given the column's role.

    >>> measure_of("demand", "Cases sold, last 90 days").text("demand")
    'cases per 90 days'
    """
    if role in SCALES:
        place = height_place(header)
        return Measure(
            scale=scale_in(header, role), is_height_first=place == 0, is_height_second=place == 1
        ).fitted_to(role)
    if role in ("units_per_pallet", "ti"):
        return Measure(count=unit_on_a_pallet(header))
    if role in LEVEL_ROLES:
        is_span = mentions(header, "span")
        return Measure(period=period_of(header)) if is_span else Measure(count=unit_of(header))
    periods, period = 1.0, period_of(header)
    if role == "demand" and (counted := counted_periods(header)):
        # "Average monthly demand, last 90 days" is for a month.
        rates = [other for other in DAYS_IN if other != counted[1] and mentions(header, other)]
        if rates:
            period = rates[0]
        elif mentions(header, "average") and counted[0] > 1:
            period = ""  # a mean over 90 days may be for a day or for all of them
        else:
            periods, period = counted
    return Measure(unit_of(header), period=period, periods=periods).fitted_to(role)
