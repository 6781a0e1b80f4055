"""Total stock under random storage, whichever way it is known: from items, the past or a forecast."""

from typing import Protocol

from storcap_xl.frozen import frozen
from storcap_xl.solver.arrays import round_up
from storcap_xl.solver.plan import Outcome
from storcap_xl.solver.problem import Terms


class Stock(Protocol):
    @property
    def mean(self) -> float: ...

    def size(self, terms: Terms) -> Outcome:
        """The cheapest capacity within the shortage limit."""

    def assess(self, terms: Terms, capacity: float) -> Outcome: ...


@frozen
class Scaled:
    """Every level of a stock, times a factor."""

    stock: Stock
    factor: float

    @property
    def mean(self) -> float:
        return self.stock.mean * self.factor

    def size(self, terms: Terms) -> Outcome:
        return self.assess(terms, round_up(self.stock.size(terms).capacity * self.factor))

    def assess(self, terms: Terms, capacity: float) -> Outcome:
        own = self.stock.assess(terms, capacity / self.factor)
        overflow = own.expected_overflow * self.factor
        return Outcome(capacity, own.shortage_probability, overflow, terms)
