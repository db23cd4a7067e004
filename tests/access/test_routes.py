"""Walks every route of the example project as five kinds of people."""

import re
import uuid
from contextlib import contextmanager

import pytest
from django.apps import apps
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from PIL import Image

from riskreg.audit import tasks
from riskreg.audit.baselines import signing
from riskreg.audit.models import AuditSettings
from riskreg.documents.pictures import png_bytes
from riskreg.projects.models import Project, Upload
from riskreg.projects.records.changes import acting_as
from riskreg.projects.registry import record_models
from riskreg.projects.results.analysis import analyses_of
from riskreg.reliability.lifedata.models import DetectionEvidence
from riskreg.web.models import ApiToken
from tests.access import rules
from tests.access.rules import ANYONE, APPROVER, EDITOR, PEOPLE, USER, VIEWER
from tests.examples import every_example

SECRET = "scrubb"  # in the example project's name and in most of its pages
PROJECT = "p/<slug:key>/"


def routes(patterns=None, prefix=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        text = prefix + str(entry.pattern).removeprefix("^")
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, text)
        else:
            yield text, entry


def family(text):
    if text in rules.SITE:
        return "site"
    starts = {PROJECT: "page", "admin/": "admin", "api/v1/": "api"}
    return next((name for start, name in starts.items() if text.startswith(start)), None)


def of_family(name):
    return [(text, entry) for text, entry in routes() if family(text) == name]


@pytest.fixture
def project(db):
    return every_example()


class Walker:
    def __init__(self, project, member):
        self.project, self.member, self.faults, self.clients = project, member, [], {}

    def sample(self, model):
        model = apps.get_model(model) if isinstance(model, str) else model
        own = {"pk": self.project.pk} if model is Project else {"project": self.project}
        return model.objects.filter(**own).order_by("pk").first()

    def ask(self, person, method, url, **options):
        """The response, and whether the project changed. Nothing of it is kept."""
        if person not in self.clients:
            self.clients[person] = Client()
            if person != "anonymous":
                self.clients[person].force_login(self.member(person))
        with undone():
            before = self.project.change_sets.count()
            response = getattr(self.clients[person], method)(url, **options)
            return response, self.project.change_sets.count() > before

    def expect(self, holds, *about):
        if not holds:
            self.faults.append(" ".join(map(str, about)))

    def check(self, url, method, least, in_project=True, **options):
        for person, rank in PEOPLE.items():
            response, changed = self.ask(person, method, url, **options)
            status, about = response.status_code, (person, method, url, response.status_code)
            to_login = status == 302 and "/login/" in response.url
            if rank >= least:
                self.expect(status < 500 and status not in (401, 403, 404) and not to_login, *about)
            elif rank == ANYONE:
                self.expect(to_login or status == 401, *about)
            else:
                hidden = rank == USER and in_project
                self.expect(status in ((404, 405) if hidden else (403, 405)), *about)
            self.expect(rank >= EDITOR or not changed, "changed by", *about)
            self.expect(rank >= VIEWER or not self.leaks(response), "leak to", *about)

    def leaks(self, response):
        return not response.streaming and SECRET in response.content.decode(errors="ignore").lower()


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@pytest.fixture
def walker(project, member):
    """The outsider is an approver elsewhere, so that only the project's boundary stops them."""
    users = {person: member(person) for person in list(PEOPLE)[1:]}
    with acting_as(users["outsider"]):
        Project.objects.create(key="theirs", name="Theirs")
    walking = Walker(project, member)
    yield walking
    assert not walking.faults, "\n".join(walking.faults)


@pytest.fixture
def with_baseline(project, run_jobs):
    settings = AuditSettings.of(project)
    settings.logo = png_bytes(Image.new("RGB", (8, 8)))
    settings.save()
    signing.submit(signing.freeze(project, "First"))
    tasks.start_verifying(project)
    run_jobs()


def filled(text, values):
    return "/" + re.sub(r"<\w+:(\w+)>", lambda found: str(values[found[1]]), text)


def test_every_route_has_a_rule_and_every_rule_a_route():
    assert [text for text, _entry in routes() if family(text) is None] == []
    assert {text for text, _entry in of_family("site")} == rules.SITE.keys()
    assert {text.removeprefix(PROJECT) for text, _entry in of_family("page")} == rules.PAGES.keys()
    known = (*rules.API_READS, *rules.API_ACTS)
    assert [e.name for _text, e in of_family("api") if not e.name.endswith(known)] == []
    pages = tuple(f"_{name}" for name in rules.ADMIN_PAGES)
    names = {entry.name for _text, entry in of_family("admin") if entry.name}  # the rest redirect
    assert {name for name in names if not name.endswith(pages)} <= rules.ADMIN_SITE
    approvers = {m._meta.label for m in (Project, *record_models()) if m.write_role == "approver"}
    assert approvers == rules.NEED_APPROVER


def test_site_pages(walker, member):
    for text, rule in rules.SITE.items():
        if rule.of:
            token = ApiToken.objects.create(user=member("viewer"), name="Own", digest="0")
            url = filled(text, {"pk": token.pk})
            statuses = [walker.ask(person, "post", url)[0].status_code for person in PEOPLE]
            assert statuses == [302, 404, 302, 404, 404]
        elif text != "logout/":
            walker.check(filled(text, rule.values), "get", rule.read)


def test_project_pages(walker, member, with_baseline):
    batch = uuid.uuid4()
    DetectionEvidence.objects.create(
        study=walker.sample("lifedata.InspectionStudy"), cause=walker.sample("fmea.Cause")
    )
    for person in list(PEOPLE)[1:]:
        Upload.objects.create(project=walker.project, user=member(person), batch=batch, data=b"a,b")
    for text, rule in rules.PAGES.items():
        record = walker.sample(rule.of) if "." in rule.of else None
        values = {"batch": batch, "pk": record and record.pk, "uid": getattr(record, "uid", "")}
        url = filled(PROJECT + text, {"key": "demo", **values, **rule.values})
        walker.check(url, "get", rule.read)
        walker.check(url, "post", rule.write or rule.read, data=rule.posts)
        if rule.of or "number" in rule.values:
            for method in ("get", "post"):
                theirs = url.replace("/p/demo/", "/p/theirs/")
                response, changed = walker.ask(
                    "outsider", method, theirs, content_type="application/json"
                )
                walker.expect(response.status_code in (404, 405) and not changed, method, theirs)


def least_writer(model):
    return APPROVER if model._meta.label in rules.NEED_APPROVER else EDITOR


def test_api(walker, with_baseline):
    for text, entry in of_family("api"):
        view, methods = entry.callback.cls, entry.callback.actions
        model = getattr(
            getattr(getattr(view, "serializer_class", None), "Meta", None), "model", None
        )
        act = max(
            (a for a in (*rules.API_READS, *rules.API_ACTS) if entry.name.endswith(a)), key=len
        )
        if "(?P<" not in text:
            url = reverse(entry.name)
            in_project = {} if model is Project else {"data": {"project": "demo"}}
            body = {"content_type": "application/json", **in_project}
            for method in {"get", "post"} & methods.keys():
                options = body if method == "post" else in_project
                walker.expect(walker.ask("anonymous", method, url)[0].status_code == 401, url)
                for person in ("outsider", "viewer"):
                    response, changed = walker.ask(person, method, url, **options)
                    walker.expect(response.status_code < 500 and not changed, person, method, url)
                    if person == "outsider" and response.status_code < 400:
                        listed = response.json().get("results")
                        walker.expect(listed == [] or model is Project, "leak", method, url)
                        walker.expect(not walker.leaks(response), "leak", method, url)
            continue
        record = walker.sample(model)
        if act in ("result", "compute"):
            record = analyses_of(model)[0].records(walker.project).first()
        if record is None:  # the example has none; `viewset_for` gives these the same code
            walker.expect(issubclass(model, tuple(record_models())), "no sample of", model)
            continue
        url = reverse(entry.name, args=["demo" if model is Project else record.pk])
        for method in (
            {"get", "post", "patch", "delete"} & methods.keys() & {*view.http_method_names}
        ):
            if method == "get":
                walker.check(url, method, VIEWER)
            elif method == "post":
                signed = {"password": "x"} if rules.API_ACTS[act] == APPROVER else {}
                kind = {} if act == "import" else {"content_type": "application/json"}
                walker.check(url, method, rules.API_ACTS[act], data=signed, **kind)
            else:
                version = {"If-Match": str(record.version)}
                walker.check(
                    url,
                    method,
                    least_writer(model),
                    headers=version,
                    content_type="application/json",
                )


@pytest.mark.parametrize("app", sorted({model._meta.app_label for model in admin.site._registry}))
def test_admin(walker, app):
    for model in (model for model in admin.site._registry if model._meta.app_label == app):
        base = f"/admin/{app}/{model._meta.model_name}/"
        if app in rules.FOR_ADMINISTRATORS:
            for page in ("", "add/", "1/change/"):
                walker.check(base + page, "get", rules.ADMINISTRATOR, in_project=False)
            continue
        in_demo = f"?project={walker.project.pk}"
        for url in (base, base + in_demo, f"{base}add/{in_demo}"):
            response, _changed = walker.ask("outsider", "get", url)
            walker.expect(response.status_code < 500 and not walker.leaks(response), "leak", url)
        if model is not Project:
            status = walker.ask("viewer", "post", f"{base}add/{in_demo}")[0].status_code
            walker.expect(status == 403, "viewer adds", base, status)
        listing = base if model is Project else base + in_demo
        walker.expect(walker.ask("viewer", "get", listing)[0].status_code == 200, listing)
        if not (record := walker.sample(model)):
            continue
        for page, method in (
            ("change", "get"),
            ("history", "get"),
            ("change", "post"),
            ("delete", "post"),
        ):
            url = f"{base}{record.pk}/{page}/"
            least = VIEWER if method == "get" else least_writer(model)
            if (model, page) == (Project, "delete"):
                least = rules.ADMINISTRATOR
            for person, rank in PEOPLE.items():
                response, changed = walker.ask(person, method, url, data={"post": "yes"})
                status = response.status_code
                # The admin sends whoever may not see a record back to its index.
                refused = status == 403 or (
                    status == 302 and re.match(r"/login/|/admin/(login|$)", response.url)
                )
                fine = status < 400 if rank >= least else refused and not changed
                walker.expect(fine, person, method, url, status)


def test_autocomplete_offers_nothing_of_another_project(walker):
    offered = 0
    for model in record_models():
        for field in model.references():
            query = {"app_label": model._meta.app_label, "model_name": model._meta.model_name}
            query |= {"field_name": field.name, "project": walker.project.pk}
            for person in ("outsider", "viewer"):
                response, _changed = walker.ask(person, "get", "/admin/autocomplete/", data=query)
                found = response.json()["results"] if response.status_code == 200 else []
                walker.expect(person == "viewer" or not found, "leak", query)
                offered += len(found)
    assert offered > 100


def test_no_record_can_be_made_to_refer_to_another_projects(walker):
    theirs, tried = Project.objects.get(key="theirs"), 0
    for model in record_models():
        for field in model.references():
            if target := walker.sample(field.related_model):
                with pytest.raises(ValidationError) as refusal:
                    model(project=theirs, **{field.name: target}).save()
                walker.expect("another project" in str(refusal.value), field, refusal.value)
                tried += 1
    assert tried > 50
