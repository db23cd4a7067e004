"""The edits of a gate or an event."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from riskreg.codec import digest
from riskreg.engine.trees.model.elements import GATE_KINDS, SYMBOLS
from riskreg.fmea.models import FailureMode
from riskreg.projects.editor import Edit, choice_of, component_choices, moves
from riskreg.projects.models import Project
from riskreg.projects.models.components import namesakes
from riskreg.projects.records import bulk
from riskreg.projects.records.history import batches
from riskreg.trees import services
from riskreg.trees.models import CommonCauseGroup, Event, GateInput
from riskreg.trees.models.base import given
from riskreg.trees.models.events import BASES, REPAIR_FIELDS
from riskreg.trees.present.wording import listed

BASIS_NAMES = {
    "probability": _("A probability"),
    "rate": _("A failure rate"),
    "shape": _("A Weibull distribution"),
    "component": _("A component's failure model"),
    "failure_mode": _("An FMEA failure mode"),
    "formula": _("A formula"),
}
LINKED = ("component", "failure_mode")


@dataclass(frozen=True)
class Spot:
    """An event where it is drawn. The top gate has no `link`."""

    event: Event
    link: GateInput | None


def event_choices(project: Project) -> Any:
    rows = Event.objects.filter(project=project).order_by("name")
    return rows.values_list("pk", "name", "label")


def _attach(gate: Event, event: Event) -> str:
    if gate.kind == "not" and gate.inputs.exists():
        raise ValidationError(_("A NOT gate takes one input."))
    services.add_input(gate, event)
    return f"{event.pk}@{gate.pk}"


def _offer_gates_only(form: Any) -> None:
    form.fields["kind"].choices = [pair for pair in Event.Kind.choices if pair[0] in GATE_KINDS]


class EventForm(Edit):
    when = {
        "minimum": {"kind": ["atleast"]},
        "state": {"kind": ["house"]},
        **{name: {"kind": list(SYMBOLS)} for name in ("basis", "source", "common_cause_group")},
        **{name: {"basis": [name]} for name in BASES},
        "rate_unit": {"basis": ["rate"]},
        **{name: {"basis": ["shape"]} for name in ("scale", "location")},
        **{name: {"basis": ["rate", *LINKED]} for name in REPAIR_FIELDS},
        "repaired_as_component": {"basis": LINKED},
        "error_factor": {"basis": ["probability", "rate", *LINKED]},
    }
    rare = (*REPAIR_FIELDS, "error_factor", "common_cause_group", "source")

    def take_event(self, event: Event) -> None:
        self.take(event, "name", "label", "kind", "minimum", "state")
        basis = next(iter(given(event, *BASES)), "")
        self.ask("basis", _("Value from"), BASIS_NAMES.items(), basis)
        self.take(event, "probability", "rate", "rate_unit", "shape", "scale", "location")
        # Only a mode with a ratio α gives a value.
        modes = FailureMode.objects.filter(
            Q(ratio__isnull=False) | Q(pk=event.failure_mode_id), project=self.project
        )
        item_fields = "function__component", "function__component__name"
        rows = modes.values_list("pk", *item_fields, "name", "function__worksheet__name")
        apart = namesakes(self.project.pk)
        groups = CommonCauseGroup.objects.filter(project=self.project)
        self.take(
            event,
            *(*LINKED, "formula", *self.rare),
            component=component_choices(self.project),
            failure_mode=[(pk, apart.get(part, item), *names) for pk, part, item, *names in rows],
            common_cause_group=groups.values_list("pk", "name"),
        )


class AddInput(EventForm):
    slug, title, button, shortcut = "add", _("Add an input"), _("Add"), "A"
    repeats = True

    def prepare(self) -> None:
        self.take_event(Event())

    def apply(self) -> str:
        event = self.fill(Event(project=self.project))
        if Event.objects.filter(project=self.project, name=event.name).exists():
            message = _("The project has this already. Reuse it, or choose another name.")
            raise ValidationError({"name": message})
        event.save()
        added = _attach(self.subject.event, event)
        return added if event.is_gate else ""


class Reuse(Edit):
    slug, title, button, shortcut = "reuse", _("Reuse"), _("Add as an input"), "R"
    about = _("It stays one event, however many gates and trees use it.")

    def prepare(self) -> None:
        gate = self.subject.event
        rows = event_choices(self.project).exclude(pk=gate.pk).exclude(uses__gate=gate)
        self.fields["event"] = choice_of(_("gate or event"), rows, required=True)

    def apply(self) -> str:
        _attach(self.subject.event, Event.objects.get(pk=self.cleaned_data["event"]))
        return ""


class Change(EventForm):
    slug, title, shortcut = "change", _("Change"), "Enter"

    def prepare(self) -> None:
        event = self.subject.event
        self.take_event(event)
        if event.is_gate and (event.inputs.exists() or event.fault_trees.exists()):
            _offer_gates_only(self)

    def apply(self) -> str:
        self.fill(self.subject.event).save()
        return ""


class InsertGate(Edit):
    slug, title, button = "insert", _("Gate above"), _("Insert")
    about = _("A new gate takes this place, and this becomes its first input.")
    when = EventForm.when

    def prepare(self) -> None:
        self.take(Event(kind="and"), "name", "label", "kind", "minimum")
        _offer_gates_only(self)

    def apply(self) -> str:
        gate, link = self.fill(Event(project=self.project)), self.subject.link
        gate.save()
        _attach(gate, self.subject.event)
        if link:
            link.event = gate
            link.save()
        else:
            self.editor.record.top = gate
            self.editor.record.save()
        return f"{gate.pk}@{link.gate_id}" if link else str(gate.pk)


class Remove(Edit):
    slug, title, button, shortcut = "remove", _("Remove"), _("Remove"), "Delete"
    removes = True

    def prepare(self) -> None:
        link = self.subject.link
        ids = self.editor.wiring.only_through(link.gate_id, link.event_id)
        rows = Event.objects.values_list("pk", "version", "name")
        self.unused = sorted(row for part in batches(list(ids)) for row in rows.filter(pk__in=part))
        self.about = _("It will no longer be an input of %(gate)s.") % {"gate": link.gate}
        if self.unused:
            self.fields["delete"] = forms.BooleanField(
                label=_("Also delete what nothing else uses"),
                help_text=listed([name for _pk, _version, name in self.unused], 12),
                required=False,
            )
            self.initial["delete"] = True

    def watched(self) -> str:
        return digest(tuple(self.unused))

    def apply(self) -> str:
        self.subject.link.delete()
        if self.cleaned_data.get("delete"):
            services.delete_events([pk for pk, _version, _name in self.unused])
        return ""


class MoveLeft(Edit):
    slug, title, instant = "left", _("Move left"), True
    step = -1

    def apply(self) -> str:
        link = self.subject.link
        bulk.update_all(self.project, moves(link.gate.inputs.all(), link, self.step), ["order"])
        return ""


class MoveRight(MoveLeft):
    slug, title, step = "right", _("Move right"), 1
