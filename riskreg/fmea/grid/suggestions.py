"""Wording for a text cell, from what the project already says and from its wear library."""

from collections import Counter

from django.utils.translation import gettext as _

from riskreg.fmea.filters import containing
from riskreg.fmea.grid.columns import IN_GRID
from riskreg.fmea.models import WearMechanism
from riskreg.fmea.rows import MODELS, Row
from riskreg.fmea.wear import mechanisms_for
from riskreg.projects.models import Component
from riskreg.projects.models.components import namesakes

MOST = 8
SAMPLED = 300  # matches read to judge which wordings are the usual ones
SOURCES = {key: (MODELS[c.record], c.field) for key, c in IN_GRID.items() if c.type == "text"}


def suggestions(project_id: int, column: str, typed: str, row: Row | None) -> list[dict[str, str]]:
    if column not in SOURCES:
        return []
    model, name = SOURCES[column]
    words = [containing(word, name) for word in typed.split()[:6]]
    found = model.objects.filter(*words, project_id=project_id).exclude(**{name: ""}).order_by()
    labels = namesakes(project_id) if model is Component else {}
    counts = Counter(labels.get(pk, text) for pk, text in found.values_list("pk", name)[:SAMPLED])
    start = typed.casefold()
    usual = sorted(counts, key=lambda t: (not t.casefold().startswith(start), -counts[t], t))
    wear = _wear(project_id, typed, row) if column == "cause" else []
    known = [{"text": text} for text in usual if text != typed]
    return [*known[: MOST - len(wear)], *wear]


def _wear(project_id: int, typed: str, row: Row | None) -> list[dict[str, str]]:
    """Mechanisms by name as it is typed; before that, those typical of the row's part."""
    if typed:
        named = WearMechanism.objects.filter(containing(typed, "name"), project_id=project_id)
        found = [*named, *mechanisms_for(project_id, typed)]
    else:
        found = mechanisms_for(project_id, f"{row.item or ''} {row.failure_mode}") if row else []
    return [
        {
            "text": mechanism.name,
            "criterion": _("wear library: %(signs)s") % {"signs": mechanism.signs},
        }
        for mechanism in list(dict.fromkeys(found))[: MOST // 2]
    ]
