import pytest
from django.test import Client
from rest_framework.test import APIClient

from riskreg.projects import jobs
from riskreg.projects.models import Job, Membership, Project

PASSWORD = "correct horse battery"


@pytest.fixture
def project(db):
    return Project.objects.create(key="plant", name="Plant")


@pytest.fixture
def other_project(db):
    return Project.objects.create(key="other", name="Other")


@pytest.fixture
def member(project, django_user_model):
    """member("editor") is the project's user with that role; member("outsider") has none."""

    def find(role):
        if user := django_user_model.objects.filter(username=role).first():
            return user
        user = django_user_model.objects.create_user(role, password=PASSWORD)
        if role != "outsider":
            Membership.objects.create(project=project, user=user, role=role)
        return user

    return find


@pytest.fixture
def client_as(member):
    def log_in(role):
        client = Client()
        client.force_login(member(role), "django.contrib.auth.backends.ModelBackend")
        return client

    return log_in


@pytest.fixture
def api_as(member):
    def log_in(role):
        client = APIClient()
        client.force_authenticate(member(role))
        return client

    return log_in


@pytest.fixture
def run_jobs(db):
    """Does what a worker would, in this thread."""

    def run():
        while job := Job.objects.filter(state=Job.State.QUEUED).order_by("pk").first():
            jobs.run.call(job.pk)

    return run
