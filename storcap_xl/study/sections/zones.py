"""The first page of a warehouse with zones."""

from collections.abc import Iterator
from typing import Any

from storcap_xl.inputs.cells import listed
from storcap_xl.results.chart import Chart, waterfall
from storcap_xl.results.table import Column, Format, ResultTable, money_format
from storcap_xl.results.wording import counted, percent, positions
from storcap_xl.study import HistoryStudy, ItemStudy, ZonedStudy, hall
from storcap_xl.study.sections import Depth, Section
from storcap_xl.study.sections.extend_or_lease import decision_chart, headline_of
from storcap_xl.study.sections.first_page import CostAndRisk, doubts
from storcap_xl.study.sections.months import described
from storcap_xl.study.sections.record import record_of

_MOST_BARS = 8
# The JSON's keys that cannot be summed, and so are those of the largest zone that has them.
_NAMING_THEIR_ZONE = ("rack", "tradeoff", "backtest")
_OF_ONE_ZONE = (*_NAMING_THEIR_ZONE, "systems", "ruled_out", "model")


class Total(Section):
    study: ZonedStudy
    depth, order = Depth.FIRST_PAGE, 0

    def sentences(self) -> Iterator[str]:
        study, total = self.study, self.study.result
        yield from hall.said_first(study)
        if study.decision:
            yield from headline_of(study, study.decision)
        else:
            yield (
                f"Own {total.positions:,} pallet positions in {counted(len(study.zones), 'zone')} that "
                f"cannot share space, at a cost of {study.money.rate(total.cost)}."
            )
        each = []
        said: dict[str, str] = {}
        for name, zone in study.zones.items():
            system = f" ({zone.systems.best.name})" if zone.systems else ""
            each.append(f"{zone.positions:,} in {name}{system}")
            # What must be read with a zone's headline must be read with the total, once.
            assert isinstance(zone, ItemStudy | HistoryStudy)
            for doubt in doubts(zone):
                named = f"For {name}: {doubt[0].lower()}{doubt[1:]}"
                said.setdefault(doubt[:20], named if zone.kind == "items" else doubt)
        if not study.decision:
            yield f"That is {listed(each, 8)}."
            yield (
                "Each zone is sized on its own. At least one is short "
                f"{percent(total.shortage_probability)} of the time, if they run short independently."
            )
            if capital := sum(zone.design.investment for zone in study.parts.values()):
                yield f"Its racks take {study.money.amount(capital)} of capital, which that cost pays off."
            yield from self._on_the_options()
        yield from said.values()

    def _on_the_options(self) -> Iterator[str]:
        money, zones = self.study.money, self.study.zones
        limited = [CostAndRisk(study) for study in zones.values() if study.terms.has_limit]
        savings = [saving for one in limited if (saving := one.without_the_limit())[1] > 0]
        if savings:
            fewer, price = map(sum, zip(*savings, strict=True))
            yield (
                f"The shortage limit costs {money.rate(price)}. Without it the cheapest choice is "
                f"{fewer:,} fewer positions."
            )
        rivals = []
        for name, zone in self.study.parts.items():
            best = zone.shortlist.best
            others = [one for one in zone.shortlist.candidates if one is not best]
            if rival := min(others, key=lambda one: one.cost, default=None):
                more = money.rate(rival.cost - best.cost)
                rivals.append(f"{rival.design.storage.name} in {name}, at {more} more")
        if rivals:
            yield f"The next cheapest systems are {'; '.join(rivals[:_MOST_BARS])}."

    def tables(self) -> list[ResultTable]:
        studies = [*self.study.zones.values(), self.study]
        names: Column = "Zone", Format.TEXT, [*self.study.zones, "All zones"]
        if self.study.decision:
            decisions = [study.decision for study in studies if study.decision]
            decided: list[Column] = [
                ("Existing", Format.WHOLE, [one.existing for one in decisions]),
                ("Run-out", Format.TEXT, [one.run_out_in_short for one in decisions]),
                ("To add", Format.WHOLE, [one.recommended.added for one in decisions]),
                ("Positions", Format.WHOLE, [one.positions for one in decisions]),
            ]
            return [ResultTable.of("Zone by zone", names, *decided, highlight=len(studies) - 1)]
        answers = [study.result for study in studies]
        columns: list[Column] = [
            names,
            ("Items", Format.WHOLE, [study.item_count for study in studies]),
            ("Positions", Format.WHOLE, [at.positions for at in answers]),
            ("Time short", Format.RISK, [at.shortage_probability for at in answers]),
            (
                f"Cost, {self.study.money.unit}",
                money_format([answers[-1].cost]),
                [at.cost for at in answers],
            ),
        ]
        return [ResultTable.of("Zone by zone", *columns, highlight=len(studies) - 1)]

    def charts(self) -> list[Chart]:
        if self.study.decision:
            return [decision_chart(self.study, self.study.decision)]
        steps = self.study.steps
        if len(steps) > _MOST_BARS:
            steps = [*steps[:_MOST_BARS], ("Room for the others", steps[-1][1])]
        return [waterfall(steps)]

    def warnings(self) -> Iterator[str]:
        study, settings = self.study, self.study.settings
        if shares := study.existing_shares:
            each = [f"{positions(share)} to {name}" for name, share in shares.items()]
            yield (
                "The existing positions were shared among the zones as they need them today: "
                f"{listed(each, 8)}. If they are divided otherwise, give each zone its own in the "
                "zones' settings."
            )
        if study.lacking_existing:
            yield (
                f"No existing positions were given for {listed(study.lacking_existing, 8)}, so all of that "
                "space counts as still to be built. If some stands, give it in the zones' settings."
            )
        for key in ("throughput", "aisles"):
            if getattr(settings, key) is not None and len(study.zones) > 1:
                yield (
                    f"Every zone without its own was given all of {settings.name_of(key)}. If that is "
                    "for the whole warehouse, share it out in the zones' settings."
                )

    def json(self) -> dict[str, Any]:
        study = self.study
        zones = {name: zone.as_dict(of_the_file=False) for name, zone in study.zones.items()}
        found = {
            "answer": study.result.as_dict(),
            "zones": [{"name": name, **zone} for name, zone in zones.items()],
            "paper": study.paper and study.paper.as_dict(),
            **(study.building.as_dict() if study.building else {}),
            **({"months": described(study.months)} if study.months else {}),
            **(record_of(study) if isinstance(study, HistoryStudy) else {}),
        }
        largest_first = sorted(zones, key=lambda name: -study.zones[name].result.positions)
        from_zone = {}
        for key in _OF_ONE_ZONE:
            having = (name for name in largest_first if zones[name].get(key) is not None)
            if name := next(having, None):
                found[key], from_zone[key] = zones[name][key], name
        for key in from_zone.keys() & _NAMING_THEIR_ZONE:
            found[key] = {**zones[from_zone[key]][key], "zone": from_zone[key]}
        return {**found, "from_zone": from_zone}
