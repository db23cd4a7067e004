"""Merges a file's rows with a worksheet's, cell by cell, against the version that both came from.

A cell that only one side changed takes that side's value. A cell that both changed, to different
values, is a conflict. With no common version, every difference is one.
"""

import hashlib
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from riskreg.fmea import columns
from riskreg.fmea.importing import entries
from riskreg.fmea.importing.lines import CONTEXT, MODE_KEYS, SCALARS, Line
from riskreg.fmea.importing.stored import Held

UNKNOWN: Any = object()  # stands for a value of a version that is not on record
WHOLE_ROW = "row"
TITLE = "title"  # stands for the title block where a row's key would
LISTS = tuple(columns.LISTS.values())

Numbers = Mapping[str, Sequence[int | None]]  # for each list, its entries' numbers in the export
Origins = tuple[int | None, ...]  # for each merged entry, its place on the site; None if new


def numbers_of(line: Line) -> Numbers:
    return {name: list(range(len(getattr(line, name)))) for name in LISTS}


class Incoming(NamedTuple):
    """A row of the file."""

    row: int  # as the spreadsheet numbers it
    line: Line
    key: str = ""  # of the stored row that it stands for, if any
    base: Line | None = None
    in_step: bool = True  # false merges the effects as one cell, and the actions as another
    numbers: Numbers | None = None  # of `line`
    base_numbers: Numbers | None = None
    exported: Held | None = None  # differs from `base` if the file was imported before
    component: int | None = None  # which one the item means, where the file shows that
    held: Held | None = None  # on the site
    doubted: bool = False  # `base` may be from another copy of the export


class Difference(NamedTuple):
    incoming: Incoming
    field: str  # such as "occurrence", "actions.0.owner" or "extra.Notes"
    base: Any
    site: Any
    file: Any

    @property
    def id(self) -> str:
        """Changes with either value, so that a decision holds only for what was shown."""
        about, held = self.incoming.key, self.incoming.held
        if held and self.field in CONTEXT:  # one decision for all the rows of a mode
            about = str(held.mode_id if self.field in MODE_KEYS else held.function_id)
        facts = repr((about, self.field, self.site, self.file))
        return hashlib.sha256(facts.encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Decisions:
    conflicts: Mapping[str, str] = field(default_factory=dict)  # id → "site" or "file"; "" for all
    delete: frozenset[str] = frozenset()  # keys of missing rows; "*" for all

    def side(self, conflict: Difference) -> str:
        return self.conflicts.get(conflict.id) or self.conflicts.get("", "")

    def deletes(self, key: str) -> bool:
        return key in self.delete or "*" in self.delete


class Missing(NamedTuple):
    key: str
    line: Line
    edited: bool  # on the site, since the file was made


@dataclass
class Merge:
    added: list[Incoming] = field(default_factory=list)
    changed: dict[str, Line] = field(default_factory=dict)
    changes: list[Difference] = field(default_factory=list)
    conflicts: list[Difference] = field(default_factory=list)
    missing: list[Missing] = field(default_factory=list)
    title_block: dict[str, str] = field(default_factory=dict)  # the fields that change
    removed: list[str] = field(default_factory=list)  # the missing rows that are to be deleted
    origins: dict[tuple[str, str], Origins] = field(default_factory=dict)  # by key and list
    components: dict[str, int] = field(default_factory=dict)  # of rows whose item changes


def merge(
    incoming: Iterable[Incoming],
    site: Mapping[str, Line],
    expected: Mapping[str, Line],
    decisions: Decisions,
    doubted: Collection[str] = (),
) -> Merge:
    """`expected` holds the rows that the file began with. An open conflict keeps the site's.

    The `doubted` ones among them may have been added by another copy of the file.
    """
    result, seen = Merge(), set()
    for row in incoming:
        seen.add(row.key)
        if row.key in site:
            if row.line != row.base and row.line != site[row.key]:
                line, origins = _merge_line(row, site[row.key], _chooser(row, result, decisions))
                if line != site[row.key]:
                    result.changed[row.key] = line
                    result.origins.update({(row.key, name): origins[name] for name in LISTS})
        elif not row.key:
            result.added.append(row)
        elif row.line != row.base:  # deleted on the site, edited in the file
            conflict = Difference(row, WHOLE_ROW, row.base, None, row.line)
            result.conflicts.append(conflict)
            result.added += [row] if decisions.side(conflict) == "file" else []
    for key, base in expected.items():
        if key in site and key not in seen:
            missing = Missing(key, site[key], site[key] != base or key in doubted)
            result.missing.append(missing)
            deletes = decisions.deletes(key)
            if deletes and missing.edited and key not in decisions.delete:
                conflict = Difference(
                    Incoming(0, base, key, base), WHOLE_ROW, base, site[key], None
                )
                result.conflicts.append(conflict)
                deletes = decisions.side(conflict) == "file"
            result.removed += [key] if deletes else []
    result.conflicts = list({c.id: c for c in reversed(result.conflicts)}.values())[::-1]
    return result


def merge_title_block(
    result: Merge,
    file: Mapping[str, tuple[int, str]],
    base: Mapping[str, str],
    site: Mapping[str, str],
    decisions: Decisions,
    doubted: Collection[str] = (),
) -> None:
    """Add it to `result`. `file` has the row and the text of each field that the sheet shows."""
    for key, (row, text) in file.items():
        choose = _chooser(Incoming(row, Line(), TITLE, doubted=key in doubted), result, decisions)
        ours = site.get(key, "")
        if (merged := choose(f"{TITLE}.{key}", base.get(key, UNKNOWN), ours, text)) != ours:
            result.title_block[key] = merged


_Choose = Callable[[str, Any, Any, Any], Any]


def _chooser(row: Incoming, result: Merge, decisions: Decisions) -> _Choose:
    own = _edits_since_export(row) if row.doubted else None

    def choose(name: str, base: Any, site: Any, file: Any) -> Any:
        if file in (base, site):
            return site
        difference = Difference(row, name, base, site, file)
        if site == base and (own is None or (_unnumbered(name), base, file) in own):
            result.changes.append(difference)
            return file
        result.conflicts.append(difference)
        return file if decisions.side(difference) == "file" else site

    return choose


def _unnumbered(name: str) -> str:
    return re.sub(r"^(effects|actions)\.\d+", r"\1", name)


def _edits_since_export(row: Incoming) -> list[tuple[str, Any, Any]]:
    """These are the file's own, whichever copy the earlier import was."""
    found = Merge()
    if row.exported:
        was = row.exported.line
        alone = Incoming(row.row, row.line, row.key, was, True, row.numbers, numbers_of(was))
        _merge_line(alone, was, _chooser(alone, found, Decisions()))
    return [(_unnumbered(change.field), change.base, change.file) for change in found.changes]


def _merge_line(row: Incoming, site: Line, choose: _Choose) -> tuple[Line, dict[str, Origins]]:
    file, base = row.line, row.base or Line._make([UNKNOWN] * len(Line._fields))
    scalars = {k: choose(k, getattr(base, k), getattr(site, k), getattr(file, k)) for k in SCALARS}
    merged = {name: _merge_list(name, row, getattr(site, name), choose) for name in LISTS}
    lists = {name: tuple(entry for _origin, entry in merged[name]) for name in LISTS}
    origins = {name: tuple(origin for origin, _entry in merged[name]) for name in LISTS}
    old, ours, theirs = dict(base.extra if row.base else ()), dict(site.extra), dict(file.extra)
    extra = [
        (
            label,
            choose(
                f"extra.{label}",
                old.get(label) if row.base else UNKNOWN,
                ours.get(label),
                theirs.get(label),
            ),
        )
        for label in sorted(ours.keys() | theirs.keys())
    ]
    filled = tuple(pair for pair in extra if pair[1] is not None)
    return Line(**scalars, **lists, extra=filled), origins


def _merge_list(
    name: str, row: Incoming, site: Any, choose: _Choose
) -> list[tuple[int | None, Any]]:
    """Entry by entry. Each comes with its place on the site, if it has one."""
    base, file = getattr(row.base, name, UNKNOWN), getattr(row.line, name)
    if file in (base, site):
        return list(enumerate(site))

    def both(n: int, old: Any, ours: Any, theirs: Any) -> Any:
        names = (f"{name}.{n}.{part}" for part in ours._fields)
        return type(ours)._make(map(choose, names, old, ours, theirs))

    if base is UNKNOWN and len(site) == len(file):
        unknown = [UNKNOWN] * len(site[0])
        return [(n, both(n, unknown, site[n], file[n])) for n in range(len(site))]
    if base is UNKNOWN or not row.in_step:
        chosen = choose(name, base, site, file)
        places = {m: n for n, m in entries.pair(site, chosen).items()}
        return [(places.get(m), entry) for m, entry in enumerate(chosen)]
    on_site, in_file = _pairs_on_site(name, row, base, site), _pairs_in_file(name, row, base, file)
    kept, added = dict(enumerate(site)), []
    for n, old in enumerate(base):
        ours = site[on_site[n]] if n in on_site else None
        theirs = file[in_file[n]] if n in in_file else None
        if ours and theirs:
            kept[on_site[n]] = both(n, old, ours, theirs)
        elif ours:
            kept[on_site[n]] = choose(f"{name}.{n}", old, ours, None)
        else:
            added.append(choose(f"{name}.{n}", old, None, theirs))
    fresh = entries.unpaired(on_site, base, site)[1]
    for n in entries.unpaired(in_file, base, file)[1]:
        twins = [m for m in fresh if _are_one(site[m], file[n], not base)]
        if twins:
            fresh.remove(twins[0])
            kept[twins[0]] = both(n, type(file[n])(), site[twins[0]], file[n])
        else:
            added += choose(name, (), (), (file[n],))
    found: list[tuple[int | None, Any]] = [*kept.items(), *((None, entry) for entry in added)]
    return [(origin, entry) for origin, entry in found if entry]


def _are_one(ours: Any, theirs: Any, first: bool) -> bool:
    """Of two new entries. A rating with no text belongs to the row's first effect or action."""
    texts = entries.wording(ours), entries.wording(theirs)
    return texts[0] == texts[1] or (first and not all(texts))


def _pairs_in_file(name: str, row: Incoming, base: Any, file: Any) -> entries.Pairs:
    if not (row.numbers and row.base_numbers):
        return entries.reworded(entries.pair(base, file), base, file)
    marks = row.base_numbers[name]
    if row.doubted:  # two copies give the same next number to different entries
        count = len(getattr(row.exported.line, name)) if row.exported else 0
        marks = [n if n is not None and n < count else None for n in marks]
    return entries.pair(base, file, marks, row.numbers[name])


def _pairs_on_site(name: str, row: Incoming, base: Any, site: Any) -> entries.Pairs:
    ids = f"{name.removesuffix('s')}_ids"
    exported = dict(enumerate(getattr(row.exported, ids, ())))
    numbers = row.base_numbers[name] if row.base_numbers else range(len(base))
    marks = [None if n is None else exported.get(n) for n in numbers]
    pairs = entries.pair(base, site, marks, getattr(row.held, ids, ()))
    if name == "effects":  # an effect gets a new record when only some of its rows change it
        return entries.reworded(pairs, base, site)
    # Otherwise an edit would land on an action that has merely taken the place of a deleted one.
    ours, theirs = entries.unpaired(pairs, base, site)
    for n in (n for n in ours if marks[n] is None):
        if alike := [m for m in theirs if entries.have_in_common(base[n], site[m])]:
            pairs[n] = alike[0]
            theirs.remove(alike[0])
    return pairs
