"""Where released modules have gone. Programs, queued jobs and migrations use the old paths."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

# Old path → new path, under `riskreg`. A package takes its modules along, unless they are listed.
# A tuple names the modules among which the old one's names are now found. A module that is still
# there, but gave some of its names away, sets `__getattr__ = moved.names_of(__name__)`.
MOVED: dict[str, str | tuple[str, ...]] = {
    "audit.archive.importer": "audit.importing",
    "audit.checks.data": "reliability.lifedata.checks",
    "audit.checks.finding": "projects.results.checks",
    "audit.checks.fmea": "fmea.checks.rules",
    "audit.checks.register": "fmea.checks.register",
    "audit.checks.trees": ("trees.checks.rules", "audit.checks.links"),
    "audit.frozen": "audit.snapshots",
    "audit.naming": "projects.records.naming",
    "fmea.criticality": ("fmea.analyses",),
    "fmea.criticality.compute": "engine.safety.criticality",
    "fmea.criticality.gather": "fmea.inputs",
    "fmea.criticality.present": "fmea.present.criticality",
    "fmea.figures": "fmea.drawing",
    "fmea.legend": "fmea.present.legend",
    "fmea.reading": "fmea.parsing",
    "fmea.reading.clutter": ("fmea.parsing.skipping", "fmea.parsing.skipping.legends"),
    "fmea.reading.footers": ("fmea.parsing.skipping",),
    "fmea.reading.help_rows": ("fmea.parsing.skipping", "fmea.parsing.skipping.body"),
    "fmea.reading.ladders": "fmea.parsing.levels",
    "fmea.reading.legends": ("fmea.parsing.skipping", "fmea.parsing.skipping.legends"),
    "fmea.reading.summaries": ("fmea.parsing.skipping",),
    "projects.admin_config": "projects.site.admin_config",
    "projects.admin_site": "projects.site.admin_site",
    "projects.analyses": "projects.results.analysis",
    "projects.bulk": "projects.records.bulk",
    "projects.changes": "projects.records.changes",
    "projects.chapters": "projects.exporting.chapters",
    "projects.clock": "projects.records.clock",
    "projects.deletion": "projects.records.deletion",
    "projects.export_jobs": "projects.exporting.downloads",
    "projects.guard": "projects.records.guard",
    "projects.history": "projects.records.history",
    "projects.housekeeping": "projects.jobs.housekeeping",
    "projects.import_jobs": "projects.importing.uploads",
    "projects.middleware": "projects.site.middleware",
    "projects.parts": (),
    "projects.parts.columns": "projects.parsing.columns",
    "projects.parts.reading": "projects.parsing.parts",
    "projects.parts.storing": "projects.importing.parts",
    "projects.parts.tree": "projects.importing.part_tree",
    "projects.recompute": "projects.results.recompute",
    "projects.refusals": "projects.records.refusals",
    "projects.revisions": "projects.records.revisions",
    "projects.staleness": "projects.results.staleness",
    "reliability.lifedata.reading": "reliability.lifedata.parsing",
    "reliability.systems.catalogue": "reliability.systems.inputs.parts",
    "reliability.systems.freezing": "reliability.systems.inputs.diagrams",
    "reliability.systems.gathering": "reliability.systems.inputs.studies",
    "reliability.systems.importers": "reliability.systems.importing",
    "reliability.systems.studies": "reliability.systems.analyses",
    "trees.analysis": "engine.trees.analysis",
    "trees.diagrams": "trees.drawing",
    "trees.files": "trees.parsing.files",
    "trees.frozen": "engine.trees.model",
    "trees.frozen.laws": "engine.trees.model.distributions",
    "trees.frozen.model": "engine.trees.model.elements",
    "trees.importer": "trees.importing.importer",
    "trees.stored": (),
    "trees.stored.branches": "trees.inputs.branches",
    "trees.stored.freezing": "trees.inputs.model",
    "trees.stored.merging": "trees.importing.merging",
    "trees.stored.pitfalls": "trees.inputs.pitfalls",
    "trees.stored.storing": "trees.importing.storing",
    "trees.stored.values": "trees.inputs.values",
    "trees.stored.wiring": "trees.inputs.wiring",
    "trees.studies": "trees.analyses",
    "trees.table": ("trees.parsing", "trees.present.table"),
    "trees.table.reader": "trees.parsing.table",
    "trees.table.rows": "trees.parsing.rows",
    "trees.table.writer": "trees.present.table",
}


def destination(module: str) -> str | tuple[str, ...] | None:
    """Where the module of this full name has gone, if it has."""
    old = module.removeprefix("riskreg.")
    if old in MOVED:
        return MOVED[old]
    package, _, name = old.rpartition(".")
    new = destination(package) if package else None
    return f"{new}.{name}" if isinstance(new, str) else None


def names_of(module: str) -> Callable[[str], Any]:
    """A module's `__getattr__`, which finds each name in its new home."""

    def find(name: str) -> Any:
        if not name.startswith("__"):
            for new in MOVED[module.removeprefix("riskreg.")]:
                if hasattr(home := import_module(f"riskreg.{new}"), name):
                    return getattr(home, name)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


def _is_still_there(name: str, path: Any) -> bool:
    found = PathFinder.find_spec(name, path)
    return bool(found and found.origin)  # git leaves a moved package's folder if it holds caches


class _OldPaths(MetaPathFinder, Loader):
    """An old path gives the very module of the new one, so nothing is defined twice."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        new = destination(name) if name.startswith("riskreg.") else None
        if new is None or (isinstance(new, tuple) and _is_still_there(name, path)):
            return None
        return ModuleSpec(name, self, is_package=True)

    def exec_module(self, module: ModuleType) -> None:
        new = destination(module.__name__)
        if isinstance(new, str):
            sys.modules[module.__name__] = import_module(f"riskreg.{new}")
        else:
            vars(module)["__getattr__"] = names_of(module.__name__)


def install() -> None:
    sys.meta_path.insert(0, _OldPaths())
