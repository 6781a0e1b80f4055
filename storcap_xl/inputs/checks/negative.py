"""Stock is never below zero. A shallow dip is a late booking, and a deep one a missing start."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.checks.finding import Finding, Verdict, is_slight
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.roles import MOVEMENTS

_SHALLOW, _SHALLOW_WITH_A_START = 0.05, 0.2  # of the peak total


def lacks_a_start(built: Built) -> bool:
    """Whether the stock dips so deep that an opening stock must be missing."""
    return not _has_start(built) and not _is_shallow(built)


def _has_start(built: Built) -> bool:
    return bool(built.sources.counts) or built.are_levels


def _is_shallow(built: Built) -> bool:
    dips, limit = built.facts.dips, _SHALLOW_WITH_A_START if _has_start(built) else _SHALLOW
    return dips is None or dips.depth <= limit * built.peak


def check(built: Built) -> Iterator[Finding]:
    dips, settings = built.facts.dips, built.sources.settings
    if dips is None:
        return
    named = [str(item) for item in dips.items]
    note = f"Stock below zero was counted as none: {listed(named, 8, '; ')}."
    if is_slight(built, dips.depth):
        yield Finding(note=note)
    elif settings.negative == "zero":
        premise = f"Stock below zero counts as none. It comes to {dips.depth:,.0f} pallets."
        yield Finding(note=note, premise=premise, to_confirm="some stock is below zero")
    else:
        yield _stop(built, listed(named, 4, "; "))


def _stop(built: Built, named: str) -> Finding:
    settings = built.sources.settings
    if not _has_start(built):
        sheets, files = (
            "the sheet Opening stock or Closing stock",
            "--opening FILE or --closing FILE",
        )
        how = f"fill in {sheets}" if settings.in_workbook else f"give {files}"
        advice = f"If the warehouse was not empty at the start, {how}."
    elif built.kind == MOVEMENTS:
        advice = "Check the opening stock, and that no receipt is missing."
    else:
        advice = "Mend those figures."
    if _is_shallow(built):
        claim = "Stock was only booked out before it was booked in"
        answer = Answer(claim, [("negative", "zero")], "the dips are shallow")
        return Finding(Doubt(f"{named}.", [answer], advice))
    if not _has_start(built):
        return Finding(Doubt(f"{named}.", advice=advice), verdict=Verdict.UNLIKELY)
    advice += f" If the rest is right, {settings.advice('negative', 'zero')}."
    return Finding(Doubt(f"{named}.", advice=advice), verdict=Verdict.REFUTED)
