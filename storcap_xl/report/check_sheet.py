"""The check sheet: the paper's RAN again, in plain formulas that need no add-in."""

import math

from openpyxl import Workbook
from scipy.special import ndtri

from storcap_xl.report.page import Page, fill
from storcap_xl.results import palette
from storcap_xl.results.table import Format, ResultTable
from storcap_xl.study import Study


def write_check(book: Workbook, study: Study, items: range) -> None:
    """`items` are the rows of the Items sheet, which has min and max in columns C and D."""
    page = Page(book, "Check", (27, 44, 15, 15, 10))
    page.title(
        "Check: the paper's figure, step by step",
        "The shaded cells are plain formulas on the Items sheet. They are blank in a preview and in "
        "Protected View: choose Enable Editing.",
    )
    paper, terms = study.paper, study.terms
    if paper is None or not paper.capacity:
        page.text(study.paper_comparison())
        return
    low, high = (f"'Items'!${column}${items[0]}:${column}${items[-1]}" for column in "CD")
    pairs = list(zip(study.bounds.low.tolist(), study.bounds.high.tolist(), strict=True))
    risk = terms.for_one_class().risk_cap
    own, lease, limit, mean, sd, alpha, z, size, overflow = (
        f"C{page.row + n}" for n in range(1, 10)
    )
    steps: list[tuple[str, str, float | str, float]] = [
        ("Own cost, λ1", "given", terms.own_cost, terms.own_cost),
        ("Lease cost, λ2", "given", terms.lease_cost, terms.lease_cost),
        ("Shortage limit, α0", "given", terms.shortage, terms.shortage),
        (
            "Mean stock, μ",
            "the sum of (min + max) / 2",
            f"=(SUM({low})+SUM({high}))/2",
            sum(a + b for a, b in pairs) / 2,
        ),
        (
            "Standard deviation, σ",
            "the root of the sum of (max − min)² / 12",
            f"=SQRT(SUMXMY2({high},{low})/12)",
            math.sqrt(sum((b - a) ** 2 for a, b in pairs) / 12),
        ),
        (
            "Best shortage risk, α",
            "the smaller of λ1 / λ2 and α0",
            f"=IF({lease}>0,MIN({own}/{lease},{limit}),{limit})",
            risk,
        ),
        (
            "Safety factor, z",
            "the normal value exceeded with chance α",
            f"=-NORMSINV({alpha})",
            -ndtri(risk),
        ),
        ("Capacity, S", "μ + z × σ", f"={mean}+{z}*{sd}", paper.capacity),
        (
            "Expected overflow, E",
            "σ × (normal density at z − α × z)",
            f"={sd}*(EXP(-({z}^2)/2)/SQRT(2*PI())-{alpha}*{z})",
            paper.expected_overflow,
        ),
        ("Total cost", "λ1 × S + λ2 × E", f"={own}*{size}+{lease}*{overflow}", paper.cost),
    ]
    names, ways, formulas, ours = zip(*steps, strict=True)
    table = ResultTable.of(
        "",
        ("Step", Format.TEXT, names),
        ("How", Format.TEXT, ways),
        ("By formula", Format.FINE, [""] * len(steps)),
        ("By StorCap", Format.FINE, ours),
        ("Agree?", Format.TEXT, [""] * len(steps)),
        highlight=7,
    )
    for row, formula in zip(page.table(table), formulas, strict=True):
        cell = page.sheet.cell(row, 3, formula)
        if isinstance(formula, str):
            cell.fill = fill(palette.FORMULA)
            page.sheet.cell(row, 5, f'=IF(ABS(C{row}-D{row})<=0.000001*(1+ABS(D{row})),"yes","NO")')
    page.gap()
    page.text(study.paper_comparison())
