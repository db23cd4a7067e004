"""Numbers, dates and typed records."""

import datetime

import pytest

from riskreg.documents.tables import Field, ReadOptions, find_table, find_tables, read_book
from riskreg.documents.tables.dates import parse_date
from riskreg.documents.tables.numbers import BadValue, parse_number
from riskreg.errors import InputError

FIELDS = [
    Field("time", ("hours", "durată"), "number", required=True),
    Field("count", kind="integer"),
    Field("day", kind="date"),
    Field("state"),
]


def values(text, key="time", **options):
    table = find_table(read_book(text.encode(), "a.csv"), FIELDS, ReadOptions(**options))
    return [record[key] for record in table.records]


@pytest.mark.parametrize(
    "text",
    [
        "1234.5",
        "1234,5",
        "1,234.5",
        "1.234,5",
        "1 234,5",
        "1'234.5",
        "1,2345E+03",
        "1.2345×10³",
        "123450%",
        "+1234.50",
    ],
)
def test_spellings_of_a_number(text):
    assert parse_number(text) == 1234.5


@pytest.mark.parametrize(
    "cell", ["nan", "inf", "1e999", "1_000", "1.2.3", "12,34,5", "5 h", "-", True]
)
def test_what_is_not_a_number(cell):
    with pytest.raises(BadValue):
        parse_number(cell)


@pytest.mark.parametrize(
    "text",
    [
        *("2025-03-25", "2025/3/25", "25.03.2025", "3/25/25", "25-Mar-25", "March 25th, 2025"),
        *(
            "25 martie 2025",
            "25. März 2025",
            "25 de marzo de 2025",
            "2025年3月25日",
            "2025. 3. 25.",
        ),
        *(
            "20250325",
            "45741",
            "2025-03-25T10:00:00Z",
            "Tuesday, 25 March 2025",
            "3/25/2025 1:00 PM",
        ),
    ],
)
def test_spellings_of_a_date(text):
    assert parse_date(text) == datetime.date(2025, 3, 25)


@pytest.mark.parametrize("text", ["2025-02-30", "soon", "25.03", "before 2025-03-25 or so", "12"])
def test_what_is_not_a_date(text):
    with pytest.raises(BadValue):
        parse_date(text)


def test_the_decimal_mark_is_decided_by_the_column():
    assert values("time;state\n1.500;a\n2,5;b") == [1500, 2.5]
    assert values("time;state\n1.500;a\n2.5;b") == [1.5, 2.5]
    assert values("time,state\n1.500,a") == [1.5]
    assert values("time;state\n1.500;a", decimal=",") == [1500]
    for text in ("time;state\n1.500;a", 'time,state\n"1,500",a', "time;x\n1.500;\n2,5;\n2.5;"):
        with pytest.raises(InputError, match="A2: .* may be .*--decimal"):
            values(text)


def test_the_date_order_is_decided_by_the_column():
    assert values("time,day\n1,01/02/2025\n2,13/02/2025", "day")[0].month == 2
    assert values("time,day\n1,01/02/2025\n2,02/13/2025", "day")[0].month == 1
    assert values("time,day\n1,01/02/2025", "day", date_order="mdy")[0].month == 1
    with pytest.raises(InputError, match="B2: .*--date-order"):
        values("time,day\n1,01/02/2025")


def test_a_table_is_found_under_a_title_by_any_of_its_labels():
    text = "Fan test\n\nNote;DURATA (h);State\nx;10;failed\n\nNote;DURATA (h);State\n;20;\n"
    table = find_table(read_book(text.encode(), "a.csv"), FIELDS)
    assert [(r["time"], r["state"], r["count"]) for r in table.records] == [
        (10, "failed", None),
        (20, None, None),
    ]
    assert (table.labels["time"], table.other_columns) == ("DURATA (h)", {0: "Note"})
    assert table.records[1].where("time") == "a.csv, B7"
    assert [note.where for note in table.warnings] == ["a.csv, 6:6"]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("a,b\n1,2", "no table has the columns “hours”"),
        ("time,count\n1,2.5", "B2: “2.5” is not a whole number"),
        ("time,count\n#REF!,2", "A2: the cell holds the error #REF!"),
        ("time,count\n1,2\n1,5,3", "3:3: the row has more fields"),
    ],
)
def test_bad_tables_name_the_cell(text, error):
    with pytest.raises(InputError, match=error):
        values(text)


def test_sniffing_gives_nothing_for_another_kind_of_table():
    assert find_tables(read_book(b"a,b\n1,2", "a.csv"), FIELDS) == []


@pytest.mark.parametrize("cell", ["20270", 20270, 20027.0, "22027", "99999", "2027", "0227-03-01"])
def test_a_mistyped_year_is_no_date(cell):
    with pytest.raises(BadValue, match="is not a date"):
        parse_date(cell)


def test_a_count_of_days_is_a_date_in_plausible_years():
    assert parse_date(46_477) == datetime.date(2027, 3, 31)
    assert parse_date("29221", since=1965) == datetime.date(1980, 1, 1)
