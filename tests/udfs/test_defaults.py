"""What the functions answer when they are given no model and no swing."""

import inspect

import pytest

import storcap_xl as sc
from storcap_xl import udfs
from storcap_xl.udfs import FUNCTIONS, STORCAP_SIZE

THREE = [[0, 100], [0, 10], [2, 7]]
LISTS = {
    "three items": THREE,
    "fixed items": [[4, 4], [2.5, 2.5], [30, 30]],
    "empty and fixed items": [[0, 0], [7, 7], [0.2, 61.5], [0, 0]],
    "part pallets": [[0, 0.3 + item / 7] for item in range(60)],
}


def test_size_gives_the_figures_of_a_separate_solver():
    assert STORCAP_SIZE(THREE, 1, 1, 0.05) == 110
    assert STORCAP_SIZE(THREE, 1, 1, 0.05, 0) == 106
    assert STORCAP_SIZE(THREE, 1, 1.25, "none", 0) == 31
    assert STORCAP_SIZE(THREE, 1, 1, 0) == 100 + 10 + 7


@pytest.mark.parametrize("name", LISTS)
@pytest.mark.parametrize(
    ("lease", "shortage"), [(4, 0.05), (90, 0.05), (3, "none"), (0.9, "none"), (4, 0)]
)
def test_size_equals_the_command_line(storcap, tmp_path, name, lease, shortage):
    rows = [f"item {row},{low},{high}" for row, (low, high) in enumerate(LISTS[name])]
    path = tmp_path / "items.csv"
    path.write_text("\n".join(["Item,Min pallets,Max pallets", *rows]))
    options = ["--own-cost", 1, "--lease-cost", lease, "--shortage", shortage]
    answer = storcap("size", path, *options, "--json").json()["answer"]
    assert STORCAP_SIZE(LISTS[name], 1, lease, shortage) == answer["positions"]


PAPERS = ["RAN", "CN", "CLASSES", "FULL", "RAN1", "COMPARE"]
TWINS = ["size_random", "size_classes", "size_dedicated", "rule_of_thumb", "compare_policies"]
CRANE = (1.4, 1.8, 1.3, 9, 1.6, 2, 0.6)


def test_the_papers_models_and_no_others_say_that_they_are():
    cells = [name for name, f in FUNCTIONS.items() if f.summary.startswith("The paper's model")]
    assert sorted(cells) == sorted(f"STORCAP_{name}" for name in PAPERS)
    described = {name: inspect.getdoc(getattr(sc, name)) or "" for name in sc.__all__}
    assert {name for name, text in described.items() if text.startswith("The paper's m")} == {
        *TWINS
    }


def test_every_function_that_takes_a_model_takes_a_swing():
    for name, function in FUNCTIONS.items():
        names = [argument.name for argument in function.arguments]
        assert "swing" in names or "model" not in names, name


@pytest.mark.parametrize("name", [name for name, f in FUNCTIONS.items() if "[swing]" in f.syntax])
def test_what_a_model_and_a_swing_that_are_left_out_mean(name):
    function = FUNCTIONS[name]
    given = dict.fromkeys(argument.name for argument in function.arguments)
    given |= dict(zip(given, function.example, strict=False))

    def result(model, swing):
        chosen = {"model": model, "swing": swing}
        return function.evaluate(*(chosen.get(key, value) for key, value in given.items()))

    paper, usual = result("normal", 0), result("pallets", 0.1)
    assert paper != usual
    assert result(None, None) == (paper if name.removeprefix("STORCAP_") in PAPERS else usual)


@pytest.mark.parametrize("name", LISTS)
@pytest.mark.parametrize(("lease", "shortage"), [(4, 0.05), (90, 0.05), (3, "none"), (4, 0)])
def test_every_function_starts_from_the_same_size(name, lease, shortage):
    items = LISTS[name]
    asked, moves = (1, lease, shortage), list(range(1, len(items) + 1))
    bounds, terms = sc.Bounds(*zip(*items, strict=True)), sc.Terms(*asked)
    swing = 0.1 if shortage else 0
    aisles = sc.Aisles(1, 5, 1.4, 1.8, 2, 0.6)
    sizes = {
        "RAN": udfs.STORCAP_RAN(items, *asked, "pallets", swing),
        "CN": udfs.STORCAP_CN(items, *asked, 1, None, "pallets", swing),
        "COMPARE": udfs.STORCAP_COMPARE(items, *asked, 2, None, "pallets", swing)[1][1],
        "STEPS": udfs.STORCAP_STEPS(items, *asked, 0, 0)[-1][-1],
        "GROWTH": udfs.STORCAP_GROWTH(items, *asked, 0.1, 1)[1][3],
        "ZONES": udfs.STORCAP_ZONES(items, ["dry"] * len(items), *asked)[-1][1],
        "TRADEOFF": udfs.STORCAP_TRADEOFF(items, moves, *asked, 1, 5, 1.4, 1.8, 2, 0.6)[1][1],
        "POLICY": udfs.STORCAP_POLICY(items, moves, *asked, *CRANE)[1][1],
        "project": sc.project(bounds, terms, sc.Allowances()).peak.to_build,
        "compare_months": sc.compare_months([bounds, bounds], terms, 2)["RAN"].capacity,
        "class_tradeoff": sc.class_tradeoff(bounds, moves, terms, aisles).options[0].positions,
    }
    assert sizes == dict.fromkeys(sizes, STORCAP_SIZE(items, *asked))


def test_the_risk_of_the_size_is_the_same_everywhere():
    bounds, terms = sc.Bounds(*zip(*THREE, strict=True)), sc.Terms(1, 1, 0.05)
    risks = [
        udfs.STORCAP_RISK(THREE, 110),
        udfs.STORCAP_GROWTH(THREE, 1, 1, 0.05, 0, 0, existing=110)[1][4],
        sc.shortage_risk(bounds, 110),
        sc.assess_capacity(bounds, terms, 110).shortage_probability,
        sc.TotalStock([bounds]).size(terms).shortage_probability,
        sc.item_lanes([bounds])(1, terms).outcome.shortage_probability,
    ]
    assert risks == pytest.approx([0.045480] * len(risks), abs=5e-7)
    assert udfs.STORCAP_RISK(THREE, 109) > 0.05
    curve = [row[:2] for row in udfs.STORCAP_CURVE(THREE, 1, 1)[1:]]
    assert curve == [[size, udfs.STORCAP_RISK(THREE, size)] for size, _ in curve]
    assert curve == [
        [one.capacity, one.shortage_probability] for one in sc.cost_curve(bounds, 1, 1)
    ]
    assert curve[0][1] > 0.95
    assert curve[-1][1] <= 1e-5


def test_the_size_is_just_enough_for_the_decision():
    def run_out(existing):
        return udfs.STORCAP_DECIDE(THREE, 1, 1, 0.05, existing, start="2027-01")[1][1]

    assert (run_out(109), run_out(110)) == ("2027-01", "none")


def test_a_forecast_of_equal_months_needs_the_size_of_one():
    # A month of cover keeps an item between 0 and twice its month's demand.
    months = udfs.STORCAP_MONTHS([[50] * 3, [5] * 3], 365 / 12, 1, 4, 0.05)
    assert months[1][-1] == STORCAP_SIZE([[0, 100], [0, 10]], 1, 4, 0.05)


def test_single_deep_racks_need_the_size():
    headers = FUNCTIONS["STORCAP_SYSTEMS"].example[1][0]
    racks = [headers, ["Selective", 1, 5, "no", 0.95, 1.3, 2.9, 55]]
    for shortage, size in ((0.05, 110), (0, 117)):
        assert udfs.STORCAP_SYSTEMS(THREE, racks, 60, shortage, 60, 0.08, 15)[1][3] == size


def test_a_class_that_is_never_short_takes_no_swing():
    refusals = [
        udfs.STORCAP_CN(THREE, 1, 4, 0.05, 2, 0, "pallets", 0.1),
        udfs.STORCAP_FULL(THREE, 1, 4, 0, None, "pallets", 0.1),
        udfs.STORCAP_TRADEOFF(THREE, None, 1, 4, 0.05, 1, 5, 1.4, 1.8, 2, 0.6, u_alpha=0),
        udfs.STORCAP_POLICY(THREE, None, 1, 4, 0.05, *CRANE, u_alpha=0),
    ]
    assert all(text.startswith("#NUM! ") and "a swing of 0" in text for text in refusals)
    assert "give 0.1" in udfs.STORCAP_CN(THREE, 1, 4, 0.05, 2, swing=10)
