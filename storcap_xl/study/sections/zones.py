"""The first page of a warehouse with zones."""

from collections.abc import Iterator
from typing import Any

from storcap_xl.inputs.cells import listed
from storcap_xl.results import decision_words
from storcap_xl.results.chart import Chart, waterfall
from storcap_xl.results.decision import Decision
from storcap_xl.results.table import Column, Format, ResultTable, money_format
from storcap_xl.results.wording import counted, in_years, percent, positions
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.sections.extend_or_lease import state_and_timing
from storcap_xl.study.sections.hall import said_first
from storcap_xl.study.sections.months import described
from storcap_xl.study.sections.plan_chart import decision_chart
from storcap_xl.study.sections.record import record_of
from storcap_xl.study.warehouse import Warehouse

_MOST_BARS = 8
# The JSON's keys that cannot be summed, and so are those of the largest zone that has them.
_NAMING_THEIR_ZONE = ("rack", "tradeoff", "backtest")
_OF_ONE_ZONE = (*_NAMING_THEIR_ZONE, "systems", "ruled_out", "model")


def most_pressing(study: Warehouse) -> str:
    """The zone that must order first, or else that is likeliest to run out."""

    def urgency(name: str) -> tuple[float, float]:
        decision = study.zones[name].decision
        assert decision is not None
        orders = [step.order_month for step in decision.recommended.extensions]
        return min(orders, default=float("inf")), -decision.chance

    return min(study.parts, key=urgency)


class Total(Section):
    depth = Depth.FIRST_PAGE

    def sentences(self) -> list[str]:
        study = self.study
        first, *others = (
            self._of_a_decision(study.decision) if study.decision else self._of_a_new_one()
        )
        return [*said_first(study), decision_words.dated(first, study.zone.as_of), *others]

    def _of_a_decision(self, decision: Decision) -> Iterator[str]:
        name, best = most_pressing(self.study), decision.recommended
        have = f"the {positions(decision.existing)} positions that you have"
        if best.extensions:
            zones = counted(len({step.zone for step in best.extensions}), "zone")
            yield f"Add {counted(best.added, 'position')} in {zones}, starting with {name}."
        elif decision.run_out:
            yield f"Keep {have}, and lease the overflow."
        else:
            yield f"In every zone, {have} last {in_years(decision.years)}, to {decision.end}."
        its_own = " ".join(state_and_timing(self.study.parts[name]))
        yield f"In {name}, {its_own[0].lower()}{its_own[1:]}"
        yield " ".join(decision_words.money_sentences(decision, self.study.money))

    def _of_a_new_one(self) -> Iterator[str]:
        study, total = self.study, self.study.headline
        yield (
            f"Own {total.positions:,} pallet positions in {counted(len(study.zones), 'zone')} that "
            f"cannot share space, at a cost of {study.money.rate(total.cost)}."
        )
        each = [
            f"{zone.positions:,} in {name}"
            + (f" ({zone.systems.best.name})" if zone.systems else "")
            for name, zone in study.zones.items()
        ]
        yield f"That is {listed(each, 8)}."
        yield (
            "Each zone is sized on its own. At least one is short "
            f"{percent(total.shortage_probability)} of the time, if they run short independently."
        )
        if capital := sum(zone.design.investment for zone in study.parts.values()):
            yield f"Its racks take {study.money.amount(capital)} of capital, which that cost pays off."
        yield from self._on_the_options()

    def _on_the_options(self) -> Iterator[str]:
        money, zones = self.study.money, self.study.parts
        limited = [z for z in zones.values() if z.terms.has_limit]
        if dear := [zone for zone in limited if zone.alternatives.price_of_the_limit > 0]:
            price = sum(zone.alternatives.price_of_the_limit for zone in dear)
            fewer = sum(z.design.positions - z.alternatives.cheapest.course.added for z in dear)
            yield (
                f"The shortage limit costs {money.rate(price)}. Without it the cheapest choice is "
                f"{fewer:,} fewer positions."
            )
        rivals = []
        for name, zone in zones.items():
            best = zone.shortlist.best
            others = [one for one in zone.shortlist.candidates if one is not best]
            if rival := min(others, key=lambda one: one.cost, default=None):
                more = money.rate(rival.cost - best.cost)
                rivals.append(f"{rival.design.storage.name} in {name}, at {more} more")
        if rivals:
            yield f"The next cheapest systems are {'; '.join(rivals[:_MOST_BARS])}."

    def tables(self) -> list[ResultTable]:
        studies = [*self.study.zones.values(), self.study]
        columns: list[Column] = [("Zone", Format.TEXT, [*self.study.zones, "All zones"])]
        if decisions := [study.decision for study in studies if study.decision]:
            triggers = ["" if one.trigger is None else one.trigger for one in decisions[:-1]]
            columns += [
                ("Existing", Format.WHOLE, [one.existing for one in decisions]),
                ("12-month peak", Format.WHOLE, [one.peak for one in decisions]),
                ("Trigger", Format.WHOLE, [*triggers, ""]),  # each zone is watched on its own
                ("Runs out", Format.TEXT, [one.in_short(one.run_out_month) for one in decisions]),
                ("To add", Format.WHOLE, [one.recommended.added for one in decisions]),
            ]
        else:
            answers = [study.headline for study in studies]
            costs = [at.cost for at in answers]
            columns += [
                ("Items", Format.WHOLE, [study.item_count for study in studies]),
                ("Positions", Format.WHOLE, [at.positions for at in answers]),
                ("Time short", Format.RISK, [at.shortage_probability for at in answers]),
                (f"Cost, {self.study.money.unit}", money_format(costs), costs),
            ]
        return [ResultTable.of("Zone by zone", *columns, highlight=len(studies) - 1)]

    def charts(self) -> list[Chart]:
        if self.study.decision:
            return [decision_chart(self.study, most_pressing(self.study))]
        steps = self.study.steps
        if len(steps) > _MOST_BARS:
            steps = [*steps[:_MOST_BARS], ("Room for the others", steps[-1][1])]
        return [waterfall(steps)]

    def premises(self) -> Iterator[str]:
        settings, shares = self.study.settings, self.study.division.shares
        otherwise = "The zones' settings can give each its own."
        if shares["existing"] and settings.existing is None:
            yield f"No positions exist yet in {listed(list(shares['existing']), 8)}."
        elif shares["existing"]:
            each = [f"{positions(share)} in {name}" for name, share in shares["existing"].items()]
            yield f"The existing positions are divided as the zones need them: {listed(each, 8)}. {otherwise}"
        if shares["extend"]:
            yield f"Your proposal is divided as the zones need positions today. {otherwise}"
        if len(shares["floor_area"]) > 1:
            each = [f"{area:,.0f} m² for {name}" for name, area in shares["floor_area"].items()]
            yield f"The hall is divided as the zones need it: {listed(each, 8)}. {otherwise}"
        for key in ("throughput", "aisles"):
            if getattr(settings, key) is not None and len(self.study.parts) > 1:
                yield f"Each zone has {settings.name_of(key)} in full, and not a share. {otherwise}"

    def json(self) -> dict[str, Any]:
        study = self.study
        return {
            "answer": study.headline.as_dict(),
            "paper": study.paper and study.paper.as_dict(),
            **(study.building.as_dict() if study.building else {}),
            **({"months": described(study.months)} if study.months else {}),
            **(record_of(study) if study.kind == "history" else {}),
        }


def from_the_zones(study: Warehouse, zones: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """The keys of the JSON that come from each zone's own."""
    found: dict[str, Any] = {"zones": [{"name": name, **zone} for name, zone in zones.items()]}
    largest_first = sorted(zones, key=lambda name: -study.parts[name].design.positions)
    from_zone = {}
    for key in _OF_ONE_ZONE:
        having = (name for name in largest_first if zones[name].get(key) is not None)
        if name := next(having, None):
            found[key], from_zone[key] = zones[name][key], name
    for key in from_zone.keys() & _NAMING_THEIR_ZONE:
        found[key] = {**found[key], "zone": from_zone[key]}
    return {**found, "from_zone": from_zone}
