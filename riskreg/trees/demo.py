"""The example trees."""

from pathlib import Path

from riskreg.projects.models import Project
from riskreg.trees.stored.storing import store_model


def add_examples(project: Project, folder: Path) -> None:
    from riskreg.trees.openpsa import read_files

    for name in ("crossroads.xml", "fire.xml"):
        store_model(project, read_files([folder / name]))
