"""The chapters of this app that are more than a list of analyses."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Column, Section, Table
from riskreg.engine.life.failure_model import FailureResult
from riskreg.engine.life.indicators import life_figures
from riskreg.engine.life.rates import unit_label
from riskreg.progress import Progress
from riskreg.projects.models import FailureModel, Project
from riskreg.reliability.systems.analyses import FAILURE_MODEL
from riskreg.reliability.systems.models import LibraryRate
from riskreg.reliability.systems.present import failure


def failure_sections(project: Project, progress: Progress) -> Iterator[Section]:
    """A line of indicators for each failure model, and the steps of those with corrections."""
    models = FailureModel.objects.filter(project=project).select_related("component")
    rows, steps = [], list[Block]()
    for model in models.prefetch_related("corrections"):
        data = FAILURE_MODEL.gather(model).value
        law = model.corrected_law()
        mttf, _variance, (b10,) = life_figures(law, (0.1,)) if law.timed else (None, None, (None,))
        reliability = float(law.reliability(data.time))
        rows.append(
            (str(model), model.describe(), mttf, b10, data.time, reliability, data.repair_time)
        )
        if data.stresses:
            result: FailureResult = FAILURE_MODEL.compute(data, progress)
            caption = _("Stress corrections: %(name)s") % {"name": model}
            steps.append(failure.steps(model, result, caption))
    columns = [
        Column(_("Component"), width=26),
        Column(_("Failure model, with stress corrections"), width=36),
        Column(_("MTTF, h")),
        Column(_("B10 life, h")),
        Column(_("Time t, h")),
        Column("R(t)", "probability"),
        Column(_("Repair time, h")),
    ]
    if rows:
        yield Section(_("Failure models"), [Table(columns, rows), *steps])


def failure_sheets(project: Project, progress: Progress) -> Iterator[Section]:
    sections = list(failure_sections(project, progress))
    yield from sections
    entries = LibraryRate.objects.filter(project=project)
    rows = [
        (entry.name, entry.rate, unit_label(entry.rate_unit), entry.source) for entry in entries
    ]
    if sections and rows:
        titles = _("Type of part"), _("Failure rate"), _("Unit"), _("Source")
        yield Section(_("Rate library"), [Table([*map(Column, titles)], rows)])
