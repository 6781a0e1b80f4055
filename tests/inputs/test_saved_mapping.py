"""A mapping that was typed into a text file."""

import pytest

from storcap_xl import InputError
from storcap_xl.inputs.mapping.saved import load_rows


def loaded(folder, *lines):
    (folder / "m.csv").write_text("\n".join(lines))
    return [(row.means, row.sheet) for row in load_rows(folder / "m.csv")]


@pytest.mark.parametrize(
    ("headers", "line"),
    [
        ("Of,Name,Means", "setting,Units per pallet,1,200"),
        ("Of,Name,Means", "unit,Sack,2,5"),
        ("Of,Name,Means,Why", "unit,Drum,1,200.5"),
        ("Of,Name,Means,Sheet", "setting,Units per pallet,1,200"),
    ],
)
def test_a_number_that_a_comma_cuts_in_two_is_refused(tmp_path, headers, line):
    with pytest.raises(InputError, match=f"row 2: a comma cuts '{line.split(',', 2)[2]}' into two"):
        loaded(tmp_path, headers, line)


def test_a_number_may_have_a_note_or_a_sheet_beside_it(tmp_path):
    assert loaded(tmp_path, "Of,Name,Means", "unit,Box,12,12 jars") == [("12", "")]
    assert loaded(tmp_path, "Of,Name,Means,Sheet", "unit,Box,12,2026") == [("12", "2026")]
    assert loaded(tmp_path, "Of,Name,Means", "type,ZP,in,2026") == [("in", "")]
    assert loaded(tmp_path, "Of;Name;Means", "unit;Box;12;2026") == [("12", "")]
