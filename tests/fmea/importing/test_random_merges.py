"""Random edits in a downloaded file and on the site, against a model that knows nothing of rows.

The model is a dict of facts, `(thing, field): value`, for each of the site, the file, and the file
as it was last imported. A fact that one side changed takes that side's value.
"""

import itertools
import os
import random

import pytest

from riskreg.errors import InputError
from riskreg.fmea.models import Action, Cause, Effect, FailureMode, Function
from riskreg.projects.models import Component
from tests.fmea.importing.downloads import Download
from tests.fmea.importing.files import look, store, stored

SEEDS = range(int(os.environ.get("RISKREG_TEST_SEEDS", "8")))
WORDS = ("worn seal", "Șaibă uzată", "износ вала", "密封 磨损", "a, b; c")
TITLES = {"function": "Function", "name": "Failure mode", "ratio": "Mode ratio α", "end": "Effect"}
TITLES |= {"severity": "S", "description": "Cause", "occurrence": "O", "detection": "D"}
OF_MODE, OF_ROW = list(TITLES)[:5], list(TITLES)[5:]


def things(facts, kind, parent=None):
    return [
        thing
        for (thing, field), value in facts.items()
        if field == "in" and thing[0] == kind and value and parent in (None, value)
    ]


def whole_row(facts, row):
    mode, actions = facts[row, "in"], things(facts, "action", row)
    return (
        *(facts[mode, field] for field in ("parent", *OF_MODE)),
        *(facts[row, field] for field in OF_ROW),
        sorted((facts[action, "description"], facts[action, "owner"]) for action in actions),
    )


class Trial:
    def __init__(self, worksheet, client, extension, seed):
        self.random, self.count = random.Random(seed), itertools.count(1)
        self.project, self.side = worksheet.project, ("site", "file")[seed % 2]
        self.site, self.modes, self.steps = {}, {}, []
        for parent in ("Pump A", "Насос Б"):
            above = Component.objects.create(project=self.project, name=parent)
            seal = Component.objects.create(project=self.project, name="Seal", parent=above)
            for function in ("Hold in", "Keep out"):
                self.add_mode(worksheet, seal, function)
        self.anchored = [things(self.site, "row", mode)[0] for mode in self.modes]
        self.download = Download(client, extension)
        self.file, self.last = dict(self.site), dict(self.site)
        self.cells = {
            row: self.download.row(self.site[row, "description"])
            for row in things(self.site, "row")
        }
        self.numbers = {
            action: number
            for row in self.cells
            for number, action in enumerate(things(self.site, "action", row), 1)
        }
        self.lingering, self.copied = set(), set()

    def value(self, field):
        if field in ("severity", "occurrence", "detection"):
            return self.random.randint(1, 10)
        if field == "ratio":
            return self.random.randint(1, 15) / 16
        return f"{self.random.choice(WORDS)} {next(self.count)}"

    def new(self, facts, kind, parent, fields):
        thing, values = (kind, next(self.count)), {field: self.value(field) for field in fields}
        facts.update({(thing, field): value for field, value in values.items()})
        facts[thing, "in"] = parent
        return thing, values

    def add_mode(self, worksheet, seal, name):
        """The two seals have the same functions, modes and effects."""
        mode = ("mode", next(self.count))
        values = zip(("parent", *OF_MODE), (seal.parent.name, name, "Leaks", 0.5, "Wet", 7))  # noqa: B905
        self.site.update({(mode, field): value for field, value in values})
        function = Function.objects.create(worksheet=worksheet, component=seal, name=name)
        record = FailureMode.objects.create(function=function, name="Leaks", ratio=0.5)
        Effect.objects.create(mode=record, end="Wet", severity=7)
        self.modes[mode] = record.pk
        for _ in range(self.random.randint(1, 3)):
            row = self.site_adds_row(mode)
            for _ in range(self.random.randint(0, 3)):
                self.site_adds_action(row)

    def cause(self, row):
        return Cause.objects.get(description=self.site[row, "description"])

    def site_adds_row(self, mode):
        row, values = self.new(self.site, "row", mode, OF_ROW)
        Cause.objects.create(mode_id=self.modes[mode], **values)
        return row

    def site_adds_action(self, row):
        _action, values = self.new(self.site, "action", row, ("description", "owner"))
        Action.objects.create(cause=self.cause(row), **values)

    def choose(self, facts):
        row = self.random.choice(things(facts, "row"))
        actions = things(facts, "action", row)
        acts = ["mode", "mode", "row", "row", "add row", "add action"]
        acts += ["action", "remove action"] * bool(actions)
        acts += ["remove row"] * (row not in self.anchored)
        act = self.random.choice(acts)
        thing = self.random.choice(actions) if act in ("action", "remove action") else row
        fields = {"mode": OF_MODE, "row": OF_ROW}.get(act, ("description", "owner"))
        thing = facts[row, "in"] if act == "mode" else thing
        return act, row, thing, self.random.choice(fields)

    def edit_site(self):
        act, row, thing, field = self.choose(self.site)
        self.steps.append(("site", act, thing, field))
        if act == "add row":
            return self.site_adds_row(self.site[row, "in"])
        if act == "add action":
            return self.site_adds_action(row)
        record = self.cause(row)
        if thing[0] == "action":
            record = record.actions.get(description=self.site[thing, "description"])
        elif act == "mode":
            mode = record.mode
            record = {"function": mode.function, "name": mode, "ratio": mode}.get(field)
            record = record or mode.effects.get()
        if act.startswith("remove"):
            self.site[thing, "in"] = None
            return record.delete()
        self.site[thing, field] = self.value(field)
        setattr(record, "name" if field == "function" else field, self.site[thing, field])
        return record.save()

    def edit_file(self, exported):
        act, row, thing, field = self.choose(self.file)
        # With no id to go by, a row that is both replaced and rewritten is anyone's guess.
        if act in ("add row", "remove row", "row") and self.file[row, "in"] in self.copied:
            return
        self.steps.append(("file", act, thing, field))
        if act == "add row":
            new, _values = self.new(self.file, "row", self.file[row, "in"], OF_ROW)
            ids = self.random.random() < 0.5
            source = self.cells[row].items()
            self.cells[new] = {k: v for k, v in source if ids or not k.startswith("riskreg")}
            self.download.rows.insert(self.random.randint(0, len(self.cells)), self.cells[new])
        elif act == "add action":
            action, _values = self.new(self.file, "action", row, ("description", "owner"))
            used = [n for other, n in self.numbers.items() if self.last.get((other, "in")) == row]
            used += [self.numbers.get(other, 0) for other in things(self.file, "action", row)]
            used += [n for other, n in self.numbers.items() if exported.get((other, "in")) == row]
            self.numbers[action] = max(used) + 1
        elif act.startswith("remove"):
            self.file[thing, "in"] = None
        else:
            edited = [key for key in exported if key[1] != "in" and self.last[key] != exported[key]]
            if edited and self.random.random() < 0.4:
                key = self.random.choice(edited)
                self.steps.append(("file", "sets back", *key))
                self.file[key] = exported[key]
                return
            self.file[thing, field] = self.value(field)
        if act.endswith("row") and (act != "row" or (row, "in") not in exported):
            self.copied.add(self.last.get((row, "in")) or self.file[row, "in"])

    def saved(self):
        kept = [self.cells[row] for row in things(self.file, "row")]
        self.download.rows = [c for c in self.download.rows if any(c is other for other in kept)]
        self.random.shuffle(self.download.rows)
        for row in things(self.file, "row"):
            cells, actions = self.cells[row], things(self.file, "action", row)
            cells.update(zip(TITLES.values(), whole_row(self.file, row)[1:], strict=False))
            for title, field in (("Recommended action", "description"), ("Owner", "owner")):
                texts = (f"{self.numbers[a]}) {self.file[a, field]}" for a in actions)
                cells[title] = "\n".join(texts).removeprefix("1) " * (len(actions) == 1))
        return self.download.saved()

    def expect(self):
        """Merges the model's facts. Returns whether there is a conflict."""
        site, file, last, wins = self.site, self.file, self.last, self.side == "file"
        conflict, result, settled = False, dict(site), set()

        def take(thing):
            result.update({key: value for key, value in file.items() if key[0] == thing})

        def differs(facts, thing):
            if thing[0] == "row":
                return whole_row(facts, thing) != whole_row(last, thing)
            return any(facts[thing, f] != last[thing, f] for f in ("description", "owner"))

        for thing in (*things(last, "row"), *things(last, "action")):
            on_site, in_file = site[thing, "in"], file[thing, "in"]
            if last[thing, "in"] in settled:
                settled.add(thing)
            elif not (on_site and in_file):
                settled.add(thing)
                disputed = (on_site or in_file) and differs(site if on_site else file, thing)
                conflict |= bool(disputed)
                if on_site and (wins or not disputed):
                    result[thing, "in"] = None
                elif disputed and wins:
                    result.update({(a, "in"): None for a in things(site, "action", thing)})
                    for part in (thing, *things(file, "action", thing)):
                        take(part)
                elif disputed and thing[0] == "row":
                    self.lingering.add(thing)
        for (thing, field), value in file.items():
            old, ours = last.get((thing, field)), site.get((thing, field))
            gone = thing[0] == "action" and not last.get((thing, "in")) and not file[thing, "in"]
            parent = file.get((thing, "in"))
            if thing not in settled and parent not in settled and not gone and value != old:
                disputed = ours not in (old, value)
                conflict |= disputed and (thing[0] == "mode" or bool(parent))
                result[thing, field] = ours if disputed and not wins else value
        self.site = result
        return conflict

    def upload(self):
        data = self.saved()
        conflict = self.expect()
        try:
            store(self.project, data, self.download.name, delete=("*",))
        except InputError as refusal:
            assert "nothing was stored" in str(refusal)
            # Setting a cell back beside new edits may also be asked about.
            assert conflict or any("sets back" in step for step in self.steps)
            return self.decide(data)
        assert not conflict
        return None

    def decide(self, data):
        found = look(self.project, data, self.download.name, delete=("*",)).plans[0].merge
        doubts = {c.id: "file" for c in found.conflicts if c.site == c.base}
        choices = {"conflicts": {"": self.side} | doubts, "delete": ("*",)}
        store(self.project, data, self.download.name, **choices)

    def found(self):
        parents = dict(Component.objects.values_list("pk", "parent__name"))
        return sorted(
            (
                *(parents[row.component_id], row.function, row.failure_mode, row.ratio),
                *(part for effect in row.effects for part in (effect.end, effect.severity)),
                *(row.cause, row.before.occurrence, row.before.detection),
                sorted((action.description, action.owner) for action in row.actions),
            )
            for row in stored(self.project)
        )


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
@pytest.mark.parametrize("seed", SEEDS)
def test_each_edit_is_in_the_result_or_shown_as_a_conflict(worksheet, client_as, extension, seed):
    trial = Trial(worksheet, client_as("editor"), extension, seed + 1000 * (extension == "csv"))
    exported = dict(trial.file)
    for _ in range(3):
        for _ in range(5):
            trial.edit_site()
            trial.edit_file(exported)
        trial.upload()
        expected = sorted(whole_row(trial.site, row) for row in things(trial.site, "row"))
        assert trial.found() == expected, trial.steps
        assert set(FailureMode.objects.values_list("pk", flat=True)) == set(trial.modes.values())
        assert (Effect.objects.count(), Function.objects.count()) == (4, 4)
        if trial.lingering:
            break
        trial.last, trial.copied = dict(trial.file), set()


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
@pytest.mark.parametrize("seed", SEEDS[:3])
def test_an_unedited_export_changes_nothing_whatever_the_site_has_done_since(
    worksheet, client_as, extension, seed
):
    trial = Trial(worksheet, client_as("editor"), extension, seed)
    for _ in range(12):
        trial.edit_site()
    before = trial.found()
    for download in (trial.download, Download(client_as("editor"), extension)):
        assert not look(trial.project, download.data, download.name).warnings
        summary = store(trial.project, download.data, download.name, delete=("*",))
        assert "Nothing changed" in summary
    assert trial.found() == before
