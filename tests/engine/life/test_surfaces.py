import math

import numpy as np
import pytest

from riskreg.engine.life.surfaces import Contact, analyse_contact
from riskreg.errors import InputError


def test_a_tilted_cosine_has_the_roughness_of_the_cosine():
    x = (np.arange(5000) + 0.5) / 1000
    heights = tuple(3 * np.cos(2 * np.pi * x) + 7 * x + 40)
    found = analyse_contact(Contact(heights)).roughness
    figures = found.ra, found.rq, found.rp, found.rmax, found.rz
    assert figures == pytest.approx((6 / math.pi, 3 / math.sqrt(2), 3, 6, 6), rel=1e-4)


def test_rz_is_the_mean_of_five_segments():
    heights = (0, 1, 0, 2, 0, 0, 2, 0, 1, 0)
    found = analyse_contact(Contact(heights)).roughness
    assert found.segments == pytest.approx((1, 2, 0, 2, 1), abs=1e-12)
    assert (found.rz, found.rmax) == pytest.approx((1.2, 2))


def test_pressure_and_friction():
    result = analyse_contact(Contact((), None, 1000, 200, 50, 2, 0.15))
    assert (result.nominal_pressure, result.apparent_pressure, result.real_pressure) == (5, 20, 500)
    assert (result.friction_force, result.warnings) == (150, ())
    assert analyse_contact(Contact(force=1, nominal_area=1, real_area=2)).warnings


def test_too_short_a_profile():
    with pytest.raises(InputError, match="at least 10"):
        Contact((1.0, 2.0))
