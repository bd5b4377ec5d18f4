"""The forms in which reported figures come, and that none of them is taken for an input."""

import json
from dataclasses import replace
from functools import cache

import openpyxl
import pytest
from auditing_support import ROWS, as_csv, by_figure, by_hand, statuses
from pytest import approx
from support import CATCH, ROOT, SETTINGS, STUDIES, settings_rows, typed_rows, write, write_workbook

import xlstock
from xlstock.auditing.figures import FIGURES
from xlstock.resources import example_workbook
from xlstock.tables.reported.names import FIGURE_NAMES, figure_name

pytestmark = pytest.mark.usefixtures("few_resamples")

TABLE = by_hand()
BOTH = {"cohort_n": "follows", "cohort_f": "follows"}
INPUTS = {"Catch": CATCH, "Settings": settings_rows()}
HEAD = ["length", "catch", "weight_kg"]


@cache
def assessed_without(folder):
    return xlstock.assess(write_workbook(folder / "lake.xlsx", **INPUTS)).stocks[0]


def assert_assessed_as_without(tmp_path, *files, **settings):
    plain = assessed_without(tmp_path.parent)
    (stock,) = xlstock.assess(*files, **settings).stocks
    assert replace(stock, settings={}) == replace(plain, settings={})
    assert {name: x.value for name, x in stock.settings.items()} == {
        name: x.value for name, x in plain.settings.items()
    }


def pick(*columns):
    return [[row[i] for i in columns] for row in TABLE]


def beside(*columns):
    return [[*row, *own] for row, own in zip(ROWS, pick(*columns), strict=True)]


COHORTS = {
    "a sheet": ({"Reported": [["length", "n", "f"], *TABLE]}, BOTH),
    "any sheet": (
        {"Table 4": [["Table 4"], ["Length (cm)", "N(L)", "F (per year)"], *TABLE, ["Total", 9]]},
        BOTH,
    ),
    "n alone": ({"Sheet2": [["length", "n"], *pick(0, 1)]}, {"cohort_n": "follows"}),
    "f alone": ({"Sheet2": [["length", "Fishing mortality"], *pick(0, 2)]}, {"cohort_f": "follows"}),
    "beside the catch": ({"Catch": [[*HEAD, "N", "F"], *beside(1, 2)]}, BOTH),
    "n beside the catch": ({"Catch": [[*HEAD, "N"], *beside(1)]}, {"cohort_n": "follows"}),
    "marked columns": ({"Catch": [[*HEAD, "reported_n", "F (reported)"], *beside(1, 2)]}, BOTH),
    "with the catch again": ({"Reported": [[*HEAD, "N", "F"], *beside(1, 2)]}, BOTH),
    "midpoints": (
        {"Reported": [["length", "n", "f"], *([11 + 2 * i, n, f] for i, (_, n, f) in enumerate(TABLE))]},
        BOTH,
    ),
    "lower bounds in mm": (
        {"Printed": [["L (mm)", "n", "f"], *([100 + 20 * i, n, f] for i, (_, n, f) in enumerate(TABLE))]},
        BOTH,
    ),
    "thousands": (
        {"Reported": [["length", "N ('000)"], *([x, n / 1000] for x, n, _ in TABLE)]},
        {"cohort_n": "follows"},
    ),
    "a row of units": ({"Reported": [["length", "n", "f"], ["cm", "fish", "per year"], *TABLE]}, BOTH),
    "longest first": ({"Reported": [["length", "n", "f"], *TABLE[::-1]]}, BOTH),
    "above a list": (
        {"Reported": [["length", "n", "f"], *TABLE, [], ["name", "value"], ["phi'", 2.81]]},
        BOTH | {"phi_prime": "follows"},
    ),
    "above a bare list": (
        {"Reported": [["length", "n", "f"], *TABLE, ["phi'", 2.81], ["K", 0.4]]},
        BOTH | {"phi_prime": "follows", "k": "input"},
    ),
    "below a list": (
        {"Reported": [["name", "value"], ["phi'", 2.81], [], ["length", "n", "f"], *TABLE]},
        BOTH | {"phi_prime": "follows"},
    ),
}


@pytest.mark.parametrize("form", COHORTS)
def test_cohort_tables(tmp_path, form):
    sheets, expected = COHORTS[form]
    path = write_workbook(tmp_path / "lake.xlsx", **INPUTS | sheets)
    assert statuses(xlstock.audit(path).stocks[0]) == expected
    assert_assessed_as_without(tmp_path, path)


LISTS = {
    "name and value": {"Reported": [["name", "value"], ["Z", 9.5], ["MSY", 74]]},
    "no header": {"Published results": [["Results of 2020"], ["Z", "9.5 /yr"], ["MSY", 74000, "kg"]]},
    "in words": {
        "Reported": [
            ["Parameter", "Symbol", "Estimate"],
            ["Total mortality", "Z", 9.5],
            ["Maximum sustainable yield (t/year)", "MSY", 74],
        ]
    },
    "in a row": {"Reported": [["Z", "MSY (t)"], [9.5, 74]]},
    "a header": {"Sheet3": [["name", "reported"], ["Z", 9.5], ["MSY", 74]]},
    "a header over the names": {"Sheet3": [["reported", "value"], ["Z", 9.5], ["MSY", 74]]},
    "a title": {"Sheet3": [["Reported figures"], [], ["name", "value"], ["Z", 9.5], ["MSY", 74]]},
    "a column of the settings": {
        "Settings": [["name", "value", "reported"], *settings_rows()[1:], ["z", None, 9.5], ["MSY", None, 74]]
    },
    "rows of the settings": {"Settings": settings_rows(reported_z=9.5, **{"MSY (reported)": 74})},
    "below the settings": {"Settings": [*settings_rows(), [], ["Reported"], ["Z", 9.5], ["MSY", 74]]},
    "a table below the settings": {
        "Settings": [*settings_rows(), [], ["name", "reported"], ["Z", 9.5], ["MSY", 74]]
    },
    "above the settings": {
        "Settings": [["Reported"], ["name", "value"], ["Z", 9.5], ["MSY", 74], [], *settings_rows()]
    },
    "beside the settings": {
        "Settings": [
            [*a, None, *b]
            for a, b in zip(
                settings_rows(), [["figure", "reported"], ["Z", 9.5], ["MSY", 74], [], [], []], strict=True
            )
        ]
    },
}


@pytest.mark.parametrize("form", LISTS)
def test_single_figures(tmp_path, form):
    path = write_workbook(tmp_path / "lake.xlsx", **INPUTS | LISTS[form])
    assert {x.figure: x.reported for x in xlstock.audit(path).stocks[0].comparisons} == {"z": 9.5, "msy": 74}
    assert_assessed_as_without(tmp_path, path)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("reported.csv", "name,value\nZ,9.5\nMSY,74\n"),
        ("lake.printed-figures.csv", "Z;9,5\nMSY;74\n"),
        ("other.csv", "figure,reported\nZ,9.5\nMSY,74\n"),
        ("other.csv", "name,value\nreported_z,9.5\nreported.msy,74\n"),
        ("reported.xlsx", "name,value\nZ,9.5\nMSY,74\n"),
    ],
)
def test_a_file_of_figures(tmp_path, name, text):
    path = (
        write(tmp_path / name, text) if name.endswith("csv") else write_workbook(tmp_path / name, Sheet1=text)
    )
    files = write_workbook(tmp_path / "lake.xlsx", **INPUTS), path
    assert {x.figure: x.reported for x in xlstock.audit(*files).stocks[0].comparisons} == {
        "z": 9.5,
        "msy": 74,
    }
    assert_assessed_as_without(tmp_path, *files)


def test_settings_from_the_literature_stay_inputs(tmp_path):
    rows = [
        ["name", "value"],
        ["data_source", "As reported by FAO"],
        *settings_rows()[1:3],
        ["Published values"],
    ]
    path = write_workbook(
        tmp_path / "lake.xlsx", Catch=CATCH, **{"Published parameters": rows + settings_rows()[3:]}
    )
    used = xlstock.assess(path).stocks[0].settings
    assert {name: used[name].value for name in SETTINGS} == SETTINGS


def test_a_setting_replaces_the_files_figure_and_is_no_input(tmp_path):
    path = write_workbook(tmp_path / "lake.xlsx", **INPUTS, Reported=[["Z", 9.5]])
    assert [x.reported for x in xlstock.audit(path, reported_z=3).stocks[0].comparisons] == [3]
    assert_assessed_as_without(tmp_path, path, reported_z=3)


@pytest.mark.parametrize("name", ["table.csv", "printed.csv"])
def test_a_printed_table_may_be_the_only_source_of_the_catch(tmp_path, name):
    path = write(tmp_path / name, as_csv([*HEAD, "n", "f"], *beside(1, 2)))
    assert statuses(xlstock.audit(path, **SETTINGS).stocks[0]) == BOTH


@pytest.mark.parametrize("case", STUDIES)
def test_an_example_is_assessed_as_without_its_sheet_reported(tmp_path, case):
    book = openpyxl.load_workbook(example_workbook(case), data_only=True)
    del book["Reported"]
    book.save(tmp_path / f"{case}.xlsx")
    assert xlstock.assess(tmp_path / f"{case}.xlsx") == xlstock.assess(example_workbook(case))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("fish.csv", "length,n\n10,3\n11,9\n12,20\n13,11\n14,4\n"),
        ("fish.csv", "length,n,M,F\n10,9,4,5\n11,7,3,4\n12,5,1,4\n13,2,1,1\n"),
        ("fish.csv", "length,n,x,y\n10,9,4,5\n11,17,3,4\n12,5,1,4\n"),
        ("fish.csv", "length,count,F\n14,1,1.7\n11,1,1.8\n19,1,1.6\n12,1,1.9\n"),
        ("reported landings.csv", CATCH),
        ("reported.csv", CATCH),
    ],
)
def test_data_are_not_taken_for_reported_figures(tmp_path, name, text):
    (table,) = xlstock.inspect(write(tmp_path / name, text)).tables
    assert table.fish == sum(row[1] for row in typed_rows(text)[1:])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Φ′", "phi_prime"), ("phi'", "phi_prime"), ("t₀", "t0"), ("L∞ (cm)", "linf"), ("E0.1", "e_01"), ("E max", "e_max"),
        ("Z (yr-1)", "z"), ("Total mortality, Z", "z"), ("Exploitation ratio (E)", "e"), ("Exploitation ratio", "u"),
        ("M (Pauly 1980)", "pauly_m"), ("Pauly's M", "pauly_m"), ("MSY (Cadima)", "cadima_msy"), ("Cadima's MSY", "cadima_msy"),
        ("F-factor at MSY", "msy_factor"), ("MSY factor", "msy_factor"), ("msy_t", "msy"), ("Yield (t/year)", "yield_t"),
        ("Standing stock", "standing_stock"), ("Length at first capture", "lc"), ("Fmsy", None), ("effort", None),
    ],
)  # fmt: skip
def test_spellings(text, name):
    assert figure_name(text) == name


def test_every_figure_is_known_by_its_own_name_and_is_documented():
    assert set(FIGURE_NAMES.values()) == set(FIGURES) == set(map(figure_name, FIGURES))
    page = "".join((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("audit.md", "keys.md"))
    (stock,) = json.loads(xlstock.to_json(xlstock.audit(example_workbook("chamo-perch"))))["stocks"]
    f = stock["comparisons"][1]
    assert not [
        name for name in (*FIGURES, *stock, *f, *f["rows"][0], *f["advice"]) if f"`{name}`" not in page
    ]


def test_units(tmp_path):
    rows = [
        ["name", "value", "unit"],
        ["E", "59%"],
        ["Lc", 150, "mm"],
        ["Population", "0.25 million"],
        ["Z", "1.5 ± 0.2"],
    ]
    path = write_workbook(tmp_path / "lake.xlsx", **INPUTS, Reported=rows)
    assert [x.reported for x in xlstock.audit(path).stocks[0].comparisons] == approx([0.59, 15, 250_000, 1.5])


def two_stocks(tmp_path, **sheets):
    catch = [[*HEAD, "stock"], *([*row, name] for name in ("South", "North") for row in ROWS)]
    settings = [["name", "value", "North"], *settings_rows()[1:]]
    settings[1].append(50)
    return write_workbook(tmp_path / "lake.xlsx", Catch=catch, Settings=settings, **sheets)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Reported": [["name", "South", "North"], ["phi", 2.81, 3.0]]},
        {"Reported": [["stock", "name", "value"], ["South", "phi", 2.81], ["north", "phi", 3.0]]},
        {"Reported": [["stock", "phi"], ["South", 2.81], ["North", 3.0]]},
        {"South reported": [["phi", 2.81]], "Reported (North)": [["phi", 3.0]]},
        {"Other": [["name", "South reported", "Reported (North)"], ["phi", 2.81, 3.0]]},
    ],
)
def test_several_stocks(tmp_path, sheets):
    path = two_stocks(tmp_path, **sheets)
    assert [statuses(one) for one in xlstock.audit(path).stocks] == [{"phi_prime": "follows"}] * 2
    assert [statuses(one) for one in xlstock.audit(path, stock="North").stocks] == [{"phi_prime": "follows"}]


def test_a_files_name_or_a_setting_tells_its_stock(tmp_path):
    path = write(tmp_path / "north.printed-cohort.csv", as_csv(["length", "n", "f"], *by_hand(linf=50)))
    south, north = xlstock.audit(two_stocks(tmp_path), path, **{"south.reported_phi": 2.81}).stocks
    assert (statuses(south), statuses(north)) == ({"phi_prime": "follows"}, BOTH)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["MSY", 74]], "Reported!B1: It is not clear whether this is reported for South or for North"),
        ([["name", "East"], ["MSY", 74]], 'Reported!B1: "East" is not one of the stocks'),
        ([["name", "South"], ["MSY", "7o"]], 'Reported!B2: "7o" is not a number'),
        (
            [["length", "n", "stock"], ["10-12", "#REF!", "South"]],
            "Reported!B2: The cell shows the error #REF!",
        ),
    ],
)
def test_a_fault_stops_the_audit_and_not_the_assessment(tmp_path, rows, words):
    path = two_stocks(tmp_path, Reported=rows)
    with pytest.raises(xlstock.InputError) as caught:
        xlstock.audit(path)
    assert words in str(caught.value)
    assert len(xlstock.assess(path).stocks) == 2


def test_what_is_not_understood_is_listed(tmp_path):
    rows = [
        ["length", "n", "f"],
        *TABLE,
        ["40-42", 5, 1],
        [],
        ["name", "value"],
        ["Emaks", 0.4],
        [],
        [None, None, None, 7],
    ]
    path = write_workbook(tmp_path / "lake.xlsx", **INPUTS, Reported=rows)
    (stock,) = xlstock.audit(path).stocks
    messages = " ".join(x.message for x in stock.findings if x.code == "reported_unchecked")
    assert all(words in messages for words in ("40-42", "Did you mean e_max?", "Reported!D17"))
    assert by_figure(stock)["cohort_n"].status == "follows"
    with pytest.raises(xlstock.InputError, match="Did you mean msy"):
        xlstock.audit(path, reported_mssy=3)
