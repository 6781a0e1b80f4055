"""Has a change happened that the signed plan counted on? An option answers, or a button's dialogs."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress

from storcap_xl.errors import InputError
from storcap_xl.inputs import mapping
from storcap_xl.inputs.cells import listed, quoted
from storcap_xl.inputs.doubts import Answer
from storcap_xl.inputs.questions import Offer, Question
from storcap_xl.inputs.setting_groups.levers import LEVER_CELLS
from storcap_xl.inputs.setting_kinds import month_of
from storcap_xl.inputs.signed_plan import DEMAND, SINCE, SignedPlan
from storcap_xl.results.wording import percent
from storcap_xl.results.year_month import YearMonth
from storcap_xl.study.one_zone import Zone
from storcap_xl.study.signed.happening import Expected, Happened, makes_slots

Answers = str | Iterable[str] | Mapping[str, object]  # such as "idle=yes"
_KEYS = {key.replace("_", "-"): key for key in (DEMAND, *LEVER_CELLS)}
_YES, _NO = ("yes", "true", ""), ("no", "false")


def title_of(key: str, value: object) -> str:
    if isinstance(value, int | float):
        return f"the {'rise' if value > 0 else 'fall'} of {percent(abs(value))} in demand"
    return f"the lever {LEVER_CELLS[key].title}"


def _question(plan: SignedPlan, change: Expected) -> str:
    asked = "Has that happened, so that today's data shows it?"
    if makes_slots(change.key):
        asked = "Are the slots that it gains among today's existing positions?"
    elif change.key in ("shelves", "send_out"):
        asked = "Has that happened, so that those items are gone from today's data?"
    if change.is_set_otherwise:
        asked += " If so, today's setting, which is another, is taken for a further change."
    return f"plan in {plan.name} counted on {title_of(change.key, change.value)}. {asked}"


def check_demand_is_to_come(zones: Iterable[Zone]) -> None:
    """With no signed plan. It comes at the plan's start, so a history that runs past that may show it."""
    for zone in (zone for zone in zones if zone.kind == "history" and zone.demand != 1):
        settings, start, ahead = zone.settings, zone.start, zone.start_of_the_data()
        if ahead and start < ahead:
            raise InputError(
                f"the change in demand was to come at the plan's start, in {start}, and the history runs "
                f"to {ahead.plus(-1)}. If the stock shows it, {settings.advice(SINCE, start.iso)}, or "
                "give the month in which it came. If it is still to come, leave out "
                f"{settings.name_of('start')}"
            )


def by_dialogs(
    confirm: Callable[[str], bool], plan: SignedPlan, changes: list[Expected]
) -> Happened:
    happened = {}
    for change in changes:
        if confirm(f"The {_question(plan, change)}\n\nIf you choose No, it is still to come."):
            happened[change.key] = change.planned and month_by_dialogs(
                confirm, change.months, change.planned
            )
    return happened


def month_by_dialogs(
    confirm: Callable[[str], bool], months: Sequence[YearMonth], planned: YearMonth
) -> YearMonth:
    if len(months) < 2 or confirm(f"Did the stock first show it in {planned}?"):
        return planned

    def had_come(month: YearMonth) -> bool:
        return confirm(f"Did the stock show it by the end of {month}?")

    others = [month for month in months if month != planned]
    return others[bisect_left(others[:-1], True, key=had_come)]


def by_option(answers: Answers, plan: SignedPlan, changes: list[Expected]) -> Happened:
    """An answer that nothing asks for does no harm, so one command serves every quarter."""
    said = _by_key(answers)
    for change in changes:
        if change.key not in said:
            raise _with_offers(plan, change, [f"{key}={answer}" for key, answer in said.items()])
    return {
        change.key: _month_said(change, said[change.key])
        for change in changes
        if said[change.key] not in _NO
    }


def _by_key(answers: Answers) -> dict[str, str]:
    if isinstance(answers, Mapping):
        answers = [f"{name}={answer}" for name, answer in answers.items()]
    said = {}
    for entry in [answers] if isinstance(answers, str) else answers:
        name, answer = (part.strip().lower() for part in entry.partition("=")[::2])
        if (key := _KEYS.get(name.replace("_", "-"))) is None:
            raise InputError(
                f"--happened has {quoted(name)}, which is no change that a plan counts on. They are "
                f"{listed(list(_KEYS), len(_KEYS))}"
            )
        said[key] = answer
    return said


def _with_offers(plan: SignedPlan, change: Expected, earlier: list[str]) -> Question:
    claims = {"yes": "Yes"}
    if month := change.planned:
        claims = {
            month.iso: f"Yes, since {month}. If the stock first showed it in another month, give that"
        }
    lines, offers = [f"the {_question(plan, change)}"], []
    for answer, claim in (claims | {"no": "No, or not yet"}).items():
        entry = f"{change.key.replace('_', '-')}={answer}"
        lines += [f"- {claim}.", f"  Try: --happened {entry}"]
        offers.append(Offer(Answer(claim, [("happened", [*earlier, entry])])))
    return Question("\n".join(lines), offers, mapping.Mapping())


def _month_said(change: Expected, answer: str) -> YearMonth | None:
    if answer in _YES:
        return change.planned
    months = change.months
    with suppress(InputError):
        month = month_of(answer, "")
        if month in months or not months:
            return month if months else None
    allowed = f"yes, no, or a month from {months[0].iso} to {months[-1].iso}" if months else ""
    raise InputError(
        f"--happened {change.key.replace('_', '-')} is {quoted(answer)}, but must be "
        f"{allowed or 'yes or no'}"
    )
