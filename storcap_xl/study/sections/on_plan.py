"""Are we on plan? What the first page opens with, where a run is held against a signed plan."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.setting_groups.levers import LEVER_CELLS
from storcap_xl.inputs.settings import SETTINGS, Settings
from storcap_xl.inputs.signed_plan import A_HISTORY
from storcap_xl.results import decision_words
from storcap_xl.results.decision import Decision
from storcap_xl.results.run_out import RunOut
from storcap_xl.results.table import Format, ResultTable, Value
from storcap_xl.results.wording import by_text, counted, percent, positions
from storcap_xl.solver.decision.trigger import USUAL_GROWTH
from storcap_xl.solver.levers import Lever
from storcap_xl.solver.levers.idle import IDLE
from storcap_xl.solver.levers.orders import ORDERS
from storcap_xl.solver.problem import NO_LIMIT
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.sections.zones import most_pressing
from storcap_xl.study.signed.asking import title_of
from storcap_xl.study.signed.holding import Change, HeldZone, Stage


class OnPlan(Section):
    """With several zones it speaks of the most pressing, and its table has them all."""

    depth = Depth.FIRST_PAGE

    def applies(self) -> bool:
        return bool(self.study.since_signed) and not self.study.is_one_of_several

    def _decision(self, name: str) -> Decision:
        existing = self.study.parts[name].existing
        assert existing
        return existing.decision

    def sentences(self) -> Iterator[str]:
        zones, name = self.study.since_signed, most_pressing(self.study)
        held, decision = zones[name], self._decision(name)
        place = f" in {name}" if name else ""
        opening = f"{_what_to_do(held, decision, place)}: {_peak_against_the_plan(held, decision)}."
        yield decision_words.dated(opening, self.study.zone.as_of)
        if beside := [*_beside_the_headline(held, decision), *self._of_other_zones(name)]:
            yield " ".join(beside)
        yield f"{_run_out_against_the_plan(held, place)} {_why(held, place)}".strip()
        yield from self._what_has_happened()
        yield from self._changed_settings()

    def _of_other_zones(self, first: str) -> Iterator[str]:
        others = {name: held for name, held in self.study.since_signed.items() if name != first}
        if passed := [name for name, held in others.items() if held.is_trigger_passed]:
            yield f"The peak is over the signed trigger in {listed(passed)}."
        if ordering := [name for name in others if self._decision(name).orders_now]:
            yield f"Order now in {listed(ordering)} too."

    def _what_has_happened(self) -> Iterator[str]:
        done = [one for zone in self.study.parts.values() for one in zone.settings.done]
        if titles := list(dict.fromkeys(title_of(*one) for one in done)):
            yield (
                f"This has happened, and is not counted again: {listed(titles, len(titles))}. "
                "Leave that out of the settings for any other report."
            )

    def _changed_settings(self) -> Iterator[str]:
        zones = self.study.since_signed
        said = (
            (name, _in_words(one, held)) for name, held in zones.items() for one in held.changes
        )
        each = [
            text if len(names) == len(zones) else f"{text} in {listed(names)}"
            for text, names in by_text(said).items()
        ]
        if each:
            yield f"Changed since the signing: {'; '.join(each)}."

    def tables(self) -> list[ResultTable]:
        zones = self.study.since_signed
        if self.study.has_zones:
            return [_zone_by_zone(zones)]
        return [_step_by_step(zones[""])] if zones[""].changes else []

    def premises(self) -> Iterator[str]:
        plan = next(iter(self.study.since_signed.values())).plan
        source = f", from {plan.source}" if plan.source else ""
        yield f"The signed plan is that of {plan.name}, prepared on {plan.signed_on}{source}."

    def json(self) -> dict[str, Any]:
        zones = self.study.since_signed
        each = {name: _described(held, self._decision(name)) for name, held in zones.items()}
        for name, zone in self.study.parts.items():
            each[name]["happened"] = [key for key, _ in zone.settings.done]
        signed_on = next(iter(zones.values())).plan.signed_on
        return {"since_signed": {"signed_on": signed_on, **(each.get("") or _of_all(each))}}


# The sentences.


def _what_to_do(held: HeldZone, decision: Decision, place: str) -> str:
    steps, trigger = decision.recommended.extensions, decision.trigger
    if not steps:
        return f"There is nothing to order{place}"
    if decision_words.waits_for_the_trigger(decision):
        return f"Do not order yet{place}"
    order = f"{counted(steps[0].positions, 'more position')}{place} {decision_words.when(decision)}"
    if trigger is None or round(decision.peak) <= trigger:
        return f"Order {order}"
    whose = "The" if trigger == held.course.trigger else "Today's"
    return f"{whose} trigger is passed, so order {order}"


def _peak_against_the_plan(held: HeldZone, decision: Decision) -> str:
    peak, planned = round(decision.peak), round(held.as_signed.peak)
    against = "as in the signed plan"
    if peak != planned:
        gap = percent(abs(peak / planned - 1)) if planned else f"{peak:,}"
        against = f"{gap} {'above' if peak > planned else 'below'} the signed plan's {planned:,}"
    said, trigger = f"the 12-month peak is {peak:,}, {against}", decision.trigger
    if trigger is None:
        return said
    gap = f"{abs(peak - trigger):,} {'over' if peak > trigger else 'under'}"
    whose = "the" if trigger == held.course.trigger else "today's"
    return f"{said}, and {gap if peak != trigger else 'just at'} {whose} trigger of {trigger:,}"


def _beside_the_headline(held: HeldZone, decision: Decision) -> Iterator[str]:
    signed, trigger = held.course.trigger, decision.trigger
    if held.plan.kind == A_HISTORY and not held.is_newer:
        yield "The history ends where the signed one did. To follow the stock, add the later exports."
    if decision.orders_now and trigger is not None and round(decision.peak) <= trigger:
        yield "The peak is about to pass it, so the order cannot wait."
    if trigger is None:
        yield "There is no trigger, since today's plan has no shortage limit and builds nothing."
    elif round(decision.peak) > trigger and not decision.recommended.extensions:
        yield "Even so, today's plan adds no positions: see 'Extend or lease'."
    if signed is not None and signed != trigger:
        passed = ", which the peak has passed" if held.is_trigger_passed else ""
        yield f"The signed plan's trigger was {signed:,}{passed}."
    if round(held.by_the_stock.peak) != round(decision.peak):
        yield f"Under the signed settings, today's peak is {positions(held.by_the_stock.peak)}."
    if decision.orders_now and held.is_newer:
        if steps := held.course.extensions:
            yield f"The signed plan was to add {steps[0]['positions']:,}."
        count = decision.recommended.extensions[0].positions
        yield f"If any positions are on order already, take them off the {count:,}."


def _run_out_against_the_plan(held: HeldZone, place: str) -> str:
    then, now = held.as_signed.run_out, held.today.run_out
    said = (
        f"Space{place} runs out in {now.month}"
        if now.month
        else f"Space{place} lasts beyond {now.end}"
    )
    signed = f"it ran out in {then.month}" if then.month else f"it lasted beyond {then.end}"
    if now.is_past:
        said = f"Space{place} is short already"
    if then.is_past:
        signed = "it was short from the start"
    if now.months_since(then) == 0:
        return f"{said}, as in the signed plan."
    if move := now.move_since(then):
        return f"{said}. That is {move} than in the signed plan, where {signed}."
    return f"{said}. In the signed plan {signed}."


def _why(held: HeldZone, place: str) -> str:
    then, between, now = (s.run_out for s in (held.as_signed, held.by_the_stock, held.today))
    by_the_stock, by_settings = between.move_since(then), now.move_since(between)
    if not held.changes:
        return (
            f"The move comes from the stock, since no setting has changed{place}."
            if by_the_stock
            else ""
        )
    if between.is_past and not now.is_past:  # since when is unknown, so no months can be given
        return (
            "Under the signed settings it would be short already, so the room that is left comes "
            "from the changed settings."
        )
    moves = {"the stock makes": by_the_stock, "the changed settings make": by_settings}
    said = ", and ".join(f"{cause} it {move}" for cause, move in moves.items() if move)
    if between.months_since(then) == 0:
        said += ", and the stock has not moved it" if said else ""
    elif now.months_since(between) == 0:
        said += ", and the changed settings have not moved it" if said else ""
    return f"{said.capitalize()}." if said else ""


def _label(change: Change) -> str:
    return SETTINGS[change.key].label if change.key in SETTINGS else "Storage systems"


def _in_words(change: Change, held: HeldZone) -> str:
    if change.key not in SETTINGS:
        return "the table of storage systems"
    if change.key in LEVER_CELLS:
        return _of_a_lever(change)
    left_out = "not given"
    if change.key == "growth" and held.plan.kind == A_HISTORY:
        left_out = f"the usual {percent(USUAL_GROWTH)}"
    then, now = (
        left_out if value in (None, ()) else _shown(change.key, value)
        for value in (change.then, change.now)
    )
    return f"{_label(change)} was {then}, and is {now}"


def _of_a_lever(change: Change) -> str:
    lever = LEVER_CELLS[change.key]
    then, now = (Settings(**{change.key: cell}).levers for cell in (change.then, change.now))
    name = f"the lever {lever.title}"
    if then and now:
        was, has_become = (_dialled(lever, values[lever]) for values in (then, now))
        return f"{name} was set to {was}, and is set to {has_become}"
    value = (then or now)[lever]
    name += "" if value is None else f" ({_dialled(lever, value)})"
    return f"{name} is {'taken into' if now else 'dropped from'} the plan"


def _dialled(lever: Lever, value: float | None) -> str:
    if value is None:
        return "its usual value"
    if lever is ORDERS:
        return f"{percent(-value)} less"
    return f"{value:,g} {'day' if lever is IDLE else 'pallet'}{'' if value == 1 else 's'}"


def _shown(key: str, value: Any) -> str:
    setting = SETTINGS[key]
    if value is NO_LIMIT:
        return "none"
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, str):
        return value
    if isinstance(value, tuple):
        return ", ".join(map("=".join, value))
    is_a_share = setting.kind in ("rate", "risk") or setting.most <= 1
    return f"{100 * value:.10g}%" if is_a_share else f"{value:,.12g}"


# The tables.


def _move(now: RunOut, before: RunOut) -> str:
    return now.move_since(before) or ("not at all" if now.months_since(before) == 0 else "")


def _step_by_step(held: HeldZone) -> ResultTable:
    """Settings that moved nothing in their turn get no row."""

    def row(name: str, stage: Stage, move: str) -> list[Value]:
        return [name, stage.peak, stage.run_out.in_short, move]

    signed, stock = held.as_signed, held.by_the_stock
    rows = [
        row(f"As signed, for {held.month.short}", signed, ""),
        row("With today's stock", stock, _move(stock.run_out, signed.run_out)),
    ]
    for before, stage in pairwise((stock, *held.by_settings)):
        if (before.peak, before.run_out) != (stage.peak, stage.run_out):
            names = listed(list(map(_label, stage.changes)), 3)
            rows.append(
                row(f"With the change in {names}", stage, _move(stage.run_out, before.run_out))
            )
    columns = {"Step": Format.TEXT, "12-month peak": Format.WHOLE}
    columns |= dict.fromkeys(("Runs out", "Moved"), Format.TEXT)
    return ResultTable("From the signed plan to today's", columns, rows, len(rows) - 1)


def _zone_by_zone(zones: dict[str, HeldZone]) -> ResultTable:
    each = zones.values()
    return ResultTable.of(
        "Each zone against the signed plan",
        ("Zone", Format.TEXT, list(zones)),
        ("Planned peak", Format.WHOLE, [held.as_signed.peak for held in each]),
        ("Peak", Format.WHOLE, [held.today.peak for held in each]),
        ("Signed trigger", Format.WHOLE, [held.course.trigger or "" for held in each]),
        ("Ran out, as signed", Format.TEXT, [held.as_signed.run_out.in_short for held in each]),
        ("With today's stock", Format.TEXT, [held.by_the_stock.run_out.in_short for held in each]),
        ("And today's settings", Format.TEXT, [held.today.run_out.in_short for held in each]),
    )


# The JSON.


def _described(held: HeldZone, decision: Decision) -> dict[str, Any]:
    then, between, now = (s.run_out for s in (held.as_signed, held.by_the_stock, held.today))
    return {
        "planned_peak": held.as_signed.peak,
        "peak": held.today.peak,
        "trigger": held.course.trigger,
        "trigger_passed": held.is_trigger_passed,
        "order_now": decision.orders_now,
        "run_out_then": then.month and then.month.iso,
        "run_out_by_stock": between.month and between.month.iso,
        "run_out": now.month and now.month.iso,
        "short_then": then.is_past,
        "short_by_stock": between.is_past,
        "short_already": now.is_past,
        "months_moved": now.months_since(then),
        "months_by_stock": between.months_since(then),
        "months_by_settings": now.months_since(between),
        "changed_settings": [
            {"name": change.key, "then": _as_json(change.then), "now": _as_json(change.now)}
            for change in held.changes
        ],
    }


def _as_json(value: Any) -> Any:
    if isinstance(value, tuple):  # of extensions, or of storage systems
        return ["=".join(one) if isinstance(one, tuple) else one.name for one in value]
    return "none" if value is NO_LIMIT else value


def _of_all(zones: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """Each zone is watched on its own, so the whole has no trigger."""
    each = zones.values()
    in_any = ("trigger_passed", "order_now", "short_then", "short_by_stock", "short_already")
    return {
        **{key: sum(zone[key] for zone in each) for key in ("planned_peak", "peak")},
        "trigger": None,
        **{key: any(zone[key] for zone in each) for key in in_any},
        **{
            key: min(filter(None, (zone[key] for zone in each)), default=None)
            for key in ("run_out_then", "run_out_by_stock", "run_out")
        },
        "zones": [{"name": name, **zone} for name, zone in zones.items()],
    }
