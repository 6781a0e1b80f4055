"""Movements with a From and a To: which of the places are the warehouse's own."""

from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import all_quoted, quoted
from storcap_xl.inputs.checks.rivals import PLACE_CLAIMS
from storcap_xl.inputs.doubts import Answer, By, Doubt, Unclear
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.mapping import OTHERS, MappingRow
from storcap_xl.inputs.mapping.columns import value_rows, wider_places
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.words import values_meant

_MOST_OFFERED = 6
_MOST_LISTED = 40  # places that each get a row of their own


def _site(place: str) -> str:
    """WH, for WH/Stock/Shelf 1."""
    return place.partition("/")[0].strip()


def draft_places(draft: Draft) -> None:
    table = draft.table
    senders, receivers = (table.common_values(draft.columns[role]) for role in ("from", "to"))
    places = list(dict.fromkeys(receivers + senders))
    said = _said_places(draft, places)
    rows = dict(zip(places, value_rows(said, places), strict=True))
    draft.other_rows += [row for row in said if row.name != OTHERS]
    rest = {name: row for name, row in rows.items() if row and row.name == OTHERS}
    if len(rest) <= _MOST_LISTED:
        draft.other_rows += [replace(row, name=name) for name, row in rest.items()]
    else:
        draft.other_rows += [row for row in said if row.name == OTHERS]
    unsaid = [name for name, row in rows.items() if row is None]
    outside = [name for name in unsaid if mentions(_site(name), "outside")]
    own = [name for name in unsaid if name not in outside]
    _add(draft, outside, "outside", "its name")
    sites = list(dict.fromkeys(map(_site, own)))
    has_blanks = any(table.blank(column).any() for column in draft.having("from", "to"))
    if len(sites) > 1 or (sites and not (outside or said or has_blanks)):
        raise Unclear(_which_are_ours(draft, sites, own))
    # A production floor or a scrap bin may be filed under the warehouse, and be no part of it.
    for name in own if len(own) > 1 else ():
        is_named_so = mentions(name, "outside")
        if is_named_so or name not in receivers:
            raise Unclear(_whether_it_is_ours(name, is_named_so))
    _add(draft, own, "ours", "all other places are outside by their names")


def _add(draft: Draft, names: list[str], means: str, why: str) -> None:
    for name in names if len(names) <= _MOST_LISTED else dict.fromkeys(map(_site, names)):
        draft.add("place", name, means, why)


def _said_places(draft: Draft, places: list[str]) -> list[MappingRow]:
    """The planner's rows, spelt as in the file. With places, `--inbound` names those that are ours."""
    typed = draft.given.about("place", draft.table)
    for row in draft.given.about("type", draft.table):
        if row.means in ("in", "out"):
            why = row.why or ("it is not named as ours" if row.name == OTHERS else "")
            means = "ours" if row.means == "in" else "outside"
            typed.insert(0, replace(row, of="place", means=means, why=why))
    known = list(dict.fromkeys(name for place in places for name in (place, *wider_places(place))))
    said = []
    for row in typed:
        meant = [OTHERS] if row.name == OTHERS else values_meant(row.name, known)
        if not meant:
            raise InputError(
                f"no movement is from or to {quoted(row.name)}. The places are: "
                + all_quoted(places, 20)
            )
        said += [replace(row, name=name) for name in meant]
    return list({row.key: row for row in said}.values())


def _which_are_ours(draft: Draft, sites: list[str], places: list[str]) -> Doubt:
    groups = [[site] for site in sites[:_MOST_OFFERED]]
    groups += [sites] if 1 < len(sites) <= _MOST_OFFERED else []
    answers = [
        Answer(
            f"The warehouse is {all_quoted(group)}",
            [("inbound", site) for site in group],
        )
        for group in groups
    ]
    return Doubt(
        f"which of the places {all_quoted(sites, 8)} are the warehouse?",
        answers,
        f"Otherwise {draft.settings.advice('inbound', 'PLACE')} for each that is.",
        [("place", name) for name in places[:_MOST_LISTED]],
        By.PROOF,
    )


def _whether_it_is_ours(name: str, is_named_as_outside: bool) -> Doubt:
    answers = [
        Answer(f"It {claim}", [map_option("place", name, m)]) for m, claim in PLACE_CLAIMS.items()
    ]
    question = f"is {quoted(name)} part of the warehouse?"
    if is_named_as_outside:
        return Doubt(question, answers[::-1], settled_by=By.WEIGHT)
    return Doubt(question, answers, settled_by=By.DEFAULT)
