"""The storage policy by money: classes are worth their positions when they save an aisle."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace

from storcap_xl.errors import OutOfRangeError
from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import check_range, check_whole, round_down, round_up
from storcap_xl.solver.building.rack import Aisles, Rack, RackSpec, design_rack, lay_out
from storcap_xl.solver.building.tradeoff import Option, Tradeoff

_NEAR_MISS = 0.95  # of the throughput, which boundaries made for those aisles might yet reach


@frozen
class PolicyChoice:
    """`racks` and `costs` go with `tradeoff.options`, and are None where an option cannot be built.

    An option's own cycle is for the aisles that the boundaries were searched on; its rack has the
    cycle as built.
    """

    tradeoff: Tradeoff
    racks: tuple[Rack | None, ...]
    costs: tuple[float | None, ...]
    recommended: int
    random: Rack  # in a fixed number of aisles, it may miss the throughput

    @property
    def fastest(self) -> int:
        fastest = self.tradeoff.fastest
        return next(i for i, option in enumerate(self.tradeoff.options) if option is fastest)

    @property
    def option(self) -> Option:
        """The recommended one."""
        return self.tradeoff.options[self.recommended]

    @property
    def rack(self) -> Rack:
        """The recommended one."""
        rack = self.racks[self.recommended]
        assert rack is not None
        return rack


def choose_policy(
    tradeoff_for: Callable[[Aisles], Tradeoff],
    random_positions: float,
    spec: RackSpec,
    crane_cost: float | None = None,
    aisles: int | None = None,
    cost_of: Callable[[Option, Rack], float] | None = None,
    most_positions: int | None = None,
) -> PolicyChoice:
    """The policy of least own cost·positions + leasing + crane cost·aisles that meets the throughput.

    With no `crane_cost`, it has the fewest aisles and then the fewest positions. With no throughput
    it is random storage. `aisles` fixes their number. `cost_of` prices a policy in its rack; left
    out, the leasing is that of the option's own plan, before whole bays. Classes whose rack would
    have more than `most_positions` are not chosen.

    >>> from storcap_xl.solver.building.tradeoff import class_tradeoff
    >>> from storcap_xl.solver.problem import Bounds, Terms
    >>> def tradeoff_for(aisles):
    ...     items = Bounds(0, [100, 400])
    ...     return class_tradeoff(items, [900, 10], Terms(1, 4, 0.05), aisles, "pallets")
    >>> spec = RackSpec(1.4, 1.8, 1.3, 9, 1.6, speed_along=2, speed_up=0.6, throughput=140)
    >>> choice = choose_policy(tradeoff_for, 438, spec, crane_cost=500)
    >>> choice.random.aisles, choice.rack.aisles, choice.option.classes
    (2, 1, 2)
    """
    if crane_cost is not None:
        check_range(crane_cost, "the crane cost", 0)
    random = _random_rack(random_positions, spec, aisles)
    chooser = _Chooser(random, aisles is not None, crane_cost, cost_of, most_positions)
    first = chooser.choose(tradeoff_for(chooser.random.section))
    fewer = chooser.aisles_worth_a_search(first)
    if fewer is None:
        return first
    second = chooser.choose(tradeoff_for(replace(chooser.random.section, count=fewer)))
    return min((second, first), key=lambda choice: chooser.rank(choice, choice.recommended))


def _random_rack(positions: float, spec: RackSpec, aisles: int | None) -> Rack:
    if aisles is None:
        return design_rack(positions, spec)
    check_whole(aisles, "aisles", 1, 10_000)
    levels = design_rack(positions, replace(spec, throughput=None)).levels
    return lay_out(positions, spec, int(aisles), levels)


def _fits(rack: Rack) -> bool:
    spec = rack.spec
    return not spec.max_length or rack.bays <= round_down(spec.max_length / spec.opening_width)


def _keeps_up(rack: Rack) -> bool:
    return rack.moves_per_hour >= (rack.spec.throughput or 0)


@frozen
class _Chooser:
    random: Rack
    fixed: bool  # the number of aisles
    crane_cost: float | None
    cost_of: Callable[[Option, Rack], float] | None
    most_positions: int | None

    def choose(self, tradeoff: Tradeoff) -> PolicyChoice:
        racks = tuple(self._rack_in_the_hall(option) for option in tradeoff.options)
        possible = self._candidates(racks)
        if not possible:
            raise self._refusal(tradeoff)
        choice = PolicyChoice(
            tradeoff, racks, self._costs(tradeoff, racks), possible[0], self.random
        )
        return replace(choice, recommended=min(possible, key=lambda i: self.rank(choice, i)))

    def _candidates(self, racks: tuple[Rack | None, ...]) -> list[int]:
        """In as many aisles, classes could beat random storage only by the rounding to whole bays."""
        if not self.random.spec.throughput:
            return [] if racks[0] is None else [0]
        to_beat = math.inf if racks[0] is None else racks[0].aisles
        return [i for i, rack in enumerate(racks) if rack and (i == 0 or rack.aisles < to_beat)]

    def rank(self, choice: PolicyChoice, index: int) -> tuple[float, ...]:
        """The least is the best. On a tie, fewer classes."""
        rack, cost = choice.racks[index], choice.costs[index]
        if rack is None or cost is None:
            return (math.inf,)
        if self.crane_cost is not None:
            return cost, index
        if choice.tradeoff.options[index].plan.terms.shortage >= 1:
            return rack.aisles, cost, index  # with no limit, fewer positions only mean more leasing
        return rack.aisles, rack.positions, index

    def aisles_worth_a_search(self, choice: PolicyChoice) -> int | None:
        """The boundaries were made for random storage's aisles, and fewer aisles are longer."""
        throughput, fewer = self.random.spec.throughput, choice.rack.aisles - 1
        if self.fixed or not throughput:
            return None
        if fewer:
            racks = (self._laid_out(option, fewer) for option in choice.tradeoff.options)
            if any(_fits(r) and _NEAR_MISS <= r.moves_per_hour / throughput < 1 for r in racks):
                return fewer
        return choice.rack.aisles if choice.rack.aisles != self.random.aisles else None

    def _laid_out(self, option: Option, aisles: int) -> Rack:
        spec, levels = self.random.spec, self.random.levels
        # With no limit on shortage an option may own nothing, but a rack has at least one bay.
        return lay_out(max(option.positions, 1), spec, aisles, levels, option.space, option.moves)

    def _rack_in_the_hall(self, option: Option) -> Rack | None:
        rack = self._rack(option)
        return rack if rack and self._has_room(option, rack) else None

    def _has_room(self, option: Option, rack: Rack) -> bool:
        """Random storage comes here already held to the hall."""
        return option.classes == 1 or rack.positions <= (self.most_positions or math.inf)

    def _rack(self, option: Option) -> Rack | None:
        def will_do(aisles: int) -> bool:
            rack = self._laid_out(option, aisles)
            return _fits(rack) and _keeps_up(rack)

        usual = self.random.aisles
        if will_do(usual):
            if self.fixed or not self.random.spec.throughput:
                return self._laid_out(option, usual)
            return self._laid_out(option, 1 + bisect_left(range(1, usual), True, key=will_do))
        if self.fixed:
            return None
        more = range(usual + 1, round_up(option.positions / (2 * self.random.levels)) + 1)
        found = bisect_left(more, True, key=will_do)
        return self._laid_out(option, more[found]) if found < len(more) else None

    def _costs(
        self, tradeoff: Tradeoff, racks: tuple[Rack | None, ...]
    ) -> tuple[float | None, ...]:
        if self.cost_of is not None:
            built = zip(tradeoff.options, racks, strict=True)
            return tuple(None if rack is None else self.cost_of(o, rack) for o, rack in built)
        leasing = [option.plan.leased_cost for option in tradeoff.options]
        if racks[0] is not None:
            # Where classes fit into the spare part of its last bay, random storage can use that room
            # too, and never overflows more than they do. They must not look cheaper by that rounding.
            room = racks[0].positions
            fitting = [o.plan.leased_cost for o in tradeoff.options if o.positions <= room]
            leasing[0] = min([leasing[0], *fitting])
        own_cost, crane_cost = tradeoff.options[0].plan.terms.own_cost, self.crane_cost or 0
        return tuple(
            None if rack is None else own_cost * rack.positions + leased + crane_cost * rack.aisles
            for rack, leased in zip(racks, leasing, strict=True)
        )

    def _refusal(self, tradeoff: Tradeoff) -> OutOfRangeError:
        spec, aisles = self.random.spec, self.random.aisles
        advice = "Give more aisles, or leave their number blank"
        if not _fits(self.random):
            return OutOfRangeError(
                f"with the aisles fixed at {aisles}, each is {self.random.length:,.1f} m long, over "
                f"the max length of {spec.max_length:g} m. {advice}"
            )
        laid_out = ((option, self._laid_out(option, aisles)) for option in tradeoff.options)
        racks = [rack for option, rack in laid_out if self._has_room(option, rack)]
        most = max(rack.moves_per_hour for rack in (self.random, *racks) if _fits(rack))
        return OutOfRangeError(
            f"with the aisles fixed at {aisles}, no policy makes {spec.throughput or 0:,.0f} moves an "
            f"hour: the most is {math.floor(most):,}. {advice}"
        )
