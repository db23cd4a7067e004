"""Builds the example project from the files in fixtures/demo."""

from pathlib import Path

from django.utils import translation

import riskreg
from riskreg.i18n import Message
from riskreg.projects.models import Project
from riskreg.projects.records.changes import change
from riskreg.projects.registry import modules

KEY = "demo"


def demo_folder() -> Path:
    package = Path(riskreg.__file__).parent
    installed = package / "fixtures" / KEY
    return installed if installed.is_dir() else package.parent / "fixtures" / KEY


def create_demo() -> Project:
    """The example project; one that exists already is left as its users have made it."""
    if existing := Project.objects.filter(key=KEY).first():
        return existing
    # Its data are English, and find the built-in libraries by their English names.
    with translation.override("en"), change(Message("Create the example project")):
        project = Project.objects.create(
            key=KEY,
            name="Gas-scrubbing plant",
            organisation="Example plant",
            description=(
                "A wet scrubber that takes acid gas out of a process exhaust: a fan, two cooling "
                "pumps, a feed pump, two spray pumps and a filter. All figures are illustrative."
            ),
        )
        for module in modules():
            if module.demo:
                module.demo(project, demo_folder())
    return project
