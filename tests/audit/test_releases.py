"""What one release froze, a later one still reads."""

import copy
import dataclasses
import io
import json
import zipfile
from pathlib import Path

import pytest
from django.core.validators import MaxValueValidator
from django.db import migrations
from pypdf import PdfReader

from riskreg.audit.baselines import agreement, signing
from riskreg.audit.baselines.capture import computed, describe, opened_baseline
from riskreg.audit.baselines.comparing import compare
from riskreg.audit.baselines.content import Content, Headline, Result, content_of
from riskreg.audit.baselines.movement import key_of, top_results
from riskreg.audit.baselines.verifying import verify
from riskreg.audit.snapshots import scratch
from riskreg.audit.snapshots.tables import read_records
from riskreg.audit.snapshots.values import canonical, encoder
from riskreg.cli import main
from riskreg.fmea.models import Cause, FailureMode
from riskreg.i18n import Message
from riskreg.progress import no_progress
from riskreg.projects import registry
from riskreg.projects.demo import create_demo
from riskreg.projects.exporting import Choices, export
from riskreg.projects.models import Project, StoredResult
from riskreg.release import RELEASE
from tests.audit import building as b


def test_records_of_an_earlier_schema_are_migrated_forward(plant, monkeypatch):
    """The earlier release called a cause's `description` its `summary`."""
    today = read_records(plant.project)
    last = ("fmea", today["schema"]["fmea"])
    build_graph = migrations.loader.MigrationLoader.build_graph

    def with_two_renames(loader):
        build_graph(loader)
        parent = last
        for name, fields in (
            ("9998", ("description", "summary")),
            ("9999", ("summary", "description")),
        ):
            step = migrations.Migration(name, "fmea")
            step.operations = [migrations.RenameField("cause", *fields)]
            loader.graph.add_node(("fmea", name), step)
            loader.graph.add_dependency(step, ("fmea", name), parent)
            parent = ("fmea", name)

    monkeypatch.setattr(migrations.loader.MigrationLoader, "build_graph", with_two_renames)
    old = copy.deepcopy(today)
    old["schema"]["fmea"] = "9998"
    table = old["tables"]["fmea.cause"]
    row = dict(zip(table["fields"], table["rows"][0], strict=True))
    row["summary"] = row.pop("description")
    table.update(fields=sorted(row), rows=[[row[name] for name in sorted(row)]])
    assert scratch.upgraded(old) == today


# The top results of 0.1.0.zip that a corrected method gives otherwise: as frozen, and now.
CORRECTED = {
    # Cm is compared within one severity, so the largest of all is no top result.
    ("Gas scrubber FMECA", "largest-mode-criticality-cm"): (0.001512, None),
    # Standby of parts that wear is a semi-Markov process, where it was an approximation.
    ("Scrubbing plant with a standby feed pump", "downtime-a-year-h"): (3.015, 3.0131),
    # A best age is given only when planned replacement is the cheapest strategy.
    ("Overhaul of the feed pump", "best-age-h"): (11_916, None),
    # The modified likelihood-ratio bound holds 95% of the time; the plain one fell short.
    ("Ultrasonic test of column welds", "a9095-mm"): (1.9954, 2.0198),
}


def test_the_archive_of_the_first_release_opens_whole(db, monkeypatch):
    """Release 0.1.0 wrote it from the example project. It must never be written anew."""
    narrowed = FailureMode._meta.get_field("ratio")  # as if a later release allowed less
    monkeypatch.setattr(narrowed, "validators", [MaxValueValidator(0.001)])
    archive = Path(__file__).parents[1] / "released" / "0.1.0.zip"
    assert main(["import", str(archive), "--project", "old"]) == 0
    project = Project.objects.get(key="old")
    with zipfile.ZipFile(archive) as opened:
        written = json.loads(opened.read("records.json"))["tables"]
    restored = read_records(project)["tables"]
    assert all(len(restored[label]["rows"]) >= len(t["rows"]) for label, t in written.items())
    assert project.baselines.get().state == "approved"
    verdicts = verify(project).verdicts
    assert {(v.check, v.state) for v in verdicts if v.state != "passed"} == {
        ("sign-off", "warning"),  # it was signed on another installation
        ("results", "differs"),
    }
    (details,) = (v.details for v in verdicts if v.state == "differs")
    assert len(details) == 1 + len(CORRECTED)  # after the release: no score or finding differs
    frozen = content_of(project.baselines.get())
    with opened_baseline(frozen) as copy:
        again = describe(copy, frozen.records, no_progress)
    assert {
        (moved.name, key_of(moved.before)): (moved.before.value, moved.after and moved.after.value)
        for moved in top_results(frozen, again)
        if moved.differs and moved.before
    } == {
        place: tuple(value and pytest.approx(value, rel=2e-4) for value in values)
        for place, values in CORRECTED.items()
    }


@pytest.fixture
def frozen_earlier(plant, member, monkeypatch):
    """Approves a baseline as a release would that words, shapes and computes its top as given."""

    def freeze(label, factor):
        describe = signing.describe

        def earlier(*arguments):
            content = describe(*arguments)
            for index, result in enumerate(content.results):
                if result.kind == "fault-tree":
                    top, *rest = result.headlines
                    top = top._replace(label=label or top.label, value=factor * top.value)
                    content.results[index] = result._replace(result=[1], headlines=[*rest, top])
            return dataclasses.replace(content, release="0.0.1")

        monkeypatch.setattr(signing, "describe", earlier)
        b.approved(plant.project, member)
        printed = export(plant.project, "pdf", Choices(["approvals"], baseline="1"))
        return [" ".join(p.extract_text().split()) for p in PdfReader(io.BytesIO(printed)).pages]

    return freeze


def test_the_same_figures_in_other_words_are_no_difference(plant, frozen_earlier):
    cover, *rest = frozen_earlier("Worded otherwise", 1 + 1e-8)
    assert "frozen by riskreg 0.0.1" in cover and "are the same" in cover
    assert "RECOMPUTED" not in " ".join([cover, *rest])
    assert {verdict.state for verdict in verify(plant.project).verdicts} == {"passed"}
    assert not any(moved.differs for moved in compare(plant.project, "1", "today").results)


def test_a_corrected_result_is_shown_and_is_not_tampering(plant, frozen_earlier, capsys):
    pages = frozen_earlier("", 2)
    said = "0.001999 when frozen, 9.995e-4 now"  # 1 − exp(−0.001), and twice that
    assert all("RECOMPUTED" in page for page in pages) and said in pages[-1]
    assert main(["verify", "plant"]) == 0
    shown = " ".join(capsys.readouterr().out.split())
    assert said in shown and "no sign of tampering" in shown and "Verified" not in shown
    assert main(["baseline", "plant", "--compare", "1", "today"]) == 0
    assert "a method was corrected" in " ".join(capsys.readouterr().out.split())


def result_of(*headlines, result=(), cut_short=False):
    lines = [Headline(label, value, "auto", key) for label, value, key in headlines]
    return Result("k", "u", "Tree", "current", "", list(result), "", lines, cut_short)


@pytest.mark.parametrize(("top", "certain"), [(0.1, False), (0.2, True)])
def test_a_result_cut_short_by_the_clock_is_held_to_its_top_figures(top, certain):
    slow = result_of(("Worded otherwise", top, "top"), result=["less"], cut_short=True)
    (mismatch,) = agreement.result_mismatches(result_of(("P", 0.1, "top")), slow)
    assert mismatch.certain == certain


def test_no_wording_excuses_a_mismatch():
    one, other = (result_of(result=["Cut from the budget, took too long", n]) for n in (1, 2))
    (mismatch,) = agreement.result_mismatches(one, other)
    assert mismatch.certain


def test_top_results_are_paired_by_key_whatever_their_words_and_values():
    def content(release, *headlines):
        return Content({}, {}, [result_of(*headlines)], [], None, release)

    old = content("1", ("Mean", 1.0, "mean"), ("Cost", 2.0, "cost"))
    new = content("2", ("Mean", 1.0, "cost"), ("Average", 2.0, "mean"))
    moved = [(m.before.value, m.after.value, m.differs) for m in top_results(old, new)]
    assert moved == [(2.0, 1.0, True), (1.0, 2.0, True)]


def test_records_are_spelled_alike_on_every_database(plant):
    spell = encoder(Cause._meta.get_field("extra"))
    assert canonical(spell({"b": 1e22, "a": -0.0})) == canonical(spell({"a": 0.0, "b": 10**22}))
    b.edit(plant.row, extra={"zz": 1e22, "a": 0.1, "é": None, "big": 1e-7})
    records = read_records(plant.project)
    with scratch.opened(records) as project:
        assert canonical(read_records(project)) == canonical(records)


def test_a_result_from_a_worker_with_other_libraries_is_shown_and_says_so(plant):
    analysis = registry.analyses()["fault-tree"]
    current = analysis.current(plant.tree)
    StoredResult.objects.update(release=RELEASE.rpartition(".")[0] + ".zzzz")
    outcome = analysis.outcome(plant.tree)
    assert (outcome.state, outcome.result) == ("stale", current.result)
    assert "scipy" in outcome.causes[0]
    StoredResult.objects.update(release="0.0.1")
    outcome = analysis.outcome(plant.tree)
    assert outcome.result is None and "0.0.1" in outcome.causes[0] and RELEASE in outcome.causes[0]


def test_every_top_result_of_the_example_has_a_key_of_its_own(db):
    for analysis, _record, outcome in computed(create_demo(), no_progress):
        labels = [label for label, _value in analysis.headline(outcome.result)]
        assert all(label.key for label in labels if isinstance(label, Message)), analysis.kind
