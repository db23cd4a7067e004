import pytest

from riskreg.documents.workbook import render_csv
from riskreg.errors import InputError
from riskreg.trees.analysis import analyse
from riskreg.trees.files import read_any
from riskreg.trees.openpsa import read_model
from riskreg.trees.table import as_table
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
