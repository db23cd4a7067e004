"""Reliability block diagrams."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from riskreg.engine.life.rates import to_per_hour
from riskreg.engine.systems import structure, validation
from riskreg.projects.models import Record
from riskreg.projects.models.fields import (
    amount_field,
    as_field_error,
    fraction_field,
    rate_unit_field,
)
from riskreg.reliability.systems.models.base import (
    Study,
    component_field,
    count_field,
    mission_time_field,
    number_list,
)


def _optional(to: Any, on_delete: Any, label: Any, related_name: str, help_text: Any = "") -> Any:
    options = {"related_name": related_name, "verbose_name": label, "help_text": help_text}
    return models.ForeignKey(to, on_delete, null=True, blank=True, **options)


class BlockDiagram(Study):
    """How components combine. The blocks that are inside no other are in series."""

    mission_time = mission_time_field()
    age = amount_field(_("age, h"), _("Adds the reliability of a system that has run so long."))
    rate_unit = rate_unit_field()
    observed_repairs = models.TextField(
        _("observed repair times, h"),
        blank=True,
        help_text=_("With spaces between. Their mean replaces the predicted MTTR in M(t)."),
    )

    class Meta(Study.Meta):
        verbose_name = _("block diagram")
        verbose_name_plural = _("block diagrams")

    def get_absolute_url(self) -> str:
        return reverse("analysis", args=[self.project.key, "block-diagram", self.pk])

    def editor_url(self) -> str:
        return reverse("block-diagram-editor", args=[self.project.key, self.pk])

    def repairs(self) -> tuple[float, ...]:
        return number_list(self.observed_repairs, "observed_repairs")

    def clean(self) -> None:
        with as_field_error():
            if min(self.repairs(), default=0) < 0:
                raise ValidationError({"observed_repairs": _("A time cannot be negative.")})


class Block(Record):
    """A component, another diagram, or a group of blocks.

    Blocks with the same component are the same hardware, and fail together, unless `separate`.
    """

    class Kind(models.TextChoices):
        COMPONENT = "component", _("Component")
        SERIES = "series", _("Series")
        PARALLEL = "parallel", _("Parallel")
        K_OF_N = "k_of_n", _("k of n")
        STANDBY = "standby", _("Standby")
        NETWORK = "network", _("Network")
        JUNCTION = "junction", _("Junction in a network")
        DIAGRAM = "diagram", _("Another diagram")

    GROUPS = ("series", "parallel", "k_of_n", "standby", "network")
    # The kinds that each optional field is for.
    USES = {
        "component": ("component",),
        "units": ("component",),
        "nested": ("diagram",),
        "separate": ("component", "diagram"),
        "needed": ("component", "k_of_n", "standby"),
        "dormant_rate": ("standby",),
        "switch_success": ("standby",),
        "switch_rate": ("standby",),
    }

    diagram = models.ForeignKey(
        BlockDiagram, models.CASCADE, related_name="blocks", verbose_name=_("block diagram")
    )
    parent = _optional(
        "self", models.CASCADE, _("inside"), "children", _("Empty: in the diagram's main series.")
    )
    order = models.PositiveIntegerField(
        _("order"), null=True, blank=True, help_text=_("In its group. Empty puts it last.")
    )
    kind = models.CharField(_("kind"), max_length=20, choices=Kind, default=Kind.COMPONENT)
    name = models.CharField(_("name"), max_length=200, blank=True)
    component = component_field(
        optional=True, help_text=_("An assembly with no failure model is its parts in series.")
    )
    units = count_field(_("units, n"), _("Empty takes the component's quantity."))
    needed = count_field(
        _("needed, k"), _("How many must work. Empty: all of a component's units; 1 in standby.")
    )
    nested = _optional(BlockDiagram, models.RESTRICT, _("other diagram"), "uses")
    separate = models.BooleanField(
        _("separate unit"),
        default=False,
        help_text=_("Another one of the same type. Otherwise blocks that are alike fail together."),
    )
    dormant_rate = amount_field(_("rate of a waiting spare"), _("Empty for cold standby."))
    switch_rate = amount_field(_("failure rate of the switch"), _("In the same unit."))
    rate_unit = rate_unit_field()
    switch_success = fraction_field(_("chance that a change-over succeeds"), _("1 if empty."))

    class Meta:
        verbose_name = _("block")
        verbose_name_plural = _("blocks")
        ordering = [models.F("order").asc(nulls_last=True), "pk"]

    def __str__(self) -> str:
        return self.name or str(self.component or self.nested or self.get_kind_display())

    def get_absolute_url(self) -> str:
        return self.diagram.get_absolute_url()

    def standby(self) -> dict[str, Any]:
        """The standby settings that are given, in the engine's terms."""
        rates = {name: getattr(self, name) for name in ("dormant_rate", "switch_rate")}
        given = {n: to_per_hour(r, self.rate_unit, n) for n, r in rates.items() if r is not None}
        return given | (
            {} if self.switch_success is None else {"switch_success": self.switch_success}
        )

    def clean(self) -> None:
        self._clean_fields_of_kind()
        stored = self.stored()
        if stored and self.diagram_id not in (None, stored.diagram_id):
            raise ValidationError(_("A block cannot move to another diagram."))
        if stored and self.kind not in self.GROUPS and self.children.exists():
            raise ValidationError({"kind": _("Move or delete the blocks inside it first.")})
        if stored and (self.parent_id, self.kind) != (stored.parent_id, stored.kind):
            self._clean_links(stored)
        self._clean_place()
        if self.nested and self.diagram_id in _nested_in(self.nested):
            raise ValidationError({"nested": _("A diagram cannot contain itself.")})

    def _clean_fields_of_kind(self) -> None:
        for name, kinds in self.USES.items():
            value = getattr(self, name)
            if value is not None and value is not False and self.kind not in kinds:
                message = _("A block of the kind “%(kind)s” has no use for this.")
                raise ValidationError({name: message % {"kind": self.get_kind_display()}})
        required = {"component": "component", "diagram": "nested", "k_of_n": "needed"}
        if self.kind in required and getattr(self, required[self.kind]) is None:
            raise ValidationError({required[self.kind]: _("This kind of block needs it.")})
        with as_field_error():
            self.standby()
            if self.component:
                units = self.units or self.component.quantity
                validation.check_values(
                    structure.Block("", "", "part", units=units, needed=self.needed)
                )

    def _clean_place(self) -> None:
        if self.kind == "junction" and not (self.parent and self.parent.kind == "network"):
            raise ValidationError({"parent": _("A junction belongs inside a network.")})
        if self.parent and self.parent.kind not in self.GROUPS:
            raise ValidationError({"parent": _("Choose a group, such as a parallel block.")})
        if self.parent and self.parent.diagram_id != self.diagram_id:
            raise ValidationError({"parent": _("This belongs to another diagram.")})
        above = self.parent
        for _depth in range(structure.MAX_DEPTH):
            if above is None:
                return
            if above.pk == self.pk:
                break
            above = above.parent
        raise ValidationError({"parent": _("A block cannot be inside itself, or 100 deep.")})

    def _clean_links(self, stored: "Block") -> None:
        own = Q(source=self) | Q(target=self)
        if self.parent_id != stored.parent_id and Link.objects.filter(own).exists():
            raise ValidationError({"parent": _("Delete its links first.")})
        inner = Q(source__parent=self) | Q(target__parent=self)
        if self.kind != "network" and Link.objects.filter(inner).exists():
            raise ValidationError({"kind": _("Delete the links inside it first.")})


def _nested_in(diagram: BlockDiagram) -> set[int]:
    """The ids of the diagram, and of all that it uses."""
    found, new = set(), {diagram.pk}
    while new:
        found |= new
        uses = Block.objects.filter(diagram__in=new, nested__isnull=False)
        new = set(uses.values_list("nested_id", flat=True)) - found
    return found


class Link(Record):
    """Joins two blocks of one network. No source is the inlet, and no target the outlet."""

    diagram = models.ForeignKey(
        BlockDiagram, models.CASCADE, related_name="links", verbose_name=_("block diagram")
    )
    source = _optional(Block, models.CASCADE, _("from"), "links_out", _("Empty: the inlet."))
    target = _optional(Block, models.CASCADE, _("to"), "links_in", _("Empty: the outlet."))
    two_way = models.BooleanField(_("works both ways"), default=False)

    class Meta:
        verbose_name = _("network link")
        verbose_name_plural = _("network links")
        ordering = ["pk"]

    def __str__(self) -> str:
        arrow = "↔" if self.two_way else "→"
        return f"{self.source or _('Inlet')} {arrow} {self.target or _('Outlet')}"

    def get_absolute_url(self) -> str:
        return self.diagram.get_absolute_url()

    def clean(self) -> None:
        if self.source == self.target:
            raise ValidationError(_("A link must join two different points."))
        for name in ("source", "target"):
            end = getattr(self, name)
            inside = end and end.parent and end.parent.kind == "network"
            if end and not (inside and end.diagram_id == self.diagram_id):
                raise ValidationError({name: _("Choose a block inside a network of this diagram.")})
        if self.source and self.target and self.source.parent_id != self.target.parent_id:
            raise ValidationError({"target": _("Both ends must be in the same network.")})
