"""The printed FMEA form: its title block, and a line for each cause."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.documents.blocks import Cell, Column, Facts, Table
from riskreg.documents.cells import as_cell, dotted
from riskreg.documents.numbers import Value, format_value
from riskreg.fmea.columns import AFTER, COLUMNS, CRITICALITY, FAILURE, RISK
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
# On the printed form these have a cell, or a set place in one. The figures for criticality have a
# table of their own. Any other column is a labelled line in the cell of its record.
_PLACED = (
    *("place", "classes", "effect_severity", "special_characteristic"),
    *("prevention_control", "detection_control", "owner", "due_on", "status", "completed_on"),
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
    keys = {"item": "item", "prevention": "prevention_control", "detection": "detection_control"}
    return {name: COLUMNS[key].title(worksheet.kind) for name, key in keys.items()}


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


def numbered_table(
    fields: Sequence[Field], rows: Sequence[Row], numbers: Sequence[int | None] = ()
) -> Table:
    """The number is a row's place in the form, by which the other tables refer to it."""
    readers = [field.read for field in fields]
    number = Column(_("No."), group=fields[0].column.group, centred=True)
    places = zip(numbers or range(1, len(rows) + 1), rows, strict=True)
    lines = [[place, *[read(row) for read in readers]] for place, row in places]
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
    """Related texts share a cell, so that the form fits across one landscape page.

    Rows of one function, mode or effect share its cell, as on a paper form.
    """
    kind, classes = legend.worksheet.kind, mode_classes(legend.worksheet)
    of_function, of_mode, of_cause = map(_details, ("function", "mode", "cause"))

    def text(key: str, read: Callable[[Row], Value | Cell] | None = None, title: str = "") -> Field:
        column = COLUMNS[key]
        group = FAILURE if key == "function" else column.group
        heading = Column(title or column.title(kind, short=True), group=_(group))
        return Field(heading, read or attrgetter(key), key)

    def scores(group: str, *names: str) -> list[Field]:
        own = (name for name in names if name in legend.score_names)
        return [score_field(legend, name, _(group), group == AFTER) for name in own]

    fields = [
        text(
            "function",
            lambda r: lines(_item_and_function(legend, r), of_function(r)),
            " / ".join(COLUMNS[key].title(kind) for key in ("item", "function")),
        ),
        text("failure_mode", lambda r: lines(r.failure_mode, of_mode(r), classes.get(r.mode_id))),
        text("end", _effect_reader(legend), _("Effects")),
        *scores(FAILURE, "severity"),
        text("special_characteristic"),
        text("cause", lambda r: lines(r.cause, of_cause(r))),
        text("prevention_control"),
        *scores(RISK, "occurrence"),
        text("detection_control"),
        *scores(RISK, "detection", "rpn", "action_priority", "level"),
        text("action", _action_reader(), _("Action, owner and status")),
        *scores(AFTER, *legend.score_names),
    ]
    used = [field for field in fields if any(field.read(row) != "" for row in rows)]
    table = numbered_table(list(map(_merging, used or fields)), rows)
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


def _merging(field: Field) -> Field:
    """Names the record behind each cell, so that equal cells of different records stay apart."""
    records: dict[str, Callable[[Row], Hashable]] = {
        "function": attrgetter("function_id"),
        "failure_mode": attrgetter("mode_id"),
        **dict.fromkeys(("end", "severity"), lambda r: (r.mode_id, *(e.id for e in r.effects))),
    }
    if not (record := records.get(field.key)):
        return field
    return replace(field, read=lambda row: replace(as_cell(field.read(row)), record=record(row)))


def _details(record: str) -> Callable[[object], str]:
    """Reads the labelled lines under the name of a function, mode, effect, cause or action."""
    labels = {
        c.name: _("Taken") if c.key == "taken" else c.title(short=True)
        for c in COLUMNS.values()
        if c.record == record
        and not (c.naming or c.score or c.group == CRITICALITY or c.key in _PLACED)
    }
    return lambda holder: lines(
        *(labelled(label, as_text(getattr(holder, name))) for name, label in labels.items())
    )


def _item_and_function(legend: Legend, row: Row) -> str:
    return ":\n".join(filter(None, (legend.item(row), row.function)))


def _effect_reader(legend: Legend) -> Callable[[Row], str]:
    marks, details, initial = legend.marks["severity"], _details("effect"), _("S")

    def describe(effect: RowEffect, alone: bool) -> str:
        rated = f" ({initial} {marks.get(effect.severity, effect.severity)})"
        return lines(effect.text + rated * bool(effect.severity and not alone), details(effect))

    return lambda row: numbered(describe(each, len(row.effects) == 1) for each in row.effects)


def _action_reader() -> Callable[[Row], Value | Cell]:
    status, details, due, overdue = statuses(), _details("action"), _("due %(date)s"), _("overdue")
    unmet, today = _("Action needed; none planned"), clock.today()

    def describe(action: RowAction) -> str:
        day = action.completed_on or (action.due_on and due % {"date": action.due_on})
        facts = [action.owner or action.assignee, status[action.status], day]
        facts += [overdue] * action.is_overdue(today)
        summary = "[" + ", ".join(format_value(fact) for fact in facts if fact) + "]"
        return lines(f"{action.description} {summary}".lstrip(), details(action))

    def read(row: Row) -> Value | Cell:
        described = numbered(map(describe, row.actions))
        return Cell(lines(unmet, described), bold=True) if row.lacks_action else described

    return read
