"""The branches of an event tree."""

from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.projects.models import Record
from riskreg.projects.models.fields import fraction_field
from riskreg.projects.records.changes import change
from riskreg.trees.models import forks, mentions
from riskreg.trees.models.base import (
    LONGEST_NAME,
    at_most_one,
    formula_field,
    given,
    instructions_field,
    link,
    read_decimal_commas,
)
from riskreg.trees.models.event_trees import EventTree, FunctionalEvent, Sequence, check_tree_kept
from riskreg.trees.models.events import Event


class Branch(Record):
    """One state of a functional event, after the branch before it.

    A branch with no parent is the tree's start, or, with a name, a part that others continue at.
    """

    class Share(models.TextChoices):
        GIVEN = "given", _("As given here, or else by the functional event")
        REST = "rest", _("What the other branches of the fork leave")
        ALL = "all", _("Certain: no probability applies")

    tree = models.ForeignKey(
        EventTree, models.CASCADE, related_name="branches", verbose_name=_("event tree")
    )
    parent = link("self", models.CASCADE, _("after branch"), "children")
    functional_event = link(FunctionalEvent, models.RESTRICT, _("functional event"), "branches")
    state = models.CharField(
        _("state"), max_length=LONGEST_NAME, blank=True, help_text=_("Such as works, or fails.")
    )
    order = models.PositiveIntegerField(_("order"), default=0)
    share = models.CharField(_("probability is"), max_length=10, choices=Share, default=Share.GIVEN)
    probability = fraction_field(_("probability"))
    event = link(Event, models.RESTRICT, _("fault tree or event"))
    negated = models.BooleanField(_("taken when that is false"), default=False)
    formula = formula_field(_("formula"), _("In place of a number."))
    sequence = link(Sequence, models.RESTRICT, _("ends in sequence"), "branches")
    continues = link("self", models.RESTRICT, _("continues at named branch"))
    name = models.CharField(_("name, if shared"), max_length=LONGEST_NAME, blank=True)
    instructions = instructions_field()

    class Meta:
        verbose_name = _("branch")
        verbose_name_plural = _("branches")
        ordering = ["order", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["parent", "state"],
                name="branch_state_unique",
                violation_error_message=_("The fork already has a branch for this state."),
            )
        ]

    def __str__(self) -> str:
        if self.functional_event_id is None:
            return self.name or str(_("Start"))
        return f"{self.functional_event}: {self.state}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        with change():
            old = self.stored()
            super().save(*args, **kwargs)
            same_column = old and old.functional_event_id == self.functional_event_id
            if old and same_column and old.state != self.state:
                mentions.follow_state(self, old.state)

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        read_decimal_commas(self)
        super().clean_fields(exclude)

    def clean(self) -> None:
        check_tree_kept(self)
        at_most_one(self, "probability", "event", "formula")
        at_most_one(self, "sequence", "continues")
        if self.share != self.Share.GIVEN and given(self, "probability", "event", "formula"):
            raise ValidationError({"share": _("With this choice, give no value of its own.")})
        if self.negated and not self.event:
            raise ValidationError({"negated": _("This needs a fault tree or event.")})
        for name in given(self, "parent", "functional_event", "continues"):
            if getattr(self, name).tree_id != self.tree_id:
                raise ValidationError({name: _("This belongs to another event tree.")})
        if self.continues and (self.continues.parent_id or not self.continues.name):
            raise ValidationError({"continues": _("Choose a named branch.")})
        if self.pk and given(self, "sequence", "continues") and self.children.exists():
            raise ValidationError({"sequence": _("A branch that splits cannot also end.")})
        if self.parent:
            self._clean_fork(self.parent)
        elif self.share == self.Share.REST:
            raise ValidationError({"share": _("Only a branch of a fork can take what is left.")})
        elif given(self, "functional_event", "state"):
            raise ValidationError({"parent": _("Choose the branch that this one comes after.")})
        elif self._others().filter(parent=None, name=self.name).exists():
            raise ValidationError(_("The tree already has its start, or a branch of this name."))

    def _others(self) -> "models.QuerySet[Branch]":
        return Branch.objects.filter(tree_id=self.tree_id).exclude(pk=self.pk)

    def _clean_fork(self, parent: "Branch") -> None:
        if not self.functional_event or not self.state:
            raise ValidationError(_("Give the functional event and its state."))
        if self.name:
            raise ValidationError({"name": _("Only a branch that comes after none has a name.")})
        if given(parent, "sequence", "continues"):
            raise ValidationError(
                {"parent": _("That branch ends in a sequence. Clear that first.")}
            )
        siblings = self._others().filter(parent=parent)
        if siblings.exclude(functional_event=self.functional_event).exists():
            message = _("The other branches of this fork are for another functional event.")
            raise ValidationError({"functional_event": message})
        if self.share == self.Share.REST and siblings.filter(share=self.share).exists():
            raise ValidationError({"share": _("Only one branch of a fork can take what is left.")})
        rows = self._others().values_list("pk", "parent_id", "functional_event_id")
        earlier = {pk: (above, event) for pk, above, event in rows}
        step: int | None = parent.pk
        while step is not None:
            if step == self.pk:
                raise ValidationError({"parent": _("A branch cannot come after itself.")})
            step, event = earlier[step]
            if event == self.functional_event_id:
                raise ValidationError({"functional_event": _("The path has met this already.")})
        forks.check_path(self)
        forks.check_sum(self)
