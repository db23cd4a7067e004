import datetime
import math

import pytest

from riskreg.documents.tables import read_book
from riskreg.errors import InputError
from riskreg.reliability.lifedata.parsing.inspections import read_inspections
from riskreg.reliability.lifedata.parsing.life import LifeOptions, read_life

INF = math.inf


def book(text):
    return read_book(text.replace("|", "\n").encode(), "data.csv")


def read(text, **options):
    return read_life(book(text), life=LifeOptions(**options))


def spans(text, **options):
    return [row[:3] for row in read(text, **options).rows]


@pytest.mark.parametrize(
    "text",
    [
        "time,status|10,failed|20,censored",
        "State (F or S),Time to failure (h)|F,10|S,20",
        "hours,event|10,1|20,0",
        "hours,status|10,1.0|20,0.0",
        "hours,censored|10,0|20,1",
        "hours,Suspended?|10,no|20,yes",
        "age,failed|10,TRUE|20,FALSE",
        "age,failed|10,T|20,F",
        "age,failed|10,x|20,",
        "Timp (ore);Stare|10,0;defect|20,0;în funcțiune",
        "Pump hours run,What happened|10,Failure|20,Right-censored",
        "time|10|20+",
        "time,not failed|10,0|20,1",
        "time,not censored|10,1|20,0",
        "time,survived|10,no|20,yes",
        "time,not yet failed|10,0|20,1",
        "time,never failed|10,0|20,1",
        "time,non-censored obs|10,1|20,0",
        "time,No. failed|10,1|20,0",
        "time,no failure|10,0|20,1",
        "time,Censored (yes/no)|10,no|20,yes",
        "time,Status (censored)|10,0|20,1",
        "time,status ok|10,0|20,1",
        "time,right_censored_flag|10,0|20,1",
        "time,pass/fail|10,F|20,P",
        "time,censored,status|10,0,1|20,1,0",
        "time,n.risk,n.event,n.censor|10,2,1,0|20,1,0,1",
        "downtime,operating hours,status|3,10,F|0,20,S",
        "lives of lot 7|10|20+",
        "runtime_h,failure_flag|10,1|20,0",
        "time,Censored (1=failure)|10,1|20,0",
        "time,Status (0=failed 1=censored)|10,0|20,1",
        "time,Status (1 = suspended)|10,0|20,1",
        "time,Status (2=dead; 1=alive)|10,2|20,1",
        "cycle count,result|10,fail|20,pass",
        "time,status,Frequency (Hz)|10,F,50|20,S,60",
        "time,status,weight (kg)|10,F,3|20,S,4",
        "time|10|>20",
        "lower,upper|10,10|20,",
        "left,right|10,10|20,Inf",
        "left,right|10,10|20,NA",
        "failure times,suspension times|10,20",
        "time,failures,suspensions|10,1,0|20,0,1",
        "Pump test||serial,time,status|A,10,F|B,20,S",
        "last_seen_working,time,status|,10,failed|20,,censored",
    ],
)
def test_spellings_of_one_failure_and_one_suspension(text):
    assert sorted(spans(text)) == [(10, 10, 1), (20, INF, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "last_seen_working,time,status,count|0,10,failed,2|10,20,failed,3|,20,censored,4",
        "qty,from,to|2,,10|3,10,20|4,20,|0,20,30",
        "last inspected,time,state,n|,10,left,2|10,20,interval,3|,20,right,4",
        "time,count|<10,2|10-20,3|20+,4",
        "interval,No. of units|0-10,2|10-20,3|>20,4",
        "start,end,number failed,number suspended|0,10,2,|10,20,3,4",
    ],
)
def test_spellings_of_grouped_data(text):
    assert spans(text) == [(0, 10, 2), (10, 20, 3), (20, INF, 4)]


def test_serial_numbers_are_not_taken_for_counts():
    reading = read("number,time|1,5|2,6|3,7|4,8|5,9")
    assert reading.data.counts == (1,) * 5
    assert "Not read: “number”." in reading.how


def test_counts_that_happen_to_rise_are_not_taken_for_serial_numbers():
    assert read("time,n|1,1|2,2|3,4|4,7|5,90").data.counts == (1, 2, 4, 7, 90)


def test_a_row_of_totals_is_not_a_record():
    reading = read("pump,hours|A,10|B,20|Total:,30")
    assert reading.data.lower == (10, 20)
    assert "totals" in reading.warnings[0].message


def test_dates_become_hours_and_the_reading_says_how():
    text = "installed,failure date|01/02/2024,25/02/2024|01/03/2024,|05/03/2024,05/03/2024"
    reading = read(text, as_of=datetime.date(2024, 3, 11), hours_a_day=10)
    assert [row[:2] for row in reading.rows] == [(240, 240), (100, INF), (0, 10)]
    assert reading.unit == "hours"
    assert "Dates were read as day, month, year." in reading.how
    assert "first day" in reading.warnings[0].message
    dated = "start,end,status|2024-01-01,2024-01-03,F|2024-01-01,2024-01-02,S"
    assert spans(dated) == [(48, 48, 1), (24, INF, 1)]


def test_times_of_day_count_where_both_dates_have_one():
    text = "installed,failure date|2024-01-01 23:00,2024-01-03 1:30 PM|2024-01-01 23:00,2024-01-03"
    assert spans(text) == [(38.5, 38.5, 1), (48, 48, 1)]


@pytest.mark.parametrize("text", ["time,status|10,2|20,1", "time|10|20"])
def test_a_status_for_failed_that_no_unit_has_is_refused(text):
    with pytest.raises(InputError, match="--failed"):
        read(text, failed=("dead",))


def test_the_role_that_the_user_gives_a_column_outweighs_its_label():
    expected = [(10, 10, 1), (20, INF, 1)]
    assert spans("time,censored|10,1|20,0", columns={"failed": "censored"}) == expected
    assert spans("x,cens|10,0|20,1", columns={"time": "A", "suspended": "B"}) == expected


def test_codes_that_programs_disagree_on_are_read_as_told():
    assert spans("time,cens|10,1|20,0", failed=("1",)) == [(10, 10, 1), (20, INF, 1)]
    assert spans("x,y|10,2|20,1", failed=("2",), columns={"time": "x", "status": "y"})[1][1] == INF


def test_units_and_temperatures_come_from_the_labels():
    reading = read("Life (cycles),Temperature (K)|10,373.15")
    assert (reading.unit, reading.data.stresses) == ("cycles", (100,))
    assert read("hours,Stress (K)|10,373.15").data.stresses == (100,)
    for multiple in ("1000 h", "100 h", "10³ h", "x1e3 hours", "hundreds of hours", "ms"):
        assert read(f"time ({multiple})|4").unit == "other"
    assert read("Unit's life|4").unit == ""
    assert read("time,unit|4,days|5,days").unit == "days"
    assert read("temp,mean life|220,10").means


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("time,status|10,F|-5,F", "A3: a time cannot be negative"),
        ("time,status|10,F|20,maybe", "B3: the status “maybe”"),
        ("time,status|10,F|20,", "B3: the status is missing"),
        ("time,status|10,F|,S", "A3: the time is missing"),
        ("time,status|10,1|20,2", "could mean failed or suspended"),
        ("time,cens|10,1|20,0", "--failed"),
        ("time,failed/censored|10,1|20,0", "--failed"),
        ("time,result|10,1|20,0", "--failed"),
        ("time,survival status|10,1|20,0", "--failed"),
        ("time,failed|10,2|20,1", "codes or numbers of units"),
        ("time,censored,status|10,0,0|20,1,1", "2:2: “status” and “censored” disagree"),
        ("time,cumulative failures|10,1|20,3", "not a running total"),
        ("time,% failed|10,5|20,30", "not a running total"),
        ("time,unit|10,h|3,km", "A3: “km” cannot be converted to “hours”"),
        ("time,note|10,|20,did not fail", "may say which units failed"),
        ("installed,last seen|2024-01-01,2024-02-01", "nothing says which units failed"),
        ("installed,failure date|2024-01-01,9999-12-31", "B2: 9999-12-31 seems to stand for no"),
        ("time,flag|10,1|20,0", "may say which units failed"),
        ("time,removed|10,1|20,0", "may say which units failed"),
        ("time,reason|10,bearing|20,still running", "may say which units failed"),
        ("time,censoring status|10,1|20,0", "--failed"),
        ("time,Status (1=good)|10,1|20,0", "--failed"),
        ("failure times,suspensions|10,15|20,25", "suspension times"),
        ("time,left censored|10,1|20,0", "kind of censoring"),
        ("time,status|10+,F", "disagree"),
        ("time,failures,survivors|5,3,7|9,4,3", "each counted once"),
        ("from,to|20,10", "ends before it starts"),
        ("time,count|10,1.5", "whole number"),
        ("entry,time|5,10", "left truncation"),
        ("installed,failure date|2024-01-01,", "--as-of"),
        ("installed,failure date|01/02/2024,03/04/2024", "--date-order"),
        ("a,b|1,2", "no column of times"),
        ("time,status", "no records"),
    ],
)
def test_what_is_unclear_is_refused_with_its_place(text, said):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert said in str(refusal.value)


@pytest.mark.parametrize(
    "text",
    [
        "size,detected|1,0|2,1",
        "Result,Crack length (mm)|Miss,1|Hit,2",
        "a,missed|1,yes|2,no",
        "size,not detected|1,1|2,0",
        "size,undetected|1,1|2,0",
        "size,response|1,0|2,1",
        "size,detected,not detected|1,0,1|2,1,0",
        "flaw depth,trials,hits|1,1,0|2,1,1",
        "size,trials,misses|1,1,1|2,1,0",
        "size,status,hit|1,y,0|2,y,1",
        "size,hits,misses|1,0,1|2,1,0",
        "id,notch size,Method A|7,1,0|8,2,1",
    ],
)
def test_spellings_of_a_miss_and_a_hit(text):
    found = read_inspections(book(text)).observations
    assert [(o.size, o.hits, o.trials) for o in found] == [(1, 0, 1), (2, 1, 1)]


def test_a_column_for_each_inspector():
    found = read_inspections(book("size (mm),A,B|0,1,0|2,1,-"))
    calls = [(o.inspector, o.size, o.hits) for o in found.observations]
    assert (found.unit, calls) == ("mm", [("A", 0, 1), ("B", 0, 0), ("A", 2, 1)])


@pytest.mark.parametrize(
    "text",
    [
        "size,hit|-1,1",
        "size,hit|1,3",
        "size,hit|,1",
        "size,n,hits|1,2,3",
        "size,n,hits,misses|1,9,2,3",
    ],
)
def test_impossible_inspection_records_are_refused(text):
    with pytest.raises(InputError, match="data.csv"):
        read_inspections(book(text))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("time,status,Number of bearings|10,F,3|20,S,9", "counts units"),
        ("number,time|103,1|101,2|107,3|102,4|110,5", "counts units"),
        ("temperature,voltage,time|150,200,10|170,250,20", "stress varies too"),
        ("inspection time,number failed|100,5|200,6", "read as exact"),
        ("start hours,end hours,status|100,600,F|200,900,S", "times in service"),
        ("time,type|10,1|20,2|30,1", "every unit counts as failed"),
        ("failure time,survival time|10,15|20,", "every unit counts as failed"),
        ("last seen working,time,status|,10,F|10,20,F", "write 0 for one found"),
        ("days,fail|186,5|606,16", "read as exact"),
        ("from,to,failed|0,5,5|5,9,16", "only failures are counted"),
        ("id,time,status|1,10,1|1,25,1|2,40,0", "repaired unit"),
        ("time,status,n|10,F,1|20,F,2|30,S,3", "counts units"),
        ("time,status,number failed|10,F,4|20,S,", "counts units"),
        ("days,hours,status|1,10,F|2,25,S", "if these are the times"),
        ("installed,removed|2024-01-01,2024-02-01", "every removal was read as a failure"),
        ("time,status|10,0|20,0|50,1|50,1|50,1", "the other way round"),
    ],
)
def test_a_doubtful_reading_is_warned_of(text, said):
    assert said in read(text).warnings[0].message


@pytest.mark.parametrize("label", ["count", "frequency", "n"])
def test_a_tally_of_calls_is_not_a_number_of_hits(label):
    found = read_inspections(book(f"size,detected,{label}|1,0,5|1,1,3")).observations
    assert [(o.hits, o.trials) for o in found] == [(0, 5), (3, 3)]


def test_a_trait_beside_signals_is_not_a_call():
    found = read_inspections(book("size,signal,surface breaking|1,5,0|2,9,1")).observations
    assert [o.hits for o in found] == [None, None]


def test_serial_numbers_are_not_taken_for_trials():
    found = read_inspections(book("n,size,hit|1,1,0|2,2,1|3,3,1")).observations
    assert [(o.hits, o.trials) for o in found] == [(0, 1), (1, 1), (1, 1)]


def test_misses_beside_trials_are_a_number():
    found = read_inspections(book("size,trials,misses|1,10,1|2,10,0")).observations
    assert [o.hits for o in found] == [9, 10]


def test_a_second_column_of_calls_that_is_not_read_is_warned_of():
    (warning,) = read_inspections(book("size,Detected (A),Detected (B)|1,0,1")).warnings
    assert warning.where.endswith("C:C")


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Time (h),Status|10 h,F|20 h,S", "hours"),
        ("Time,Status|10 cycles,F|20 cycles,S", "cycles"),
        ("Time,Status|km,|10,F|20,S", "km"),
        ("Bench test||Running time;Status|[s];[-]|10;F|20;S", "seconds"),
        ("Wear-out|days|10|20+", "days"),
    ],
)
def test_the_unit_may_be_under_the_label_or_in_every_cell(text, unit):
    assert (spans(text), read(text).unit) == ([(10, 10, 1), (20, INF, 1)], unit)


@pytest.mark.parametrize(
    "text",
    [
        "Time|10|20 s",
        "Time|10 s|20",
        "Time (days)|h|10|20",
        "Time|10 F|20 F",
        "Count,Time|5K,10|2K,20",
    ],
)
def test_mixed_or_unknown_units_are_refused_by_cell(text):
    with pytest.raises(InputError, match=r"A\d: (.* not a number|unknown unit|the label says)"):
        read(text)


def test_units_under_the_header_reach_stresses_and_sizes():
    assert read("time,temperature|h,K|10,373.15|20,393.15").data.stresses == (100, 120)
    trials = read_inspections(book("size,hit|0.8 mm,0|1.5 mm,1"))
    assert ([o.size for o in trials.observations], trials.unit) == ([0.8, 1.5], "mm")
