"""Every row can be sized, or the planner has agreed to go on without it."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.sheet import Faults
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.wording import counted


def check(built: Built) -> Iterator[Finding]:
    settings, reading = built.sources.settings, built.data.reading
    for faults in built.facts.faults:
        if not faults.skipped:
            continue
        if settings.skip_incomplete:
            count, named = counted(len(faults.skipped), faults.what), _named(faults, 25)
            where = f" of {faults.place}" if faults.place else ""
            yield Finding(f"Left out {count}{where}, so the capacity may be too low: {named}.")
        else:
            is_most = not faults.place and len(faults.skipped) > max(reading.rows_used, 3)
            yield Finding(doubt=_doubt(faults, settings), refutes=is_most)


def _named(faults: Faults, most: int) -> str:
    return listed([str(fault) for fault in faults.skipped], most, "; ")


def _doubt(faults: Faults, settings: Settings) -> Doubt:
    """Going on without stock gives too low a number, so that is offered only for rows with none."""
    start = f"{faults.place}: " if faults.place else ""
    start += f"{counted(len(faults.skipped), faults.what)} cannot be sized"
    them = "them" if len(faults.skipped) > 1 else "it"
    if faults.hold_no_stock:
        claim = "That is only a heading, a total, a note or a row that was never finished"
        answer = Answer(claim, "it names no stock", [("skip_incomplete", True)])
        return Doubt(f"{start}: {_named(faults, 4)}.", [answer], f"If not, mend {them}.")
    return Doubt(
        f"{start}: {_named(faults, 10)}.",
        advice=f"Mend {them}, or {settings.advice('skip_incomplete')} to go on without, which "
        "leaves that stock out of the answer.",
    )
