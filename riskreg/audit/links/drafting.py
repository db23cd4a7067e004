"""Drafts a fault tree from an FMEA effect, and FMEA rows from a fault tree.

A draft invents no figure and no rating: what the other side does not say is left unknown.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils.translation import gettext as _

from riskreg.audit.links.forest import Forest
from riskreg.audit.models import EventRow, TopEvent
from riskreg.fmea.models import Cause, Effect, FailureMode, Function, Worksheet
from riskreg.i18n import Message
from riskreg.projects.models.base import FOREIGN_RECORD
from riskreg.projects.records import bulk, guard
from riskreg.projects.records.changes import change
from riskreg.projects.records.history import batches
from riskreg.projects.records.naming import brief, wording
from riskreg.trees.checks.logic import FAILURES
from riskreg.trees.models import Event, FaultTree, GateInput

LONGEST_NAME = 48


def alike(effect: Effect) -> list[Effect]:
    """The effects with this one's wording in its worksheet, with their modes and causes."""
    words = wording(effect.end, effect.next_level, effect.local)
    own = Effect.objects.filter(mode__function__worksheet=effect.find_worksheet())
    texts = own.values_list("pk", "end", "next_level", "local")
    ids = [pk for pk, *levels in texts if pk == effect.pk or (words and wording(*levels) == words)]
    whole = own.select_related("mode__function__component")
    whole = whole.prefetch_related("mode__causes__effect_links")
    return [found for batch in batches(ids) for found in whole.filter(pk__in=batch)]


class _TreeDraft:
    """Reuses the event that a mode or a row already has, so that trees share what they share."""

    def __init__(self, worksheet: Worksheet, develop: bool, from_ratings: bool) -> None:
        self.project, self.develop = worksheet.project, develop
        events = Event.objects.filter(project=self.project)
        self.taken = set(events.values_list("name", flat=True))
        self.taken.update(
            FaultTree.objects.filter(project=self.project).values_list("name", flat=True)
        )
        self.of_mode = {e.failure_mode_id: e for e in events.exclude(failure_mode=None).reverse()}
        links = EventRow.objects.filter(project=self.project).select_related("event")
        self.of_cause = {link.cause_id: link.event for link in links.reverse()}
        levels = worksheet.occurrence_scale.levels.all() if from_ratings else []
        self.levels = {level.value: level for level in levels}
        self.events: list[Event] = []
        self.inputs: list[GateInput] = []
        self.rows: list[EventRow] = []

    def event(self, text: str, **fields: Any) -> Event:
        stem = brief(re.sub(r"[,;|\[\]\x00-\x1f]", " ", text), LONGEST_NAME) or _("Event")
        names = itertools.chain([stem], (f"{stem} {n}" for n in itertools.count(2)))
        name = next(name for name in names if name not in self.taken)
        self.taken.add(name)
        self.events.append(Event(name=name, **{"label": text if text != name else ""} | fields))
        return self.events[-1]

    def gate(self, text: str, kind: str, inputs: list[Event]) -> Event:
        gate = self.event(text, kind=kind)
        distinct = {event.name: event for event in inputs}
        self.inputs += [GateInput(gate=gate, event=event) for event in distinct.values()]
        return gate

    def branch(self, effects: list[Effect]) -> Event:
        """All that one mode does towards the effect."""
        mode, ids = effects[0].mode, {effect.pk for effect in effects}
        causes = list(mode.causes.all())
        leading = [
            c
            for c in causes
            if not (links := c.effect_links.all()) or any(link.effect_id in ids for link in links)
        ]
        has_rate = mode.ratio is not None and mode.item_law() is not None
        if not leading or (has_rate and not self.develop and len(leading) == len(causes)):
            below = self.of_mode.get(mode.pk) or self.event(str(mode), failure_mode=mode)
        else:
            below = self.gate(str(mode), "or", [self.cause(cause) for cause in leading])
        chance = max((1 if e.probability is None else e.probability) for e in effects)
        if chance == 1:
            return below
        source = _("The effect probability β in the FMEA, when this tree was drafted.")
        text = _("Effect follows: %(mode)s") % {"mode": mode}
        condition = self.event(text, kind="conditioning", probability=chance, source=source)
        return self.gate(_("Effect of %(mode)s") % {"mode": mode}, "inhibit", [below, condition])

    def cause(self, cause: Cause) -> Event:
        if cause.pk in self.of_cause:
            return self.of_cause[cause.pk]
        event = self.event(cause.description or str(cause.mode))
        level = self.levels.get(cause.occurrence or 0)
        if level and (level.rate is not None or level.probability is not None):
            event.rate, event.rate_unit = level.rate, "per_hour"
            event.probability = level.probability if level.rate is None else None
            event.source = _("The upper limit of occurrence %(level)s.") % {"level": level.mark}
        self.rows.append(EventRow(event=event, cause=cause))
        return event


def draft_fault_tree(
    effect: Effect, develop: bool = False, from_ratings: bool = False
) -> FaultTree:
    """An OR of every mode with this effect.

    A mode with a failure rate is one event that follows that rate, unless `develop`. Any other
    is an OR of its causes, which have no value unless `from_ratings`.
    """
    worksheet: Any = effect.find_worksheet()
    effects, by_mode = alike(effect), defaultdict(list)
    for found in effects:
        by_mode[found.mode_id].append(found)
    text = effect.end or effect.next_level or effect.local or str(effect.mode)
    with change(Message("Draft a fault tree of “%(effect)s”", effect=brief(text))):
        draft = _TreeDraft(worksheet, develop, from_ratings)
        top = draft.gate(text, "or", [draft.branch(own) for own in by_mode.values()])
        for records in (draft.events, draft.inputs, draft.rows):
            bulk.create_all(draft.project, records)
        tree = FaultTree(project=draft.project, name=top.name, label=top.label, top=top)
        tree.mission_time = worksheet.operating_time or tree.mission_time
        tree.save()
        TopEvent(fault_tree=tree, effect=max(effects, key=lambda e: e.severity or 0)).save()
    return tree


def without_rows(forest: Forest, tree: FaultTree) -> Iterator[Any]:
    """The tree's failures that no FMEA covers, by a row, a mode or their component's modes."""
    modes = FailureMode.objects.filter(project=tree.project_id)
    covered = set(modes.values_list("function__component_id", flat=True)) - {None}
    for event in forest.below([forest.tops[tree]]):
        linked = event.failure_mode_id or event.component_id in covered
        if event.kind in FAILURES and not linked and event.name not in forest.causes:
            yield event


def draft_rows(tree: FaultTree, worksheet: Worksheet) -> list[Cause]:
    """An unrated row for each failure without one, whose effects are its gate and the top event."""
    project = tree.project
    guard.check_role(project.pk)
    if worksheet.project_id != project.pk:
        raise ValidationError({"worksheet": FOREIGN_RECORD})
    with change(Message("Draft FMEA rows from “%(tree)s”", tree=tree.name)):
        forest = Forest(project)
        events, top = list(without_rows(forest, tree)), forest.events[forest.tops[tree]]
        above = {n: g for g in forest.below([top.name]) for n in forest.inputs.get(g.name, ())}
        items = dict.fromkeys(event.component_id for event in events)
        functions = {pk: Function(worksheet=worksheet, component_id=pk) for pk in items}
        modes = [
            FailureMode(function=functions[e.component_id], name=e.label or e.name) for e in events
        ]
        end = tree.label or top.label or tree.name
        gates = (above[event.name] for event in events)
        effects = [
            Effect(mode=mode, next_level="" if gate is top else gate.label or gate.name, end=end)
            for mode, gate in zip(modes, gates, strict=True)
        ]
        rows = Cause.objects.filter(mode__function__worksheet=worksheet)
        last = rows.aggregate(last=Max("position"))["last"] or 0
        causes = [Cause(mode=mode, position=last + n) for n, mode in enumerate(modes, 1)]
        links = [EventRow(event_id=e.pk, cause=c) for e, c in zip(events, causes, strict=True)]
        for records in (list(functions.values()), modes, effects, causes, links):
            bulk.create_all(project, records)
    return causes
