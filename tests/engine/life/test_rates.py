import pytest

from riskreg.engine.life import rates
from riskreg.errors import InputError

# One failure in 100,000 hours, as people write it.
SPELLINGS = {
    1e-5: ["/h", "1/h", "per hour", "h⁻¹", "failures/hr", "[1/h]"],
    10: ["/10⁶ h", "FPMH", "per million hours", "1e-6/h", "x10^-6/h", "f/10^6 hrs", "1E-06 / h"],
    1: ["%/1000 h", "% per 1,000 hours", "%/kh"],
    1e4: ["FIT", "fits", "/10^9 h", "10⁻⁹/h"],
    0.0876: ["/year", "1/yr", "per annum", "1/a"],
    1e5: ["MTBF", "MTBF (h)", "MTTF in hours"],
    1e5 / 8760: ["MTBF (years)"],
}


@pytest.mark.parametrize(("value", "unit"), [(v, u) for v, us in SPELLINGS.items() for u in us])
def test_spellings_convert_both_ways(value, unit):
    assert rates.to_per_hour(value, unit) == pytest.approx(1e-5)
    assert rates.from_per_hour(1e-5, unit) == pytest.approx(value)


def test_each_label_reads_back_as_its_unit():
    assert [rates.find_unit(label) for label in rates.UNITS.values()] == list(rates.UNITS)


@pytest.mark.parametrize(
    ("value", "unit", "cause"),
    [(1, "/km", "unknown unit"), (1, "", "unknown"), (-1, "FIT", "negative"), (0, "MTBF", "above")],
)
def test_refusals(value, unit, cause):
    with pytest.raises(InputError, match=f"B2: .*{cause}"):
        rates.to_per_hour(value, unit, "B2")
