import csv
import io
from datetime import date

import openpyxl
from django.db import connection
from django.test.utils import CaptureQueriesContext

from riskreg.fmea.models import Action, Cause, FailureMode, Scale, ScaleLevel, Worksheet
from riskreg.fmea.rows import worksheet_rows
from riskreg.projects.records.bulk import create_rows

MARKUP = '<img src=x alt="x">'


def pages(worksheet):
    project, own = worksheet.project.get_absolute_url(), worksheet.get_absolute_url()
    listed = ["", "fmea/", "fmea/actions/", "fmea/scales/", "fmea/wear/"]
    listed.append(f"results/criticality/{worksheet.pk}/")
    return [*(project + path for path in listed), own, f"{own}grid/", f"{own}?q=seal&sort=-rpn"]


def text(response):
    assert response.status_code == 200
    return response.content.decode()


def test_members_see_every_page_and_users_text_stays_text(worksheet, mode, filled, client_as):
    worksheet.name = mode.name = MARKUP
    worksheet.kind = "fmeca"
    worksheet.save()
    mode.save()
    Action.objects.create(cause=filled["Seal jams"], description=MARKUP, owner=MARKUP)
    viewer, outsider = client_as("viewer"), client_as("outsider")
    for url in pages(worksheet):
        assert "<img src=x" not in text(viewer.get(url))
        assert outsider.get(url).status_code == 404
    assert viewer.get(f"{worksheet.get_absolute_url()}copy/").status_code == 403


def test_empty_pages_say_what_to_do(project, client_as):
    assert "Upload the spreadsheet" in text(client_as("editor").get("/p/plant/fmea/"))


def test_the_query_count_does_not_grow_with_the_rows(worksheet, mode, filled, client_as):
    client = client_as("viewer")
    Action.objects.create(cause=filled["Seal jams"], occurrence_after=2)
    urls = [url for url in pages(worksheet) if "criticality" not in url]

    def queries():
        client.get(urls[0])
        with CaptureQueriesContext(connection) as seen:
            assert all(client.get(url).status_code == 200 for url in urls)
        return len(seen)

    few = queries()
    rows = [(mode.pk, 10 + n, 1 + n % 10, 5) for n in range(120)]
    ids = create_rows(Cause, mode.project, ["mode_id", "position", "occurrence", "detection"], rows)
    create_rows(Action, mode.project, ["cause_id"], [(pk,) for pk in ids])
    assert queries() == few


def test_an_export_holds_the_filtered_rows_in_their_order(worksheet, filled, client_as):
    client, url = client_as("viewer"), f"{worksheet.get_absolute_url()}rows"
    data = client.get(f"{url}.csv?q=pump&sort=-rpn").getvalue().decode("utf-8-sig")
    causes = [row["Cause"] for row in csv.DictReader(io.StringIO(data))]
    assert causes == ["Seal jams", "Șaibă worn", "Motor burns"]
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"{url}.xlsx?q=fan").getvalue()))
    cells = {cell for sheet in book for row in sheet.values for cell in row}
    assert cells & set(filled) == {"Belt breaks"}
    assert client.get(f"{url}.csv?level=x").status_code == 400


def test_a_matrix_that_no_longer_fits_is_pointed_out(worksheet, client_as):
    client = client_as("viewer")
    assert "No row has a risk level" not in text(client.get(worksheet.get_absolute_url()))
    ScaleLevel.objects.create(scale=worksheet.severity_scale, value=11)
    assert "11 severities" in text(client.get(worksheet.get_absolute_url()))


def test_my_actions_are_mine_and_pending(filled, member, client_as):
    cause, editor = filled["Seal jams"], member("editor")
    for description, values in {
        "Assigned": {"assignee": editor, "due_on": date(2001, 1, 1)},
        "Named": {"owner": "Editor"},
        "Finished": {"assignee": editor, "status": "done"},
        "Elsewhere": {"owner": "Maintenance", "assignee": member("approver")},
        "Hidden": {"owner": "outsider"},
    }.items():
        Action.objects.create(cause=cause, description=f"{description} job", **values)
    home = text(client_as("editor").get("/"))
    assert (home.count(" job<"), home.count("Overdue")) == (2, 1)
    assert home.index("Assigned job") < home.index("Named job")
    assert "Hidden job" not in text(client_as("outsider").get("/"))


def test_the_wear_library_suggests_for_a_part(project, client_as):
    page = text(client_as("viewer").get(f"{project.get_absolute_url()}fmea/wear/?part=Feed+pump"))
    assert ("Cavitation" in page, "Fretting" in page) == (True, False)


def test_a_copied_worksheet_has_the_same_rows_of_its_own(worksheet, mode, filled, client_as):
    FailureMode.objects.create(function=mode.function, name="No cause yet")
    Action.objects.create(cause=filled["Seal jams"], description="Flush", occurrence_after=2)
    client, url = client_as("editor"), f"{worksheet.get_absolute_url()}copy/"
    assert "already has one" in text(client.post(url, {"name": "Design"}))
    client.post(url, {"name": "With", "actions": "on"})
    client.post(url, {"name": "Without"})

    def content(name):
        rows = worksheet_rows(Worksheet.objects.get(name=name))
        return [
            (r.item, r.failure_mode, [e.end for e in r.effects], r.cause, r.before, r.after)
            for r in rows
        ]

    assert content("With") == content("Design") != content("Without")
    assert [row[:5] for row in content("Without")] == [row[:5] for row in content("Design")]
    assert len(set(Cause.objects.values_list("uid", flat=True))) == 12


def test_a_copied_scale_can_be_reworded(worksheet, filled, client_as):
    url = f"{worksheet.project.get_absolute_url()}fmea/scales/{worksheet.severity_scale_id}/copy/"
    for _twice in range(2):
        client_as("editor").post(url)
    level = Scale.objects.get(name="Severity 1–10 (copy) 2").levels.get(value=9)
    level.criterion = "Ours"
    level.save()
    assert worksheet.severity_scale.levels.get(value=9).criterion != "Ours"


def test_a_long_criticality_table_is_cut_on_the_page_and_says_so(worksheet, mode, client_as):
    worksheet.kind = "fmeca"
    worksheet.save()
    modes = [(mode.function_id, f"Mode {number}") for number in range(500)]
    create_rows(FailureMode, mode.project, ["function_id", "name"], modes)
    url = f"{mode.project.get_absolute_url()}results/criticality/{worksheet.pk}/"
    page = text(client_as("viewer").get(url))
    assert "the first 500 of 501 lines" in page
    assert ("Mode 498" in page, "Mode 499" in page) == (True, False)
