"""The Romanian catalogue, and what a Romanian reader gets."""

import gettext
import io
import re

import openpyxl
import pytest
from django.template import Context, Template
from django.utils import translation
from pypdf import PdfReader

from riskreg.codec import from_stored, to_stored
from riskreg.documents.numbers import format_number, format_value
from riskreg.documents.workbook import render_workbook
from riskreg.engine.life.distributions import Law
from riskreg.errors import InputError
from riskreg.fmea.models import (
    Action,
    Cause,
    Effect,
    FailureClass,
    RiskLevel,
    Scale,
    ScaleLevel,
    Worksheet,
)
from riskreg.fmea.wear import mechanisms_for
from riskreg.i18n import Message, translated
from riskreg.projects import registry
from riskreg.projects.demo import demo_folder
from riskreg.projects.exporting import Choices, export
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import FailureModel, Project
from tools import translations
from tools.translations import Marked

PO = translations.PACKAGE / "locale" / "ro" / "LC_MESSAGES" / "django.po"
SHEET = "Item,Failure mode,Effect,S,Cause,O,D\nPump,Leaks,Spill,7,Worn seal,4,3\n"


@pytest.fixture(autouse=True)
def back_to_english():
    """A request leaves its language active in the thread."""
    with translation.override("en"):
        yield


@pytest.fixture(scope="module")
def romanian():
    return translations.translations(translations.load(PO))


@pytest.fixture
def uzina(db):
    with translation.override("ro"):
        return Project.objects.create(key="uzina", name="Uzină")


def upload(project, name, data):
    import_sources(project, [Source(name, data)], {})


def test_each_way_of_marking_is_found():
    code = '_("a"); x.gettext_lazy("b" "c"); Message("d", n=1); pgettext("e", "f"); _(name)\n'
    code += 'ngettext("g", "h", 2); f"{_(\'i\')}"; print("j")'
    assert set(translations.in_python(code)) == {
        *map(Marked, ("a", "bc", "d", "i")),
        Marked("f", context="e"),
        Marked("g", "h"),
    }
    page = """<p title="{% translate 'a' %}">it's {% translate "b's" context "c" %}
        {% blocktranslate count n=1 %}d {{ n }}{% plural %}5% e{% endblocktranslate %}
        {{ x|default:_("f") }}"""
    assert set(translations.in_template(page)) == {
        Marked("a"),
        Marked("b's", context="c"),
        Marked("d %(n)s", "5%% e"),
        Marked("f"),
    }


@pytest.mark.parametrize(
    ("message", "forms"),
    [
        (Marked("%(count)s rows"), ("%(numar)s rânduri",)),
        (Marked("Row {number}"), ("Rândul",)),
        (Marked("%(n)s of all"), ("%(n)s din 100%",)),
        (Marked("row", "rows"), ("rând", "rânduri")),
    ],
)
def test_a_translation_that_would_break_is_refused(message, forms):
    assert translations.fault(message, forms, 3)


def test_every_marked_text_is_translated(romanian):
    missing = [message.text for message in translations.marked() if message not in romanian]
    assert not missing, "run python tools/translations.py; see docs/languages.md"


def test_placeholders_and_plural_forms_are_kept(romanian):
    assert not {m: why for m, forms in romanian.items() if (why := translations.fault(m, forms, 3))}


def test_letters_have_commas_not_cedillas():
    assert not re.findall("[şţŞŢ]", PO.read_text(encoding="utf-8"))


def test_the_compiled_catalogue_says_the_same(romanian):
    """Read back by Python's own gettext. 1, 2 and 20 take the three plural forms."""
    compiled = gettext.GNUTranslations(io.BytesIO(PO.with_suffix(".mo").read_bytes()))
    for (text, plural, context), forms in romanian.items():
        key = f"{context}\x04{text}" if context else text
        if plural:
            assert tuple(compiled.ngettext(key, plural, n) for n in (1, 2, 20)) == forms
        else:
            assert (compiled.gettext(key),) == forms


def test_a_page_is_in_romanian(project, client_as):
    upload(project, "pump.csv", SHEET.encode())
    client = client_as("viewer")
    client.post("/language/", {"language": "ro"})
    page = client.get("/p/plant/").text
    assert '<html lang="ro">' in page
    assert all(text in page for text in ("Acțiuni deschise", "Fiabilitate", "Fișă"))
    assert "Open actions" not in page


def test_the_report_is_in_romanian(project):
    upload(project, "pump.csv", SHEET.encode())
    with translation.override("ro"):
        data = export(project, "pdf", Choices(["fmea"]))
    text = " ".join(" ".join(p.extract_text() for p in PdfReader(io.BytesIO(data)).pages).split())
    for words in ("Raport de risc și fiabilitate", "Apariție", "Separatorul zecimal este punctul"):
        assert words in text
    assert "Failure mode" not in text


def test_an_error_that_may_be_stored_is_shown_in_romanian():
    error = InputError(Message("There are no failures."), "pumps.csv")
    with translation.override("ro"):
        assert str(error) == "pumps.csv: Nu există defectări."


def test_no_number_gets_a_comma():
    """A Romanian would read 26,000 as 26, and a browser reads no comma in an attribute."""
    stored = to_stored(Law("weibull", shape=2.2, scale=26_000.0).describe())
    with translation.override("ro"):
        assert format_number(1234.5, 5) == "1\xa0234.5"
        assert format_value(1_000_000) == "1\xa0000\xa0000"
        assert translated(from_stored(stored, str)) == "Weibull, formă 2.2, scară 26\xa0000 h"
        page = Template("{{ x }} {{ pk }}").render(Context({"x": 0.25, "pk": 12345}))
        assert page == "0.25 12345"
    assert format_number(1234.5, 5) == "1,234.5"


def test_a_project_gets_its_libraries_in_its_makers_language(uzina):
    level = ScaleLevel.objects.get(scale__name="Apariție 1–10", value=3)
    assert (level.label, level.criterion) == ("Foarte redusă", "Cel mult 1 defectare la 25\xa0000")
    assert {level.name for level in RiskLevel.objects.all()} == {"Mic", "Mediu", "Serios", "Mare"}
    assert FailureClass.objects.get(name="ascunsă").aspect == "Vizibilitate"
    assert "Oboseală superficială" in [m.name for m in mechanisms_for(uzina.pk, "rulment")]


def test_romanian_libraries_are_found_by_someone_who_works_in_english(uzina):
    scales = Scale.objects.count()
    upload(uzina, "pump.csv", SHEET.encode())
    assert Worksheet.objects.get().severity_scale.name == "Gravitate 1–10"
    assert Scale.objects.count() == scales
    upload(uzina, "parts.csv", b"Component,Quantity,Library\nBush,2,Plain bearing\n")
    assert FailureModel.objects.get(component__name="Bush").rate == 0.5


def contents(project):
    fields = {
        Worksheet: ("number", "revision", "subject", "started_on", "revised_on"),
        Effect: ("local", "next_level", "end", "severity"),
        Cause: ("description", "prevention_control", "occurrence", "detection", "extra"),
        Action: ("description", "owner", "due_on", "status", "taken", "occurrence_after"),
    }
    rows = (model.objects.filter(project=project).values_list(*f) for model, f in fields.items())
    return [list(found) for found in rows]


def test_a_romanian_workbook_is_read_as_the_english_one_is(project, other_project, uzina):
    upload(project, "design.csv", (demo_folder() / "fmea-design.csv").read_bytes())
    for language, target in (("en", other_project), ("ro", uzina)):
        with translation.override(language):
            data = export(project, "xlsx", Choices(["fmea"]))
        upload(target, "design.xlsx", data)
    assert all(contents(uzina))
    assert contents(uzina) == contents(other_project)


def test_the_romanian_blank_worksheet_can_be_filled_in(uzina):
    with translation.override("ro"):
        blank = render_workbook(registry.importers()["fmea"].blank())
    book = openpyxl.load_workbook(io.BytesIO(blank))
    sheet = book.worksheets[0]
    header = next(row for row in sheet.rows if "Mod de defectare" in [c.value for c in row])
    given = {"Element": "Pompă", "Mod de defectare": "Curge", "Efect": "Scurgere", "Cauză": "Uzură"}
    given |= {"Gravitate": 7, "Apariție": 4, "Detectare": 3}
    for cell in header:
        sheet.cell(cell.row + 1, cell.column, given.get(str(cell.value).split("\n")[0]))
    book.save(filled := io.BytesIO())
    upload(uzina, "fmea.xlsx", filled.getvalue())
    cause = Cause.objects.get()
    assert (cause.mode.name, cause.description) == ("Curge", "Uzură")
    assert (Effect.objects.get().severity, cause.occurrence, cause.detection) == (7, 4, 3)
