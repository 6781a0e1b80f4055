"""The three stock models, each able to assess and to optimise the capacities of its classes."""

from typing import Protocol

from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.classing import Partition
from storcap_xl.solver.items.models.dedicated import PalletItems, UniformItems
from storcap_xl.solver.items.models.exact import ExactClasses
from storcap_xl.solver.items.models.normal import NormalClasses
from storcap_xl.solver.items.models.pallets import PalletClasses
from storcap_xl.solver.items.models.pricing import Method
from storcap_xl.solver.memory import remembered
from storcap_xl.solver.problem import Bounds, Model, Terms


class ClassStocks(Protocol):
    def assess(self, capacities: Floats) -> tuple[Floats, Floats]:
        """Each class's shortage probability and expected overflow."""

    def optimise(self, terms: Terms, method: Method) -> Floats:
        """The cheapest capacities within the risk limits."""


# Cells that ask about the same items share the distributions, and a class trade-off needs some dozens.
@remembered(96)
def class_stocks(bounds: Bounds, classes: Partition, model: Model) -> ClassStocks:
    if model is Model.NORMAL:
        return NormalClasses(bounds, classes)
    if len(classes) == len(classes.rows):
        items = PalletItems if model is Model.PALLETS else UniformItems
        return items(bounds.low[classes.rows], bounds.high[classes.rows])
    return (PalletClasses if model is Model.PALLETS else ExactClasses)(bounds, classes)
