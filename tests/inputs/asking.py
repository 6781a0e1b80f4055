"""Running the command as a user would, who answers its questions by pasting a `Try:` line."""

import functools
import shlex

import pytest

import storcap_xl
from storcap_xl import Question

COSTS = ("--own-cost", 1, "--lease-cost", 2, "--shortage", 0.05, "--json")


# Most files bring these two questions. The tests of test_confirming.py are about them.
_USUAL = ("are the quantities pallets?", "Is that what you had?")


def is_usual(message):
    return any(question in message for question in _USUAL)


def agreeing(read):
    """A function that reads, for a planner who says yes to the two usual questions."""

    @functools.wraps(read)
    def answered(*arguments, **options):
        try:
            return read(*arguments, **options)
        except Question as question:
            if not is_usual(str(question)):
                raise
            yes = question.answers[0]
        return answered(*arguments, **options, **yes)

    return answered


def agreeing_command(storcap):
    def answered(*arguments):
        run = storcap(*arguments)
        if is_usual(run.err) and try_lines(run.err):
            return answered(*arguments, *shlex.split(try_lines(run.err)[0]))
        return run

    answered.plain = storcap
    return answered


study_items, study_history = agreeing(storcap_xl.study_items), agreeing(storcap_xl.study_history)


def draft_mapping(path, **options):
    mapping = storcap_xl.draft_mapping(path, **options)
    if any(is_usual(row.question) for row in mapping.open_rows):
        return storcap_xl.draft_mapping(path, **options, units_per_pallet=1)
    return mapping


def question_of(study, path, **options):
    """The question that a study stops on."""
    with pytest.raises(Question) as asked:
        study(path, **options)
    return asked.value


def try_lines(message):
    return [line.strip()[4:] for line in message.splitlines() if line.strip().startswith("Try:")]


def said(data):
    """All that a reading says of itself, short of a question."""
    return " ".join([*data.reading.premises, *data.reading.notes])


def answers(storcap, *arguments, rounds=3):
    """The results that the `Try:` lines of a question lead to, the likeliest first.

    Each question must be short, and its first line must lead to a result or a further question.
    """
    question = storcap(*arguments)
    assert question.code == 2, "no question was asked"
    lines = try_lines(question.err)
    assert 1 <= len(lines) <= 4, question.err
    assert len(question.err) <= 1500
    results = []
    for line in lines:
        answered = (*arguments, *shlex.split(line))
        run = storcap(*answered)
        if run.code == 0:
            results.append(run.json())
        elif try_lines(run.err) and rounds > 1:
            results += answers(storcap, *answered, rounds=rounds - 1)
        else:
            assert results, run.err
    return results


def at_once_or_asked(storcap, *arguments):
    """The one result, or else those of the answers to the question."""
    run = storcap(*arguments)
    return answers(storcap, *arguments) if run.code else [run.json()]
