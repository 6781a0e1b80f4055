"""Rewrites the files that are made from the code: `python -m tests.regenerate`."""

from storcap_xl.manual import function_index, function_page
from storcap_xl.templates import BUILDERS, build_template
from storcap_xl.udfs import FUNCTIONS
from tests.conftest import ROOT


def function_pages():
    pages = {f"{name}.md": function_page(function) for name, function in FUNCTIONS.items()}
    return {**pages, "README.md": function_index()}


if __name__ == "__main__":
    for name, page in function_pages().items():
        (ROOT / "udf_docs/functions" / name).write_text(page, "utf-8", newline="\n")
    for kind in BUILDERS:
        (ROOT / "workbooks" / f"{kind}.xlsm").write_bytes(build_template(kind))
