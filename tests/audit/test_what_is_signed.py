"""What an approver and an auditor are told of a baseline's content and of the one before."""

from riskreg.audit.baselines import signing
from riskreg.audit.report.edition import edition_of, edition_of_today
from riskreg.progress import no_progress
from riskreg.projects.exporting import Choices, export
from riskreg.projects.models import Component
from tests.audit import building as b
from tests.audit.test_report import read

CAUTION = "Baseline 1 had not been approved."


def test_a_baseline_of_an_fmea_alone_is_not_called_empty(project, sheet, client_as):
    b.add_row(b.add_mode(sheet, b.add_part(project, "Pump"), "Stops"), "Seizure", 7, 5, 4)
    page = client_as("viewer").get(signing.freeze(project, "Concept").get_absolute_url()).text
    assert "FMEA rows: 1" in page
    assert "It holds no analyses" not in page


def test_changes_counted_from_an_unapproved_baseline_say_so(project, sheet):
    signing.freeze(project, "Concept")
    _reader, pages = read(export(project, "pdf", Choices()))
    assert any("“Concept”" in page and CAUTION in page for page in pages)


def test_a_later_approval_does_not_change_what_a_baseline_says(project, sheet, member):
    first, second = signing.freeze(project, "Concept"), signing.freeze(project, "Design")
    signing.submit(first)
    b.decide(first, member("approver"))
    with edition_of(second, no_progress) as edition:
        assert edition.comparison_caution == CAUTION
    with edition_of_today(project, no_progress) as edition:
        assert edition.earlier.number == 1
        assert edition.comparison_caution == ""


def test_the_summary_tells_components_of_one_name_apart(project, sheet):
    for pump in ("Pump A", "Pump B"):
        seal = Component.objects.create(name="Seal", parent=b.add_part(project, pump))
        b.add_row(b.add_mode(sheet, seal, "Wears"), "Grit", 7, 5, 4)
    signing.freeze(project, "Concept")
    text = " ".join(read(export(project, "pdf", Choices(["summary"])))[1])
    assert "Seal (Pump A): Wears" in text
    assert "Seal (Pump B): Wears" in text
    assert CAUTION in text
