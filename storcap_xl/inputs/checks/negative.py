"""Stock is never below zero. A slight dip is a late booking, and a deep one a missing start."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.checks.finding import Finding, how_to_give_a_start
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.roles import MOVEMENTS

_SLIGHT, _SLIGHT_WITH_A_START = 0.05, 0.2  # of the peak total


def lacks_a_start(built: Built) -> bool:
    """Whether the stock dips so deep that an opening stock must be missing."""
    return built.facts.dips is not None and not _has_start(built) and not _is_slight(built)


def _has_start(built: Built) -> bool:
    return bool(built.sources.counts) or built.facts.changes is None


def _is_slight(built: Built) -> bool:
    dips, limit = built.facts.dips, _SLIGHT_WITH_A_START if _has_start(built) else _SLIGHT
    return dips is None or dips.depth <= limit * dips.peak


def check(built: Built) -> Iterator[Finding]:
    dips, settings = built.facts.dips, built.sources.settings
    if dips is None:
        return
    named = [str(item) for item in dips.items]
    if settings.negative == "zero":
        warning = f"Stock below zero was counted as none: {listed(named, 8, '; ')}."
        if not _is_slight(built):
            warning += (
                f" The dips come to {dips.depth:,.0f} pallets, so the capacity may be too low."
            )
        yield Finding(warning)
        return
    if not _has_start(built):
        advice = f"If the warehouse was not empty at the start, {how_to_give_a_start(settings)}."
    elif built.kind == MOVEMENTS:
        advice = "Check the opening stock, and that no receipt is missing."
    else:
        advice = "Mend those figures."
    answers = []
    if _is_slight(built):
        claim = "Stock was only booked out before it was booked in"
        answers.append(Answer(claim, "the dips are slight", [("negative", "zero")]))
    elif _has_start(built):
        advice += f" If the rest is right, {settings.advice('negative', 'zero')}."
    doubt = Doubt(f"{listed(named, 4, '; ')}.", answers, advice)
    yield Finding(doubt=doubt, refutes=_has_start(built) and not _is_slight(built))
