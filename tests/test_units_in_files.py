"""Every importer reads a unit wherever it stands, and never takes an unknown one for hours."""

import io
import math
import struct
import zipfile

import openpyxl
import pytest

from riskreg.documents.tables import read_book
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.errors import InputError
from riskreg.fmea.parsing import Overrides, read_worksheets
from riskreg.projects.parsing.parts import read_parts
from riskreg.reliability.lifedata.parsing.inspections import read_inspections
from riskreg.reliability.lifedata.parsing.life import read_life
from riskreg.trees.parsing.table import read_tables


def book(text):
    return read_book(text.replace("|", "\n").encode(), "a.csv")


def workbook(rows, formats):
    made = openpyxl.Workbook()
    for row in rows:
        made.active.append(row)
    for address, code in formats.items():
        made.active[address].number_format = code
    made.save(data := io.BytesIO())
    return data.getvalue()


def placed(name, unit, numbers, where, others):
    """A table with one measured column last. `others` are the header's and rows' other cells."""
    head, *rows = others
    label = {"label": f"{name} ({unit})", "wide": f"{name}（{unit}）"}.get(where, name)
    lines = [f"{head},{label}" + (",Unit" if where == "column" else "")]
    if where in ("row", "bracketed row"):
        lines += ["," * head.count(",") + (f",{unit}" if where == "row" else f",[{unit}]")]
    after = {"cell": f" {unit}", "column": f",{unit}"}.get(where, "")
    lines += [f"{row},{n}{after}" if n else f"{row}," for row, n in zip(rows, numbers, strict=True)]
    return book("|".join(lines))


def gate_time(unit, where):
    others = "Name,Type,Inputs,P", "Top,OR,A,", "A,,,0.1"
    model, _notes = read_tables([placed("Mission time", unit, [6, ""], where, others)])
    return model.fault_trees[0].mission_time


def gate_rate(unit, where):
    others = "Name,Type,Inputs", "Top,OR,A", "A,,"
    model, _notes = read_tables([placed("Rate", unit, ["", 6], where, others)])
    return model.basic_events[0].expression.args[0].value


def fmeca_rows(table):
    reading = read_worksheets(table, Overrides())
    return reading.worksheets[0].rows, " ".join(note.message for note in reading.warnings)


def fmeca(label, key):
    def read(unit, where):
        others = "Item,Failure mode,Effect,Severity", "Pump,Leak,Wet,8", "Fan,Stop,Hot,3"
        (first, second), said = fmeca_rows(placed(label, unit, [6, 7], where, others))
        if getattr(first, key) is None:
            assert getattr(second, key) is None
            raise InputError(said)
        return getattr(first, key)

    return read


def part(label, where, unit):
    return read_parts(placed(label, unit, [6], where, ("Part,Qty", "Fan,1"))).rows[0]


def life_time(unit, where):
    found = read_life(placed("Time", unit, [6, 7], where, ("Status", "F", "S")))
    if found.unit == "other":
        raise InputError(found.warnings[0].message)
    return found.rows[0].lower * {"hours": 1, "weeks": 168, "months": 730}[found.unit]


PLACES = ["label", "wide", "row", "bracketed row", "column", "cell"]
TIMES = {
    "gate table": gate_time,
    "FMECA": fmeca("Operating time", "operating_time"),
    "MTBF": lambda unit, where: 1 / part("MTBF", where, unit).law.rate,
    "life data": life_time,
}
RATES = {
    "gate table": gate_rate,
    "FMECA": fmeca("Failure rate", "failure_rate"),
    "parts list": lambda unit, where: part("Failure rate", where, unit).law.rate,
}


@pytest.mark.parametrize("where", PLACES)
@pytest.mark.parametrize("reader", TIMES)
def test_a_time_is_read_wherever_its_unit_stands(reader, where):
    for unit, hours in {"h": 6, "months": 4380, "Wochen": 1008, "个月": 4380}.items():
        assert TIMES[reader](unit, where) == pytest.approx(hours), unit


@pytest.mark.parametrize("where", PLACES)
@pytest.mark.parametrize("reader", RATES)
def test_a_rate_is_read_wherever_its_unit_stands(reader, where):
    for unit, rate in {"FIT": 6e-9, "/day": 0.25, "per 10⁶ h": 6e-6, "1/a": 6 / 8760}.items():
        assert RATES[reader](unit, where) == pytest.approx(rate, rel=1e-12, abs=0), unit


@pytest.mark.parametrize("where", PLACES)
@pytest.mark.parametrize("reader", TIMES)
def test_an_unknown_unit_is_never_hours(reader, where):
    for unit in ("shifts", "kh"):
        with pytest.raises(InputError, match=f"“{unit}”"):
            TIMES[reader](unit, where)


@pytest.mark.parametrize("where", PLACES)
@pytest.mark.parametrize("reader", RATES)
def test_an_unknown_unit_is_never_per_hour(reader, where):
    with pytest.raises(InputError, match="“/cycle”"):
        RATES[reader]("/cycle", where)


def event(text, hours=1000.0):
    model, notes = read_tables([book(text) if isinstance(text, str) else text])
    return Evaluator(model.parameters, hours)(model.basic_events[0].expression), " ".join(notes)


@pytest.mark.parametrize("row", ["A,,,0.001 /day,", "A,,,0.001,/day"])
def test_a_rows_own_unit_beats_the_header_and_that_is_said(row):
    value, said = event(f"Name,Type,Inputs,Rate (/h),Unit|Top,OR,A,,|{row}")
    assert value == pytest.approx(-math.expm1(-1 / 24))
    assert "D3: a row's own unit" in said


def test_a_label_and_the_row_under_it_must_agree():
    with pytest.raises(InputError, match="label says “h” and the row under it “days”"):
        event("Name,Type,Inputs,P,Mission time (h)|,,,,days|Top,OR,A,,5|A,,,0.1,")


def test_each_column_of_units_serves_its_own_column():
    (row,) = read_parts(book("Part,MTBF,Unit,MTTR,Unit|Fan,2,years,3,days")).rows
    assert (1 / row.law.rate, row.repair_time) == (pytest.approx(17_520), 72)
    (row,) = read_parts(book("Part,MTBF,Unit,MTTR|Fan,2,years,3")).rows
    assert row.repair_time == 3
    (row,) = read_parts(book("Part,MTBF,MTTR (h),Unit|Fan,2,3,years")).rows
    assert (1 / row.law.rate, row.repair_time) == (pytest.approx(17_520), 3)


@pytest.mark.parametrize("label", ["Rate unit", "Unit"])
def test_the_unit_of_a_rate_never_reaches_a_repair_time(label):
    (row,) = read_parts(book(f"Part,Rate,{label},MTTR|Fan,2,years MTBF,3")).rows
    assert (1 / row.law.rate, row.repair_time) == (pytest.approx(17_520), 3)


def test_a_labels_unit_needs_no_brackets():
    (row,) = read_parts(book("Part,Failure rate per unit (FIT),Cost per year|Fan,2,3")).rows
    assert (row.law.rate, row.cost) == (2e-9, None)
    value, _said = event("Name,Type,Inputs,Rate per day,Mission time in weeks|T,OR,A,,|A,,,0.1,1")
    assert value == pytest.approx(-math.expm1(-0.7))


def test_a_unit_that_the_header_takes_in_still_counts():
    header = "Item,Failure mode,Effect,Severity,Failure rate,Mode ratio,Operating time"
    (row,), _said = fmeca_rows(book(f"{header}|,,,-,FIT,%,h|Pump,Leak,Wet,8,500,60,1 720"))
    assert (row.failure_rate, row.mode_ratio, row.operating_time) == (5e-7, 0.6, 1720)


@pytest.mark.parametrize("names", ["12345678", "ABCDEFGH", "abcdefgh", ["Pump", "Fan"] * 4])
def test_a_column_that_names_specimens_holds_no_units(names):
    found = read_life(book("Unit,Time (h)|" + "|".join(f"{name},5" for name in names)))
    assert (found.unit, {row.lower for row in found.rows}) == ("hours", {5})


@pytest.mark.parametrize("name", ["Bar", "PC", "(spare)", "Unit", "X"])
def test_a_first_part_with_no_figures_is_no_row_of_units(name):
    rows = read_parts(book(f"Part,Failure rate (FIT)|{name},|Fan,5")).rows
    assert [row.name for row in rows] == [name, "Fan"]


@pytest.mark.parametrize(
    ("text", "unit", "times"),
    [
        ("Time|10 h|2 days", "hours", [10, 48]),
        ("Time (days)|12 h|2", "days", [0.5, 2]),
        ("Time,Unit|1,weeks|3,days", "hours", [168, 72]),
        ("Time|1720 h|30", "hours", [1720, 30]),
        ("Time,Status|-,|10,F|20,S", "", [10, 20]),
        ("Time (h) at 85 °C|10 to 20|30 h+", "hours", [10, 30]),
        ("Time|(10-20]|30", "", [10, 30]),
        ("Time|10-20|30", "", [10, 30]),
        ("From (days),To (h)|1,36", "hours", [24]),
    ],
)
def test_lives_come_out_in_one_unit(text, unit, times):
    found = read_life(book(text))
    assert (found.unit, [row.lower for row in found.rows]) == (unit, times)


def test_a_life_with_no_unit_among_several_units_is_refused():
    with pytest.raises(InputError, match="A4: the number has no unit"):
        read_life(book("Time|10 h|2 days|5"))


@pytest.mark.parametrize("where", PLACES)
def test_flaw_sizes_take_their_unit(where):
    found = read_inspections(placed("Size", "µm", [6, 7], where, ("Hit", "0", "1")))
    assert (found.unit, [o.size for o in found.observations]) == ("μm", [6, 7])


def test_flaw_sizes_in_other_units_are_converted():
    found = read_inspections(book("Size (mm),Hit|800 µm,0|0.1 in,1|3,1"))
    assert [o.size for o in found.observations] == [0.8, 2.54, 3]


def test_small_percentages_are_percentages_and_that_is_said():
    rows, said = fmeca_rows(book("Failure mode,Effect,α (%),β (%)|Leak,Wet,60,1|Stop,Hot,40,0.5"))
    assert [(row.mode_ratio, row.effect_probability) for row in rows] == [(0.6, 0.01), (0.4, 0.005)]
    assert said.count("read as percentages") == 1


@pytest.mark.parametrize(
    ("code", "share"), [("0%", 0.5), ("0.000%", 0.5), ("0.0", 0.005), ('0.0"%"', 0.005)]
)
def test_a_cell_that_shows_a_percentage_is_not_divided_again(code, share):
    def table(*rows):
        return read_book(workbook(rows, {"D2": code}), "a.xlsx")

    gates = table(["Name", "Type", "Inputs", "P (%)"], ["A", None, None, 0.5], ["T", "OR", "A"])
    parts = table(["Part", "Ref", "Qty", "Unreliability (%)"], ["Fan", "M1", 1, 0.5])
    modes = table(["Failure mode", "Effect", "Severity", "β (%)"], ["Leak", "Wet", 8, 0.5])
    assert event(gates)[0] == share
    assert read_parts(parts).rows[0].law.probability == share
    assert fmeca_rows(modes)[0][0].effect_probability == share


def test_the_per_cent_of_a_rate_counts_once():
    for cell in ("2", "2%"):
        (row,) = read_parts(book(f"Part,Failure rate (%/year)|Fan,{cell}")).rows
        assert row.law.rate == pytest.approx(0.02 / 8760)


def test_a_remark_on_a_probability_is_no_unit():
    (row,) = read_parts(book("Part,Reliability (1000 h)|Fan,0.9")).rows
    assert row.law.probability == pytest.approx(0.1)


FORMULAS = "Name,Type,Inputs,Formula,Mission time (h)|Top,OR,A,,1000|"


def test_a_formula_counts_over_its_rows_own_time():
    value, _said = event(FORMULAS + 'A,,,"exponential(1e-5, time / 2)",10')
    assert value == pytest.approx(-math.expm1(-5e-5))


def test_a_rows_own_time_cannot_reach_into_a_parameter():
    with pytest.raises(InputError, match="E3: a parameter"):
        event(FORMULAS + 'A,,,"exponential(1e-5, u)",10|u,parameter,,2 * v,|v,parameter,,time,')


@pytest.mark.parametrize(
    "inputs",
    ["['A', 'B c']", '[""A"",""B c""]', "('A', 'B c')", "[A, B c]", "{A; B c}", "A，B c", "A、B c"],
)
def test_inputs_may_be_a_list_as_programs_write_it(inputs):
    text = f'Name,Type,Inputs,P|Top,AND,"{inputs}",-|A,,[],0.1|B c,,-,0.2|Total,,,0.3'
    model, notes = read_tables([book(text)])
    assert model.gates[0].inputs == ("A", "B c")
    assert notes == ("a.csv, 5:5: a row of totals; skipped.",)


def test_a_workbook_whose_time_stamps_disagree_is_read():
    data = bytearray(workbook([["a", 1]], {}))
    for member in zipfile.ZipFile(io.BytesIO(data)).infolist():
        struct.pack_into("<H", data, member.header_offset + 10, 1)
    assert read_book(bytes(data), "a.xlsx").sheets[0].rows == [["a", 1]]
