"""What a colleague sees, whose Calc has no StorCap."""

import shutil

import pytest

from storcap_xl.templates.workings import ZIGZAG
from tests.conftest import ROOT, missing
from tests.hosts.calc.office import running_calc, uno_python
from tests.hosts.calc.test_in_calc import XLSM, with_own_costs


@pytest.fixture(scope="module")
def colleague(tmp_path_factory):
    python = uno_python()
    if python is None:
        missing("LibreOffice 25.2 or later is needed")
    with running_calc(tmp_path_factory.mktemp("colleague"), python, with_storcap=False) as running:
        yield running


def is_painted_over(calc):
    return calc.charted() == [height for _, height in ZIGZAG if height]


@pytest.mark.parametrize("macros", [False, True])
def test_the_answer_sheet_says_what_it_needs_and_where_a_saved_answer_is(
    calc, colleague, tmp_path, macros
):
    path = shutil.copy(ROOT / "workbooks/history.xlsm", tmp_path)
    colleague.open(path, False, macros)
    assert colleague.shown("Answer!A6").endswith("ask the sender for the Manager report.")
    assert "Install StorCap" in colleague.shown("Answer!A4")
    texts = [cell for row in colleague.read("Answer!A7:BZ60") for cell in row if cell]
    assert texts == ["The chart comes with the answer"]
    assert is_painted_over(colleague)

    with_own_costs(calc, tmp_path, "history")
    assert 0.5 < max(calc.charted()) <= 1
    assert not is_painted_over(calc)
    calc.press("size")
    calc.save(tmp_path / "sent.xlsm", XLSM)
    colleague.open(tmp_path / "sent.xlsm", False, macros)
    assert "Below is a saved answer, from the sheet Results. Sized on 20" in colleague.shown(
        "Answer!A6"
    )
    saved = " ".join(row[0] for row in colleague.read("Answer!A7:A53"))
    assert saved.startswith(calc.shown("Answer!A6"))
    assert "These values do not follow later edits." in saved
    assert "A position costs 60" in saved
    assert "Option" not in saved  # the tables stay on Results
    assert "Sized on" not in str(calc.read("Answer!A7:A53"))
    assert is_painted_over(colleague)
    assert calc.shown("Answer!A6").startswith(colleague.shown("Results!A1"))
    assert colleague.shown("Results!A1").startswith("As of")

    calc.write("own_cost", [["a lot"]])
    assert is_painted_over(calc)
