"""Values of gates, events and forks that are implausible or do not count."""

import math
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from riskreg.engine.life import plausible
from riskreg.engine.trees.model import common_cause, notation
from riskreg.engine.trees.model.elements import SYMBOLS
from riskreg.engine.trees.model.elements import CommonCauseGroup as FrozenGroup
from riskreg.errors import InputError
from riskreg.i18n import translated
from riskreg.projects.entry.cautions import Caution, rule, unused
from riskreg.trees import models
from riskreg.trees.inputs.branches import takes_column_value
from riskreg.trees.inputs.values import Values
from riskreg.trees.models import forks, mentions
from riskreg.trees.models.base import given
from riskreg.trees.models.events import BASES, VALUE_FIELDS
from riskreg.trees.present.wording import listed

_RATE_ARGUMENT = {"exponential": 0, "periodic-test": 0, "GLM": 1}
_OWN_VALUE = ("probability", "event", "formula")


@rule(models.Event)
def _event(event: models.Event) -> Iterator[Caution]:
    if event.kind not in SYMBOLS:
        return
    group, basis = event.common_cause_group, next(iter(given(event, *BASES)), "")
    if group and group.formula:
        yield Caution(basis or "probability", group.decides())
        return
    if (law := event.own_law()) and (text := plausible.life_warning(law)):
        yield Caution("rate" if event.rate is not None else "scale", translated(text))
    frozen = Values().basic_event(event)
    if basis and frozen.expression is None:
        why = translated(frozen.reason)
        yield Caution(basis, _("This gives no value yet: %(why)s.") % {"why": why})
    if not basis or 0 in (event.probability, event.rate):
        yield from unused(event, _("there is no value above 0 for it to apply to"), "error_factor")
    if group:
        yield from (Caution("common_cause_group", text) for _field, text in _group(group))


@rule(models.CommonCauseGroup)
def _group(group: models.CommonCauseGroup) -> Iterator[Caution]:
    members = list(group.members.all())
    if group.formula and (valued := [m.name for m in members if given(m, *VALUE_FIELDS)]):
        text = _("The total counts in place of the members' own values: %(names)s.")
        yield Caution("formula", text % {"names": listed(valued)})
    total = notation.from_text(group.formula) if group.formula else None
    names, made = tuple(member.name for member in members), Values()
    frozen = FrozenGroup(group.name, group.model, names, total, group.factor_expressions())
    try:
        common_cause.check_shape(frozen)
        events = {member.name: made.basic_event(member) for member in members}
        if common_cause.is_staggered(frozen, events):
            common_cause.check_staggered(frozen)
        else:
            common_cause.total_probability(frozen, events)
    except InputError as error:
        text = _("The group “%(name)s” cannot be solved yet: %(why)s.")
        yield Caution("members", text % {"name": group, "why": error.message})


@rule(
    models.Event,
    models.Parameter,
    models.CommonCauseGroup,
    models.InitiatingEvent,
    models.FunctionalEvent,
    models.Branch,
)
def _formula(record: Any) -> Iterator[Caution]:
    for field in given(record, "formula", "factors"):
        used = mentions.names_in(record, field, "parameter")
        rows = models.Parameter.objects.filter(project_id=record.project_id, name__in=used)
        if unknown := sorted(set(used) - {row.name for row in rows}):
            text = _("The project has no such parameter yet: %(names)s.")
            yield Caution(field, text % {"names": listed(unknown)})
    for part in notation.from_text(record.formula).walk() if record.formula else ():
        rate = part.args[_RATE_ARGUMENT[part.op]] if part.op in _RATE_ARGUMENT else None
        if rate and rate.op == "float" and (warning := plausible.rate_warning(rate.value)):
            yield Caution("formula", translated(warning))


@rule(models.InitiatingEvent)
def _initiating_event(start: models.InitiatingEvent) -> Iterator[Caution]:
    if not start.tree_id:
        yield from unused(start, _("it starts no event tree"), "frequency", "formula", "gate")


@rule(models.FunctionalEvent)
def _functional_event(column: models.FunctionalEvent) -> Iterator[Caution]:
    branches = list(column.branches.all())
    if branches and not takes_column_value(branches):
        why = _("each branch of its forks has a value of its own")
        yield from unused(column, why, *_OWN_VALUE)
    elif not branches and column.tree.branches.filter(parent__isnull=False).exists():
        yield from unused(column, _("no path forks on it yet"), *_OWN_VALUE)


@rule(models.Branch)
def _branch(branch: models.Branch) -> Iterator[Caution]:
    if not branch.parent:
        if branch.name and not branch.tree.branches.filter(continues=branch).exists():
            yield Caution("name", _("No path continues at this branch yet, so it does not count."))
        return
    fork = list(branch.parent.children.all())
    numbers = forks.numbers_of(fork, branch.functional_event)
    total = math.fsum(filter(None, numbers))
    plain = len(numbers) == len(fork) > 1 and None not in numbers
    if plain and abs(total - 1) > forks.ROUNDING:
        text = _("The branches of the fork on %(fork)s add up to %(total)s, not 1.")
        facts = {"fork": forks.fork_name(branch), "total": f"{total:.10g}"}
        yield Caution("probability", text % facts)


@rule(models.Sequence)
def _sequence(sequence: models.Sequence) -> Iterator[Caution]:
    if not sequence.branches.exists():
        yield from unused(sequence, _("no path ends in this sequence"), "end_state", "linked_tree")
