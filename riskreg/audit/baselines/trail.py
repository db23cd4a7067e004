"""Compares the stored records with their history."""

from collections import Counter
from collections.abc import Iterator

from django.db.models import Max
from django.utils.translation import gettext as _

from riskreg.audit.history import tracked_models
from riskreg.audit.models import Baseline, SignedReport, SignOff
from riskreg.projects.models import Membership, Project
from riskreg.projects.records.history import ADDED, DELETED


def lost_baselines(project: Project) -> Iterator[str]:
    """The chain cannot show that its own end was cut off, but the history can."""
    recorded: Counter[str] = Counter()
    paths = {Baseline: "project", SignOff: "baseline__project", SignedReport: "baseline__project"}
    signed = project.change_sets.filter(counts__has_any_keys=[m._meta.label_lower for m in paths])
    for counts in signed.values_list("counts", flat=True):
        recorded.update({label: acts.get(ADDED, 0) for label, acts in counts.items()})
    for model, path in paths.items():
        facts = {
            "kind": model._meta.verbose_name_plural,
            "recorded": recorded[model._meta.label_lower],
            "stored": model.objects.filter(**{path: project}).count(),
        }
        if facts["recorded"] != facts["stored"]:
            yield _("%(kind)s: the history records %(recorded)s, but %(stored)s are stored") % facts


def unrecorded_changes(project: Project) -> Iterator[str]:
    """Each record must be as its last history entry left it."""
    for model in tracked_models().values():
        names = ["id", *(f.attname for f in model._meta.concrete_fields if f.name != "id")]
        own = {"id" if model is Project else "project_id": project.pk}
        entries = model.history.filter(**own).order_by()
        last = entries.values("id").annotate(last=Max("history_id")).values("last")
        alive = entries.filter(history_id__in=last).exclude(history_type=DELETED)
        recorded = {row[0]: row for row in alive.values_list(*names)}
        stored = {row[0]: row for row in model.objects.filter(**own).values_list(*names)}
        # An archive brings the history of its members, and none of their roles.
        for pk in sorted(stored.keys() | (() if model is Membership else recorded.keys())):
            if stored.get(pk) != recorded.get(pk):
                text = _("%(kind)s no. %(id)s was written without an entry in the history")
                yield text % {"kind": model._meta.verbose_name, "id": pk}
