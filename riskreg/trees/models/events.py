"""Gates, basic events and house events. They belong to the project, so trees can share them."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.engine.life.distributions import Law
from riskreg.engine.life.rates import to_per_hour
from riskreg.engine.trees.model import Expression, notation
from riskreg.engine.trees.model.elements import GATE_KINDS, SYMBOLS
from riskreg.fmea.models import FailureMode
from riskreg.projects.models import Component
from riskreg.projects.models.fields import (
    amount_field,
    as_field_error,
    fraction_field,
    rate_unit_field,
    unique_name,
)
from riskreg.trees.models.base import (
    Named,
    at_most_one,
    error_factor_field,
    formula_field,
    given,
    link,
)

BASES = ("probability", "rate", "shape", "component", "failure_mode", "formula")
REPAIR_FIELDS = ("repair_time", "repaired_as_component", "test_interval", "first_test")
VALUE_FIELDS = (*BASES, "scale", "location", *REPAIR_FIELDS, "error_factor")


class Parameter(Named):
    """A number or formula that many events use. Each Monte Carlo trial samples it once."""

    formula = formula_field(
        _("value or formula"), _("Such as 2e-5, or lognormal_deviate(2e-5, 3, 0.95)."), blank=False
    )
    unit = models.CharField(_("unit"), max_length=30, blank=True, help_text=_("Never converted."))

    class Meta:
        verbose_name = _("parameter")
        verbose_name_plural = _("parameters")
        ordering = ["pk"]
        constraints = [unique_name("parameter")]


class CommonCauseGroup(Named):
    """Like events that one cause can bring about together."""

    class Model(models.TextChoices):
        BETA = "beta-factor", _("Beta factor")
        MGL = "MGL", _("Multiple Greek letter")
        ALPHA = "alpha-factor", _("Alpha factor")
        PHI = "phi-factor", _("Phi factor")

    model = models.CharField(_("model"), max_length=20, choices=Model, default=Model.BETA)
    factors = models.TextField(
        _("factors"),
        help_text=_("With semicolons between. Beta: β. MGL: β; γ; δ. Alpha and phi: from level 1."),
    )
    formula = formula_field(
        _("total probability of a member"),
        _("A number or formula. If empty, the members' own value, which must be equal."),
    )

    class Meta:
        verbose_name = _("common-cause group")
        verbose_name_plural = _("common-cause groups")
        ordering = ["pk"]
        constraints = [unique_name("common_cause_group")]

    def decides(self) -> str:
        message = _(
            "The common-cause group “%(name)s” gives each member the total %(total)s, so a "
            "member's own value does not count. Change the group's total, or clear it to use the "
            "members' values."
        )
        return message % {"name": self.name, "total": self.formula}

    def factor_expressions(self) -> tuple[Expression, ...]:
        return tuple(notation.from_text(text) for text in self.factors.split(";"))

    def clean(self) -> None:
        with as_field_error("factors"):
            factors = self.factor_expressions() if self.factors else ()
        if any(factor.op == "float" and not 0 <= factor.value <= 1 for factor in factors):
            raise ValidationError({"factors": _("Each factor must be from 0 to 1.")})


class Event(Named):
    """A gate, a basic event or a house event.

    A basic event takes one of: a probability, a rate, a Weibull law, a component's failure model,
    an FMEA failure mode, or a formula. With none, results that rest on it are incomplete.
    """

    class Kind(models.TextChoices):
        BASIC = "basic", _("Basic event")
        UNDEVELOPED = "undeveloped", _("Undeveloped event")
        CONDITIONING = "conditioning", _("Conditioning event")
        HOUSE = "house", _("House event")
        OR = "or", _("OR gate")
        AND = "and", _("AND gate")
        AT_LEAST = "atleast", _("k-of-n gate")
        INHIBIT = "inhibit", _("Inhibit gate")
        NOT = "not", _("NOT gate")
        XOR = "xor", _("XOR gate")
        NAND = "nand", _("NAND gate")
        NOR = "nor", _("NOR gate")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind, default=Kind.BASIC)
    minimum = models.PositiveIntegerField(
        _("k"), null=True, blank=True, help_text=_("How many inputs of a k-of-n gate must occur.")
    )
    nested = models.BooleanField(_("unnamed in Open-PSA"), default=False)
    state = models.BooleanField(_("the house event is true"), default=False)
    probability = fraction_field(_("probability"))
    rate = amount_field(_("failure rate"))
    rate_unit = rate_unit_field()
    shape = amount_field(_("Weibull shape β"))
    scale = amount_field(_("Weibull scale η, h"))
    location = amount_field(_("Weibull location γ, h"))
    component = link(
        Component, models.RESTRICT, _("component"), "tree_events", _("One unit's failure model.")
    )
    failure_mode = link(
        FailureMode,
        models.RESTRICT,
        _("FMEA failure mode"),
        "tree_events",
        _("The item's failure model times the mode ratio α."),
    )
    formula = formula_field(_("formula"), _("Such as exponential(2 * pump_rate, time)."))
    repair_time = amount_field(_("mean time to repair, h"))
    repaired_as_component = models.BooleanField(_("use the component's repair time"), default=False)
    test_interval = amount_field(
        _("test interval, h"), _("For a hidden failure that only a test finds.")
    )
    first_test = amount_field(_("first test, h"), _("After one interval if empty."))
    error_factor = error_factor_field()
    common_cause_group = link(CommonCauseGroup, models.SET_NULL, _("common-cause group"), "members")
    source = models.TextField(_("source of the figures"), blank=True)

    class Meta:
        verbose_name = _("gate or event")
        verbose_name_plural = _("gates and events")
        ordering = ["pk"]
        constraints = [unique_name("event")]

    @property
    def is_gate(self) -> bool:
        return self.kind in GATE_KINDS

    def own_law(self) -> Law | None:
        if self.probability is not None:
            return Law("probability", probability=self.probability)
        if self.rate is not None:
            return Law("exponential", rate=to_per_hour(self.rate, self.rate_unit, "rate"))
        if given(self, "shape", "scale", "location"):
            return Law("weibull", shape=self.shape, scale=self.scale, location=self.location)
        return None

    def clean(self) -> None:
        if (self.kind == "atleast") != (self.minimum is not None):
            raise ValidationError(
                {"minimum": _("A k-of-n gate needs k, and no other kind has one.")}
            )
        if self.minimum == 0 and not self._imported_as_zero():
            raise ValidationError(
                {"minimum": _("k must be 1 or more: with 0 the gate is always true.")}
            )
        if self.state and self.kind != "house":
            raise ValidationError({"state": _("Only a house event has this.")})
        if not self.is_gate and self.pk and self.inputs.exists():
            raise ValidationError({"kind": _("Remove the gate's inputs first.")})
        if self.kind in SYMBOLS:
            self._clean_value()
        elif found := given(self, *VALUE_FIELDS, "common_cause_group"):
            raise ValidationError({found[0]: _("A gate or house event has no value of its own.")})

    def _imported_as_zero(self) -> bool:
        """Open-PSA's “0 to m of these” is stored with such a gate inside it."""
        stored = self.stored()
        return self.nested and stored is not None and stored.minimum == 0

    def _check_group_leaves_value(self) -> None:
        """A value that it had before may stay, to count again if the group's total is cleared."""
        group = self.common_cause_group
        if not (group and group.formula):
            return
        stored = self.stored() or Event()
        for name in given(self, *VALUE_FIELDS):
            if getattr(self, name) != getattr(stored, name):
                raise ValidationError({name: group.decides()})

    def _clean_value(self) -> None:
        self._check_group_leaves_value()
        for weibull in ("shape", "scale", "location"):
            at_most_one(self, *(weibull if name == "shape" else name for name in BASES))
        at_most_one(self, "repair_time", "repaired_as_component")
        with as_field_error():
            self.own_law()
        linked = given(self, "component", "failure_mode")
        if (repairs := given(self, *REPAIR_FIELDS)) and not linked and self.rate is None:
            raise ValidationError({repairs[0]: _("Repair and tests need a constant failure rate.")})
        if self.repaired_as_component and not linked:
            raise ValidationError(
                {"repaired_as_component": _("Choose a component or failure mode.")}
            )
        if self.first_test is not None and self.test_interval is None:
            raise ValidationError({"test_interval": _("This is needed with a first test.")})
        for name in ("repair_time", "test_interval"):
            if getattr(self, name) == 0:
                raise ValidationError({name: _("Enter a time above 0, or leave it empty.")})
        if self.error_factor and given(self, "formula", "shape"):
            message = _("This applies to a probability or a rate. In a formula, use a deviate.")
            raise ValidationError({"error_factor": message})
