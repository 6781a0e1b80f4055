"""Every row can be sized, or could add too little to matter, or the planner goes on without it."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.sheet import Faults
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.checks.finding import MANY, Finding, Verdict, is_slight
from storcap_xl.inputs.doubts import Answer, Doubt, Unfit
from storcap_xl.results.wording import counted

_FEW = 3  # faults that may be slips, however short the file is


def check(built: Built) -> Iterator[Finding]:
    for faults in built.facts.faults:
        if not faults.skipped:
            continue
        count = counted(len(faults.skipped), faults.what)
        count += f" of {faults.place}" if faults.place else ""
        note = f"Left out {count} that cannot be sized: {_named(faults, 25)}."
        if is_slight(built, faults.most_pallets):
            yield Finding(note=f"{note} That is {faults.most_pallets:,.0f} pallets at most.")
        elif built.sources.settings.skip_incomplete:
            premise = f"The stock of {count} that cannot be sized is left out."
            yield Finding(
                note=note,
                premise="" if faults.hold_no_stock else premise,
                to_confirm="" if faults.hold_no_stock else f"it left out {count}",
            )
        else:
            yield _stop(built, faults, count)


def _named(faults: Faults, most: int) -> str:
    return listed([str(fault) for fault in faults.skipped], most, "; ")


def _stop(built: Built, faults: Faults, count: str) -> Finding:
    """Going on without stock gives too low a number, so that is offered only for rows with none."""
    fact, failed = f"{count} cannot be sized", len(faults.skipped)
    them = "them" if failed > 1 else "it"
    if faults.hold_no_stock:
        claim = "That is only a heading, a total, a note or a row that was never finished"
        answer = Answer(claim, [("skip_incomplete", True)], "it names no stock")
        return Finding(Doubt(f"{fact}: {_named(faults, 4)}.", [answer], f"If not, mend {them}."))
    sound = built.data.reading.rows_used if faults.what == "row" else len(built.data.names)
    if not faults.place and failed > max(MANY * (failed + sound), _FEW):
        doubt = Doubt(
            f"{fact}: {_named(faults, 4)}.",
            advice="With so many faults, the file may not be what StorCap takes it for. Check how "
            "it is read, or mend it.",
        )
        if failed > sound:
            raise Unfit(f"{doubt.question} {doubt.advice.removesuffix('.')}")
        return Finding(doubt, verdict=Verdict.UNLIKELY)
    advice = (
        f"Mend {them}, or {built.sources.settings.advice('skip_incomplete')} to go on without, which leaves "
        "that stock out of the answer."
    )
    return Finding(Doubt(f"{fact}: {_named(faults, 10)}.", advice=advice))
