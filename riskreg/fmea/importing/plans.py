"""What an import would do to a project, sheet by sheet, and doing it."""

import secrets
import zlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils import translation

from riskreg.documents.tables import Book, Note, Sheet, text_of
from riskreg.fmea import parsing, stamps
from riskreg.fmea.importing import lines, matching, title_block, worksheets, writing
from riskreg.fmea.importing.columns import Columns
from riskreg.fmea.importing.earlier import Earlier, recall, remember
from riskreg.fmea.importing.lines import Line
from riskreg.fmea.importing.merging import (
    Decisions,
    Incoming,
    Merge,
    merge,
    merge_title_block,
    numbers_of,
)
from riskreg.fmea.importing.models import LastImport
from riskreg.fmea.importing.returned import exported_at, read_returned, with_stand_ins
from riskreg.fmea.importing.sharing import Sharing
from riskreg.fmea.importing.stored import Held, held_rows
from riskreg.fmea.importing.unread import unread_edits
from riskreg.fmea.importing.writing import NewRow
from riskreg.fmea.models import Cause, Worksheet
from riskreg.fmea.parsing.exported import Found, find_stamp
from riskreg.i18n import Message
from riskreg.projects.models import Component, Project
from riskreg.projects.models.components import namesakes

NEW = "new"  # in place of a worksheet's uid: store the sheet as a worksheet of its own
_OTHER_COPY = Message(
    "another copy of this download may have been imported before; where this file lacks "
    "an edit of that one, choose the site's value to keep the edit"
)
_ALIKE = 0.5  # the share of rows that makes a sheet another version of a worksheet


@dataclass
class Plan:
    sheet: parsing.Worksheet
    name: str
    lines: list[Line]
    dumped: bytes
    digest: str
    target: Worksheet | None = None  # None for a new worksheet
    merge: Merge | None = None  # None if new, or if this very content was imported last
    incoming: list[Incoming] = field(default_factory=list)
    site: dict[str, Held] = field(default_factory=dict)
    returned: bool = False  # it is the target's own export
    notes: list[Note] = field(default_factory=list)
    said: Earlier | None = None  # by a returned file, for its next import
    reordered: bool = False
    namesakes: dict[int, str] = field(default_factory=dict)  # labels of components with one name


@dataclass
class Planner:
    project: Project | None
    book: Book
    file_digest: str
    date_order: str
    targets: dict[str, str]  # by sheet, "" for all: a worksheet's uid, or NEW
    decisions: Decisions

    def plans(self, sheets: Sequence[parsing.Worksheet]) -> list[Plan]:
        return self.revised([self._plan(sheet, len(sheets) == 1) for sheet in sheets])

    def revised(self, plans: list[Plan]) -> list[Plan]:
        """The plans for the project as it is now."""
        plans = [Plan(p.sheet, p.name, p.lines, p.dumped, p.digest) for p in plans]
        free = list(Worksheet.objects.filter(project=self.project)) if self.project else []
        # The most reliable match first, so that a similar sheet never takes another's worksheet.
        for find in (self._chosen, self._exported, self._unchanged, self._same_source):
            for plan in plans:
                if plan.target is None and self._choice(plan) != NEW:
                    plan.target = next((found for found in free if find(plan, found)), None)
                    free = [worksheet for worksheet in free if worksheet != plan.target]
        for plan in plans:
            if plan.target:
                self._compare(plan, plan.target)
            elif free and not self._choice(plan):
                self._warn_of_likeness(plan, free)
        return plans

    def _plan(self, sheet: parsing.Worksheet, alone: bool) -> Plan:
        found = lines.lines_of(sheet)
        title = sheet.title_block.get("title", "") if self._stamp(sheet) else ""
        name = title[:190] or worksheets.name_for(self.book.name, sheet.sheet, alone)
        return Plan(sheet, name, found, lines.dump(found), lines.digest(found))

    def _stamp(self, sheet: parsing.Worksheet) -> Found | None:
        return find_stamp(self._cells(sheet))

    def _cells(self, sheet: parsing.Worksheet) -> Sheet:
        return next(s for s in self.book.sheets if s.name == sheet.sheet)

    def _choice(self, plan: Plan) -> str:
        return self.targets.get(plan.sheet.sheet) or self.targets.get("", "")

    def _chosen(self, plan: Plan, worksheet: Worksheet) -> bool:
        return self._choice(plan) == worksheet.uid.hex

    def _exported(self, plan: Plan, worksheet: Worksheet) -> bool:
        found = self._stamp(plan.sheet)
        return bool(found and found.stamp.worksheet == worksheet.uid.hex)

    def _unchanged(self, plan: Plan, worksheet: Worksheet) -> bool:
        return worksheet.source_digest == plan.digest

    def _same_source(self, plan: Plan, worksheet: Worksheet) -> bool:
        """The same bytes read another way, or a file of the same name with mostly the same rows."""
        last = _last_imports(worksheet).values_list("file_digest", "sheet").first()
        if last and last[1] != plan.sheet.sheet:
            return False
        if last and last[0] == self.file_digest:
            return True
        return worksheet.source_name == self.book.name and _likeness(plan, worksheet) >= _ALIKE

    def _warn_of_likeness(self, plan: Plan, others: list[Worksheet]) -> None:
        share, _pk, worksheet = max((_likeness(plan, other), -other.pk, other) for other in others)
        if share >= _ALIKE:
            message = Message(
                "%(share)s%% of the rows are also in the worksheet “%(name)s”; "
                "if this is a new version of it, update that worksheet instead (--into)",
                share=round(100 * share),
                name=worksheet.name,
            )
            plan.notes.append(Note(plan.sheet.sheet or self.book.name, message))

    def _compare(self, plan: Plan, target: Worksheet) -> None:
        """Compare the file with the target as it is now."""
        found = self._stamp(plan.sheet)
        plan.returned = self._exported(plan, target)
        if found and plan.returned:
            plan.site = held_rows(target)
            plan.merge = self._merge_returned(plan, target, found)
            return
        where = plan.sheet.sheet or self.book.name
        differences = worksheets.title_differences(target, plan.sheet, self.date_order)
        plan.notes = [Note(where, message) for message in differences]
        if self._unchanged(plan, target) and not _kept_rows(plan, target):
            return
        worksheets.check_scales(target, plan.sheet, self.book.name)
        plan.site, earlier = held_rows(target), _last_lines(target)
        rows = list(map(Incoming, (row.row for row in plan.sheet.rows), plan.lines))
        site = _lines(plan.site)
        plan.incoming = matching.match(rows, earlier, site)
        taken = {row.key for row in plan.incoming}
        unshown = [Incoming(0, line, key) for key, line in earlier.items() if key not in taken]
        plan.merge = self._merge(plan, target, plan.incoming, unshown, earlier or site)

    def _merge(
        self,
        plan: Plan,
        target: Worksheet,
        rows: list[Incoming],
        unshown: list[Incoming],
        expected: dict[str, Line],
        doubted: Collection[str] = (),
    ) -> Merge:
        rows = [row._replace(held=plan.site.get(row.key)) for row in rows]
        result = merge(rows, _lines(plan.site), expected, self.decisions, doubted)
        sharing, labels = Sharing(result, rows, unshown, plan.site), namesakes(target.project_id)
        names = Component.objects.filter(project_id=target.project_id).values_list("pk", "name")
        plan.namesakes = labels
        sharing.carry_along()
        sharing.join(
            labels, {n for pk, n in (names if labels else ()) if pk in labels}, plan.returned
        )
        if plan.returned:
            sharing.warn_of_split_modes()
        sheet = self._cells(plan.sheet)
        plan.notes += [Note(sheet.address(row - 1), message) for row, message in sharing.notes]
        return result

    def _merge_returned(self, plan: Plan, target: Worksheet, found: Found) -> Merge:
        sheet, when, site = self._cells(plan.sheet), exported_at(found), plan.site
        late = stamps.unseen(target.project_id, found.stamp, when) if when else None
        base = {} if late is None else held_rows(target, when, late)
        old = {} if late is None else title_block.held(target, when, late)
        now, order = title_block.held(target), self.date_order
        last = recall(target, found.stamp, self.book.name, base)
        labels = frozenset(label for held in base.values() for label, _value in held.line.extra)
        with translation.override(found.stamp.language or translation.get_language()):
            columns = Columns(sheet, found, target, labels)
            plan.notes += columns.notes
            facts = title_block.read(
                sheet, found, old or now, order, plan.notes, columns.rearranged
            )
            rows = read_returned(sheet, found, target, base, site, order, plan.notes, last, columns)
            plan.notes += unread_edits(self.book, sheet, found, target, rows, base, site, columns)
        doubt = not last.is_followed_by(rows)
        doubted = last.rows.keys() if doubt else set[str]()
        plan.incoming = [row._replace(doubted=row.key in doubted) for row in rows]
        ids = [text_of(sheet.rows[row.row - 1][found.id_column]).replace("-", "") for row in rows]
        rows = list(with_stand_ins(plan.incoming, site, ids, base))
        taken, began = {row.key for row in rows}, _lines(base) | last.rows
        unshown = [
            Incoming(0, line, key, exported=base.get(key))
            for key, line in began.items()
            if key not in taken
        ]
        expected = {k: line for k, line in began.items() if found.stamp.whole or k not in base}
        result = self._merge(plan, target, rows, unshown, expected, doubted)
        titles = last.title_block if doubt else {}
        merge_title_block(result, facts, old | last.title_block, now, self.decisions, titles)
        if doubt and any(c.incoming.doubted for c in result.conflicts):
            plan.notes.append(Note(plan.sheet.sheet or self.book.name, _OTHER_COPY))
        edited = {key: text for key, (_row, text) in facts.items() if text != old.get(key)}
        plan.said = Earlier(absent=expected.keys() & base.keys() - taken, title_block=edited)
        for key, line in _kept(result, last.rows if last.own else {}, began).items():
            plan.said.keep(key, line, numbers_of(line))
        order_now = [key for key in base if key in taken]
        plan.reordered = order_now != [row.key for row in rows if row.key in base]
        return result

    def carry_out(self, project: Project, plan: Plan) -> Worksheet:
        if plan.target is None:
            source = {"source_name": self.book.name, "source_digest": plan.digest}
            worksheet = worksheets.create(project, plan.sheet, plan.name, self.date_order, **source)
            keys = _new_keys(len(plan.lines))
            numbers = [row.row for row in plan.sheet.rows]
            rows = list(map(NewRow, keys, plan.lines, range(1, len(keys) + 1), numbers))
            writing.fill(worksheet, rows, plan.sheet.sheet)
            self._remember(worksheet, plan, keys, plan.dumped)
            return worksheet
        if plan.merge:
            self._update(plan.target, plan, plan.merge)
        return plan.target

    def _update(self, worksheet: Worksheet, plan: Plan, found: Merge) -> None:
        added = _placed(plan, found)
        if added or found.removed or found.changed:
            edits = found.changed, added, found.removed
            writing.rewrite(worksheet, *edits, plan.sheet.sheet, found.components, found.origins)
        if found.title_block:
            title_block.store(worksheet, found.title_block)
        new = {row.source_row: row.key for row in added}
        keys = [new.get(row.row, row.key) for row in plan.incoming]
        if plan.said and (stamped := self._stamp(plan.sheet)):
            # An edited row that stays deleted is offered again with the next import.
            refused = set(keys).difference(plan.site, new.values())
            refused &= {conflict.incoming.key for conflict in found.conflicts}
            for key, row in zip(keys, plan.incoming, strict=True):
                if key in refused:
                    continue
                if not row.exported or row.line != row.exported.line:
                    plan.said.keep(key, row.line, row.numbers or numbers_of(row.line))
            remember(worksheet, stamped.stamp, self.book.name, plan.said)
        else:
            worksheet.refresh_from_db()
            worksheet.source_name, worksheet.source_digest = self.book.name, plan.digest
            worksheet.save()
            earlier = _last_lines(worksheet)
            kept = _kept(found, earlier, earlier)
            self._remember(
                worksheet, plan, [*keys, *kept], lines.dump([*plan.lines, *kept.values()])
            )

    def _remember(self, worksheet: Worksheet, plan: Plan, keys: list[str], dumped: bytes) -> None:
        facts = {"file_digest": self.file_digest, "sheet": plan.sheet.sheet, "keys": " ".join(keys)}
        LastImport.objects.update_or_create(
            project_id=worksheet.project_id,
            worksheet=worksheet.uid,
            defaults={**facts, "lines": zlib.compress(dumped, 1)},
        )


def _lines(rows: dict[str, Held]) -> dict[str, Line]:
    return {key: held.line for key, held in rows.items()}


def _kept(found: Merge, noted: dict[str, Line], began: dict[str, Line]) -> dict[str, Line]:
    """The rows that the file has lost and that stay, to be remembered until they are deleted."""
    removed, kept = set(found.removed), {}
    for row in found.missing:
        if row.key not in removed and row.key in began:
            if row.key in found.changed and not row.edited:  # it only followed its mode
                kept[row.key] = found.changed[row.key]
            elif row.key in noted:
                kept[row.key] = noted[row.key]
    return kept


def _last_imports(worksheet: Worksheet) -> Any:
    return LastImport.objects.filter(project_id=worksheet.project_id, worksheet=worksheet.uid)


def _kept_rows(plan: Plan, worksheet: Worksheet) -> bool:
    """Whether rows that an earlier version lost are still waiting to be deleted or kept."""
    keys = _last_imports(worksheet).values_list("keys", flat=True).first() or ""
    return len(keys.split()) > len(plan.lines)


def _last_lines(worksheet: Worksheet) -> dict[str, Line]:
    last = _last_imports(worksheet).first()
    if last is None:
        return {}
    return dict(zip(last.keys.split(), lines.load(zlib.decompress(last.lines)), strict=True))


def _likeness(plan: Plan, worksheet: Worksheet) -> float:
    """The share of the shorter one's rows whose failure mode and cause the other has."""
    causes = Cause.objects.filter(mode__function__worksheet=worksheet).order_by()
    stored = set(causes.values_list("mode__name", "description"))
    read = {(line.failure_mode, line.cause) for line in plan.lines}
    # The worksheet must still match its own file after rows were reworded on the site.
    imported = {(line.failure_mode, line.cause) for line in _last_lines(worksheet).values()}
    return max(len(rows & read) / max(1, min(len(rows), len(read))) for rows in (stored, imported))


def _new_keys(count: int) -> list[str]:
    digits = secrets.token_hex(16 * count)
    return [digits[start : start + 32] for start in range(0, len(digits), 32)]


def _placed(plan: Plan, found: Merge) -> list[NewRow]:
    """Each added row goes after the stored row that it follows in the file."""
    positions = sorted({held.position for held in plan.site.values() if held.position is not None})
    first = positions[0] - 1 if positions else 0.0
    following = dict(zip([first, *positions], positions, strict=False))
    adding = {row.row: row for row in found.added}
    runs: dict[float, list[Incoming]] = {}
    after = first
    for row in plan.incoming:
        if row.row in adding:
            runs.setdefault(after, []).append(adding[row.row])
        elif row.key in plan.site and (position := plan.site[row.key].position) is not None:
            after = position
    keys, placed = iter(_new_keys(len(adding))), []
    for after, rows in runs.items():
        step = (following.get(after, after + len(rows) + 1) - after) / (len(rows) + 1)
        # A row that comes back after its deletion keeps its key, so a second upload finds it.
        placed += [
            NewRow(row.key or next(keys), row.line, after + n * step, row.row, row.component)
            for n, row in enumerate(rows, 1)
        ]
    return placed
