import math

import pytest

from riskreg.documents.workbook import render_csv
from riskreg.engine.trees.analysis import analyse
from riskreg.errors import InputError
from riskreg.trees.openpsa import read_model
from riskreg.trees.parsing.files import read_any
from riskreg.trees.present.table import as_table
from tests.trees.build import MODELS, numbers

HEADER = "Name,Type,Inputs,Probability\n"


def read(*texts):
    return read_any([(f"{n}.csv", text.encode()) for n, text in enumerate(texts)])


@pytest.mark.parametrize(
    "texts",
    [
        [HEADER + "Top,2 of 3,A B C,\nA,,,0.2\nB,basic,,20%\nC,,,2e-1\n"],
        ["gate;type;inputs\nTop;2oo3;A, B, C\n\nevent;probability\nA;0,2\nB;0,2\nC;0,2\n"],
        ["Gate,Type,k,Inputs,,Event,Probability (%)\nTop,vote,2,A;B;C,,A,20\n,,,,,B,20\n,,,,,C,20"],
        ['gate,type,inputs\nTop,2/3,"A 1, B, C"\n', "event,probability\nA 1,0.2\nB,0.2\nC,0.2\n"],
    ],
    ids=["one table", "stacked", "side by side", "two files"],
)
def test_two_of_three_in_each_layout(texts):
    assert numbers(analyse(read(*texts)[0])) == {"Top": pytest.approx(0.104)}


def test_a_rate_takes_its_unit_from_the_header_and_other_columns_are_reported():
    model, notes = read("Name,Type,Inputs,Rate (/year),Owner\nTop,OR,A,,\nA,,,1,Safety\nB,,,1,")
    assert numbers(analyse(model)) == {"Top": pytest.approx(0.6321206)}
    assert "Owner" in notes[0]
    assert notes[1] == "No gate uses these events: B."


@pytest.mark.parametrize("name", ["laws", "connectives", "private", "MGL", "alpha-factor"])
def test_a_written_table_reads_back(name):
    model = read_model([("m", MODELS[name])])
    again = read_any([("m.csv", render_csv(as_table(model)))])[0]
    assert numbers(analyse(again)) == pytest.approx(numbers(analyse(model)), rel=1e-12)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Top,OR,A B,\nA,,,0.1", "C2: “B” is not defined"),
        ("Top,OR,A,\nA,,,7", r"3:3 \(A\): the probability 7.0 is outside"),
        ("Top,OR,A,\nA,,,often", "D3"),
        ("Top,MAYBE,A,\nA,,,0.1", "B2: there is no type"),
        ("Top,,A,\nA,,,0.1", "needs a gate type"),
        ("Top,2 of 3,A B,\nA,,,0.1\nB,,,0.1", "says 3 inputs"),
        ("Top,OR,A,0.5\nA,,,0.1", "comes from its inputs"),
        ("Top,OR,A,\nA,AND,Top,", "Top → A → Top"),
        ("Top,OR,A,\nA,,,0.1\nA,,,0.2", "defined twice"),
    ],
)
def test_bad_rows_are_refused_with_their_place(rows, message):
    with pytest.raises(InputError, match=message):
        read(HEADER + rows)


def top(*texts):
    (value,) = numbers(analyse(read(*texts)[0])).values()
    return value


@pytest.mark.parametrize("titles", ["Input 1,Input 2,Input 3", "Input,Input,Input", "Inputs,,"])
def test_inputs_in_columns_of_their_own_all_count(titles):
    text = f"Gate,Type,{titles},P\nTop,AND,A,B,C,\nA,,,,,0.1\nB,,,,,0.2\nC,,,,,0.5"
    assert top(text) == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("titles", "cells", "expected"),
    [
        ("Probability (ppm),", "5,", 5e-6),
        ("Probability (‰),", "5,", 5e-3),
        ("Probability (%),", "5%,", 0.05),
        ("Rate,Unit", "100,FIT", -math.expm1(-8760e-7)),
        ("Rate (FIT),Unit", "100,Boiler", -math.expm1(-8760e-7)),
        ("Rate (/h),Mission time (days)", "0.001,2", -math.expm1(-0.048)),
    ],
)
def test_units_count(titles, cells, expected):
    assert top(f"Name,Type,Inputs,{titles}\nTop,OR,A,,\nA,,,{cells}") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("titles", "note"),
    [("Rate,", "per hour"), ("Probability (per year),", "plain"), ("P,", "E:E: the column has no")],
)
def test_what_is_assumed_is_said(titles, note):
    notes = read(f"Name,Type,Inputs,{titles}\nTop,OR,A,,\nA,,,0.001,x")[1]
    assert note in " ".join(notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Name,Type,Inputs,P (×10⁻³)\nTop,OR,A,\nA,,,0.5", "does not fit"),
        ("Name,Type,Inputs,P\nTop,1,A B,\nA,,,0.5\nB,,,0.5", "no type “1”"),
        ("Name,Type,Inputs,P,Tree\nT,OR,A,,U\nU,OR,A,,\nA,,,0.5,", "defined twice"),
        ("Name,Type,Inputs,P,Mission time\nT,OR,G,,1\nG,OR,A,,2\nA,,,0.5,", "only a top gate"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_row_is_not_taken_for_a_header():
    assert top(HEADER + "Top,AND,P Q,\nP,event,,0.5\nQ,basic event,,0.2") == pytest.approx(0.1)


def test_names_that_a_spreadsheet_would_run_read_back():
    model = read(HEADER + "Top,AND,-5V; +5V,\n-5V,,,0.5\n+5V,,,0.2")[0]
    assert read_any([("m.csv", render_csv(as_table(model)))])[0] == model
