"""Chooses and orders a worksheet's rows, by the same query string everywhere."""

from typing import Any

from django import forms
from django.db.models import Case, F, Q, TextField, Value, When
from django.db.models.functions import Lower, NullIf
from django.utils.translation import gettext_lazy as _

from riskreg.fmea.columns import SINGLE, columns_of, text_fields
from riskreg.fmea.models import Action, CauseEffect, Function
from riskreg.fmea.models.score import RERATED
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.rows import FORM_ORDER, MODELS, RANKED, path_from_cause, scores_of
from riskreg.fmea.scoring import Score

MOST_ITEMS = 300  # a longer list of items is no help; the search finds them
MOST_WORDS = 8
TEXT_ORDERS = {
    column.key: f"cause__{path_from_cause(column)}"
    for column in columns_of(*SINGLE)
    if column.type == "text"
}
SCORE_ORDERS = (*Score._fields, *(f"{name}_after" for name in Score._fields))
SORTABLE = (*TEXT_ORDERS, *SCORE_ORDERS)
SHOWN = [
    ("", _("All rows")),
    ("needs_action", _("Need action")),
    ("unplanned", _("Need action, none planned")),
    ("unrated", _("Not fully rated")),
    ("pending", _("With open actions")),
    ("overdue", _("With overdue actions")),
]


def _matrix_cell() -> forms.Field:
    return forms.RegexField(r"\A[0-9]{1,3}-[0-9]{1,3}\Z", required=False, widget=forms.HiddenInput)


class RowFilter(forms.Form):
    q = forms.CharField(label=_("Search the rows"), required=False, max_length=200)
    item = forms.IntegerField(label=_("Item"), required=False, min_value=1, max_value=2**62)
    level = forms.TypedChoiceField(label=_("Risk level"), required=False, coerce=int)
    action_priority = forms.ChoiceField(
        label=_("Action Priority"),
        required=False,
        choices=[("", _("Any priority")), ("H", _("High")), ("M", _("Medium")), ("L", _("Low"))],
    )
    show = forms.ChoiceField(label=_("Show"), required=False, choices=SHOWN)
    cell = _matrix_cell()  # severity-occurrence
    cell_after = _matrix_cell()
    rows = forms.RegexField(
        r"\A[0-9]{1,18}(,[0-9]{1,18}){0,499}\Z", required=False, widget=forms.HiddenInput
    )
    sort = forms.ChoiceField(
        required=False,
        widget=forms.HiddenInput,
        choices=[(o, o) for o in ("rank", "form", *SORTABLE, *(f"-{n}" for n in SORTABLE))],
    )

    def __init__(self, legend: Legend, data: Any, order: str = "rank") -> None:
        super().__init__(data, auto_id="filter-%s")
        self.legend = legend
        levels = [(rank, cell.value) for rank, cell in reversed(legend.levels.items())]
        self.fields["level"].choices = [("", _("Any level")), *levels]  # type: ignore[attr-defined]
        self.is_valid()
        self.chosen = {name: value for name, value in self.cleaned_data.items() if value}
        self.order = self.chosen.pop("sort", order)

    def item_choices(self) -> list[tuple[int, str]]:
        functions = Function.objects.filter(worksheet=self.legend.worksheet).exclude(component=None)
        found = functions.order_by().values_list("component_id", "component__name").distinct()
        items = list(found[: MOST_ITEMS + 1])
        return sorted(items, key=lambda item: item[1]) if len(items) <= MOST_ITEMS else []

    def scores(self) -> Any:
        """The chosen `RowScore`s in order. A filter that was not understood is in `errors`."""
        conditions = (getattr(self, f"_{name}")(value) for name, value in self.chosen.items())
        return scores_of(self.legend.worksheet).filter(*conditions).order_by(*self._ordering())

    def _ordering(self) -> tuple[Any, ...]:
        name = self.order.removeprefix("-")
        if name in ("rank", "form"):
            return RANKED if name == "rank" else FORM_ORDER
        key: Any = F(name)
        if name in TEXT_ORDERS:
            key = NullIf(Lower(TEXT_ORDERS[name]), Value(""), output_field=TextField())
        elif name.startswith("action_priority"):
            key = Case(*(When(**{name: letter}, then=n) for n, letter in enumerate("LMH")))
        direction = key.desc if self.order.startswith("-") else key.asc
        return direction(nulls_last=True), *FORM_ORDER

    def _item(self, pk: int) -> Q:
        return Q(cause__mode__function__component=pk)

    def _level(self, rank: int) -> Q:
        return Q(level=rank)

    def _action_priority(self, letter: str) -> Q:
        return Q(action_priority=letter)

    def _rows(self, ids: str) -> Q:
        return Q(pk__in=ids.split(","))

    def _cell(self, place: str) -> Q:
        severity, occurrence = place.split("-")
        return Q(severity=severity, occurrence=occurrence)

    def _cell_after(self, place: str) -> Q:
        severity, occurrence = place.split("-")
        moved = Q(severity_after=severity, occurrence_after=occurrence)
        return moved | (~RERATED & self._cell(place))

    def _show(self, kind: str) -> Q:
        if kind == "unrated":
            return (
                Q(rpn=None) if self.legend.has_detection else Q(severity=None) | Q(occurrence=None)
            )
        if kind in ("needs_action", "unplanned"):
            return Q(needs_action=True) & (Q(has_action=False) if kind == "unplanned" else Q())
        wanted = Action.overdue_now() if kind == "overdue" else Q(status__in=Action.PENDING)
        return Q(pk__in=self._in_project(Action).filter(wanted).values("cause_id"))

    def _q(self, text: str) -> Q:
        return Q(*map(self._word, text.split()[:MOST_WORDS]))

    def _word(self, word: str) -> Q:
        def having(record: str, otherwise: Q | None = None) -> Any:
            found = containing(word, *text_fields(record)) | (otherwise or Q())
            return self._in_project(MODELS[record]).filter(found)

        functions = having("function", containing(word, "component__name"))
        effects, links = having("effect"), CauseEffect.objects.order_by()
        causes = having(
            "cause",
            Q(mode__in=having("mode", Q(function__in=functions)))
            | Q(pk__in=links.filter(effect__in=effects).values("cause_id"))
            | Q(mode__in=effects.values("mode_id")) & ~Q(pk__in=links.values("cause_id"))
            | Q(pk__in=having("action").values("cause_id")),
        )
        return Q(pk__in=causes)

    def _in_project(self, model: Any) -> Any:
        return model.objects.filter(project_id=self.legend.worksheet.project_id).order_by()


def containing(word: str, *names: str) -> Q:
    return Q(*((f"{name}__icontains", word) for name in names), _connector=Q.OR)
