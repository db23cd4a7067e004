"""What a worksheet comes to, in words, and how its numbers are reached."""

from collections import Counter
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from riskreg.documents.blocks import Block, Notice, Text
from riskreg.documents.numbers import format_value
from riskreg.fmea.models import Action
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.rows import Row

LISTED = 20


def findings(legend: Legend, rows: Sequence[Row]) -> Iterator[Block]:
    done = Counter(action.status for row in rows for action in row.actions)
    counts = {
        "rows": len(rows),
        "modes": len({row.mode_id for row in rows}),
        "needing": sum(row.needs_action for row in rows),
        "done": done[Action.Status.DONE],
        "pending": sum(done[status] for status in Action.PENDING),
    }
    lead = _(
        "Rows that need action: %(needing)s of %(rows)s, over %(modes)s failure modes. "
        "Actions: %(done)s done, %(pending)s pending."
    )
    yield Text(lead % {name: format_value(count) for name, count in counts.items()}, "lead")
    numbered = list(enumerate(rows, 1))
    if unmet := [number for number, row in numbered if row.lacks_action]:
        message = ngettext(
            "%(count)s row needs action and has none planned: no. %(numbers)s.",
            "%(count)s rows need action and have none planned: no. %(numbers)s.",
            len(unmet),
        )
        yield Notice(message % _listed(unmet))
    if unrated := [n for n, row in numbered if None in row.before[: len(legend.scales)]]:
        message = ngettext(
            "%(count)s row is not fully rated, so its risk is unknown: no. %(numbers)s.",
            "%(count)s rows are not fully rated, so their risk is unknown: no. %(numbers)s.",
            len(unrated),
        )
        yield Notice(message % _listed(unrated))


def _listed(numbers: list[int]) -> dict[str, str]:
    shown = [*map(str, numbers[:LISTED]), *["…"] * (len(numbers) > LISTED)]
    return {"count": format_value(len(numbers)), "numbers": ", ".join(shown)}


def method(legend: Legend, rows: Sequence[Row] = ()) -> Text:
    worksheet = legend.worksheet
    sentences = [_("Severity (S) is that of a row's worst effect, and O is its occurrence.")]
    if any(row.special_characteristic for row in rows):
        sentences.append(_("Class is the mark that the team gives a special characteristic."))
    if legend.has_detection:
        sentences.append(_("D is its detection, and the risk priority number is RPN = S·O·D."))
    if legend.has_priority:
        sentences.append(
            _(
                "Action Priority (AP: high, medium or low) follows public implementations of the "
                "AIAG-VDA 2019 table, and was not checked against the handbook."
            )
        )
    source = _("The risk level is read from the matrix “%(name)s”.")
    sentences += source % {"name": worksheet.matrix.name}, worksheet.matrix.source
    if triggers := "; ".join(_triggers(legend)):
        sentences.append(_("A row needs action at any of: %(triggers)s.") % {"triggers": triggers})
    sentences.append(
        _(
            "Ratings after actions count planned actions as well as those done, and a row that no "
            "action re-rates keeps its ratings. A dash means unknown."
        )
    )
    return Text(" ".join(filter(None, sentences)), "note")


def _triggers(legend: Legend) -> Iterator[str]:
    rules = legend.rules
    if legend.has_priority:
        yield _("Action Priority H")
    for rank in sorted(rules.levels_needing_action):
        yield _("risk level %(name)s") % {"name": legend.levels[rank].value}
    if legend.has_detection and rules.rpn_threshold is not None:
        yield _("RPN ≥ %(value)s") % {"value": rules.rpn_threshold}
    if (least := rules.severity_threshold) is not None:
        yield _("severity %(value)s or worse") % {
            "value": legend.marks["severity"].get(least, least)
        }
