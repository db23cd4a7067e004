"""Builds the example projects from the files in fixtures/demo."""

from collections.abc import Callable, Iterable
from pathlib import Path

from django.utils import translation

import riskreg
from riskreg.i18n import Message
from riskreg.projects.models import Project
from riskreg.projects.records.changes import change
from riskreg.projects.registry import app_modules, modules

KEY = "demo"


def demo_folder() -> Path:
    package = Path(riskreg.__file__).parent
    installed = package / "fixtures" / KEY
    return installed if installed.is_dir() else package.parent / "fixtures" / KEY


def create_demo() -> Project:
    """The example plant, filled by each app's `Module.demo`."""
    return _create(
        KEY,
        (module.demo for module in modules()),
        name="Gas-scrubbing plant",
        organisation="Example plant",
        description="A wet scrubber that takes acid gas out of a process exhaust: a fan, two "
        "cooling pumps, a feed pump, two spray pumps and a filter. All figures are illustrative.",
    )


def create_textbook() -> Project:
    """The textbook exercises, filled by `add_exercises` of each app's `demo` module."""
    return _create(
        "textbook",
        (getattr(found, "add_exercises", None) for found in app_modules("demo")),
        name="Textbook exercises",
        description="Small, unrelated exercises whose answers can be checked by hand.",
    )


def _create(
    key: str, fillers: Iterable[Callable[[Project, Path], None] | None], **fields: str
) -> Project:
    """A project that exists already is left as its users have made it."""
    if existing := Project.objects.filter(key=key).first():
        return existing
    # The data are English, and find the built-in libraries by their English names.
    with translation.override("en"), change(Message("Create the example project")):
        project = Project.objects.create(key=key, **fields)
        for fill in filter(None, fillers):
            fill(project, demo_folder())
    return project
