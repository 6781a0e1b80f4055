"""The known stock: asking for it, and finding the reading that has it."""

from collections.abc import Sequence
from dataclasses import replace

from storcap_xl.frozen import frozen
from storcap_xl.inputs.checks import last_stock, rivals
from storcap_xl.inputs.checks.finding import Verdict
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.doubts import Answer, By, Doubt
from storcap_xl.inputs.known_stock import KNOWN_STOCK, KnownStock
from storcap_xl.inputs.mapping import Basis, Mapping
from storcap_xl.inputs.mapping.options import rows_of
from storcap_xl.inputs.questions import HOW_TO_INSERT, MOST_ANSWERS, Offer, Unconfirmed, question
from storcap_xl.inputs.roles import MOVEMENTS, UNUSED
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.trying import End, Trial


def confirmation(
    trial: Trial, mapping: Mapping, settings: Settings, known: KnownStock | None
) -> Unconfirmed | None:
    """The question of the stock on one date, unless something else vouches for the reading."""
    built = trial.built
    assert built is not None
    odd = next((finding for finding in trial.findings if finding.odd_date), None)
    if odd and not (known and last_stock.is_for(built, known, odd.odd_date)):
        reasons = [odd.to_confirm]
    else:
        reasons = [] if known else _reasons_to_confirm(trial, mapping)
    if not reasons:
        return None
    last = last_stock.as_read(built, odd.odd_date if odd else "")
    assert last is not None
    advice = (
        "If not, give your own figure in its place, and StorCap looks for the reading that has it."
    )
    doubt = Doubt(
        f"StorCap reads {_in_words(last)} {last_stock.counted_as(built)} on {last.date}, but "
        f"{reasons[0]}. Is that what you had?",
        [Answer("Yes", [last.as_option])],
        "If not, mend or delete the figures of that date." if odd else advice,
        about=[KNOWN_STOCK],
    )
    last_line = HOW_TO_INSERT if settings.in_workbook else ""
    asked = question(doubt, [Offer(doubt.answers[0])], mapping, settings, last_line)
    return Unconfirmed(str(asked), asked.offers, mapping, doubt, asked.cell)


def _reasons_to_confirm(trial: Trial, mapping: Mapping) -> list[str]:
    assert trial.built is not None
    sources = trial.built.sources
    findings = [finding for finding in trial.findings if finding.to_confirm]
    if trial.verdict is Verdict.PROVED or sources.closing is not None:
        return []
    if sources.is_saved:  # only what the values speak against is still in doubt
        return [finding.to_confirm for finding in findings if finding.verdict > Verdict.POSSIBLE]
    reasons = [finding.to_confirm for finding in findings]
    if any(row.basis is Basis.GUESSED and row.means != UNUSED for row in mapping.rows):
        reasons.append("part of the mapping is a guess")
    return reasons


@frozen
class Mismatch(Doubt):
    """Its answers are the rival readings."""

    about: Sequence[tuple[str, str]] = (KNOWN_STOCK,)
    known: KnownStock | None = None


def mismatch(trial: Trial, known: KnownStock | None) -> Doubt | None:
    """Where the stock that was read is not the planner's, any row of the mapping may be wrong."""
    built, own = trial.built, trial.as_read
    if known is None or built is None or not isinstance(built.data, StockHistory):
        return None
    if own is not None and not known.gap(own.quantities[0]):
        return None
    if own is None:
        first, last = (built.data.reading.totals[end].period for end in ("first", "last"))
        fact = f"the known stock is for {known.date}, but the history has no such date."
        return Mismatch(fact, advice=f"Give it for one from {first} to {last}.", known=known)
    fact = f"you had {known.figure} on {own.date}, and StorCap read another stock."
    return Mismatch(fact, list(rivals.of_the_mapping(built)), settled_by=By.PROOF, known=known)


def may_be_luck(doubt: Doubt, answer: Answer) -> bool:
    """There are so many ways to leave rows out that one of them may hit a wrong figure."""
    names = (row.of for row in rows_of(answer.options, False))
    return isinstance(doubt, Mismatch) and "rows" in names


def nearest(
    trial: Trial, doubt: Doubt, possible: list[tuple[Answer, End]]
) -> tuple[Doubt, list[Offer]]:
    """The question for when no reading has the known stock, or it is not plain which has."""
    assert isinstance(doubt, Mismatch)
    built, own, known = trial.built, trial.as_read, doubt.known
    if built is None or own is None or known is None:
        return doubt, []
    if matching := [Offer(answer, end.outcome) for answer, end in possible if end.is_known]:
        asked = "Several readings have yours. Which is true?"
        if len(matching) == 1:
            asked = "One reading has yours, but that may be luck. Is it true?"
        return replace(doubt, question=f"{doubt.question} {asked}"), matching
    readings = {own: Answer("StorCap's reading is right after all", [])}
    for answer, end in possible:
        if end.as_read and end.verdict <= Verdict.POSSIBLE:
            readings.setdefault(end.as_read, answer)
    _, *others = readings
    others.sort(key=lambda stock: known.gap(stock.quantities[0]))
    offers = [
        Offer(
            replace(readings[stock], options=[*readings[stock].options, stock.as_option]),
            f"The stock is then {_in_words(stock)}",
        )
        for stock in [*others[: MOST_ANSWERS - 1], own]
    ]
    advice = "Otherwise the file lacks some rows, or has some that do not belong."
    if built.kind == MOVEMENTS and not built.sources.counts:
        advice = "If the warehouse was not empty at the start, give each item's opening or closing stock."
    fact = (
        f"you had {known.figure} on {own.date}, but StorCap reads {_in_words(own)} "
        f"{last_stock.counted_as(built)}, and finds no reading that has your figure. These are the nearest."
    )
    return Doubt(fact, [offer.answer for offer in offers], advice, [KNOWN_STOCK]), offers


def _in_words(stock: KnownStock) -> str:
    whole, point, decimals = stock.figure.partition(".")
    return f"{int(whole):,}{point}{decimals}"
