"""An empty FMEA form, for those who have no spreadsheet yet."""

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Column, Facts, Heading, Section, Table, Text
from riskreg.fmea import built_in
from riskreg.fmea.models import Action

_EMPTY_ROWS = 25
_SCALES = (built_in.SEVERITY_10, built_in.OCCURRENCE_10, built_in.DETECTION_10)


def sections() -> list[Section]:
    labels = _("FMEA number"), _("Revision"), _("Subject"), _("Prepared by"), _("Team"), _("Date")
    columns = _columns()
    form = Table(columns, [[None] * len(columns)] * _EMPTY_ROWS)
    return [
        Section(_("FMEA"), [Facts([(label, "") for label in labels]), form], landscape=True),
        Section(_("Rating scales"), _guide()),
    ]


def _columns() -> list[Column]:
    def texts(group: str, *titles: str) -> list[Column]:
        return [Column(title, width=24, group=group) for title in titles]

    def ratings(group: str, *titles: str) -> list[Column]:
        levels = range(1, 11)
        return [
            Column(f"{t}\n(1–10)", width=12, group=group, choices=levels, centred=True)
            for t in titles
        ]

    failure, risk, actions = _("Failure"), _("Risk"), _("Actions")
    severity, occurrence, detection = _("Severity"), _("Occurrence"), _("Detection")
    statuses = [str(label) for label in Action.Status.labels]
    return [
        *texts(_("Structure"), _("Item"), _("Function")),
        *texts(failure, _("Failure mode"), _("Effect")),
        *ratings(failure, severity),
        *texts(failure, _("Cause")),
        *texts(risk, _("Prevention control")),
        *ratings(risk, occurrence),
        *texts(risk, _("Detection control")),
        *ratings(risk, detection),
        *texts(actions, _("Recommended action"), _("Owner")),
        Column(_("Due date"), width=12, group=actions),
        Column(_("Status"), width=12, group=actions, choices=statuses),
        *texts(actions, _("Action taken")),
        *ratings(_("After actions"), severity, occurrence, detection),
    ]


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
