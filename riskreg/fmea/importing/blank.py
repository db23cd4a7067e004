"""An empty FMEA form, for those who have no spreadsheet yet."""

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Column, Facts, Heading, Section, Table, Text
from riskreg.fmea import built_in
from riskreg.fmea.columns import COLUMNS, FmeaColumn
from riskreg.fmea.models import Action

_EMPTY_ROWS = 25
_KEYS = (
    *("item", "function", "failure_mode", "end", "severity", "cause", "prevention_control"),
    *("occurrence", "detection_control", "detection", "action", "owner", "due_on", "status"),
    *("taken", "severity_after", "occurrence_after", "detection_after"),
)
_SCALES = (built_in.SEVERITY_10, built_in.OCCURRENCE_10, built_in.DETECTION_10)


def sections() -> list[Section]:
    labels = _("FMEA number"), _("Revision"), _("Subject"), _("Prepared by"), _("Team"), _("Date")
    columns = [_column(COLUMNS[key]) for key in _KEYS]
    form = Table(columns, [[None] * len(columns)] * _EMPTY_ROWS)
    return [
        Section(_("FMEA"), [Facts([(label, "") for label in labels]), form], landscape=True),
        Section(_("Rating scales"), _guide()),
    ]


def _column(column: FmeaColumn) -> Column:
    group = _(column.group)
    if column.score:
        title = f"{COLUMNS[column.score].title()}\n(1–10)"
        return Column(title, width=12, group=group, choices=range(1, 11), centred=True)
    choices = [str(label) for label in Action.Status.labels if column.type == "status"]
    width = 24 if column.type == "text" else 12
    return Column(column.title(), width=width, group=group, choices=choices)


def _guide() -> list[Heading | Table | Text]:
    advice = _(
        "Write one row for each cause. An item, function, failure mode or effect that is left "
        "blank is the one above. Columns that you add are kept. RPN and Action Priority are worked "
        "out when you import the file."
    )
    blocks: list[Heading | Table | Text] = [Text(advice)]
    columns = [Column(_("Rating"), centred=True), Column(_("Label")), Column(_("Criterion"))]
    for name in _SCALES:
        levels = enumerate(map(built_in.Level.in_active_language, built_in.SCALES[name].levels), 1)
        rows = [(value, level.label, level.criterion) for value, level in levels]
        blocks += [Heading(_(name)), Table(columns, rows[::-1])]
    return blocks
