"""Markup, a formula and a newline in every text of the example project stay text everywhere."""

import csv
import io
import re

import openpyxl
import pytest
from defusedxml import ElementTree
from django.contrib import admin
from django.db import models
from django.db.models.functions import Concat, Left
from django.urls import reverse
from pypdf import PdfReader

from riskreg.fmea.models import Worksheet
from riskreg.projects import exporting
from riskreg.projects.models import Project
from riskreg.projects.registry import record_models, tabs
from riskreg.projects.results import recompute
from riskreg.projects.results.analysis import subjects
from tests.examples import every_example

ODD = '=1+1<b x="&">\n'
FREE_TEXT = {"name", "label", "description", "source", "end", "owner", "criterion", "organisation"}


@pytest.fixture
def project(db):
    demo = every_example()
    for model in (Project, *record_models()):
        if model._meta.label == "trees.Parameter":  # formulas spell its name
            continue
        for field in model._meta.concrete_fields:
            if field.name in FREE_TEXT and isinstance(field, models.CharField | models.TextField):
                text = Concat(models.Value(ODD), field.name, output_field=models.TextField())
                models.QuerySet(model).update(**{field.name: Left(text, field.max_length or 9999)})
    demo.refresh_from_db()
    return demo


def test_pages_and_pictures(project, admin_client):
    urls = ["/", "/p/demo/results/", "/p/demo/search/?q=1%2B1"]
    urls += [reverse(tab.url_name, args=["demo"]) for tab in tabs()]
    for analysis, record in {a.kind: (a, r) for a, r in subjects(project)}.values():
        analysis.current(record)
        urls.append(recompute.result_url(analysis, record, "demo"))
    for model in filter(admin.site.is_registered, record_models()):
        if record := model.objects.first():
            urls += [record.admin_url(), record.admin_url().rsplit("/", 3)[0] + "/"]
            urls += [record.get_absolute_url()] if hasattr(record, "get_absolute_url") else []
    pictures = 0
    for url in urls:
        response = admin_client.get(url, follow=True)
        assert response.status_code == 200, url
        assert "<b x=" not in response.text and "&lt;b x=" in response.text, url
        for picture in re.findall(r"<svg.*?</svg>", response.text, re.DOTALL):
            pictures += ElementTree.fromstring(picture).tag.endswith("svg")
    assert pictures > 20


def test_files_and_their_names(project, admin_client):
    book = openpyxl.load_workbook(io.BytesIO(exporting.export(project, "xlsx")))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value]
    assert [cell.coordinate for cell in cells if cell.data_type == "f"] == []
    assert sum(str(cell.value).startswith(ODD) for cell in cells) > 100

    pages = PdfReader(io.BytesIO(exporting.export(project, "pdf"))).pages
    assert ODD.strip() in pages[0].extract_text()

    labels = ElementTree.fromstring(exporting.export(project, "xml")).iter("label")
    assert any(ODD.strip() in label.text for label in labels)

    response = admin_client.get(f"{Worksheet.objects.first().get_absolute_url()}rows.csv")
    assert not re.search(r"[\n<>]", response["Content-Disposition"])
    texts = [
        text
        for row in csv.reader(io.StringIO(response.content.decode("utf-8-sig")))
        for text in row
    ]
    assert any(ODD in text for text in texts) and not any(text.startswith("=") for text in texts)
