"""Says why a stored result no longer holds, from the versions of the records behind it."""

from collections.abc import Iterable
from typing import Any

from django.apps import apps
from django.core.exceptions import ObjectDoesNotExist
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.projects.models import Record, StoredResult
from riskreg.release import LIBRARIES, RELEASE, has_this_code

Versions = dict[str, dict[str, int]]
MOST_CAUSES = 8


def versions(records: Iterable[Record]) -> Versions:
    found: Versions = {}
    for record in records:
        found.setdefault(record._meta.label_lower, {})[str(record.uid)] = record.version
    return found


def causes(stored: StoredResult, now: Versions) -> list[str]:
    if not has_this_code(stored.release):
        text = _("It was computed by release %(release)s, and this site runs %(own)s.")
        return [text % {"release": stored.release, "own": RELEASE}]
    differences = []
    for label in sorted(stored.sources.keys() | now.keys()):
        old, new = stored.sources.get(label, {}), now.get(label, {})
        for uid in sorted(old.keys() | new.keys()):
            if uid not in old:
                differences.append((_("%(record)s is now used."), label, uid))
            elif uid not in new:
                differences.append((_("%(record)s is no longer used."), label, uid))
            elif old[uid] != new[uid]:
                differences.append((_("%(record)s was changed."), label, uid))
    sentences = [
        sentence % {"record": _name(apps.get_model(label), stored.project_id, uid)}
        for sentence, label, uid in differences[:MOST_CAUSES]
    ]
    if len(differences) > MOST_CAUSES:
        sentences.append(
            _("Further changes: %(count)s.") % {"count": len(differences) - MOST_CAUSES}
        )
    if stored.release != RELEASE:
        text = _(
            "It was computed with other versions of %(libraries)s. If that lasts after "
            "recomputing, install the same versions for the site and its workers."
        )
        sentences.append(text % {"libraries": ", ".join(LIBRARIES)})
    return sentences or [_("Its inputs have changed.")]


def _name(model: Any, project_id: int, uid: str) -> str:
    kind = capfirst(model._meta.verbose_name)
    revision = model.history.filter(project_id=project_id, uid=uid).order_by("-history_id").first()
    try:
        return f"{kind} “{revision.instance}”" if revision else str(kind)
    except ObjectDoesNotExist:  # its name comes from a record that was deleted with it
        return str(kind)
