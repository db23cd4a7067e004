"""The printed FMEA form: its title block, and a line for each cause."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.documents.blocks import Cell, Column, Facts, Table
from riskreg.documents.cells import dotted
from riskreg.documents.numbers import Value, format_value
from riskreg.fmea.models import Action, ModeClass, Worksheet
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.rows import NO_SCORE, Row, RowAction, RowEffect
from riskreg.projects.records import clock

TITLE_FIELDS = (
    "number",
    "revision",
    "subject",
    "responsible",
    "prepared_by",
    "team",
    "started_on",
    "revised_on",
)


@dataclass(frozen=True)
class Field:
    """A column of a form, and how a row fills it."""

    column: Column
    read: Callable[[Row], Value | Cell]
    key: str = ""  # what it holds, whatever the language of its title


def title_block(worksheet: Worksheet) -> Facts:
    items: list[tuple[str, Value]] = [(_("Type of analysis"), worksheet.get_kind_display())]
    for name in TITLE_FIELDS:
        label = capfirst(Worksheet._meta.get_field(name).verbose_name)  # type: ignore[union-attr]
        if value := getattr(worksheet, name):
            items.append((str(label), value))
    items += [(label, str(value)) for label, value in sorted(worksheet.extra.items())]
    return Facts(items)


def form_titles(worksheet: Worksheet) -> dict[str, str]:
    """The headings that differ between the design, process and FMECA forms."""
    titles = {
        "item": _("Item"),
        "prevention": _("Prevention control"),
        "detection": _("Detection control"),
    }
    if worksheet.kind == Worksheet.Kind.PROCESS:
        titles["item"] = _("Process step")
    elif worksheet.kind == Worksheet.Kind.FMECA:
        titles |= {"prevention": _("Compensating provisions"), "detection": _("Detection method")}
    return titles


def statuses() -> dict[str, str]:
    return {value: str(label) for value, label in Action.Status.choices}


def mode_classes(worksheet: Worksheet) -> dict[int, str]:
    """Each failure mode's classes, as "Onset: wear-out; Visibility: hidden"."""
    classes = defaultdict(list)
    names = "failure_class__aspect", "failure_class__name"
    links = ModeClass.objects.filter(mode__function__worksheet=worksheet)
    for mode_id, aspect, name in links.values_list("mode_id", *names):
        classes[mode_id].append(f"{aspect}: {name}")
    return {mode_id: "; ".join(sorted(texts)) for mode_id, texts in classes.items()}


def score_field(legend: Legend, name: str, group: str, after: bool = False) -> Field:
    """A row that no action re-rates is blank after actions, rather than unknown."""
    shown = legend.shown(name)

    def read(row: Row) -> Value | Cell:
        if after and row.after == NO_SCORE:
            return ""
        value = getattr(row.after if after else row.before, name)
        return shown.get(value, value)

    return Field(legend.column(name, group), read, f"{name}_after" if after else name)


def numbered_table(fields: Sequence[Field], rows: Sequence[Row]) -> Table:
    """The number is a row's place in the form, by which the other tables refer to it."""
    readers = [field.read for field in fields]
    number = Column(_("No."), group=fields[0].column.group, centred=True)
    lines = [[place, *[read(row) for read in readers]] for place, row in enumerate(rows, 1)]
    return Table([number, *(field.column for field in fields)], lines)


def lines(*parts: str | None) -> str:
    return "\n".join(filter(None, parts))


def labelled(label: str, text: str | None) -> str:
    return f"{label}: {text}" if text else ""


def as_text(value: object) -> str:
    """Exact, so that it reads back as the same value."""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def numbered(texts: Iterable[str]) -> str:
    """One text as it is; several as "1) …", "2) …", leaving out the empty ones."""
    texts = list(texts)
    if len(texts) == 1:
        return texts[0]
    return "\n".join(f"{number}) {text}" for number, text in enumerate(texts, 1) if text)


def printed_form(legend: Legend, rows: Sequence[Row]) -> Table:
    """Related texts share a cell, so that the form fits across one landscape page."""
    titles, classes = form_titles(legend.worksheet), mode_classes(legend.worksheet)
    failure, risk, actions, after = _("Failure"), _("Risk"), _("Actions"), _("After actions")
    signs, wear, needs = _("Symptoms"), _("Mechanism"), _("Requirement")

    def text(title: str, group: str, read: Callable[[Row], Value | Cell]) -> Field:
        return Field(Column(title, group=group), read)

    def scores(group: str, *names: str, after: bool = False) -> list[Field]:
        return [score_field(legend, n, group, after) for n in names if n in legend.score_names]

    fields = [
        text(
            f"{titles['item']} / {_('Function')}",
            failure,
            lambda r: lines(_item_and_function(legend, r), labelled(needs, r.requirement)),
        ),
        text(
            _("Failure mode"),
            failure,
            lambda r: lines(r.failure_mode, labelled(signs, r.symptoms), classes.get(r.mode_id)),
        ),
        text(_("Effects"), failure, lambda r: _effects(legend, r.effects)),
        *scores(failure, "severity"),
        text(_("Class"), failure, lambda r: r.special_characteristic),
        text(_("Cause"), failure, lambda r: lines(r.cause, labelled(wear, r.wear_mechanism))),
        text(titles["prevention"], risk, lambda r: r.prevention_control),
        *scores(risk, "occurrence"),
        text(titles["detection"], risk, lambda r: r.detection_control),
        *scores(risk, "detection", "rpn", "action_priority", "level"),
        text(_("Action, owner and status"), actions, _action_reader()),
        *scores(after, *legend.score_names, after=True),
    ]
    used = [field for field in fields if any(field.read(row) != "" for row in rows)]
    table = numbered_table(used or fields, rows)
    worksheet = legend.worksheet
    revision = labelled(_("Revision"), worksheet.revision)
    return replace(table, caption=dotted(worksheet.get_kind_display(), worksheet.number, revision))


def further_fields(rows: Sequence[Row]) -> Table | None:
    """The columns of an imported file that have no place on the form."""
    found: list[list[Value]] = [
        [number, lines(*(f"{label}: {value}" for label, value in sorted(row.extra.items())))]
        for number, row in enumerate(rows, 1)
        if row.extra
    ]
    columns = [Column(_("No."), centred=True), Column(_("Values"))]
    return Table(columns, found, _("Further fields")) if found else None


def _item_and_function(legend: Legend, row: Row) -> str:
    return ":\n".join(filter(None, (legend.item(row), row.function)))


def _effects(legend: Legend, effects: Sequence[RowEffect]) -> str:
    if len(effects) == 1:
        return effects[0].text
    marks = legend.marks["severity"]
    return numbered(
        f"{e.text} ({_('S')} {marks.get(e.severity, e.severity)})" if e.severity else e.text
        for e in effects
    )


def _action_reader() -> Callable[[Row], Value | Cell]:
    status, taken, due, overdue = statuses(), _("Taken"), _("due %(date)s"), _("overdue")
    unmet, today = _("Action needed; none planned"), clock.today()

    def describe(action: RowAction) -> str:
        day = action.completed_on or (action.due_on and due % {"date": action.due_on})
        facts = [action.owner or action.assignee, status[action.status], day]
        facts += [overdue] * action.is_overdue(today)
        summary = "[" + ", ".join(format_value(fact) for fact in facts if fact) + "]"
        return lines(f"{action.description} {summary}".lstrip(), labelled(taken, action.taken))

    def read(row: Row) -> Value | Cell:
        described = numbered(map(describe, row.actions))
        return Cell(lines(unmet, described), bold=True) if row.lacks_action else described

    return read
