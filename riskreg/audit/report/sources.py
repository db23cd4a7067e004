"""Where the project's figures come from: every record that has a `source`."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.audit.snapshots.tables import content_models
from riskreg.documents.blocks import Block, Column, Table, Text
from riskreg.documents.numbers import format_value
from riskreg.fmea.models import RiskMatrix, Scale, Worksheet
from riskreg.projects.models import Project
from riskreg.projects.records.naming import brief
from riskreg.reliability.systems.models import LibraryRate

MOST_NAMED = 30
# What is taken from these is printed with its source where it is used.
LIBRARIES = (Scale, RiskMatrix, LibraryRate)


def source_blocks(project: Project) -> Iterator[Block]:
    cited: dict[tuple[str, str], list[Any]] = defaultdict(list)
    for worksheet in Worksheet.objects.filter(project=project).exclude(source_name=""):
        source = _("Imported from %(name)s") % {"name": worksheet.source_name}
        cited[_kind(Worksheet), source].append(worksheet)
    model: Any
    for model in content_models():
        if model not in LIBRARIES and any(
            f.name == "source" and not f.is_relation for f in model._meta.fields
        ):
            for record in model.objects.filter(project=project).exclude(source=""):
                cited[_kind(model), str(record.source).strip()].append(record)
    if cited:
        yield Text(_("Each source as its record gives it. A missing source is among the findings."))
        columns = [
            Column(_("Kind"), width=16),
            Column(_("Source"), width=48),
            Column(_("Used for")),
        ]
        yield Table(columns, [[*key, _named(records)] for key, records in cited.items()])


def _kind(model: Any) -> str:
    return str(capfirst(model._meta.verbose_name))


def _named(records: list[Any]) -> str:
    names = [brief(str(record)) for record in records[:MOST_NAMED]]
    if len(records) > MOST_NAMED:
        names.append(_("and %(count)s more") % {"count": format_value(len(records) - MOST_NAMED)})
    return ", ".join(names)
