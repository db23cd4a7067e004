"""The example studies: parts lists, and a TOML file whose records name each other."""

import tomllib
from pathlib import Path
from typing import Any

from django.apps import apps

from riskreg.documents.tables import read_path
from riskreg.projects.importing.part_tree import arrange
from riskreg.projects.importing.parts import store_parts
from riskreg.projects.models import Component, Project, StressCorrection
from riskreg.projects.parsing.parts import read_parts
from riskreg.reliability.systems.importing.parts import library_of
from riskreg.reliability.systems.models import Block, BlockDiagram, Link


def add_examples(project: Project, folder: Path) -> None:
    _add_studies(project, folder / "plant-parts.csv", folder / "systems.toml")


def add_exercises(project: Project, folder: Path) -> None:
    _add_studies(project, folder / "textbook-parts.csv", folder / "textbook-systems.toml")


def _add_studies(project: Project, parts_list: Path, studies: Path) -> None:
    parts = read_parts(read_path(parts_list), library=library_of(project))
    store_parts(project, arrange(parts.rows, project))
    components = {part.name: part for part in Component.objects.filter(project=project).reverse()}

    def linked(values: dict[str, Any]) -> dict[str, Any]:
        named = {"component": components[values["component"]]} if "component" in values else {}
        return values | named | {"project": project}

    def add_blocks(diagram: BlockDiagram, parent: Block | None, rows: list[Any]) -> list[Block]:
        made = []
        for values in rows:
            values = {"component": values} if isinstance(values, str) else values
            inside, links = values.pop("blocks", []), values.pop("links", [])
            made.append(Block.objects.create(diagram=diagram, parent=parent, **linked(values)))
            ends = {str(block): block for block in add_blocks(diagram, made[-1], inside)}
            for source, target in links:
                Link.objects.create(
                    diagram=diagram, source=ends.get(source), target=ends.get(target)
                )
        return made

    examples = tomllib.loads(studies.read_text(encoding="utf-8"))
    for values in examples.pop("StressCorrection"):
        model = components[values.pop("component")].failure_model
        StressCorrection.objects.create(failure_model=model, **values)
    for kind, records in examples.items():
        for values in records:
            inside = {key: values.pop(key, []) for key in ("blocks", "stages", "designs")}
            study = apps.get_model("systems", kind).objects.create(**linked(values))
            add_blocks(study, None, inside.pop("blocks"))
            for key, rows in inside.items():
                for row in rows:
                    getattr(study, key).create(**linked(row))
