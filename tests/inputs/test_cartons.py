"""Pallet sizes from Ti and Hi or from cartons, in each kind of file."""

import pytest

from storcap_xl import InputError, Question
from storcap_xl.study.sections.lists import Items
from storcap_xl.study.sections.loads import TallPallets
from tests.inputs.asking import (
    COSTS,
    answers,
    draft_mapping,
    question_of,
    said,
    study_history,
    study_items,
)
from tests.study.made_up import SELECTIVE, SYSTEM_HEADER, write
from tests.study.said import all_said, section

TERMS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}
EURO = {"pallet": "euro", "stack_height": 1.3}
SIDES = "Case length (cm),Case width (cm),Case height (cm)"
# Each is a load of 40: 8 cartons in a layer, and 5 layers.
FORTY = [
    ("Ti,Hi", "8,5"),
    ("PALLET_TI,PALLET_HI", "8,5"),
    ("Tie,High", "8,5"),
    ("Cases per layer,Layers per pallet", "8,5"),
    ("Ti (cases/layer),Hi (layers)", "8,5"),
    ("ti_cases_per_layer,hi_layers", "8,5"),
    ("Ti x Hi", "8x5"),
    ("Kartons pro Lage,Lagen pro Palette", "8,5"),
    ("Colis par couche,Couches par palette", "8,5"),
    ("Cajas por capa,Número de capas", "8,5"),
    ("Lastro,Camadas", "8,5"),
    ("단당 박스수,적재 단수", "8,5"),
    (SIDES, "40,30,25"),
    ("carton_length_mm,carton_width_mm,carton_height_mm", "400,300,250"),
    ("caseDepthIn,caseWidthIn,caseHeightIn", "15.7,11.8,10"),
    ("L (m),W (m),H (m)", "0.4,0.3,0.25"),
    ("Length,Width,Height,Dim UOM", "40,30,25,CM"),
    ("Case Size (L x W x H in.)", "15.7 x 11.8 x 10"),
    ("Case length,Case width,Case height", "40 cm,300mm,0.25 m"),
    ("LEN_MM,WID_MM,DEP_MM", "400,300,250"),
    ("sku_cases_per_layer,sku_layers", "8,5"),
    ("DC carton length cm,DC carton width cm,DC carton height cm", "40,30,25"),
    (f"Pack length (cm),Pack width (cm),Pack height (cm),{SIDES}", "9,9,9,40,30,25"),
    ("Case size (cm)", "40x30x25"),
    ("Carton dimensions", "400 x 300 x 250 mm"),
    ("Carton dimensions", "40cm x 30cm x 25cm"),
    ("Case dims", "15.7″ x 11.8″ x 10″"),
    ("Case length,Case width,Case height", "15.7 inches,11.8 inch,10''"),
    ("Case HxWxD (cm)", "25x30x40"),
    ("Case dimensions (HxWxL cm)", "25x30x40"),
    ("Carton size (W x H x D) cm", "30x25x40"),
    ("Karton BxHxT in mm", "300x250x400"),
    ("Kartonlänge in cm,Kartonbreite in cm,Kartonhöhe in cm", "40,30,25"),
    ("Longueur du colis (cm),Largeur du colis (cm),Hauteur du colis (cm)", "40,30,25"),
    ("Largo caja (cm),Ancho caja (cm),Alto caja (cm)", "40,30,25"),
    ("Comprimento da caixa (cm),Largura da caixa (cm),Altura da caixa (cm)", "40,30,25"),
    ("박스 가로(mm),박스 세로(mm),박스 높이(mm)", "400,300,250"),
    (f"Unit length (cm),Unit width (cm),Unit height (cm),{SIDES}", "9,9,9,40,30,25"),
    (f"Ti,{SIDES}", "8,10,10,25"),
    (f"Layers,{SIDES}", "5,40,30,9"),
]


def maxes(path, **options):
    return study_items(path, **TERMS, **options).zone.bounds.high.tolist()


@pytest.mark.parametrize(("headers", "cells"), FORTY)
def test_headers_in_the_data_or_the_master_and_their_saved_mapping(export, headers, cells):
    path = export(f"Item,Max (cases),{headers}|a,400,{cells}|b,80,{cells}|c,40,{cells}")
    assert maxes(path, **EURO) == [10, 2, 1]
    draft_mapping(path, **EURO).save("mapping.csv")
    assert maxes(path, mapping="mapping.csv") == [10, 2, 1]
    master = export(f"Item,{headers}|b,{cells}|a,{cells}", "master.csv")
    assert maxes(export("Item,Max|a,400|b,80", "plain.csv"), items=master, **EURO) == [10, 2]


@pytest.mark.parametrize(("headers", "cells"), [FORTY[0], (SIDES, "40,30,25")])
@pytest.mark.parametrize(
    ("study", "text", "options"),
    [
        (study_items, "Item,Demand Jan,Demand Feb,{}|a,400,800,{}", {"cover": 30}),
        (study_items, "Item,Month,Demand,{}|a,2026-01,400,{}|a,2026-02,800,{}", {"cover": 30}),
        (study_history, "Date,Item,Stock,{}|2026-01-01,a,400,{}|2026-01-02,a,90,{}", {}),
        (study_history, "Date,Item,Qty,{}|2026-01-01,a,400,{}|2026-01-02,a,-90,{}", {}),
        (study_history, "Item,{},2026-01-01,2026-01-02|a,{},400,90|b,{},30,700", {}),
        (study_history, "Item,Qty,Date in,Date out,{}|a,90,2026-01-01,2026-01-04,{}", {}),
    ],
)
def test_every_kind_of_file_equals_one_with_pallet_sizes(
    export, study, text, options, headers, cells
):
    given = export(text.format("Cases per pallet", 40, 40), "given.csv")
    stacked = study(export(text.format(headers, cells, cells)), **TERMS, **EURO, **options)
    assert stacked.result == study(given, **TERMS, **options).result
    assert section(stacked, Items).tables()[0].column("Ti")[0] == 8


def test_ti_and_hi_may_stand_under_the_items_of_a_cross_table(export):
    path = export("Date,a,b|Ti,8,10|Hi,5,2|2026-01-01,400,20|2026-01-02,80,40")
    assert study_history(path, **TERMS).zone.history.totals.tolist() == [11, 4]


def test_the_first_way_wins_row_by_row_and_the_reading_counts_them(export):
    path = export(
        f"Item,Max (cases),Cases per pallet,Ti,Hi,{SIDES}|a,400,100,5,2,junk,0,999"
        "|b,400,,5,2,40,30,25|c,400,0,0,0,40,30,25|d,400,,,,,,|e,0,,,,900,900,900"
    )
    study = study_items(path, **TERMS, **EURO, units_per_pallet=200)
    assert study.zone.bounds.high.tolist() == [4, 40, 10, 2, 0]
    ways = ["given", "Ti and Hi", "carton size", "the usual size"]
    assert study.as_dict()["reading"]["pallet_sizes"] == dict.fromkeys(ways, 1)
    table = section(study, Items).tables()[0]
    assert (table.column("Ti"), table.column("Hi")) == (["", 5, 8, "", ""], ["", 2, 5, "", ""])
    assert study.warnings == []


def test_a_masters_pallet_size_beats_the_datas_ti_and_hi(export):
    master = export("Item,Cases per pallet|a,100", "master.csv")
    assert maxes(export("Item,Max,Ti,Hi|a,400,8,5|b,400,8,5"), items=master) == [4, 10]


@pytest.mark.parametrize(
    ("headers", "cells", "pallets"),
    [
        ("Max (pieces),Units per case,Ti,Hi", "4800,12,8,5", 10),
        ("Max (cases),Units per case,Ti,Hi", "400,12,8,5", 10),
        ("Max (pieces),Units per case,Pieces per layer,Layers", "4800,12,96,5", 10),
        ("Max (cases),Units per case,Pieces per layer,Layers", "400,12,96,5", 10),
        ("Max,Units per pallet,Units per case,Ti,Hi", "4800,,12,8,5", 10),
        ("Max,Units per pallet,Units per case,Ti,Hi", "4800,240,junk,8,5", 20),
    ],
)
def test_units_per_case(export, headers, cells, pallets):
    assert maxes(export(f"Item,{headers}|a,{cells}")) == [pallets]


def test_each_row_may_have_its_own_units(export):
    path = export(
        "Item,Max,UOM,Case pack,Case length,Case width,Case height,Dim UOM,Country"
        "|a,400,CS,12,40,30,25,CM,IN|b,4800,EA,12,15.7,11.8,10,inches,IN"
    )
    assert maxes(path, **EURO) == [10, 10]
    path = export("Item,Max,UOM,Ti,Hi|a,400,EA,8,5")
    assert "units per case" in str(question_of(study_items, path, **TERMS))


def test_a_column_that_may_be_the_pallet_size_is_still_asked_about(export):
    with pytest.raises(Question, match="Pallet size"):
        maxes(export("Item,Max,Pallet size|a,400,40"))


def test_pieces_with_no_case_and_plain_quantities_are_asked_about(export, storcap):
    path = export("Item,Max (pieces),Ti,Hi|a,4800,8,5")
    assert "units per case" in str(question_of(study_items, path, **TERMS))
    path = export("Item,Max,Units per case,Ti,Hi|a,4800,12,8,5")
    found = answers(storcap, "size", path, *COSTS)
    assert [result["reading"]["totals"]["max"]["pallets"] for result in found] == [10, 120]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"Item,Max,Units per pallet,{SIDES}|a,400,40,junk,,-1", {}),
        (
            "Item,Max,Units per pallet,Length,Width,Height,Gross weight,Weight|a,400,40,4,3,2,1,1",
            {},
        ),
        (f"Item,Max (pallets),{SIDES},Ti,Hi,Pallet height|a,10,40,30,25,8,5,50", {}),
        ("Item,Min,Max (pallets),Ti,Hi|a,2,10,8,5", {}),
        ("Item,Max,Length (mm),Width (mm),Height (mm)|a,10,1200,800,1400", {}),
        ("Item,Min,Max,Hi|a,2,10,5", {}),
        (f"Item,Max,{SIDES}|a,400,40,30,25", {"units_per_pallet": 40}),
        (f"Item,Max,Cases per pallet,{SIDES}|a,400,40,,,|b,5,,40,30,25", {"skip_incomplete": True}),
    ],
)
def test_a_file_that_needs_no_cartons_is_asked_nothing_of_them(export, text, options):
    assert maxes(export(text), **options) == [10]


def test_sizes_alone_ask_for_the_pallet_and_then_for_their_unit(export, storcap):
    path = export("Item,Max,Case length,Case width,Case height|a,400,400,300,250")
    for options in ({}, {"skip_incomplete": True}):
        with pytest.raises(Question, match=r"(?s)--pallet euro.*--stack-height.*pallets already"):
            maxes(path, **options)
    with pytest.raises(Question, match="how high may"):
        maxes(path, pallet="euro")
    # In any other unit, the carton does not fit.
    (result,) = answers(storcap, "size", path, "--pallet", "euro", "--stack-height", 1.3, *COSTS)
    assert result["reading"]["totals"]["max"]["pallets"] == 10


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("400,300,250,9", "C3 is 400, and a carton of 4 by 3 m does not fit"),
        ("0.4,0.3,0.25,9", "C3 is 0.4, which is too small"),
        ("40,30,140,9", "E3 is 140, which is over the stack height"),
        ("40,,25,9", "D3 is blank, but is needed"),
        ("40,wide,25,9", "D3 is wide, which is no plain number"),
        ("40,30,25,9000", "F3 is 9000, which makes the carton heavier than lead"),
        ("80,60,100,900", "F3 is 900, which is over the stack weight"),
    ],
)
def test_a_carton_that_will_not_do_is_named_with_its_row(export, cells, words):
    path = export(f"Item,Max,{SIDES},Case weight (kg)|a,400,40,30,25,9|b,400,{cells}")
    with pytest.raises(InputError, match=rf"row 3 \(item b\).*{words}"):
        maxes(path, **EURO, stack_weight=800)
    assert maxes(path, **EURO, stack_weight=800, skip_incomplete=True) == [10]
    history = export("Date,Item,Stock|2026-01-01,a,5|2026-01-01,b,5|2026-01-02,a,6", "past.csv")
    with pytest.raises(InputError, match=rf"item b: in its item master.*{words}"):
        study_history(history, items=path, **TERMS, **EURO, stack_weight=800)


def test_the_answer_on_a_sizes_unit_keeps_the_order_of_its_sides(export, storcap):
    path = export("Item,Max,Case HxWxD|a,400,250x300x400")
    (result,) = answers(storcap, "size", path, "--pallet", "euro", "--stack-height", 1.3, *COSTS)
    assert result["reading"]["totals"]["max"]["pallets"] == 10


@pytest.mark.parametrize(
    ("headers", "cells"),
    [("Cases per layer", "8"), ("Pallet pattern", "8 x 5"), ("Case length,Case width", "40,30")],
)
def test_figures_that_fall_short_of_a_pallet_size_are_asked_about(export, headers, cells):
    path = export(f"Item,Max,{headers}|a,400,{cells}")
    question = question_of(study_items.__wrapped__, path, **TERMS)
    assert "are the quantities pallets?" in str(question)
    assert maxes(path, **question.answers[0]) == [400]


def test_a_weight_that_may_be_one_units_is_named(export):
    path = export(f"Item,Max (cases),Units per case,{SIDES},Weight (kg)|a,400,10,40,30,25,2")
    assert "weight of a whole carton" in said(
        study_items(path, **TERMS, **EURO, stack_weight=800).data
    )


def test_an_item_with_two_loads_is_named(export):
    path = export("Date,Item,Stock,Ti,Hi|2026-01-01,a,400,8,5|2026-01-02,a,90,8,6")
    with pytest.raises(InputError, match="item a has several pallet sizes"):
        study_history(path, **TERMS)
    with pytest.raises(InputError, match="another pallet size"):
        study_history(path, **TERMS, skip_incomplete=True)


def test_a_layer_that_is_too_heavy_is_cut_and_a_heavy_load_named(export):
    path = export(f"Item,Max,{SIDES},Case weight (kg)|a,400,40,30,25,200")
    study = study_items(path, **TERMS, **EURO, stack_weight=800)
    assert study.zone.bounds.high.tolist() == [100]
    assert "A full layer would pass the stack weight" in said(study.data)
    assert "--stack-weight" in said(study_items(path, **TERMS, **EURO).data)


def test_a_workbooks_sheet_of_cartons_is_asked_about(export, storcap):
    path = export({"Stock": "Item,Max|a,400", "Packing": "Item,Ti,Hi|a,8,5"})
    assert answers(storcap, "size", path, *COSTS)[0]["reading"]["totals"]["max"]["pallets"] == 10


@pytest.mark.parametrize("pallet", ["1200x800", "48x40", "big", "0x1"])
def test_a_pallet_in_another_unit_is_refused(export, pallet):
    with pytest.raises(InputError, match=r"--pallet is .* in metres"):
        maxes(export("Item,Max|a,4"), pallet=pallet)


def test_settings_in_vain_are_named(export):
    options = {**TERMS, **EURO, "stack_weight": 900}
    unused = " ".join(study_items(export("Item,Max,Ti,Hi|a,400,8,5"), **options).warnings)
    assert all(flag in unused for flag in ("--pallet", "--stack-height", "--stack-weight"))
    (warning,) = study_items(export(f"Item,Max,{SIDES}|a,400,40,30,25"), **options).warnings
    assert warning.startswith("No use was made of --stack-weight")


def test_each_zone_keeps_its_items_loads(export):
    path = export("Item,Max,Ti,Hi,Temperature|a,400,8,5,frozen|b,400,10,2,ambient")
    zones = study_items(path, **TERMS).zones
    assert [section(zone, Items).tables()[0].column("Ti") for zone in zones.values()] == [[8], [10]]


def with_racks(tmp_path, path, **options):
    low = ("Low", *SELECTIVE[1:8], 1.9, *SELECTIVE[9:])
    high = ("High", 1, 4, *SELECTIVE[3:8], 2.3, *SELECTIVE[9:])
    systems = write(tmp_path / "systems.csv", SYSTEM_HEADER, [low, high])
    money = {"floor_cost": 60, "interest": 0.08, "life": 15, "lease_cost": 150, "shortage": 0.05}
    return study_items(path, systems=systems, **money, **options)


@pytest.mark.parametrize(
    "text",
    [
        "Item,Max,Pallet height (cm)|a,100,200|b,300,190",
        "Item,Max,Pal height|a,100,2.0|b,300,1.2",
        "Item,Max (pallets),Ti,Hi,Case length (cm),Case width (cm),Case height (cm)"
        "|a,100,8,8,40,30,23.2|b,300,8,2,40,30,25",
    ],
)
def test_a_system_that_is_too_low_for_some_stock_says_how_much(export, tmp_path, text):
    study = with_racks(tmp_path, export(text))
    assert study.as_dict()["too_tall"] == [{"system": "Low", "items": 1, "pallets": 50}]
    assert (
        "The positions of Low are 1.9 m high. They are taken to be raised at no cost for 1 item with "
        "50 pallets on average, 25% of the stock. The tallest is item a, at 2 m."
    ) in study.premises


def test_one_that_is_too_low_for_most_is_not_recommended(export, tmp_path):
    study = with_racks(tmp_path, export("Item,Max,Pallet height (m)|a,300,2|b,100,1.5"))
    assert study.systems.best.name == "High"
    assert study.systems.plans[0].cost < study.result.cost
    assert "being too low for most of the stock: Low." in all_said(study)
    assert section(study, TallPallets).tables()[0].rows == [["Low", 1.9, 1, 150, 0.75]]


def test_pallet_heights_that_cannot_be_used_are_said_to_be(export, tmp_path):
    for text, words in (
        ("Item,Max,Pallet height|a,300,80", "has no unit"),
        ("Item,Max,Pallet height (m)|a,300,180", "in C2 is 180"),
    ):
        assert any(words in warning for warning in with_racks(tmp_path, export(text)).warnings)


def test_reading_alone_says_which_options_had_no_effect(storcap, export):
    file = export("Item,Max,Units per pallet|a,100,10|b,50,5")
    assert storcap("read", file, "--json").json()["warnings"] == []
    (warning,) = storcap("read", file, "--pallet", "euro", "--json").json()["warnings"]
    assert warning.startswith("No use was made of --pallet")
