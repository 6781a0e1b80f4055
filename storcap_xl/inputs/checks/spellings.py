"""What was read as one item, or as one unit, is one."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.cells import listed, whole_words
from storcap_xl.inputs.checks.finding import Finding


def check(built: Built) -> Iterator[Finding]:
    if respelled := built.facts.respelled:
        pairs = [
            f"{whole_words(first)} and {whole_words(other)}" for other, first in respelled.items()
        ]
        yield Finding(
            f"Read as one item, though they are written differently: {listed(pairs, 6, '; ')}."
        )
    if equal := built.facts.equal_units:
        groups = dict.fromkeys(" and ".join(sorted(units)) for units in equal.values())
        yield Finding(
            f"Added up as one unit: {listed(list(groups), 6, '; ')}, as for item "
            f"{whole_words(next(iter(equal)))}."
        )
