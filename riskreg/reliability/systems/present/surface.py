"""A contact surface's figures."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Column, Facts, Table, Text
from riskreg.documents.numbers import format_number
from riskreg.engine.life.surfaces import ContactResult, Roughness
from riskreg.i18n import Message
from riskreg.reliability.systems.models import ContactSurface
from riskreg.reliability.systems.present.curves import line_figure
from riskreg.reliability.systems.present.notices import opening
from riskreg.reliability.systems.present.values import INCOMPLETE, Headline, known


def headline(result: ContactResult) -> Headline:
    rough = result.roughness
    return (
        known(
            (Message("Ra, µm").keyed("ra-m"), rough.ra if rough else None),
            (Message("Rz, µm").keyed("rz-m"), rough.rz if rough else None),
            (
                Message("Nominal pressure, MPa").keyed("nominal-pressure-mpa"),
                result.nominal_pressure,
            ),
            (Message("Real pressure, MPa").keyed("real-pressure-mpa"), result.real_pressure),
            (Message("Friction force, N").keyed("friction-force-n"), result.friction_force),
        )
        or INCOMPLETE
    )


def present(record: ContactSurface, result: ContactResult) -> Iterator[Block]:
    contact, rough = result.contact, result.roughness
    answer = _("The roughness is Ra %(ra)s µm and Rz %(rz)s µm.")
    answer = (
        answer % {"ra": format_number(rough.ra), "rz": format_number(rough.rz)} if rough else ""
    )
    yield from opening(record, answer, result.warnings)
    if rough:
        yield from _profile(rough, contact.length)
    if contact.force is None:
        return
    yield Facts(
        known(
            (_("Normal force F, N"), contact.force),
            (_("Coefficient of friction μ"), contact.friction_coefficient),
            (_("Friction force μ·F, N"), result.friction_force),
        )
    )
    rows = [
        (_("Nominal"), contact.nominal_area, result.nominal_pressure),
        (_("Apparent"), contact.apparent_area, result.apparent_pressure),
        (_("Real"), contact.real_area, result.real_pressure),
    ]
    yield Table([*map(Column, (_("Area"), "A, mm²", _("Pressure F/A, MPa")))], rows)


def _profile(rough: Roughness, length: float | None) -> Iterator[Block]:
    from riskreg.documents.charts import Rule

    yield Facts(
        [
            (_("Ra, mean deviation, µm"), rough.ra),
            (_("Rq, root mean square, µm"), rough.rq),
            (_("Rp, highest peak, µm"), rough.rp),
            (_("Rv, deepest valley, µm"), rough.rv),
            (_("Rmax (Rt), highest peak to deepest valley, µm"), rough.rmax),
            (_("Rz, mean height of five segments, µm"), rough.rz),
        ]
    )
    count = len(rough.deviations)
    places = [at * length / (count - 1) if length else at + 1 for at in range(count)]
    yield line_figure(
        _("The profile about its least-squares line."),
        (_("Distance, mm") if length else _("Point"), places),
        (_("Height, µm"), rough.deviations),
        rules=[Rule("y", 0)],
    )
    method = _(
        "No cut-off filter is applied, so waviness counts as roughness. "
        "Rp, Rv and Rmax are those of the whole profile, not of a segment."
    )
    yield Text(method, "note")
