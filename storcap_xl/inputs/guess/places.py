"""Movements with a From and a To: which of the places are the warehouse's own."""

from dataclasses import replace

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import is_missing, listed, quoted, text_of
from storcap_xl.inputs.doubts import Answer, Doubt, Unclear
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.mapping import OTHERS, Basis, MappingRow
from storcap_xl.inputs.mapping.columns import value_rows, wider_places
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.words import values_meant
from storcap_xl.solver.arrays import Floats

_MOST_NAMED = 8  # own sites in an answer; a site's name stands for all the places under it
_MOST_LISTED = 40  # places that each get a row of their own


def _site(place: str) -> str:
    """WH, for WH/Stock/Shelf 1."""
    return place.partition("/")[0].strip()


class _Places:
    def __init__(self, draft: Draft, quantities: Floats) -> None:
        cells, index = draft.table.distinct_in([draft.columns["from"], draft.columns["to"]])
        names = ["" if is_missing(cell) else text_of(cell) for cell in cells]
        busiest = np.argsort(-np.bincount(index.ravel()), kind="stable").tolist()
        self.names = [names[place] for place in busiest if names[place]]
        self._names, self._index, self._quantities = names, index, quantities
        self.has_blanks = "" in names
        self.senders, self.receivers = ({names[i] for i in np.unique(side)} for side in index.T)

    def lacks_receipts(self, own: list[str]) -> bool:
        """Whether far less would reach these places from outside than would leave them."""
        is_own = np.isin(self._names, own).astype(int)[self._index]
        changes = self._quantities * (is_own[:, 1] - is_own[:, 0])
        return bool(changes[changes > 0].sum() < -0.5 * changes[changes < 0].sum())


def draft_places(draft: Draft, quantities: Floats) -> None:
    places = _Places(draft, quantities)
    said = _said_places(draft, places.names)
    rows = value_rows(said, places.names)
    unsaid = [name for name, row in zip(places.names, rows, strict=True) if row is None]
    draft.other_rows += [row for row in said if row.name != OTHERS]
    rest = [
        name for name, row in zip(places.names, rows, strict=True) if row and row.name == OTHERS
    ]
    for row in said if rest else ():
        if row.name == OTHERS:
            names = rest if len(rest) <= _MOST_LISTED else [OTHERS]
            draft.other_rows += [replace(row, name=name) for name in names]
    if not unsaid:
        return
    outside = [name for name in unsaid if mentions(_site(name), "outside")]
    own = [name for name in unsaid if name not in outside]
    _add(draft, outside, "outside", "its name")
    has_outside = places.has_blanks or outside or any(row.means == "outside" for row in said)
    _ask_about_sites(draft, places, own, bool(has_outside))
    _ask_about_one_way_places(draft, places, own)
    _add(draft, own, "ours", "stock both reaches and leaves its site")


def _add(draft: Draft, names: list[str], means: str, why: str) -> None:
    if len(names) > _MOST_LISTED:
        names = list(dict.fromkeys(map(_site, names)))
    for name in names:
        draft.add("place", name, means, why, Basis.KNOWN)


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
                + listed([quoted(place) for place in places], 20)
            )
        said += [replace(row, name=name) for name in meant]
    return list({row.key: row for row in said}.values())


def _ask_about_sites(draft: Draft, places: _Places, own: list[str], has_outside: bool) -> None:
    """The places not named as outside are ours, if stock both reaches and leaves each one's site."""
    sites = list(dict.fromkeys(map(_site, own)))
    both_ways = set(map(_site, places.senders)) & set(map(_site, places.receivers))
    two_way = [site for site in sites if site in both_ways]
    is_some_ours = any(row.means == "ours" for row in draft.other_rows if row.of == "place")
    is_evident = two_way == sites or (len(sites) == 1 and not is_some_ours)
    if (sites or is_some_ours) and has_outside and is_evident:
        if len(sites) > 1:
            draft.warnings.append(
                f"The stock of {listed(sites, 6)} was added up as one warehouse. To size only some "
                f"places, {draft.settings.advice('inbound', 'PLACE')} for each."
            )
        return
    answers = []
    for group in dict.fromkeys(map(tuple, (two_way, sites[:1], sites, sites[1:2]))):
        if 0 < len(group) <= _MOST_NAMED and (len(group) < len(sites) or has_outside):
            evidence = "stock both reaches and leaves there" if both_ways >= set(group) else ""
            claim = f"The warehouse is {listed([quoted(site) for site in group])}"
            answers.append(Answer(claim, evidence, [("inbound", site) for site in group]))
    if is_some_ours and len(sites) <= _MOST_NAMED:
        options = [map_option("place", OTHERS, "outside")]
        answers.insert(0, Answer("The others are outside", "", options))
    from_, to = draft.title(draft.columns["from"]), draft.title(draft.columns["to"])
    raise Unclear(
        Doubt(
            f"{from_} and {to} have the places {listed([quoted(p) for p in places.names], 8)}. "
            "Which are your own?",
            answers,
            f"Otherwise {draft.settings.advice('inbound', 'PLACE')} for each of your own.",
            [("place", name) for name in own[:_MOST_LISTED]],
        )
    )


def _ask_about_one_way_places(draft: Draft, places: _Places, own: list[str]) -> None:
    """A production floor or a scrap bin may be filed under the warehouse, and be no part of it."""
    suspects = [
        name
        for name in own
        if mentions(name, "outside") and (name in places.senders) != (name in places.receivers)
    ]
    evidence = "by name, and stock there goes one way only"
    if not suspects and len(own) > 1 and places.lacks_receipts(own):
        suspects = [name for name in own if name not in places.receivers]
        evidence = "nothing ever reaches it, and little else comes in"
    if not 0 < len(suspects) <= min(_MOST_NAMED, len(own) - 1):
        return
    it_is = "It is" if len(suspects) == 1 else "They are"
    answers = [
        Answer(
            f"{it_is} outside the warehouse",
            evidence,
            [map_option("place", name, "outside") for name in suspects],
        ),
        Answer(f"{it_is} part of it", "", [map_option("place", name, "ours") for name in suspects]),
    ]
    question = f"is {listed([quoted(name) for name in suspects])} part of the warehouse?"
    raise Unclear(Doubt(question, answers, only_if_it_matters=True))
