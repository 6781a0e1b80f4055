"""Running the command as a user would, who answers its questions by pasting a `Try:` line."""

import shlex

import pytest

from storcap_xl import Question

COSTS = ("--own-cost", 1, "--lease-cost", 2, "--shortage", 0.05, "--json")


def question_of(study, path, **options):
    """The question that a study stops on."""
    with pytest.raises(Question) as asked:
        study(path, **options)
    return asked.value


def try_lines(message):
    return [line.strip()[4:] for line in message.splitlines() if line.strip().startswith("Try:")]


def answers(storcap, *arguments, rounds=3):
    """The results that the `Try:` lines of a question lead to, the likeliest first.

    Each line must give a result or a further question, and each question must be short.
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
        elif try_lines(run.err):
            assert rounds > 1, "it takes too many questions"
            results += answers(storcap, *answered, rounds=rounds - 1)
        else:
            assert "--opening" in run.err or "opening or the closing" in run.err, run.err
    return results


def at_once_or_asked(storcap, *arguments):
    """The one result, or else those of the answers to the question."""
    run = storcap(*arguments)
    return answers(storcap, *arguments) if run.code else [run.json()]
