import datetime
import io
import re

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pypdf import PdfReader

from riskreg.fmea.models import (
    Action,
    Cause,
    Effect,
    FailureMode,
)
from riskreg.projects import exporting
from riskreg.projects.records import clock

FMEA = exporting.Choices(chapters=["fmea"])


@pytest.fixture
def causes(mode):
    Effect.objects.create(mode=mode, local="Column runs dry", end="Gas escapes", severity=9)
    Effect.objects.create(mode=mode, end="Plant stops", severity=5)
    made = [
        Cause.objects.create(mode=mode, description=text, occurrence=o, detection=d, extra=extra)
        for text, o, d, extra in (
            ("=Seal ș λ", 2, 3, {"Zone": "North"}),
            ("Bearing seizes", 6, 7, {}),
            ("Impeller eroded", 8, 4, {}),
            ("Not rated", None, None, {}),
        )
    ]
    due = datetime.date(2026, 3, 1)
    Action.objects.create(cause=made[1], description="Fit a sensor", due_on=due, detection_after=2)
    Action.objects.create(cause=made[1], description="Grease", status="done", occurrence_after=3)
    FailureMode.objects.create(function=mode.function, name="No cause yet")
    return made


def workbook(project):
    return openpyxl.load_workbook(io.BytesIO(exporting.export(project, "xlsx", FMEA)))


def records(sheet):
    header, *rows = ([cell.value for cell in row] for row in sheet[sheet.auto_filter.ref])
    assert len(set(header)) == len(header)
    return [dict(zip(header, row, strict=True)) for row in rows]


def report(project):
    pages = PdfReader(io.BytesIO(exporting.export(project, "pdf", FMEA))).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_the_sheet_has_a_row_for_each_cause_with_scores_before_and_after(project, causes):
    seal, bearing, _impeller, unrated, bare = records(workbook(project)["Design"])
    assert [bearing[n] for n in ("S", "O", "D", "RPN", "AP")] == [9, 6, 7, 9 * 6 * 7, "H"]
    assert [bearing[f"{n} after"] for n in ("S", "O", "D", "RPN")] == [9, 3, 2, 9 * 3 * 2]
    assert bearing["Recommended action"] == "1) Fit a sensor\n2) Grease"
    assert bearing["Due date"] == "1) 2026-03-01"
    assert bearing["End effect"] == "1) Gas escapes\n2) Plant stops"
    assert (seal["Cause"], seal["Zone"], seal["RPN after"]) == ("=Seal ș λ", "North", None)
    version = next(value for title, value in seal.items() if title.startswith("riskreg version"))
    assert (seal["riskreg id"], version) == (str(causes[0].uid), causes[0].version)
    assert [unrated[name] for name in ("O", "RPN", "AP", "Risk level")] == [None] * 4
    assert (bare["Failure mode"], bare["Cause"]) == ("No cause yet", None)


def test_the_matrix_sheet_counts_each_rated_row_once_before_and_once_after(project, causes):
    cells = [c for row in workbook(project)["Risk matrix"].iter_rows() for c in row]
    counted = [c for c in cells if re.fullmatch(r"\d+\n\w+", str(c.value))]
    occurrences = [int(c.parent.cell(c.row, 1).value.split()[0]) for c in counted]
    assert occurrences == [8, 6, 2, 8, 3, 2]
    assert {c.column for c in counted} == {1 + 9}


def test_the_report_ranks_warns_and_marks_overdue_as_of_its_date(project, causes):
    with clock.as_of(datetime.date(2026, 3, 2)):
        text = report(project)
    ranked = text[text.index("Highest risks") :]
    assert ranked.index("Bearing") < ranked.index("Impeller") < ranked.index("=Seal ș λ")
    assert "1 row needs action and has none planned: no. 3." in text
    assert "so their risk is unknown: no. 4, 5." in text
    assert "Zone: North" in text and "Rating scales" in text and "2026-03-01, overdue]" in text
    with clock.as_of(datetime.date(2026, 3, 1)):
        assert "overdue" not in report(project)


def test_several_effects_keep_every_digit_of_their_probabilities(project, mode, causes):
    mode.ratio = 1
    mode.save()
    Effect.objects.create(mode=mode, end="Fire", probability=0.1234567)
    assert "3) 0.1234567" in records(workbook(project)["Design"])[0].values()


def test_coded_scales_print_their_words_and_are_not_multiplied(project, coded, mode):
    coded.kind, coded.rpn_threshold = "fmeca", 100
    coded.save()
    Effect.objects.create(mode=mode, severity=4)
    Cause.objects.create(mode=mode, occurrence=2)
    [row] = records(workbook(project)["Design"])
    assert (row["Severity"], row["Occurrence"]) == ("1 Catastrophic", "D Remote")
    assert row["Risk level"] == "Serious" and "RPN" not in row and "Compensating provisions" in row
    text = report(project)
    assert "1 Catastrophic" in text and "Pareto" not in text and "RPN" not in text


def test_an_empty_worksheet_exports_as_a_blank_form(project, worksheet):
    sheet = workbook(project)["Design"]
    assert records(sheet) == [] and sheet.data_validations.count >= 3
    assert "no rows yet" in report(project)


@pytest.mark.parametrize("extension", ["xlsx", "pdf"])
def test_queries_do_not_grow_with_the_rows(project, mode, causes, extension):
    def count():
        with CaptureQueriesContext(connection) as queries:
            exporting.export(project, extension, FMEA)
        return len(queries)

    few = count()
    for _ in range(10):
        Action.objects.create(cause=Cause.objects.create(mode=mode, occurrence=2, detection=2))
    assert count() == few
