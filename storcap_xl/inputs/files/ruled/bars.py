"""Columns between bars, as SAP, Markdown and database consoles draw them."""

import bisect
import itertools
import re
from collections import Counter

from storcap_xl.frozen import frozen
from storcap_xl.inputs.files.ruled.lines import is_rule

_BAR = re.compile(r"(?<!\\)\|")  # Markdown writes a bar in a name as \|


def _places(line: str) -> tuple[int, ...]:
    return tuple(found.start() for found in _BAR.finditer(line))


@frozen
class Bars:
    header: int  # the first line that has all the columns
    count: int  # of the bars in most lines
    places: tuple[int, ...]  # of those bars, if they line up
    framed: bool  # whether a bar comes before the first column

    @classmethod
    def found_in(cls, sample: list[str]) -> "Bars | None":
        barred = {
            number: line
            for number, line in enumerate(sample)
            if "|" in line.strip(" |") and not is_rule(line)
        }
        if len(barred) < 2:
            return None
        layouts = {number: _places(line) for number, line in barred.items()}
        count = Counter(map(len, layouts.values())).most_common(1)[0][0]
        full = [number for number in barred if len(layouts[number]) == count]
        places, alike = Counter(layouts[number] for number in full).most_common(1)[0]
        framed = all(barred[number].lstrip().startswith("|") for number in full)
        # A framed header may take several lines, and a box of statistics may come before it.
        underlined = [
            number for number in full if is_rule("".join(sample[number + 1 : number + 2]))
        ]
        ruled = bool(underlined) and (framed or underlined[0] == full[0])
        boxed = framed and alike == len(full) and all(barred[n].endswith("|") for n in full)
        if not ruled and (not boxed or any('|"' in line for line in barred.values())):
            return None
        return cls(full[0], count, places if alike > max(len(full) / 2, 1) else (), framed)

    def cells(self, line: str) -> list[str]:
        cells = line.split("|")
        if "\\|" in line and not self.places:
            cells = [cell.replace("\\|", "|") for cell in _BAR.split(line)]
        if len(cells) - 1 != self.count and len(cells) > 1 and self.places:
            cells = self._by_place(line) or cells
        return cells[1:] if self.framed and not cells[0].strip() else cells

    def _by_place(self, line: str) -> list[str] | None:
        """A name may hold a bar, and a total may lack some. The others are in their usual places."""
        own, usual = set(_places(line)), set(self.places)
        if not (own <= usual or own >= usual):
            return None
        cells = [""] * (self.count + 1)
        for bar, end in itertools.pairwise([-1, *sorted(own & usual), len(line)]):
            if text := line[bar + 1 : end].lstrip():
                cells[bisect.bisect(self.places, end - len(text))] = text.replace("\\|", "|")
        return cells
