"""A running balance follows its movements, and that proves the reading."""

from collections.abc import Iterator

import numpy as np

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.chain import AGREES, Chain
from storcap_xl.inputs.build.directions import move_columns
from storcap_xl.inputs.checks.finding import Finding, Verdict, is_slight
from storcap_xl.inputs.checks.rivals import as_balance, balance_measures
from storcap_xl.inputs.doubts import Answer, By, Doubt
from storcap_xl.inputs.mapping.options import map_option
from storcap_xl.inputs.roles import BALANCES, LEVELS, MOVEMENTS, UNUSED


def check(built: Built) -> Iterator[Finding]:
    chain, sheet = built.facts.chain, built.sources.main
    if chain is None:
        return
    table, checked = sheet.table, int(chain.checked.sum())
    title = table.title(sheet.required("balance", "stock"))
    note = f"The movements and {title} agree on all {checked:,} rows that can be checked."
    if chain.differs.any():
        rows = np.sort(built.tidy["row"].to_numpy()[: len(chain.order)][chain.differs])
        note = (
            f"The movements and {title} do not agree on {len(rows):,} of {checked:,} rows, as after "
            f"a recount: {table.group_left_out(rows.tolist(), '').where}. The balance was used."
        )
    if checked and chain.agreement >= AGREES and _has_a_leap(chain):
        yield Finding(note=note, to_confirm=f"{title} leaps where no movement explains it")
    elif checked and chain.agreement >= AGREES:
        yield Finding(note=note, verdict=Verdict.PROVED)
    elif checked:
        yield Finding(_what_it_is(built, checked), note=note, verdict=Verdict.UNLIKELY)
    if not is_slight(built, built.facts.unsure_start):
        alone = [sheet.option(UNUSED, column) for column in move_columns(sheet)]
        doubt = Doubt(
            "nothing says which way the first row of some items went, so the opening stock may be "
            f"off by {built.facts.unsure_start:,.0f} pallets. What was there before those rows?",
            [Answer("Nothing, or what an opening stock says", alone)],
            "If you do not know, export the movement types too.",
        )
        yield Finding(doubt)


def _has_a_leap(chain: Chain) -> bool:
    """One that is larger than all items' last balances together is no recount."""
    is_last = np.append(~chain.follows[1:], True)
    leaps = np.abs(chain.steps - chain.moved)[chain.differs]
    return bool(leaps.max(initial=0) > np.abs(chain.after[is_last]).sum())


def _what_it_is(built: Built, checked: int) -> Doubt | None:
    sheet, chain = built.sources.main, built.facts.chain
    assert chain is not None
    column = sheet.required("balance", "stock")
    measure = sheet.measure(column)
    if measure.scope or measure.is_before or built.sources.is_saved:
        return None
    usual, *others = (as_balance(sheet, column, own) for own in balance_measures(sheet, measure))
    answers = [Answer(f"{usual.claim}, and right", [map_option("file", "", BALANCES)]), *others]
    if not built.is_kind_given:
        as_levels = [map_option("file", "", LEVELS), sheet.option("stock", column)]
        as_moves = [map_option("file", "", MOVEMENTS), sheet.option(UNUSED, column)]
        answers.append(Answer("It is the stock that was counted on each date", as_levels))
        answers.append(Answer("Only the movements are right", as_moves))
    return Doubt(
        f"{sheet.title(column)} follows the movements on only {chain.agreeing:,} of "
        f"{checked:,} rows. What is it?",
        answers,
        settled_by=By.DEFAULT if built.is_kind_given else By.PROOF,
    )
