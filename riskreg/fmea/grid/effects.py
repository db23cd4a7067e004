"""Gives each edited row the effects that its cells say, and leaves other rows' as they are."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from riskreg.errors import InputError
from riskreg.fmea.columns import columns_of
from riskreg.fmea.grid import values
from riskreg.fmea.grid.draft import RowDraft, Wish, Wording, Writes, among
from riskreg.fmea.models import Cause, CauseEffect, Effect
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.rows import RowEffect
from riskreg.projects.records.deletion import delete_records

BLANK = Wording()
_FACTS = [c.field for c in columns_of("effect") if c.field not in Wording._fields]


def reworded(wishes: Sequence[Wish], column: str, text: str) -> list[Wish]:
    texts = values.in_step(text, [getattr(wish.wording, column) for wish in wishes])
    return _with(wishes, column, texts)


def rerated(legend: Legend, wishes: Sequence[Wish], text: str) -> list[Wish]:
    """The cell shows the worst effect's severity, so that is the one a plain rating changes."""
    present = [wish.wording.severity for wish in wishes] or [None]
    if len(wishes) > 1 and values.numbered_parts(text):
        texts = values.in_step(text, present)
        return _with(wishes, "severity", [values.rating(legend, "severity", t) for t in texts])
    value = values.rating(legend, "severity", text)
    worst = max(severity or 0 for severity in present) or None
    ratings = [value if severity == worst or value is None else severity for severity in present]
    if value and max(rating or 0 for rating in ratings) > value:
        message = _(
            "Another effect of this row is rated worse than that. Rate each effect on its own "
            "line, starting with 1), 2) and so on."
        )
        raise InputError(message)
    return _with(wishes, "severity", ratings)


def _with(wishes: Sequence[Wish], name: str, found: Sequence[object]) -> list[Wish]:
    padded = [*wishes, *[Wish(BLANK)] * (len(found) - len(wishes))]
    return [
        Wish(wish.wording._replace(**{name: value}), wish.old)  # type: ignore[arg-type]
        for wish, value in zip(padded, found, strict=True)
    ]


def tidied(wishes: Sequence[Wish]) -> list[Wish]:
    """Of several effects, one whose line was taken out is gone."""

    def struck_out(wish: Wish) -> bool:
        return bool(wish.old and wish.old.text) and not any(wish.wording[:3])

    kept = [wish for wish in wishes if not struck_out(wish)]
    if not kept and wishes:
        kept = [max(wishes, key=lambda wish: wish.wording.severity or 0)]
    return [wish for wish in kept if wish.old or wish.wording != BLANK]


class Effects:
    """The effects and links of the modes that an edit touches."""

    def __init__(self, lines: Sequence[RowDraft], left: set[int], writes: Writes) -> None:
        """The lines' causes are stored, in their new modes; `left` are modes that rows left."""
        self.writes = writes
        self.lines = {line.cause.pk: line for line in lines}
        modes = {line.cause.mode_id for line in lines} | left
        self.of_mode: dict[int, list[Effect]] = defaultdict(list)
        for effect in among(Effect.objects, "mode_id", modes):
            self.of_mode[effect.mode_id].append(effect)
        self.causes: dict[int, list[int]] = defaultdict(list)
        for pk, mode_id in among(Cause.objects.values_list("pk", "mode_id"), "mode_id", modes):
            self.causes[mode_id].append(pk)
        self.links: dict[int, dict[int, CauseEffect]] = defaultdict(dict)
        for link in among(CauseEffect.objects, "cause__mode_id", modes):
            self.links[link.cause_id][link.effect_id] = link
        self.given: dict[int, list[Effect]] = {}
        self.others_rerated = 0

    def store(self, shared: RowDraft | None) -> None:
        """An effect that a line had and that no row keeps is deleted."""
        had = {pk for line in self.lines.values() for pk in line.had}
        for mode_id in self.causes:
            self._assign(mode_id, shared)
        self.writes.flush()
        stale: list[CauseEffect] = []
        unused: list[Effect] = []
        for mode_id, causes in self.causes.items():
            used = {effect.pk for pk in causes for effect in self.given[pk]}
            dropped = [e for e in self.of_mode[mode_id] if e.pk in had and e.pk not in used]
            everything = {e.pk for e in self.of_mode[mode_id]} - {e.pk for e in dropped}
            unused += dropped
            for pk in causes:
                wanted, links = {effect.pk for effect in self.given[pk]}, self.links[pk]
                # A cause with no link has every effect of its mode, and so follows new ones.
                if dropped and wanted == everything:
                    stale += links.values()
                elif links or wanted != everything:
                    stale += [link for effect, link in links.items() if effect not in wanted]
                    for effect_id in sorted(wanted - links.keys()):
                        self.writes.add(CauseEffect(cause_id=pk, effect_id=effect_id))
        self.writes.flush()
        delete_records(stale)
        delete_records(unused)

    def _assign(self, mode_id: int, shared: RowDraft | None) -> None:
        effects = self.of_mode[mode_id]
        by_id = {effect.pk: effect for effect in effects}
        wishes = {pk: self._wishes(pk, effects, shared) for pk in self.causes[mode_id]}
        wanted = {wish.wording for own in wishes.values() for wish in own}
        by_wording = {_wording(effect): effect for effect in reversed(effects)}
        severities = {wording[:3]: wording.severity for wording in by_wording if any(wording[:3])}
        free = {effect.pk for effect in effects if _wording(effect) not in wanted}

        def find(wish: Wish, may_adopt: bool) -> Effect:
            wording, old = wish.wording, by_id.get(wish.old.id) if wish.old else None
            if may_adopt and wording.severity is None and (not old or old.pk in free):
                wording = wording._replace(severity=severities.get(wording[:3]))
            if old and _wording(old) == wording:
                return old
            if wording in by_wording and _wording(by_wording[wording]) == wording:
                free.discard(by_wording[wording].pk)
                return by_wording[wording]
            if old and old.pk in free:
                free.remove(old.pk)
            else:
                # A second version of an effect gets no β, or its mode would be counted twice.
                facts = {name: getattr(wish.old, name) for name in _FACTS if wish.old}
                facts |= {"probability": None} if old else {}
                old = self.writes.add(Effect(mode_id=mode_id, **facts))
                effects.append(old)
            self.writes.set(old, **wording._asdict())
            by_wording[wording] = old
            return old

        for pk, own in wishes.items():
            line = self.lines.get(pk)
            may_adopt = bool(line and not line.is_entered and "severity" not in line.cells)
            self.given[pk] = [find(wish, may_adopt) for wish in own]
        anything = list({id(e): e for pk in wishes for e in self.given[pk]}.values())
        for pk in wishes:
            line = self.lines.get(pk)
            if anything and not self.given[pk]:
                # A row that is moved here with nothing takes the mode's effects. One that was here
                # and unrated must stay so, and one that is being entered has yet to name its own.
                arrives = line and (line.is_new or line.moved) and not line.is_entered
                self.given[pk] = anything if arrives else [find(Wish(BLANK), False)]

    def _wishes(self, pk: int, effects: Sequence[Effect], shared: RowDraft | None) -> list[Wish]:
        if pk in self.lines:
            return self.lines[pk].effects
        own = [e for e in effects if e.pk in self.links[pk] or not self.links[pk]]
        wishes = [Wish.to_keep(_row_effect(effect)) for effect in own]
        if shared is None:
            return wishes
        changed = {wish.old.id: wish for wish in shared.effects if wish.old}
        had = set(shared.had)
        if had == {effect.pk for effect in own}:
            later = shared.effects
        else:
            kept = (changed.get(w.old.id) if w.old.id in had else w for w in wishes)  # type: ignore[union-attr]
            later = [wish for wish in kept if wish]
        self.others_rerated += _worst(later) != _worst(wishes)
        return later


def _wording(effect: Effect) -> Wording:
    return Wording(effect.local, effect.next_level, effect.end, effect.severity)


def _row_effect(effect: Effect) -> RowEffect:
    return RowEffect(*(getattr(effect, name) for name in RowEffect._fields))


def _worst(wishes: Sequence[Wish]) -> int:
    return max((wish.wording.severity or 0 for wish in wishes), default=0)
