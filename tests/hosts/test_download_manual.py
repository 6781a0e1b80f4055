"""The manual as the download for Windows holds it."""

import re
import runpy

from tests.conftest import ROOT


def test_it_has_an_index_and_no_broken_link(tmp_path):
    runpy.run_path(str(ROOT / ".ci/download"))["add_our_files"](tmp_path)
    pages, linked = list(tmp_path.rglob("*.md")), set()
    for page in pages:
        for link, picture in re.findall(r'\]\(([^)#]+)|src="([^"]+)"', page.read_text("utf-8")):
            linked.add((page.parent / (link or picture)).resolve())
    assert [path for path in linked if not path.exists()] == []
    assert "(manual/install.md)" in (tmp_path / "README.md").read_text("utf-8")
    assert {page.resolve() for page in pages} <= linked
