"""Nobody is locked out for good, and nobody gains a right by the way."""

import base64
from unittest import mock

import pytest
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import call_command
from django.db import transaction
from django.test import Client

from riskreg.audit.copying import copy_project
from riskreg.audit.models import AuditSettings
from riskreg.projects.models import Membership
from riskreg.projects.records.changes import acting_as
from riskreg.web.models import ApiToken
from tests.conftest import PASSWORD
from tests.fmea.forms import submit_form

NEW = "another long phrase"


def log_in(password):
    return Client().post("/login/", {"username": "editor", "password": password}).status_code


def basic(password):
    credentials = base64.b64encode(f"editor:{password}".encode()).decode()
    return Client().get("/api/v1/projects/", headers={"Authorization": f"Basic {credentials}"})


@pytest.mark.parametrize("way", ["admin", "command"])
def test_a_new_password_ends_a_lock_out(member, admin_client, way):
    user = member("editor")
    for _ in range(5):
        log_in("wrong")
    user.save()
    assert log_in(PASSWORD) == 429
    if way == "admin":
        typed = {"password1": NEW, "password2": NEW, "usable_password": "true"}
        admin_client.post(f"/admin/auth/user/{user.pk}/password/", typed)
    else:
        with mock.patch("getpass.getpass", return_value=NEW):
            call_command("changepassword", "editor")
    assert log_in(NEW) == 302


def test_a_basic_log_in_restarts_the_count_but_ends_no_lock_out(member):
    member("editor")
    for wrong, status in ((4, 200), (4, 200), (5, 429)):
        for _ in range(wrong):
            basic("wrong")
        assert basic(PASSWORD).status_code == status


@pytest.mark.parametrize("right", ["is_superuser", "is_active"])
def test_the_only_administrator_keeps_the_right(admin_client, admin_user, right):
    url = f"/admin/auth/user/{admin_user.pk}/change/"
    User.objects.create_superuser("left", is_active=False)
    assert "only administrator" in submit_form(admin_client, url, **{right: []}).text
    setattr(admin_user, right, False)
    for act in (admin_user.save, admin_user.delete):
        with acting_as(admin_user), pytest.raises(ValidationError), transaction.atomic():
            act()
    User.objects.create_superuser("second")
    assert submit_form(admin_client, url, **{right: []}).status_code == 302


@pytest.fixture
def edit_members(project, member, client_as):
    member("approver"), member("editor")

    def edit(**typed):
        client = client_as("approver")
        prefix = client.get(project.admin_url()).context["inline_admin_formsets"][0].formset.prefix
        rows = {prefix + name.replace("__", "_").replace("_", "-"): v for name, v in typed.items()}
        return submit_form(client, project.admin_url(), **rows)

    return edit


def roles(project):
    return dict(Membership.objects.filter(project=project).values_list("user__username", "role"))


def test_the_only_approver_keeps_the_role(project, member, edit_members, api_as):
    left = User.objects.create_user("left", is_active=False)
    Membership.objects.create(project=project, user=left, role="approver")
    stranger = member("outsider").pk
    for typed in ({"_0__role": "editor"}, {"_0__DELETE": "on"}):
        assert "needs an approver" in edit_members(**typed).text
    url = f"/api/v1/members/{member('approver').memberships.get().pk}/"
    api = api_as("approver")
    for reply in (api.patch(url, {"role": "viewer", "version": 1}), api.delete(f"{url}?version=1")):
        assert reply.status_code == 400 and "needs an approver" in reply.text
    assert roles(project)["approver"] == "approver"
    assert edit_members(_0__user=stranger).status_code == 302


def test_one_save_can_hand_the_role_over(project, edit_members):
    assert edit_members(_0__role="viewer", _1__role="approver").status_code == 302
    assert roles(project) == {"approver": "viewer", "editor": "approver"}


def test_closing_the_only_approvers_account(project, member, admin_client, client_as):
    user = member("approver")
    User.objects.filter(pk=user.pk).update(is_superuser=True)
    url = f"/admin/auth/user/{user.pk}/change/"
    assert "only approver of Plant" in submit_form(client_as("approver"), url, is_active=[]).text
    reply = submit_form(admin_client, url, is_active=[])
    assert "No active approver is left in Plant" in admin_client.get(reply.url).text


def test_only_active_accounts_can_join(project, client_as, api_as, member):
    User.objects.create_user("has-left", is_active=False)
    member("outsider")
    text = client_as("approver").get(project.admin_url()).text
    assert "outsider" in text and "has-left" not in text
    reply = api_as("approver").post("/api/v1/members/", {"project": "plant", "user": "has-left"})
    assert reply.status_code == 400 and "not active" in reply.text


def test_a_copy_needs_an_editor_and_starts_without_self_approval(project, member):
    AuditSettings.objects.create(project=project, self_approval=True, logo=b"logo")
    viewer, editor = member("viewer"), member("editor")
    with acting_as(viewer), pytest.raises(PermissionDenied):
        copy_project(project, "copy", "Copy")
    with acting_as(editor):
        copy = copy_project(project, "copy", "Copy")
    settings = AuditSettings.of(copy)
    assert (settings.self_approval, bytes(settings.logo)) == (False, b"logo")
    assert roles(copy) == {"editor": "approver"}


def test_sending_the_token_form_again_makes_no_second_token(client_as):
    client = client_as("editor")
    first, second = (client.post("/account/", {"name": "CI"}).text for _ in range(2))
    assert "<code>rr_" in first and "<code>rr_" not in second and "none was made" in second
    client.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert "<code>rr_" in client.post("/account/", {"name": "CI"}).text
