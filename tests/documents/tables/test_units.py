"""The one table of units. Expected sizes are written out here, apart from the table."""

import pytest

from riskreg.documents.tables import spellings
from riskreg.documents.tables.units import (
    NAMED,
    find_unit,
    name_in_label,
    split_unit,
    unit_in_label,
)
from riskreg.engine.life import rates
from riskreg.engine.trees.model import HOURS_A_YEAR
from riskreg.reliability.lifedata import units as life_units

# English, Romanian, German, French, Spanish, Portuguese, Polish, Chinese and Korean.
TIMES = {
    1 / 3600: "seconds secunde Sekunden secondes segundos segundos sekundy 秒 초",
    1 / 60: "minutes minute Minuten minutes minutos minutos minuty 分钟 분",
    1: "hours ore Stunden heures horas horas godziny 小时 시간",
    24: "days zile Tage jours días dias dni 天 일",
    7 * 24: "weeks săptămâni Wochen semaines semanas semanas tygodnie 周 주",
    365 * 2: "months luni Monate mois meses meses miesiące 个月 개월",
    365 * 24: "years ani Jahre années años anos lata 年 년",
}
RATES = {
    1: "/h|1/h|h⁻¹|h-1|h^-1|per hour|pe oră|"
    "pro Stunde|par heure|por hora|na godzinę|每小时|시간당|次/小时",
    1e-6: "/10⁶ h|FPMH|per million hours|1E-06 / h|x10^-6/h|×10⁻⁶ h⁻¹|f/10^6 hrs|/Mh|ppm/h|/106 h"
    "|1/Mio. h|每百万小时|백만 시간당|"
    "/h × 10⁻⁶|failures per 1,000,000 operating hours|／１０⁶ｈ|10-6/h",
    1e-5: "%/1000 h|% per 1,000 hours|%/kh|per cent per thousand hours",
    1e-4: "10^-4 /h|0.0001/h",
    1e-3: "per 1000 h|/1.000 h|1e-3/h",
    1e-9: "FIT|fits|/10^9 h|10⁻⁹/h|per billion hours",
    1 / 24: "/day|1/d|pe zi",
    1 / 730: "/month",
    1 / 8760: "/year|1/a|per annum|a⁻¹|par an",
    0.01 / 8760: "%/year",
}


@pytest.mark.parametrize("hours", TIMES)
@pytest.mark.parametrize("brackets", ["()", "[]", "{}", "（）", "［］", "【】", "〔〕", "<>"])
def test_times_in_nine_languages_and_any_brackets(hours, brackets):
    for word in TIMES[hours].split():
        unit = find_unit(unit_in_label(f"Time {brackets[0]}{word}{brackets[1]}", "time"))
        assert unit and (unit.kind, unit.convert(1)) == ("time", pytest.approx(hours)), word


@pytest.mark.parametrize(("size", "text"), [(s, t) for s in RATES for t in RATES[s].split("|")])
def test_rates(size, text):
    for found in (find_unit(text), find_unit(unit_in_label(f"Failure rate ({text})", "rate"))):
        assert (found.kind, found.convert(1)) == ("rate", pytest.approx(size, rel=1e-12, abs=0))


@pytest.mark.parametrize(
    "text",
    [
        "fortnights",
        "1000 h",
        "kh",
        "×10³ h",
        "10⁶/h",
        "/10⁻⁶ h",
        "/cycle",
        "/km",
        "h/day",
        "ms",
        "j",
        "×10⁻³",
        "0/h",
        "/0 h",
        "",
        "per",
        "/",
    ],
)
def test_what_is_unknown_or_has_two_meanings_is_no_unit(text):
    assert find_unit(text) is None


@pytest.mark.parametrize(
    ("label", "kind", "name"),
    [
        ("Operating time in months", "time", "months"),
        ("Hours to failure", "time", "hours"),
        ("time_s", "time", "seconds"),
        ("timeDays", "time", "days"),
        ("Time (hours to failure)", "time", "hours"),
        ("Life in hours at 100 °C", "time", "hours"),
        ("t/h", "time", "hours"),
        ("Operating time (t), days", "time", "days"),
        ("Operating time per mission (min)", "time", "minutes"),
        ("Operating hours (estimated)", "time", "hours"),
        ("工作时间/小时", "time", "hours"),
        ("운전 시간 (일)", "time", "days"),
        ("Failure rate (λp) [FIT]", "rate", "fit"),
        ("Failure rate per hour (×10⁻⁶)", "rate", "per_million_hours"),
        ("Failure rate ×10⁻⁶ (1/h)", "rate", "per_million_hours"),
        ("Failure rate per million hours (FPMH)", "rate", "per_million_hours"),
        ("λ per 10⁶ h", "rate", "per_million_hours"),
        ("Mode ratio α, %", "share", "%"),
    ],
)
def test_a_label_names_its_unit(label, kind, name):
    assert find_unit(unit_in_label(label, kind)) == NAMED[name]


@pytest.mark.parametrize(
    "label",
    ["Time", "t", "Time (t)", "Time in service", "Time to a failure", "B10 life", "Time 2", "MTTR"],
)
def test_a_label_may_name_none(label):
    assert unit_in_label(label, "time") == ""


@pytest.mark.parametrize(
    "label",
    [
        "Time (shifts)",
        "Time in shifts",
        "Time, shifts",
        "Time (1000 h)",
        "Hours (thousands)",
        "Hours ×1000",
        "Hours per year",
        "Time (h/day)",
    ],
)
def test_an_unknown_unit_in_a_label_is_seen_and_is_not_hours(label):
    said = unit_in_label(label, "time")
    assert said and getattr(find_unit(said), "kind", "") != "time"


@pytest.mark.parametrize("label", ["MTBF (h)", "MTBF in years", "MTBF, shifts", "MTBF/h", "MTBF_h"])
def test_the_name_is_what_is_left_of_a_label(label):
    assert name_in_label(label) == "MTBF"


@pytest.mark.parametrize(
    ("cell", "parts"),
    [
        ("1720 h", ("1720", "h")),
        ("1e-3 /day", ("1e-3", "/day")),
        ("2e-6 1/h", ("2e-6", "1/h")),
        ("2 x 10^3", ("2 x 10^3", "")),
        ("6个月", ("6", "个月")),
        ("10 (h)", ("10", "(h)")),
        ("5%", ("5%", "")),
    ],
)
def test_a_cell_is_split_after_its_number(cell, parts):
    assert split_unit(cell) == parts


def test_no_spelling_has_two_meanings():
    words = [word for text in spellings.UNITS.values() for word in set(text.split())]
    words += [word for text in spellings.MULTIPLES.values() for word in set(text.split())]
    words += [*spellings.PER.split(), *spellings.FILLERS.split()]
    assert [word for word in words if words.count(word) > 1] == []
    for unit, text in spellings.UNITS.items():
        assert [word for word in text.split() if find_unit(word) != unit] == []


@pytest.mark.parametrize("key", rates.UNITS)
def test_the_units_of_models_and_forms_are_those_of_the_table(key):
    unit = find_unit(rates.UNITS[key])
    assert unit.name == key
    per_hour = 1 / unit.convert(7) if unit.kind == "mtbf" else unit.convert(7)
    assert rates.to_per_hour(7, key) == per_hour


def test_the_engine_reads_no_spelling_in_another_way():
    texts = [text for spelt in RATES.values() for text in spelt.split("|")]
    known = {text: key for text in texts if (key := rates.find_unit(text))}
    assert len(known) > 20
    assert {text: find_unit(text).name for text in known} == known


def test_a_year_has_one_length():
    assert HOURS_A_YEAR == rates.HOURS_PER_YEAR == life_units.HOURS["years"] == NAMED["years"].size
    assert life_units.UNITS.keys() - {"other"} <= NAMED.keys()
