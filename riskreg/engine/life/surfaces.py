"""Roughness of a measured profile, and pressure and friction at a contact."""

from dataclasses import dataclass

import numpy as np

from riskreg.engine.life import ranges
from riskreg.engine.life.indicators import plain
from riskreg.errors import InputError
from riskreg.i18n import Message, _

SEGMENTS = 5


@dataclass(frozen=True)
class Contact:
    """Heights in µm at even steps along `length` mm; force in N; areas in mm²."""

    heights: tuple[float, ...] = ()
    length: float | None = None
    force: float | None = None
    nominal_area: float | None = None
    apparent_area: float | None = None
    real_area: float | None = None
    friction_coefficient: float | None = None

    def __post_init__(self) -> None:
        ranges.positive(self, "length", "nominal_area", "apparent_area", "real_area")
        ranges.not_negative(self, "force", "friction_coefficient")
        if not self.heights and self.force is None:
            raise InputError(_("give a profile, a force, or both"), "heights")
        if 0 < len(self.heights) < 2 * SEGMENTS:
            raise InputError(_("a profile needs at least 10 heights, two a segment"), "heights")
        if not (np.abs(self.heights) < 1e12).all():
            raise InputError(_("every height must be a finite number"), "heights")


@dataclass(frozen=True)
class Roughness:
    """About the least-squares line, in µm."""

    ra: float  # mean distance
    rq: float  # root mean square
    rp: float  # highest peak
    rv: float  # deepest valley
    rmax: float  # highest peak to deepest valley
    rz: float  # mean of the segments' peak-to-valley heights
    segments: tuple[float, ...]
    deviations: tuple[float, ...]


@dataclass(frozen=True)
class ContactResult:
    """Pressures in MPa, force in N."""

    contact: Contact
    roughness: Roughness | None
    nominal_pressure: float | None
    apparent_pressure: float | None
    real_pressure: float | None
    friction_force: float | None
    warnings: tuple[str, ...]


def roughness(heights: tuple[float, ...]) -> Roughness:
    places = np.arange(len(heights))
    z = np.array(heights) - np.polynomial.Polynomial.fit(places, heights, 1)(places)
    segments = [np.ptp(segment) for segment in np.array_split(z, SEGMENTS)]
    figures = np.abs(z).mean(), np.sqrt(np.mean(z**2)), z.max(), -z.min(), np.ptp(z)
    ra, rq, rp, rv, rmax = plain(figures)
    return Roughness(ra, rq, rp, rv, rmax, float(np.mean(segments)), plain(segments), plain(z))


def analyse_contact(contact: Contact) -> ContactResult:
    """p = F/A on each area, and the friction force μ·F."""
    force, friction = contact.force, contact.friction_coefficient
    areas = contact.nominal_area, contact.apparent_area, contact.real_area
    nominal, apparent, real = (None if force is None or a is None else force / a for a in areas)
    given = [area for area in areas if area is not None]
    disorder = Message("The areas should shrink from nominal to apparent to real, and do not.")
    return ContactResult(
        contact,
        roughness(contact.heights) if contact.heights else None,
        nominal,
        apparent,
        real,
        None if force is None or friction is None else friction * force,
        () if given == sorted(given, reverse=True) else (disorder,),
    )
