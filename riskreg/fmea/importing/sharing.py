"""Keeps the rows of one mode together, when one side edits the mode and the other adds to it.

A row repeats its item, function, mode and effects, so a merge row by row would leave a new row
with the old wording, and in a second mode.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from riskreg.fmea.columns import naming_keys
from riskreg.fmea.importing.entries import pair, reworded
from riskreg.fmea.importing.lines import CONTEXT, FUNCTION_KEYS, MODE_KEYS, EffectLine, Line
from riskreg.fmea.importing.merging import Difference, Incoming, Merge
from riskreg.fmea.importing.stored import Held
from riskreg.i18n import Message

Effects = tuple[EffectLine, ...]


class Level(NamedTuple):
    record: Callable[[Held], int | None]
    name: Callable[[Line], Hashable]
    fields: Sequence[str]

    def values(self, line: Line) -> tuple[Any, ...]:
        return tuple(getattr(line, key) for key in self.fields)


_MODE = Level(attrgetter("mode_id"), attrgetter("item", "function", "failure_mode"), CONTEXT)
_LEVELS = (
    _MODE,
    Level(attrgetter("function_id"), attrgetter("item", "function"), ("item", *FUNCTION_KEYS)),
    Level(attrgetter("component_id"), attrgetter("item"), ("item",)),
)
_NAMES = naming_keys("item", "function", "mode")
# These describe a mode or a function, and do not name it.
_FIGURES = set(MODE_KEYS).difference(_NAMES)
_OF_FUNCTION = set(FUNCTION_KEYS).difference(_NAMES)
_DETAILS = _OF_FUNCTION | _FIGURES
# How reliably a row shows what its record has become, best first.
_STAYED, _STANDS_IN, _MOVED, _NAMESAKE = range(4)


class Anchor(NamedTuple):
    """A record as the file words it, and as it will be."""

    rank: int
    said: Line
    becomes: Line
    component: int | None


class Sharing:
    """`unshown` has the rows that the file began with, or was filtered from, and lacks."""

    def __init__(
        self,
        result: Merge,
        rows: Sequence[Incoming],
        unshown: Sequence[Incoming],
        site: Mapping[str, Held],
    ) -> None:
        self.result, self.rows, self.unshown, self.site = result, rows, unshown, site
        self.shown = {row.key: row for row in rows if row.key in site}
        self.notes: list[tuple[int, Message]] = []

    def final(self, key: str) -> Line:
        return self.result.changed.get(key, self.site[key].line)

    def _set(self, key: str, row: int, name: str, value: Any) -> None:
        line, held = self.final(key), self.site[key].line
        if value != (old := getattr(line, name)):
            self.result.changed[key] = line._replace(**{name: value})
            self.result.changes.append(Difference(Incoming(row, held, key), name, old, old, value))

    def carry_along(self) -> None:
        """What the file changes in all its rows of a record holds for the record's other rows."""
        missing = {row.key for row in self.result.missing}
        filtered = {row.key for row in self.unshown} - missing
        for level in _LEVELS:
            for voters, others in self._records(level):
                for name in level.fields:
                    values = {getattr(self.final(row.key), name) for row in voters}
                    if len(values) > 1 or (name not in _FIGURES and filtered & set(others)):
                        continue
                    for key in others:
                        if getattr(self.final(key), name) == getattr(self.site[key].line, name):
                            self._set(key, voters[0].row, name, *values)
                if level is _MODE:
                    self._carry_effects(voters, others, filtered)

    def _records(self, level: Level) -> Iterator[tuple[list[Incoming], list[str]]]:
        """For each record with an edited row: its rows that the file has in it, and its others."""
        edited = {level.record(self.site[key]) for key in self.result.changed} - {None}
        members = defaultdict(list)
        for key, held in self.site.items() if edited else ():
            if level.record(held) in edited:
                members[level.record(held)].append(key)
        added = {level.name(row.line) for row in self.result.added}
        removed = set(self.result.removed)
        for keys in members.values():
            rows = [self.shown[key] for key in keys if key in self.shown]
            began = {
                level.name(row.base)
                for row in rows
                if row.base
                and (
                    level.values(row.line) != level.values(row.base)
                    or (level is _MODE and row.line.effects != row.base.effects)
                )
            }
            voters = [row for row in rows if row.base and level.name(row.base) in began]
            renamed = began - {level.name(row.line) for row in voters}
            taken = removed.union(row.key for row in voters) if voters else set(keys)
            # An added row that keeps the old name shows that the others were moved, not renamed.
            if (others := [key for key in keys if key not in taken]) and not renamed & added:
                yield voters, others

    def _carry_effects(self, voters: list[Incoming], others: list[str], filtered: set[str]) -> None:
        fates: dict[int, set[EffectLine | None]] = defaultdict(set)
        gains: dict[tuple[int, ...], set[Effects]] = defaultdict(set)
        for row in voters:
            ids, effects = self.site[row.key].effect_ids, self.final(row.key).effects
            origins = self.result.origins.get((row.key, "effects"), range(len(ids)))
            placed = list(zip(origins, effects, strict=True))
            for n, pk in enumerate(ids):
                fates[pk].add(dict(placed).get(n))
            gains[ids].add(tuple(effect for origin, effect in placed if origin is None))
        for key in filtered.intersection(others):
            gains.pop(self.site[key].effect_ids, None)
            for pk in self.site[key].effect_ids:
                fates.pop(pk, None)
        modes = {self.final(row.key).context for row in voters}
        for key in others:
            held, line = self.site[key], self.final(key)
            if line.effects == held.line.effects and modes == {line.context}:
                kept = map(_agreed, (fates.get(pk) for pk in held.effect_ids), line.effects)
                new = (*filter(None, kept), *_agreed(gains.get(held.effect_ids), ()))
                self._set(key, voters[0].row, "effects", new)

    def join(self, namesakes: Mapping[int, str], names: set[str], fill: bool) -> None:
        """Put each added or moved row into the records that it names, as they will be.

        `names` are those that several components have. With `fill`, a figure that the row does
        not state is its mode's.
        """
        adding = {row.row: n for n, row in enumerate(self.result.added)}
        if not adding and not any(map(self._is_moved, self.shown.values())):
            return
        anchors = [self._anchors(level) for level in _LEVELS]
        effects, above = self._effects(), dict[str, int | None]()
        for row in self.rows:
            is_new = row.row in adding and row.key not in self.site
            if not is_new and not self._is_moved(row):
                if row.key in self.site:
                    above[row.line.item] = self.site[row.key].component_id
                continue
            found, level = _best(row, anchors, fill, is_new)
            choices = [anchor.component for anchor in found]
            near = above.get(row.line.item)
            anchor = found[choices.index(near) if near in choices else 0] if found else None
            component = row.component or (anchor.component if anchor else None)
            line = row.line if is_new else self.final(row.key)
            if anchor:
                line = line._replace(**_taken(row, line, anchor, level, fill, is_new))
            if line.item in names and not row.component and len(set(choices) - {None}) != 1:
                self._warn_of_guess(row, namesakes.get(component or 0, ""))
            if is_new:
                line = line._replace(
                    effects=_followed(line.effects, effects[component, line.context])
                )
                self.result.added[adding[row.row]] = row._replace(line=line, component=component)
                own = Anchor(_NAMESAKE, row.line, line, component)
                anchors[0][_MODE.name(row.line)].setdefault((line.context, component), own)
                continue
            for name in level.fields:
                self._set(row.key, row.row, name, getattr(line, name))
            if component and line.item != self.site[row.key].line.item:
                self.result.components[row.key] = component

    def _warn_of_guess(self, row: Incoming, label: str) -> None:
        message = Message(
            "several components are named “%(name)s”; check that the row belongs to “%(chosen)s”",
            name=row.line.item,
            chosen=label or row.line.item,
        )
        self.notes.append((row.row, message))

    def _is_moved(self, row: Incoming) -> bool:
        """The file gives it another mode's name, or renames its mode, and that edit holds."""
        if row.key not in self.result.changed or not row.base:
            return False
        final = self.final(row.key)
        edited = [key for key in _NAMES if getattr(row.line, key) != getattr(row.base, key)]
        return bool(edited) and all(getattr(final, k) == getattr(row.line, k) for k in edited)

    def _anchor(self, rank: int, said: Line, key: str) -> Anchor:
        held, line = self.site[key], self.final(key)
        return Anchor(rank, said, line, held.component_id if line.item == held.line.item else None)

    def _anchors(self, level: Level) -> dict[Hashable, dict[Hashable, Anchor]]:
        """By name. For a row that the site deleted or moved, one that stayed is used."""
        staying = {
            level.record(held): key
            for key, held in self.site.items()
            if key not in self.shown or not self._is_moved(self.shown[key])
        }
        found = [self._anchor(_NAMESAKE, self.final(key), key) for key in staying.values()]
        for row in (*self.rows, *self.unshown):
            held, was = self.site.get(row.key), row.exported
            if not was or level.name(was.line) != level.name(row.line):
                was = held
            if held and was and level.record(held) == level.record(was):
                rank = _MOVED if self._is_moved(row) else _STAYED
                found.append(self._anchor(rank, row.line, row.key))
            elif was and level.record(was) in staying:
                found.append(self._anchor(_STANDS_IN, row.line, staying[level.record(was)]))
            elif held:
                found.append(self._anchor(_MOVED, row.line, row.key))
        by_name: dict[Hashable, dict[Hashable, Anchor]] = defaultdict(dict)
        for anchor in sorted(found, key=attrgetter("rank")):
            facts = level.values(anchor.said), level.values(anchor.becomes), anchor.component
            by_name[level.name(anchor.said)].setdefault(facts, anchor)
        return by_name

    def _effects(self) -> dict[Hashable, list[tuple[Effects, Effects]]]:
        """By the mode as it will be: each row's effects in the file, and what becomes of them."""
        found: dict[Hashable, list[tuple[Effects, Effects]]] = defaultdict(list)
        holders = {pk: key for key, held in self.site.items() for pk in held.effect_ids}
        for row in (*self.rows, *self.unshown):
            held, was = self.site.get(row.key), row.exported
            if held:
                _rank, _said, line, component = self._anchor(_STAYED, row.line, row.key)
                found[component, line.context].append((row.line.effects, line.effects))
            if was and not (held and held.mode_id == was.mode_id):
                for pk, effect in zip(was.effect_ids, was.line.effects, strict=True):
                    if key := holders.get(pk):
                        holder = self.site[key]
                        now = holder.line.effects[holder.effect_ids.index(pk)]
                        found[holder.component_id, self.final(key).context].append(
                            ((effect,), (now,))
                        )
        return found

    def warn_of_split_modes(self) -> None:
        """Two modes of one name would each count in the item's criticality."""
        edited = [(row.row, row.component, row.line) for row in self.result.added]
        edited += [
            (row.row, self._anchor(_STAYED, row.line, key).component, line)
            for key, line in self.result.changed.items()
            if (row := self.shown.get(key)) and line.context != self.site[key].line.context
        ]
        before, after = defaultdict(set), defaultdict(set)
        for key in self.site.keys() - self.result.removed if edited else ():
            held, (_rank, _said, line, component) = self.site[key], self._anchor(0, Line(), key)
            before[held.component_id, held.line.mode_name].add(held.line.of_mode)
            after[component, line.mode_name].add(line.of_mode)
        for _row, component, line in edited:
            after[component, line.mode_name].add(line.of_mode)
        for number, component, line in edited:
            name = component, line.mode_name
            if len(after[name]) > max(1, len(before[name])) and line.of_mode not in before[name]:
                message = Message(
                    "the rows of “%(mode)s” differ in symptoms, λ, α or t, so they become separate "
                    "failure modes, each with its own criticality; for one mode, make them agree",
                    mode=line.failure_mode[:60],
                )
                self.notes.append((number, message))
                before[name] = after[name]


def _agreed(values: set[Any] | None, otherwise: Any) -> Any:
    return next(iter(values)) if values and len(values) == 1 else otherwise


def _is_open(row: Incoming, name: str, fill: bool, is_new: bool) -> bool:
    """Whether the file leaves this detail to the record that the row joins."""
    unstated = Line() if is_new else row.base
    return fill and name in _DETAILS and getattr(row.line, name) == getattr(unstated, name)


def _best(
    row: Incoming, anchors: list[dict[Hashable, dict[Hashable, Anchor]]], fill: bool, is_new: bool
) -> tuple[list[Anchor], Level]:
    """The equally good anchors at the deepest level that has any."""
    for level, by_name in zip(_LEVELS, anchors, strict=True):
        ranked = defaultdict(list)
        for anchor in by_name.get(level.name(row.line), {}).values():
            differing = [n for n in level.fields if getattr(row.line, n) != getattr(anchor.said, n)]
            stated = [name for name in differing if not _is_open(row, name, fill, is_new)]
            elsewhere = row.component and anchor.component not in (row.component, None)
            if (
                _OF_FUNCTION.isdisjoint(stated)
                and not elsewhere
                and (is_new or anchor.rank < _MOVED)
            ):
                ranked[len(stated), anchor.rank == _NAMESAKE, len(differing), anchor.rank].append(
                    anchor
                )
        if ranked:
            return ranked[min(ranked)], level
    return [], _LEVELS[-1]


def _taken(
    row: Incoming, line: Line, anchor: Anchor, level: Level, fill: bool, is_new: bool
) -> dict[str, Any]:
    """The fields that follow the anchor. One that the site changed in this very row stays."""
    return {
        name: getattr(anchor.becomes, name)
        for name in level.fields
        if (said := getattr(row.line, name)) == getattr(line, name)
        and (said == getattr(anchor.said, name) or _is_open(row, name, fill, is_new))
    }


def _followed(effects: Effects, siblings: Iterable[tuple[Effects, Effects]]) -> Effects:
    """An effect stays as typed while any row keeps it so; else it takes its worst new form."""
    fates: dict[Effects, set[Effects]] = defaultdict(set)
    parts: dict[Effects, set[Effects]] = defaultdict(set)
    for said, now in set(siblings):
        fates[said].add(now)
        pairs = reworded(pair(said, now), said, now)
        for n, effect in enumerate(said):
            parts[effect,].add((now[pairs[n]],) if n in pairs else (effect,))

    def worst(typed: Effects, forms: set[Effects]) -> Effects:
        if not forms or typed in forms:
            return typed
        return max(forms, key=lambda form: (Line(effects=form).severity or 0, repr(form)))

    if effects in fates:
        return worst(effects, fates[effects])
    return tuple(new for effect in effects for new in worst((effect,), parts[effect,]))
