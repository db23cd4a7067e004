import pytest

from riskreg.documents.tables import read_book
from riskreg.errors import InputError
from riskreg.projects.components import outline
from riskreg.projects.demo import demo_folder
from riskreg.projects.importing.part_tree import arrange, walk
from riskreg.projects.importing.parts import effect, store_parts
from riskreg.projects.models import Component, FailureModel
from riskreg.projects.module import add_components
from riskreg.projects.parsing.parts import Rate, read_parts
from riskreg.projects.records.changes import change


def read(text, **options):
    return read_parts(read_book(text.encode(), "list.csv"), **options)


def store(project, text):
    tops = arrange(read(text).rows, project, loose="list")
    effects = [effect(node) for _depth, node in walk(tops)]
    with change():
        store_parts(project, tops)
    return effects


def tree(project):
    return [f"{number} {part.name}" for number, part in outline(project)]


@pytest.mark.parametrize(
    "text",
    [
        "Part,Qty,Failure rate (FIT)\nFan,2,2500",
        "Title\n\nDenumire;Buc;λ per 10⁶ h\nFan;2;2,5\nTotal;;5",
        "Item,Description,Quantity,FPMH,Unit\n1,Fan,2,2.5,pcs",
        "Component,Count,Rate,Unit\nFan,2,0.25,%/1000 h",
        "Name,Qty,MTBF\nFan,2,400000",
        "Name,Units,MTBF\nFan,2,400000",
        "Name,Qty,Rate,Units\nFan,2,2500,FIT",
        "Name,Qty,MTBF,Unit\nFan,2,45.662100457,years",
        "Name,Qty,MTBF (years)\nFan,2 pcs,400000 h",
        "Name,Qty,Rate (FPMH),MTBF,Cost\nFan,2,2500 FIT,n/a,-",
        "Name;Qty;Rate\nFan;2;2,5×10⁻⁶ /h",
        "Name,Qty,Rate\nFan,2,2.5E-6/h",
        "Name,Qty,MTBF in years\nFan,2,45.662100457",
        "Name,Qty,Total failure rate,Failure rate [1e-6/h],Location\nFan,2,5,2.5,Rear",
    ],
)
def test_layouts(text):
    (row,) = read(text).rows
    assert (row.name, row.quantity, row.law.rate) == ("Fan", 2, pytest.approx(2.5e-6))


def test_other_laws_and_units_of_time():
    rows = read(
        "Part,Law,Shape,Scale,Mu,Sigma,Reliability,Library,MTTR (min)\n"
        "A,,2,900,,,,,30\nB,Log-normal,,,6,1,,,\nC,,,,,,0.9,,\nD,,,,,,,Cam,\nE,,,,,,,,",
        library={"cam": Rate(2, "fit", "Textbook")},
    ).rows
    kinds = [row.law and row.law.kind for row in rows]
    assert kinds == ["weibull", "lognormal", "probability", "exponential", None]
    assert (rows[0].repair_time, rows[2].law.probability, rows[3].source) == (0.5, 0.1, "Textbook")


def test_a_time_with_its_own_unit():
    rows = read("Part,FIT,MTTR (min)\nA,1,10 h\nB,1,30\nC,1,2days\nD,1,N/A").rows
    assert [row.repair_time for row in rows] == [10, 0.5, 48, None]


def test_a_rate_marked_as_missing_is_unknown_and_named():
    found = read("Part,FIT\nA,n/a")
    assert (found.rows[0].law, found.warnings[0].where) == (None, "list.csv, B2")


def test_probabilities_under_a_percent_sign():
    found = read("Part,Failure probability (%),Reliability (%)\nA,0.5,\nB,0.5%,\nC,,99.5")
    assert [row.law.probability for row in found.rows] == [0.005] * 3
    assert "percentages" in found.warnings[0].message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Part,Failure rate\nFan,2", "B1.*has no unit"),
        ("Part,Failure rate (/km)\nFan,2", "B1.*unknown unit “/km”"),
        ("Part,Rate,Unit\nFan,2,furlongs", "C2.*unknown unit"),
        ("Part,FIT\nFan,-2", "B2.*cannot be negative"),
        ("Part,FIT,Qty\nFan,2,1.5", "C2.*whole number"),
        ("Part,MTBF (km)\nFan,2", "B1.*unknown unit"),
        ("Part,MTBF\nFan,2 km", "B2.*unknown unit"),
        ("Part,FIT,Weight\nFan,2,500 g", "C2.*without “g”"),
        ("Part,Mu,Sigma\nFan,2,1", "normal or lognormal"),
        ("Part,Library\nFan,Cam", "B2.*no entry"),
        ("Part,Parent\nA,B\nB,A", "part of itself"),
    ],
)
def test_refusals_name_the_cell(text, message):
    with pytest.raises(InputError, match=message):
        arrange(read(text).rows, None)


@pytest.mark.parametrize(
    "text",
    [
        "Level,Part\n0,Rack\n1,Board\n2,Chip\n1,Fan",
        "Level,Part\n1,Rack\n1.1,Board\n1.1.1,Chip\n1.2,Fan",
        "Part,Parent\nChip,Board\nBoard,Rack\nFan,Rack",
        "Part,Parent\nChip,Rack > Board\nFan,Rack",
    ],
)
def test_hierarchies(project, text):
    store(project, text)
    names = {line.split()[1]: line.split()[0].count(".") for line in tree(project)}
    assert names == {"Rack": 0, "Board": 1, "Chip": 2, "Fan": 1}
    assert set(store(project, text)) == {"same"}


def test_a_second_import_changes_only_what_differs(project):
    text = "Part,Ref,Qty,FIT,Factor\nResistor,R1,2,1,3\nResistor,R2,1,5,\nLamp,,1,7,\nLamp,,1,8,"
    assert store(project, text) == ["new"] * 5
    assert store(project, text.replace(",5,", ",6,")) == ["same", "same", "changed", "same", "same"]
    assert tree(project)[:3] == ["1 list", "1.1 Resistor", "1.2 Resistor"]
    found = [model.corrected_law().rate * 1e9 for model in FailureModel.objects.all()]
    assert found == pytest.approx([3, 6, 7, 8])


def test_a_list_joins_the_components_of_the_project(project):
    add_components(project, demo_folder())
    before = Component.objects.count()
    store(project, "Part,Assembly,FIT\nFan,Gas scrubber,100\nImpeller,Fan,5")
    fan = Component.objects.get(name="Fan")
    assert (Component.objects.count(), fan.reference) == (before + 1, "K-101")
    assert (fan.failure_model.rate, fan.failure_model.repair_time) == (100, 16)
    assert fan.children.get().name == "Impeller"
