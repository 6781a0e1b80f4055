"""From an export to a signed report and on to the next quarter, through Calc's buttons and dialogs."""

import openpyxl

from tests.hosts.calc import test_first_minute
from tests.hosts.calc.test_in_calc import with_own_costs
from tests.study.test_signed import A_QUARTER_ON, SIGNING, peak_of, weekly

calc = test_first_minute.calc  # one that draws its dialogs


def headline(report):
    return openpyxl.load_workbook(report)["Summary"]["A3"].value


def test_a_quarter_later_the_trigger_is_passed(calc, tmp_path):
    weekly(SIGNING).to_csv(tmp_path / "stock.csv", index=False)
    weekly(A_QUARTER_ON, first=SIGNING, rise=120).to_csv(tmp_path / "quarter.csv", index=False)
    with_own_costs(calc, tmp_path, "history")
    for name, value in {"existing": 1300, "growth": 0.05, "build_time": 12}.items():
        calc.write(name, [[value]])
    calc.click_and_reply("Open an export", [tmp_path / "stock.csv"])
    calc.click("Manager report")
    signed = tmp_path / "my history é report.xlsx"
    assert headline(signed).endswith("when that peak passes 1,238.")  # 1,300 less a year's growth
    as_signed = signed.read_bytes()

    calc.click_and_reply("Open an export", [tmp_path / "quarter.csv", "yes"])
    calc.click_and_reply("Are we on plan?", [signed])
    report, peak = (
        tmp_path / "my history é review.xlsx",
        peak_of(weekly(A_QUARTER_ON, rise=120)),
    )
    assert str(report) in calc.open_files()
    assert headline(report).startswith("As of May 2024, the trigger is passed, so order")
    assert f"the 12-month peak is {peak:,}," in headline(report)
    assert headline(report).endswith(f"{peak - 1238} over the trigger of 1,238.")
    assert calc.shown("Answer!A6").endswith("more now.")
    assert signed.read_bytes() == as_signed
