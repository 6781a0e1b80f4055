"""Each count of the stock weighs the same, so the counts must keep to one rhythm."""

from collections.abc import Iterator

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.checks.finding import Finding, whether_real
from storcap_xl.inputs.dataset import StockHistory
from storcap_xl.inputs.roles import REAL


def check(built: Built) -> Iterator[Finding]:
    data = built.data
    if not isinstance(data, StockHistory) or not data.periods.change_of_step:
        return
    (early, was), (late, then) = (
        (data.periods.label(data.periods.keys[place] // 1), days)
        for place, days in data.periods.change_of_step
    )
    dates = f"{early} to {late}"
    fact = f"the days between counts are {was:.3g} around {early}, and {then:.3g} around {late}"
    if built.sources.mapping.said_of(dates, REAL):
        yield Finding(premise=f"Each count weighs the same, though {fact}.")
        return
    question = f"{fact}. The time with more counts would weigh more than it should."
    advice = "It is better to keep one rhythm throughout, such as each week's last count."
    yield whether_real(dates, question, "Each count may weigh the same", advice)
