"""What a colleague sees, whose Calc has no StorCap."""

import shutil

import pytest

from storcap_xl.templates.workings import ZIGZAG
from tests.conftest import ROOT, missing
from tests.hosts.calc.office import running_calc, uno_python
from tests.hosts.calc.test_in_calc import XLSM


@pytest.fixture(scope="module")
def colleague(tmp_path_factory):
    python = uno_python()
    if python is None:
        missing("LibreOffice 25.2 or later is needed")
    with running_calc(tmp_path_factory.mktemp("colleague"), python, with_storcap=False) as running:
        yield running


def is_painted_over(calc):
    return calc.charted() == [height for _, height in ZIGZAG if height]


def words(calc):
    return [calc.shown("Answer!A6"), *(row[0] for row in calc.read("Answer!A7:A53"))]


def has_no_answer(calc):
    texts = [cell for row in calc.read("Answer!A5:BZ60") for cell in row if cell]
    status = calc.shown("Answer!A4")
    assert "Install StorCap" in status
    return status.startswith("No answer.") and texts == ["The chart comes with the answer"]


@pytest.mark.parametrize("macros", [False, True])
def test_a_colleague_sees_the_answer_that_was_saved_until_an_input_changes(
    calc, colleague, tmp_path, macros
):
    path = shutil.copy(ROOT / "workbooks/history.xlsm", tmp_path)
    colleague.open(path, False, macros)
    assert has_no_answer(colleague)
    assert is_painted_over(colleague)

    colleague.open()
    calc.open(path, False, macros)
    calc.write("Settings!B5:B6", [[60], [180]])
    calc.save(tmp_path / "earlier.xlsm", XLSM)
    calc.write("own_cost", [[75.5]])
    calc.save(tmp_path / "sent.xlsm", XLSM)
    assert "A position costs 75.5" in " ".join(words(calc))
    assert not is_painted_over(calc)

    colleague.open(tmp_path / "sent.xlsm", False, macros)
    assert colleague.shown("Answer!A4").startswith("This is the saved answer.")
    assert words(colleague) == words(calc)
    assert is_painted_over(colleague)
    for cell, other in (("own_cost", 60), ("History!B9", 1), ("Mapping!E9", "unit 'Box' = 2")):
        before = colleague.read(cell)
        colleague.write(cell, [[other]])
        assert has_no_answer(colleague)
        colleague.write(cell, before)
        assert words(colleague) == words(calc)

    colleague.save(tmp_path / "passed on.xlsm", XLSM)
    colleague.open(tmp_path / "passed on.xlsm", False, macros)
    assert words(colleague) == words(calc)
    calc.write("own_cost", [["a lot"]])
    assert is_painted_over(calc)


def test_saving_in_place_keeps_the_answer_and_the_last_edit_can_still_be_undone(calc, tmp_path):
    calc.open(shutil.copy(ROOT / "workbooks/items.xlsm", tmp_path), False, False)
    calc.type("own_cost", "75")
    calc.save_in_place()
    assert calc.shown("Saved!B1") == f"|{calc.shown('Answer!A6')}"
    assert not calc.is_modified()
    calc.use_menu("Undo")
    assert calc.read("own_cost") == [[""]]
