"""Checks between measured data and the figures and ratings that claim to rest on them."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from riskreg.fmea.checks.register import read_register
from riskreg.i18n import Message
from riskreg.projects.results.checks import Check, Evidence, Found, subject_of
from riskreg.reliability.lifedata import adoption, ratings
from riskreg.reliability.lifedata.models import InspectionStudy


def figures_behind_data(evidence: Evidence) -> Iterator[Found]:
    for link, standing in adoption.not_current(evidence.project):
        name = str(link.supplier)
        if standing.state == "edited":
            message = Message("Its figures are not those adopted from “%(name)s”.", name=name)
        else:
            message = Message("Its figures are behind the data of “%(name)s”.", name=name)
        yield Found(
            subject_of(link.target), message, f"{link.part}-{standing.state}", standing.reason
        )


def detection_contradicts_study(evidence: Evidence) -> Iterator[Found]:
    for _analysis, study, outcome in evidence.analysed:
        if isinstance(study, InspectionStudy) and outcome.state == "current":
            for support in ratings.supports(study, outcome.result):
                if support.too_good:
                    row = evidence.once(read_register).rows[support.cause.pk]
                    message = Message(
                        "Detection is rated %(given)s, but “%(name)s” supports %(supported)s.",
                        given=row.mode.sheet.mark("detection", support.cause.detection),
                        name=study.name,
                        supported=row.mode.sheet.mark("detection", support.suggested),
                    )
                    yield Found(row.subject, message, str(study.uid))


CHECKS = [
    Check(
        "figures-behind-data",
        _("Figures that no longer follow their data"),
        _("Figures were adopted from a fit, and the data or the figures have changed since."),
        figures_behind_data,
        order=80,
    ),
    Check(
        "detection-contradicts-study",
        _("Detection rated better than its study shows"),
        _("The row claims better detection than the inspection study linked to it supports."),
        detection_contradicts_study,
        order=90,
    ),
]
