"""A project's own files of results are never read as new data, and say what they lack."""

import pytest
from django.urls import reverse
from django.utils import translation

from riskreg.projects import exporting
from riskreg.projects.exporting.downloads import analysis_file
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import ChangeSet, Component, FailureModel
from riskreg.projects.registry import analyses, importers

FILES = {
    "parts.csv": "Component,Part of,Quantity,Failure rate (FIT)\n"
    "Seal,Насос 1,2,10\nSeal,泵 2,1,30\n",
    "lives.csv": "Time (h),Status\n" + "".join(f"{100 + 7 * n},failed\n" for n in range(8)),
    "finds.csv": "Flaw size (mm),Detected\n"
    + "".join(f"{n + 1},{'yes' if n % 3 == 1 or n > 7 else 'no'}\n" for n in range(12)),
}


@pytest.mark.parametrize("language", ["en", "ro"])
def test_workbooks_of_results_change_nothing(project, language):
    import_sources(project, [Source(name, text.encode()) for name, text in FILES.items()], {})
    with translation.override(language):
        files = [exporting.export(project, "xlsx")]
        for analysis in (analyses()[kind] for kind in analyses() if kind != "failure-model"):
            for record in analysis.records(project)[:1]:
                files.append(analysis_file(analysis, record, analysis.current(record), "xlsx"))
    assert len(files) >= 4
    model = FailureModel.objects.first()
    model.rate = 99
    model.save()
    before = ChangeSet.objects.count()
    for data in files:
        source = Source("plant.xlsx", data)
        for kind in ("", *importers()):
            (stored,) = import_sources(project, [source], {"kind": kind, "replace_trees": True})
            assert stored.summary.startswith("Nothing was imported. Of a project's own workbook")
    whole = Source("plant.xlsx", files[0])
    for sheet in whole.book({}).sheets:
        import_sources(project, [whole], {"sheet": sheet.name})
    assert ChangeSet.objects.count() == before


def test_the_download_page_names_what_could_not_be_printed(project, client_as, run_jobs):
    Component.objects.create(project=project, name="Pump \U00010450")
    client = client_as("viewer")
    asked = {"extension": "pdf", "chapters": "components", "paper": "A4"}
    address = client.post(reverse("downloads", args=[project.key]), asked).url
    run_jobs()
    page = client.get(address).text
    assert "notice warning" in page and "\U00010450 (U+10450)" in page
