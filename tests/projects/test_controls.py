"""No page names a command-line flag: it names its own control."""

import ast
import re
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

import riskreg
from riskreg.fmea.importing.forms import CorrectionsForm
from riskreg.projects.entry.controls import CONTROLS, with_controls
from riskreg.projects.views.imports import ReadForm
from riskreg.reliability.lifedata.importing.life import LifeForm

# The audit report tells an auditor which command checks it.
_ABOUT_COMMANDS = ("commands", "report")


def test_every_flag_in_a_message_can_be_taken_out():
    found = []
    for path in Path(riskreg.__file__).parent.rglob("*.py"):
        if path.parent.name in _ABOUT_COMMANDS:
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            match node:
                case ast.Call(
                    func=ast.Name(id="_" | "Message" | "gettext_noop" | "gettext_lazy"),
                    args=[ast.Constant(value=str(text)), *_],
                ) if re.search("--[a-z]", text):
                    found.append(with_controls(re.sub(r"%\(\w+\)s", "…", text)))
    assert len(found) > 20
    assert [text for text in found if re.search("--[a-z]", text)] == []


def test_each_control_that_is_named_exists():
    forms = (ReadForm, CorrectionsForm, LifeForm)
    labels = {str(field.label) for form in forms for field in form.base_fields.values()}
    assert set(CONTROLS.values()) - labels == set()


@pytest.mark.parametrize(
    ("data", "control"),
    [
        ("Part,Failure rate (FIT)\nKühler,5".encode("cp1252"), "Text encoding"),
        (b"Part,Failure rate\nFan,5", "Unit of failure rates"),
        (b"Part;Failure rate (FIT)\nFan;1,500", "Decimal mark"),
        ("Name,Type,Inputs,P\nTop,OR,Kühler,\nKühler,,,0.1".encode("cp1252"), "Text encoding"),
        (b"Time,Status\n10,F\n20,S", "Unit of the times"),
        (b"Failure mode,Effect,Severity,Failure rate\nLeak,Wet,8,500", "Unit of failure rates"),
    ],
)
def test_an_import_page_names_its_control(client_as, project, data, control):
    client = client_as("editor")
    files = {"files": SimpleUploadedFile("a.csv", data)}
    page = client.post(reverse("import", args=[project.key]), files, follow=True).content.decode()
    assert f"(under “{control}”)" in page
    assert not re.search(r"[ (]--[a-z]", page)
