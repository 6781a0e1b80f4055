"""The Total stock sheet: the chance of each total of whole pallets, before the common swing.

Adding independent items multiplies their characteristic functions, which one SUMPRODUCT can do
for a wave. The waves are then summed back into chances.
"""

from storcap_xl.templates.quick.layout import WHOLE, Column, QuickBook, Step

WAVES = 128
LEVELS = 2 * WAVES + 1
READY = "sound_rows"

_WINDOW = (
    Step("most_stock", "Every item at its most", "SUM(tops)", WHOLE),
    Step("middle", "Halfway between that and every item at its fewest", "most_stock-SUM(spans)/2"),
    Step(
        "mean_stock",
        "The mean positions in use",
        "middle+SUMPRODUCT((at_most-at_fewest)*spans)/2",
    ),
    Step(
        "spread",
        "About the total's standard deviation",
        "SQRT(SUMPRODUCT((spans+1)^2*(spans>0))/12)",
    ),
    Step(
        "window",
        "How many totals to cover: all that can occur, or 7 spreads each side of the mean",
        f"MAX({LEVELS},MIN(SUM(spans)+1,ROUNDUP(14*spread,0)))",
    ),
    Step(
        "highest",
        "The highest of them",
        "MIN(most_stock,MAX(most_stock-SUM(spans)-1+window,ROUND(mean_stock+window/2,0)))",
    ),
    Step(
        "level_gap",
        "The gap between the levels below. At 1, each total has a row",
        f"window/{LEVELS}",
    ),
)

# One item's wave about its own middle. 1E-150 keeps the logarithm and the angle defined.
_REAL = "((at_most+at_fewest)*COS({t}*spans/2)+in_between*SIN({t}*(spans-1)/2)/SIN({t}/2)+1E-150)"
_IMAGINARY = "((at_most-at_fewest)*SIN({t}*spans/2))"
_WAVES = (
    Column("k", "Wave"),
    Column("t", "Its frequency", "2*PI()*{k}/window", name="frequencies"),
    Column(
        "height",
        "Height: the product of the items'",
        f"EXP(MAX(-300,SUMPRODUCT(LN({_REAL}^2+{_IMAGINARY}^2+1E-300))/2))",
        name="height",
        number="0.000E+00",
    ),
    Column(
        "angle",
        "Angle: the sum of the items'",
        f"IF({{height}}<1E-18,0,SUMPRODUCT(ATAN2({_REAL},{_IMAGINARY})))",
    ),
    Column(
        "phase", "Phase above the highest total", "{t}*(highest+0.5-middle)-{angle}", name="phase"
    ),
    Column("sine", "Sine of half the frequency", "SIN({t}/2)", name="half_sine"),
)
_LEVELS = (
    Column("n", "Level"),
    Column("depth", "How far below the highest", "({n}-0.5)*level_gap"),
    Column("level", "Positions in use", "highest+0.5-{depth}", name="levels"),
    Column(
        "chance",
        "Its chance: the sum of the waves",
        f"IF({{level}}>0,(1+2*SUMPRODUCT(height*COS(phase-frequencies*{{depth}})))/{LEVELS},0)",
        name="chances",
        number="0.000000",
    ),
    Column("log", "The level's logarithm", "LN(MAX({level},1E-9))", name="log_levels"),
)


def write(book: QuickBook) -> None:
    note = (
        "The chance of each total of whole pallets, if the items are independent. Sizing adds "
        "the common swing."
    )
    sheet = book.titled("Total stock", [17] * 7, "The total stock", note)
    row = book.steps(sheet, book.heading(sheet, 3, "1. Which totals can occur"), _WINDOW, READY)
    row = book.heading(
        sheet,
        row,
        "2. The total as waves",
        "Each wave is the total's characteristic function at one frequency: the product of the items' own.",
    )
    row = book.table(sheet, row, _WAVES, WAVES, READY)
    row = book.heading(
        sheet,
        row,
        "3. The waves as chances",
        "The inverse Fourier transform. The chances add up to 1.",
    )
    book.table(sheet, row, _LEVELS, LEVELS, READY)
