"""Oracle: textbook worked values and hand arithmetic."""

import math

import pytest

from riskreg.engine.life import rates
from riskreg.engine.life.stress import Stress, correction, temperature_factor, total_factor
from riskreg.errors import InputError


def test_tantalum_capacitor():
    use = Stress("tantalum", load=5, reference_load=20, temperature=45, reference_temperature=85)
    rate = rates.to_per_hour(1, "%/1000 h") * total_factor([use])
    assert rates.from_per_hour(rate, "FIT") == pytest.approx(9.765625)


def test_temperature_factor_at_the_junction():
    assert temperature_factor(0.7, 55, 125) == pytest.approx(77.66, abs=0.005)
    heat = {"temperature": 35, "thermal_resistance": 40, "power": 0.5}
    found = correction(
        Stress("temperature", reference_temperature=125, activation_energy=0.7, **heat)
    )
    assert [step.value for step in found.steps] == pytest.approx([55, 77.66, 1 / 77.66], rel=1e-4)


def test_factors_multiply():
    stresses = [
        Stress("factor", factor=3),
        Stress("load", load=6, reference_load=12),
        Stress("load", load=6, reference_load=12, exponent=2),
        Stress("voltage", load=5, reference_load=7),
    ]
    assert total_factor(stresses) == pytest.approx(3 * 0.5 * 0.25 * math.exp(-5))


@pytest.mark.parametrize(
    ("kind", "given", "field"),
    [
        ("factor", {"factor": 0}, "factor"),
        ("factor", {"factor": 1, "load": 2}, "load"),
        ("load", {"load": 1}, "reference_load"),
        ("voltage", {"load": 1, "reference_load": 1000}, "kind"),
    ],
)
def test_a_bad_value_is_named(kind, given, field):
    with pytest.raises(InputError) as caught:
        Stress(kind, **given)
    assert caught.value.where == field
