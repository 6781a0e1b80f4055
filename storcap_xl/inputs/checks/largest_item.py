"""No row of a long list has half of its stock, like a stale total, or nearly all, like a max of 99999."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.selection import values_chosen
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.dataset import ItemList
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.mapping.columns import rows_option
from storcap_xl.inputs.roles import UNUSED, USED
from storcap_xl.inputs.words import values_meant

_FEWEST_ITEMS = 20  # in a shorter list, one may well hold most of the stock
_NEAR = 0.05  # of the stock


def check(built: Built) -> Iterator[Finding]:
    data, sheet = built.data, built.sources.main
    item = sheet.columns.get("item")
    if not isinstance(data, ItemList) or item is None or len(data.names) < _FEWEST_ITEMS:
        return
    maxes = data.bounds.high
    name, share = data.names[maxes.argmax()], maxes.max() / maxes.sum()
    said = values_chosen(sheet.table, sheet.mapping, USED).get(item, ())
    is_suspect = abs(share - 0.5) <= _NEAR or share >= 1 - _NEAR
    if not is_suspect or any(values_meant(value, [name]) for value in said):
        return
    row = f"{sheet.table.label(item)}={name}"
    answers = [
        Answer(
            "It is an item, and its figures are right", "", [rows_option(sheet.table, row, USED)]
        ),
        Answer("It is a total, or no stock", "", [rows_option(sheet.table, row, UNUSED)]),
    ]
    question = f"{quoted(name)} has {share:.0%} of the stock of {len(maxes):,} items. What is it?"
    yield Finding(Doubt(question, answers, "If a figure of it is a slip, mend that."))
