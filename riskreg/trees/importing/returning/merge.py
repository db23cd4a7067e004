"""Compares a returned file and the site with the export that both began from. Writes nothing."""

import dataclasses
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.model.validation import validate
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.projects.models import Project
from riskreg.trees import models
from riskreg.trees.importing import records
from riskreg.trees.importing.returning.origins import CONTENT, LETTERS, Fingerprints, Marks, Origin
from riskreg.trees.importing.returning.pairing import pair
from riskreg.trees.inputs.model import whole_model
from riskreg.trees.renaming import (
    SETTINGS,
    Definition,
    Key,
    assembled,
    definitions,
    mentions,
    reached,
    with_names,
)

ADDED, REMOVED = "added", "removed"  # in place of a field, for a whole definition


@dataclass(frozen=True)
class Returned:
    name: str
    model: frozen.Model
    marks: Marks


@dataclass(frozen=True)
class Choices:
    side: str = ""  # that wins a conflict: "site" or "file"
    delete: bool = False  # what the file no longer has


@dataclass(frozen=True)
class Edit:
    """One thing that was done to the file."""

    key: Key | None  # in the file
    target: Key | None  # on the site
    field: str
    conflict: bool = False
    deleted: Key | None = None  # what it needs, and the site has deleted


def site_definitions(project: Project) -> dict[Key, Definition]:
    found = definitions(whole_model(project))
    for row in models.EndState.objects.filter(project=project).select_related("severity"):
        severity = str(row.severity or row.severity_text)
        state = frozen.EndState(row.name, row.label, row.consequence, row.unit, severity)
        found.setdefault(("end-state", row.name), (state,))
    return found


class Merge:
    """`edits` are the file's, `taken` those that will be stored, and `result` the model then."""

    def __init__(
        self, project: Project, file: Returned, choices: Choices, remembered: Sequence[Origin] = ()
    ) -> None:
        self.project, self.file, self.choices, self.remembered = project, file, choices, remembered
        self.site, self.uids = site_definitions(project), records.uids(project)
        self.defined = definitions(file.model)
        self.origins = pair(self.defined, file.marks, remembered)
        self.stand_ins = {key for key in self.defined if self._is_stand_in(key)}
        self.targets = self._targets()
        ids = {key: f"+{key[1]}" for key in self.defined if key not in self.stand_ins}
        ids |= {key: self.uids[target] for key, target in self.targets.items()}
        ids |= {key: origin.uid for key, origin in self.origins.items() if origin.uid}
        self.in_file = Fingerprints(self.defined, ids)
        self.on_site = Fingerprints(self.site, self.uids)
        self.gone = {k for k, o in self.origins.items() if o.uid and k not in self.targets}
        self.newer: list[Key] = []  # changed on the site alone
        self.agreed: list[Edit] = []  # made on both sides alike
        self.edits = [self._with_needs(edit) for key in self.defined for edit in self._edits(key)]
        self.taken = [edit for edit in self.edits if not edit.conflict or choices.side == "file"]
        self.added = self._added()
        self.names = self._final_names()
        self.renames = {t: self.names[k] for k, t in self.targets.items() if self.names[k] != t[1]}
        self.result = self._result()
        self._remove_missing()

    @property
    def conflicts(self) -> list[Edit]:
        return [edit for edit in self.edits if edit.conflict]

    def final(self, key: Key) -> Key:
        return key[0], self.names[key]

    def _is_stand_in(self, key: Key) -> bool:
        origin, (item, *_parts) = self.origins.get(key), self.defined[key]
        if origin is None or origin.uid:
            return origin is None and key not in self.file.marks.texts
        if key[0] != "fault-tree":
            return True
        # An unused gate is made a tree by giving it a tree's name or settings.
        now = Fingerprints({key: (item,)}, {}).of(key)
        fields = (*SETTINGS, "name") if item.name != item.top else SETTINGS
        stated = (f for f in fields if getattr(item, f, None) not in (None, False))
        return all(now.get(f, "") == origin.written.get(f, "") for f in stated)

    def _targets(self) -> dict[Key, Key]:
        """The site's definition for each of the file's: by uid, or else by name."""
        keys = {uid: key for key, uid in self.uids.items()}
        found = {key: keys[o.uid] for key, o in self.origins.items() if o.uid in keys}
        free = self.uids.keys() - found.values() - self.stand_ins
        return found | {key: key for key in self.defined if key in free and key not in found}

    def _edits(self, key: Key) -> Iterator[Edit]:
        if key in self.stand_ins:
            return
        origin, target, item = self.origins.get(key), self.targets.get(key), self.defined[key][0]
        origin = origin if origin and origin.uid else None
        if not (origin or target):
            yield Edit(key, None, ADDED)
            return
        now, there = self.in_file.of(key), self.on_site.of(target) if target else {}
        written = origin.written if origin else {}
        unstated = {name for name in SETTINGS if getattr(item, name, None) is None}
        unstated.update(self.file.marks.unstated)
        if not origin and isinstance(item, frozen.BasicEvent) and item.expression is None:
            unstated.add(CONTENT)
        fields = [f for f in LETTERS if f not in unstated and now.get(f, "") != written.get(f, "")]
        if not target:
            yield from [Edit(key, None, ADDED, True, key)] if fields else ()
            return
        held = origin.held if origin else {}
        moved = {f for f in LETTERS if there.get(f, "") != held.get(f, "")}
        if origin and moved.difference(fields):
            self.newer.append(target)
        for field in fields:
            if now.get(field) == there.get(field):
                self.agreed.append(Edit(key, target, field))
            else:
                yield Edit(key, target, field, field in moved)

    def _needs(self, keys: Iterable[Key]) -> list[Key]:
        """What these rest on, as far as the site lacks it."""
        found = reached(keys, self.defined, lambda key: key not in self.targets)
        return [key for key in found if key not in self.targets]

    def _with_needs(self, edit: Edit) -> Edit:
        if self.gone and edit.key and edit.field in (CONTENT, ADDED):
            for key in (key for key in self._needs([edit.key]) if key in self.gone):
                return dataclasses.replace(edit, conflict=True, deleted=key)
        return edit

    def _added(self) -> list[Key]:
        return self._needs(e.key for e in self.taken if e.key and e.field in (CONTENT, ADDED))

    def _final_names(self) -> dict[Key, str]:
        names = {key: self.targets.get(key, key)[1] for key in self.defined}
        names |= {e.key: e.key[1] for e in self.taken if e.key and e.field == "name"}
        taken = set(self.site) | {
            (key[0], name) for key, name in names.items() if key not in self.stand_ins
        }
        for key in (key for key in self.added if key in self.stand_ins):
            name = stem = key[1].replace("[", "").replace("]", "")
            count = 1
            while (key[0], name) in taken:
                name = f"{stem} ({(count := count + 1)})"
            names[key] = name
            taken.add((key[0], name))
        return names

    def _result(self) -> dict[Key, Definition]:
        result: dict[Key, Definition] = {}
        parts = [(key, with_names(part, self.renames)) for key, part in self.site.items()]
        parts += [(key, with_names(self.defined[key], self.names)) for key in self.added]
        for (kind, _old), part in parts:
            if result.setdefault((kind, part[0].name), part) is not part:
                message = _("the file gives the name “%(name)s”, which the site has for another")
                raise InputError(message % {"name": part[0].name}, self.file.name)
        for edit in sorted(self.taken, key=lambda edit: edit.field != CONTENT):
            if edit.key and edit.target:
                key, theirs = self.final(edit.key), with_names(self.defined[edit.key], self.names)
                result[key] = _with_field(result[key], theirs, edit.field)
        return result

    def _missing(self) -> list[Key]:
        """What the export had and the file has lost."""
        marks, kept = self.file.marks, set(self.targets.values())
        scope: Iterable[Key] = self.site
        if not marks.stamp.whole:
            groups = (k for k, part in self.site.items() if k[0] == "group")
            starts = [*kept, *(k for k in groups if kept.issuperset(self._members(k)))]
            scope = reached(starts, self.site)
        lost = [key for key in scope if key in self.uids and key not in kept]
        gates = {t for k, t in self.targets.items() if isinstance(self.defined[k][0], frozen.Gate)}
        return [
            key
            for key in lost
            if (key[0] in marks.kinds or (key[0] == "fault-tree" and self._top(key) not in kept))
            # Open-PSA holds a group of staggered tests as gates.
            and not (key[0] == "group" and gates.intersection(self._members(key)))
        ]

    def _members(self, group: Key) -> list[Key]:
        return [("event", name) for name in self.site[group][0].members] or [group]

    def _top(self, tree: Key) -> Key:
        return "event", self.site[tree][0].top

    def _remove_missing(self) -> None:
        stamp = self.file.marks.stamp
        if not stamp.as_of or not (missing := self._missing()):
            return
        acts = records.written_since(self.project, stamp.as_of)
        acts |= {o.uid: acts.get(o.uid, set()) - {"+"} for o in self.remembered}
        since = {key: acts.get(self.uids[key], set()) for key in missing}
        missing = [key for key in missing if "+" not in since[key]]
        if not stamp.whole:  # a colleague may have wired in an event of another tree
            missing = self._unused(missing)
        delete, side = self.choices.delete, self.choices.side
        edits = [Edit(None, key, REMOVED, delete and bool(since[key])) for key in missing]
        self.edits += edits
        wanted = {e.target for e in edits if delete and (side == "file" or not e.conflict)}
        unused = set(self._unused([key for key in missing if key in wanted]))
        self.taken += [edit for edit in edits if edit.target in unused]
        self.result = {key: part for key, part in self.result.items() if key not in unused}

    def _unused(self, keys: list[Key]) -> list[Key]:
        used = set(reached(self.result.keys() - keys, self.result)) if keys else set()
        return [key for key in keys if key not in used]

    def _refuse_expanded_groups(self) -> None:
        """Open-PSA holds a group of staggered tests as gates, whose edits do not fit the group."""
        edited = {edit.target: edit.key for edit in self.taken if edit.field == CONTENT}
        for group in (key for key in self.site if key[0] == "group" and key in self.result):
            for key in filter(None, map(edited.get, self._members(group))):
                inputs = getattr(self.defined[key][0], "inputs", ())
                if any(("event", name) in self.stand_ins for name in inputs):
                    message = _(
                        "Open-PSA holds the group “%(name)s” as gates, since its members are "
                        "tested at different times; edit it on the site or in the workbook"
                    )
                    raise InputError(message % {"name": group[1]}, self.file.name)

    def check(self) -> None:
        """Refuse a faulty result, unless the fault lies where the file has no edit."""
        self._refuse_expanded_groups()
        if not self.taken or not (fault := _fault(self.result.values())):
            return
        if _fault(self.site.values()):
            edited = [self.final(edit.key) for edit in self.taken if edit.key]
            edited += [
                key
                for key, part in self.result.items()
                if key[0] == "group" and not set(mentions(part)).isdisjoint(edited)
            ]
            fault = _fault(self.result[key] for key in reached(edited, self.result))
        if fault:
            raise InputError(fault.message, f"{self.file.name}, {fault.where}")


def _with_field(ours: Definition, theirs: Definition, field: str) -> Definition:
    def copied(to: Any, source: Any, names: Iterable[str]) -> Any:
        shared = (name for name in names if hasattr(to, name) and hasattr(source, name))
        return dataclasses.replace(to, **{name: getattr(source, name) for name in shared})

    if field == CONTENT:
        return copied(theirs[0], ours[0], (*LETTERS, "nested")), *theirs[1:]
    return copied(ours[0], theirs[0], [field]), *ours[1:]


def _fault(parts: Iterable[Definition]) -> InputError | None:
    model = assembled(parts)
    try:
        validate(model, min(model.stated_mission_times(), default=frozen.HOURS_A_YEAR))
    except InputError as error:
        return error
    return None
