"""Other figures than the answer: other policies, the rule of thumb, and the paper's model."""

from collections.abc import Iterator
from typing import Any

from storcap_xl.results.chart import Chart, bar_chart
from storcap_xl.results.table import ResultTable, class_table, policy_table
from storcap_xl.results.wording import counted, how_often, percent, positions
from storcap_xl.solver.problem import Model
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.items import ItemZone
from storcap_xl.study.sections.base import Section


class Policies(Section):
    sheet = "Appendix"

    @property
    def title(self) -> str:  # type: ignore[override]
        if self.study.kind == "history":
            return "For comparison: each policy on the past stock"
        if self._is_of_the_answer:
            return "For comparison: each storage policy"
        return "For comparison: each policy before any common swing or allowance"

    @property
    def _is_of_the_answer(self) -> bool:
        """Whether random storage here is the building that is proposed, so that a saving is real."""
        study = self.study
        return study.decision is None and study.positions == round(study.plans["RAN"].capacity)

    def sentences(self) -> Iterator[str]:
        is_labelled = isinstance(self.study.zone.classes, list)
        by = "as the class column has them" if is_labelled else "by size of stock"
        if self.study.racks:
            by += ", which are not the rack's classes by turnover"
        yield (
            f"Random: any pallet goes anywhere. Classes: an area for each group of items, {by}. "
            "Dedicated: fixed positions for each item."
        )
        yield self.against_the_rule()

    def against_the_rule(self) -> str:
        ours, rule, money = self.study.plans["RAN"], self.study.plans["RAN1"], self.study.money
        saving = rule.cost - ours.cost
        zones = [zone.plans["RAN1"] for zone in self.study.parts.values()]
        opening = "On the past stock, the" if self.study.kind == "history" else "The"
        text = f"{opening} 85% rule would build {positions(rule.capacity)} positions"
        if any(zone.shortage_probability > zone.terms.shortage for zone in zones):
            text += f" and be {how_often(rule.shortage_probability)}, which breaks the limit"
        if not self._is_of_the_answer:
            return f"{text}. The same stock needs {positions(ours.capacity)}, before any allowance."
        if abs(saving) <= 1e-9 * rule.cost:
            return f"{text}. It costs the same, so there is no saving."
        if saving < 0:
            return f"{text}. It costs {money.rate(-saving)} less, so there is no saving."
        return (
            f"{text}. Random storage with {positions(ours.capacity)} saves {money.rate(saving)}, "
            f"{percent(saving / rule.cost)} of the rule's cost."
        )

    def tables(self) -> list[ResultTable]:
        plans = self.study.plans
        classes = counted(len(plans["CN"].classes), "class")
        names = {"RAN": "Random", "CN": classes, "FULL": "Dedicated", "RAN1": "85% rule"}
        side_by_side = policy_table({f"{names[code]} ({code})": plans[code] for code in names})
        one_by_one = class_table(plans["CN"], f"The {classes} (CN), one by one")
        return [table.in_money(self.study.money) for table in (side_by_side, one_by_one)]

    def charts(self) -> list[Chart]:
        return [bar_chart(self.tables()[0], "Policy", "Capacity", "Capacity under each policy")]

    def notes(self) -> list[str]:
        """On the normal model, which is only ever used where it was asked for."""
        return [text for plan in self.study.plans.values() for text in plan.warnings]

    def json(self) -> dict[str, Any]:
        found = {code: plan.as_dict() for code, plan in self.study.plans.items()}
        found["CN"]["classes"] = [zone.as_dict() for zone in self.study.plans["CN"].classes]
        return {"policies": found}


class Paper(Section):
    title, sheet = "For comparison: the paper's model", "Appendix"

    def sentences(self) -> list[str]:
        zone = self.study.zone
        if zone.paper is None:
            return ["The paper's normal model has no figure for a warehouse that is never short."]
        if isinstance(zone, HistoryZone):
            return [_against_the_past(zone, zone.paper.capacity)]
        assert isinstance(zone, ItemZone)
        return [_against_the_items(zone, zone.paper.capacity)]

    def premises(self) -> Iterator[str]:
        zone = self.study.zone
        if isinstance(zone, ItemZone) and not zone.given_need.counts_whole_pallets:
            more = zone.lacking_for_whole_pallets
            whole = f" In a rack they would take {positions(more)} more." if more > 1 else ""
            yield f"Part pallets share positions, as the {zone.model.value} model has it.{whole}"

    def json(self) -> dict[str, Any]:
        return {"paper": self.study.paper and self.study.paper.as_dict()}


def _against_the_items(zone: ItemZone, theirs: float) -> str:
    ours, model = zone.plans["RAN"].capacity, "model (Lee, 1999)"
    if zone.month_names:
        return f"The paper's {model} has no seasons, and gives {positions(theirs)} for an average month."
    if zone.model is Model.NORMAL:
        return f"This is the paper's model, which gives {positions(ours)} before any allowance."
    if round(ours) == round(theirs):
        return f"The paper's {model} gives {positions(theirs)} too, before any allowance."
    reason = "it treats total stock as a bell curve, where we add up the items exactly"
    if theirs < ours and zone.part_pallets >= (ours - theirs) / 2:
        reason = (
            "it lets part pallets share a position. In a rack each takes a whole one, which "
            f"adds {positions(zone.part_pallets)} positions on average"
        )
    risk = zone.risk_of_the_papers_size
    return (
        f"Before any allowance, the paper's {model} gives {positions(theirs)} against our {positions(ours)}, "
        f"because {reason}. A warehouse of the paper's size would be {how_often(risk)}."
    )


def _against_the_past(zone: HistoryZone, theirs: float) -> str:
    ours, peak = zone.plans["RAN"].capacity, zone.history.totals.max()
    text = (
        f"Given each item's observed min and max, the paper's model (Lee, 1999) asks for {positions(theirs)},"
        f" where the past needed {positions(ours)} and never held more than {positions(peak)}"
    )
    if round(ours) == round(theirs):
        return f"{text}."
    # The gap comes from the mean or from the swing, and the larger part is named.
    if (zone.bounds.mean - zone.history.mean) / (theirs - ours) > 0.5:
        side = "lower" if theirs > ours else "higher"
        return f"{text}: it takes each item to sit halfway between them, and on average they stay {side}."
    swing = "less" if theirs > ours else "more"
    return f"{text}: it takes the items to move evenly and on their own, and their total swings {swing}."
