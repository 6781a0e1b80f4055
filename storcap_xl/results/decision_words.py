"""A decision in sentences: where the warehouse stands, what to order and when, and what it costs."""

from collections.abc import Iterator

from storcap_xl.results.decision import Decision
from storcap_xl.results.wording import Money, counted, in_years, percent, positions
from storcap_xl.results.year_month import YearMonth


def headline(decision: Decision, as_of: YearMonth | None = None, record: str = "") -> str:
    """`record` says how the positions fared in the past, as in "never short in 99 weeks"."""
    if not decision.existing:
        return dated(_from_nothing(decision), as_of)
    room = "are short of room" if decision.is_short_today else "have room"
    have = counted(round(decision.existing), "position")
    if round(decision.usable) != round(decision.existing):
        have += f" that hold {positions(decision.usable)} pallets"
    if record:
        have += f", which were {record}"
    standing = (
        f"You {room}{'' if as_of else ' today'}: the 12-month peak is {positions(decision.peak)}"
    )
    return f"{dated(standing, as_of)}, in {have}. {_action(decision)}"


def dated(sentence: str, as_of: YearMonth | None) -> str:
    """
    >>> dated("Plan for 90 positions.", YearMonth(2023, 11))
    'As of November 2023, plan for 90 positions.'
    """
    return f"As of {as_of}, {sentence[0].lower()}{sentence[1:]}" if as_of else sentence


def _from_nothing(decision: Decision) -> str:
    if not decision.recommended.extensions:
        return "Own no positions, and lease them all."
    first = decision.recommended.extensions[0]
    return f"Order {counted(first.positions, 'position')} {when(decision)}."


def _action(decision: Decision) -> str:
    if steps := decision.recommended.extensions:
        return f"Order {steps[0].positions:,} more {when(decision)}."
    if decision.run_out:
        return "Keep them, and lease the overflow."
    lasting = f"They last {in_years(decision.years)}, to {decision.end}."
    if _has_a_trigger_ahead(decision):
        return f"{lasting} Order more only if that peak passes {decision.trigger:,}."
    return lasting


def _has_a_trigger_ahead(decision: Decision) -> bool:
    trigger = decision.trigger
    return bool(decision.existing) and trigger is not None and trigger >= round(decision.peak)


def waits_for_the_trigger(decision: Decision) -> bool:
    return decision.recommended.extensions[0].order_month > 1 and _has_a_trigger_ahead(decision)


def when(decision: Decision) -> str:
    month = decision.recommended.extensions[0].order_month
    if waits_for_the_trigger(decision):
        return f"when that peak passes {decision.trigger:,}"
    return f"by {decision.date(month)}" if month > 1 else "now"


def pace_of(growth: float) -> str:
    """To open a sentence."""
    if not growth:
        return "With no growth"
    return f"At {percent(growth)} growth" if growth > 0 else f"Shrinking by {percent(-growth)}"


def timing(decision: Decision, pace: str) -> Iterator[str]:
    """When the trigger is expected, and how much sooner space could run out."""
    steps, run_out = decision.recommended.extensions, decision.run_out_month
    first_opening = steps[0].month if steps else None
    if steps and waits_for_the_trigger(decision):
        opening = f", for an opening in {decision.date(steps[0].month)}"
        ordered = f"{pace}, that is by {decision.date(steps[0].order_month)}"
        yield f"{ordered}{opening if steps[0].build_time else ''}."
    elif steps:
        yield f"They open in {decision.date(steps[0].month)}."
    for step in steps[1:]:
        ordered = f"Then order {step.positions:,} more by {decision.date(step.order_month)}"
        yield (
            f"{ordered}, to open in {decision.date(step.month)}."
            if step.build_time
            else f"{ordered}."
        )
    if decision.is_short_today:
        return
    if run_out and run_out != first_opening:
        opening = "Without them" if steps else pace
        yield f"{opening}, space runs out in {decision.run_out}."
    earliest = decision.earliest_month
    if earliest and all(earliest < month for month in (run_out, first_opening) if month):
        yield f"Space could run out as soon as {decision.date(earliest)}, so be ready to lease."
    chance = _rounded(decision.chance)
    yield f"With nothing added, the chance of running out by {decision.end} is {chance}."


def _rounded(chance: float) -> str:
    if chance < 0.01:
        return "under 1%"
    return "over 99%" if chance > 0.99 else f"{chance:.0%}"


def money_sentences(decision: Decision, money: Money) -> Iterator[str]:
    best = decision.recommended
    running = f"{money.amount(best.running_cost)} a year by {decision.end}"
    if not best.extensions:
        yield "There is nothing to build."
        if best.running_cost >= 0.01:
            yield f"Leasing what does not fit costs {running}."
        return
    in_the_end = counted(decision.positions, "position")
    if best.capital:
        besides = "" if decision.has_build_cost else " besides the build cost, which is missing"
        yield f"It takes {money.amount(best.capital)} of capital{besides}. You then have {in_the_end}."
    else:
        yield f"You then have {in_the_end}."
        if not decision.has_build_cost:
            yield "The build cost is missing, so the capital is not known."
    yield f"The added positions and any leasing cost {running}, without capital."
