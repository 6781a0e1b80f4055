"""What was read as one item is one, and no zone is another one mistyped."""

import re
from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.cells import listed, quoted, whole_words
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.doubts import Doubt
from storcap_xl.inputs.words import sign_in, simplified


def check(built: Built) -> Iterator[Finding]:
    if respelled := built.facts.respelled:
        pairs = [
            f"{whole_words(first)} and {whole_words(other)}" for other, first in respelled.items()
        ]
        named = listed(pairs, 6, "; ")
        yield Finding(note=f"Read as one item, though they are written differently: {named}.")
    spellings: dict[str, str] = {}
    for zone in built.data.zone_rows:
        # Among figures, a sign or a point tells zones apart: -18 and 18, or 2.8 and 28.
        figures = re.findall(r"-?\d+", zone.replace("\u2212", "-"))
        first = spellings.setdefault(f"{sign_in(zone)}{simplified(zone)}{figures}", zone)
        if first != zone and simplified(zone):
            fact = f"the zones {quoted(first)} and {quoted(zone)} differ only in their spelling."
            yield Finding(Doubt(fact, advice="Spell them alike, or give one another name."))
