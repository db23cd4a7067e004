"""The edits of a branch of an event tree."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from riskreg.codec import digest
from riskreg.projects.editor import Edit, choice_of
from riskreg.trees import services
from riskreg.trees.editing.column_edits import BASES, ColumnForm
from riskreg.trees.editing.fault_edits import event_choices
from riskreg.trees.models import Branch, EndState, EventTree, FunctionalEvent, Sequence
from riskreg.trees.models.base import given
from riskreg.trees.present.wording import listed

MOST_STATES = 20
MOST_NAMED = 12


class Split(ColumnForm):
    slug, title, button, shortcut = "split", _("Split"), _("Split"), "A"
    when = ColumnForm.when | {
        name: {"column": [""]} for name in ("name", "label", "basis", "source")
    }

    def prepare(self) -> None:
        self.columns = {c.pk: c for c in services.forks_open_to(self.subject, self.editor.columns)}
        rows = [(pk, column.name) for pk, column in self.columns.items()]
        self.fields["column"] = choice_of(_("on functional event"), rows, _("A new one"))
        self.initial["column"] = next(iter(self.columns), None)
        self.take_column(FunctionalEvent())
        about = _(
            "With commas between, success first: it takes what the others leave. "
            "If empty: as in its other forks, or works and fails."
        )
        self.fields["states"] = forms.CharField(label=_("States"), help_text=about, required=False)
        if self.subject.sequence and (outcome := services.outcome_of(self.subject)):
            text = _(
                "The last state, the failure, keeps the outcome “%(name)s”. Then give the others "
                "theirs."
            )
            self.about = text % {"name": outcome}

    def _states(self, column: FunctionalEvent) -> list[str]:
        """Only a fork in which one state takes the rest shows which state is the success."""
        forks = (rows for rows in self.editor.children.values() if len(rows) > 1)
        ordered = (sorted(rows, key=lambda row: row.share != "rest") for rows in forks)
        alike = (rows for rows in ordered if rows[0].functional_event_id == column.pk)
        usual: list[Branch] = next((rows for rows in alike if rows[0].share == "rest"), [])
        return self.cleaned_data["states"] or [row.state for row in usual]

    def clean_states(self) -> list[str]:
        states = [s.strip() for s in re.split("[,;]", self.cleaned_data["states"]) if s.strip()]
        if states and not 2 <= len(set(states)) == len(states) <= MOST_STATES:
            message = _("Give 2 to %(most)s different states, with commas between.")
            raise ValidationError(message % {"most": MOST_STATES})
        return states

    def apply(self) -> str:
        column = self.columns.get(self.cleaned_data["column"])
        columns, named = self.editor.columns, self.subject.continues_id
        following = self.editor.children[named] if named else ()
        place = columns.index(following[0].functional_event) if following else len(columns)
        column = column or self.add_column(place)
        return str(services.split(self.subject, column, self._states(column))[0].pk)


class InsertFork(Split):
    slug, title, button, shortcut = "insert", _("Insert a fork"), _("Insert"), ""
    about = _("It comes between this branch and the fork that follows it.")

    def prepare(self) -> None:
        choices = {"first": _("The first state (success)"), "last": _("The last state (failure)")}
        self.ask("going_on", _("What follows now goes on from"), choices.items())
        super().prepare()

    def apply(self) -> str:
        following = self.editor.children[self.subject.pk][0].functional_event
        column = self.columns.get(self.cleaned_data["column"])
        column = column or self.add_column(self.editor.columns.index(following))
        going_on = 0 if self.cleaned_data["going_on"] == "first" else -1
        return str(services.insert_fork(self.subject, column, self._states(column), going_on).pk)


class BranchForm(Edit):
    when = ColumnForm.when | {"negated": {"basis": ["event"]}}

    def take_branch(self, branch: Branch, basis: str) -> None:
        shares = {
            "given": _("The functional event's value"),
            "rest": Branch.Share.REST.label,
            **BASES,
            "all": Branch.Share.ALL.label,
        }
        self.take(branch, "state")
        self.fields["state"].required = True
        self.ask("basis", _("Value from"), shares.items(), basis)
        self.take(branch, *BASES, "negated", event=event_choices(self.project))

    def store(self, branch: Branch) -> None:
        basis = self.cleaned_data["basis"]
        if basis in BASES:  # else the branch would quietly take the functional event's value
            self.need(basis)
        branch.share = "given" if basis in BASES else basis
        self.fill(branch).save()


class ChangeBranch(BranchForm):
    slug, title, shortcut = "change", _("Change"), "Enter"

    def prepare(self) -> None:
        self.take_branch(self.subject, next(iter(given(self.subject, *BASES)), self.subject.share))

    def apply(self) -> str:
        self.store(self.subject)
        return ""


class AddState(BranchForm):
    slug, title, button, shortcut = "add", _("Add a state"), _("Add"), "A"
    about = _("Another branch for the fork that follows this one.")

    def prepare(self) -> None:
        self.take_branch(Branch(), "probability")

    def apply(self) -> str:
        last = self.editor.children[self.subject.pk][-1]
        place = {"functional_event": last.functional_event, "order": last.order}
        branch = Branch(tree=self.editor.record, parent=self.subject, **place)
        self.store(branch)
        services.end_in_sequence(branch)
        return str(branch.pk)


class SetOutcome(Edit):
    slug, title, shortcut = "outcome", _("Outcome"), "R"
    when = {
        "end_state": {"ends": ["state"]},
        "linked_tree": {"ends": ["tree"]},
        **{name: {"ends": ["new"]} for name in ("new_state", "consequence", "unit")},
    }

    def prepare(self) -> None:
        self.end = self.subject.sequence or Sequence(tree=self.editor.record)
        self._ask_scope()
        states = EndState.objects.filter(project=self.project).values_list("pk", "name")
        trees = EventTree.objects.filter(project=self.project).exclude(pk=self.subject.tree_id)
        kinds = {"state": _("An end state"), "new": _("A new end state")}
        kinds["tree"] = _("Another event tree")
        self.ask("ends", _("Ends in"), kinds.items(), "tree" if self.end.linked_tree_id else "")
        others = trees.values_list("pk", "name")
        self.take(self.end, "end_state", "linked_tree", end_state=states, linked_tree=others)
        name: Any = EndState._meta.get_field("name")
        self.fields["new_state"] = name.formfield(label=_("Name of the end state"))
        self.fields["new_state"].validators += name.validators[:1]
        self.take(EndState(), "consequence", "unit")
        self.take(self.end, "name", "label")
        self.fields["name"].label = _("Name of the sequence")

    def _ask_scope(self) -> None:
        if self.end.pk and (count := self.end.branches.count()) > 1:
            every = _("All branches that end in “%(name)s” (%(count)s)")
            scopes = {
                "one": _("This branch only, in a sequence of its own"),
                "all": every % {"name": self.end, "count": count},
            }
            self.ask("scope", _("Change it for"), scopes.items())
        root = self.subject
        while root.parent_id:
            root = self.editor.branches[root.parent_id]
        if root.name:
            text = _(
                "This is part of “%(name)s”, so it changes on every path that continues there."
            )
            self.about = text % {"name": root.name}

    def _own_sequence(self, shared: Sequence) -> Sequence:
        """Leaves the shared one as it is. With only another's name typed, the branch joins that."""
        names = "name", "label", "end_state_id", "linked_tree_id", "instructions"
        values = {name: getattr(self.end, name) for name in names}
        changed = {name for name in names if getattr(shared, name) != values[name]}
        named = shared.tree.sequences.filter(name=self.end.name).first()
        if named and self.cleaned_data["ends"] != "new" and changed <= {"name"}:
            return named
        if "name" not in changed:
            values["name"] = services.free_sequence_name(self.editor.record)
        return Sequence(tree=self.editor.record, **values)

    def apply(self) -> str:
        self.fill(self.end, "name", "label", "end_state", "linked_tree")
        if self.cleaned_data.get("scope") == "one":
            self.end = self._own_sequence(Sequence.objects.get(pk=self.end.pk))
        if self.cleaned_data["ends"] == "new":
            state = EndState(project=self.project, name=self.cleaned_data["new_state"])
            self.fill(state, "consequence", "unit").save()
            self.end.end_state = state
        self.end.save()
        self.subject.sequence = self.end
        self.subject.save()
        return ""


class RemoveFork(Edit):
    slug, title, button, shortcut = "merge", _("Remove the fork"), _("Remove"), "Delete"
    removes = True
    first_deleted = 1  # of this branch and all that follow it

    def prepare(self) -> None:
        self.rows = [self.subject]
        for row in self.rows:
            self.rows += self.editor.children[row.pk]
        deleted = {row.pk: row for row in self.rows[self.first_deleted :]}
        kept = {row.sequence_id for row in self.editor.branches.values() if row.pk not in deleted}
        self.ends = {str(row.pk): row for row in self._outcomes()}
        kept.add(None)
        if len(self.ends) == 1:
            kept.update(row.sequence_id for row in self.ends.values())
        if self.ends:
            outcomes = [(key, str(services.outcome_of(row))) for key, row in self.ends.items()]
            self.ask("outcome", _("The branch then ends in"), outcomes)
        ends = (row.sequence for row in deleted.values() if row.sequence_id not in kept)
        text = _(
            "Branches that will be deleted: %(branches)s. Sequences that go with them: "
            "%(sequences)s. Functional events and end states stay."
        )
        self.about = text % {
            "branches": listed([str(row) for row in deleted.values()], MOST_NAMED),
            "sequences": listed(list(dict.fromkeys(map(str, ends))), MOST_NAMED) or _("none"),
        }

    def _outcomes(self) -> list[Branch]:
        return services.outcomes_after(self.subject)

    def watched(self) -> str:
        rows = self.rows
        return digest(tuple((r.pk, r.version, r.sequence and r.sequence.version) for r in rows))

    def apply(self) -> str:
        services.merge(self.subject, self.ends.get(self.cleaned_data.get("outcome", "")))
        return ""


class RemoveState(RemoveFork):
    slug, title = "remove", _("Remove this state")
    first_deleted = 0

    def _outcomes(self) -> list[Branch]:
        return []

    def apply(self) -> str:
        services.remove_branch(self.subject)
        return ""
