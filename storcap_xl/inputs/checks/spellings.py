"""What was read as one item is one."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.cells import listed, whole_words
from storcap_xl.inputs.checks.finding import Finding


def check(built: Built) -> Iterator[Finding]:
    if respelled := built.facts.respelled:
        pairs = [
            f"{whole_words(first)} and {whole_words(other)}" for other, first in respelled.items()
        ]
        named = listed(pairs, 6, "; ")
        yield Finding(note=f"Read as one item, though they are written differently: {named}.")
