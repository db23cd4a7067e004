"""List the names that users' programs rely on. Run it for each release.

python tools/surface.py    adds today's routes, JSON keys and flags to tests/released/surface.txt,
                           and writes the functions and classes to VERSION-python.txt beside it
"""

import argparse
import ast
import dataclasses
import importlib
import pkgutil
import sys
import typing
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
RELEASED = ROOT / "tests" / "released" / "surface.txt"

Surface = dict[str, set[str]]


def today() -> Surface:
    found: Surface = defaultdict(set)
    for place, name in (*_api(), *_results(), *_pages(), *_commands()):
        found[place].add(name)
    return found


def released() -> Surface:
    lines = (line.partition(": ") for line in RELEASED.read_text(encoding="utf-8").splitlines())
    return {place: set(names.split()) for place, _, names in lines}


def _api() -> Iterator[tuple[str, str]]:
    from drf_spectacular.generators import SchemaGenerator

    schema = SchemaGenerator().get_schema(public=True)
    for path, operations in schema["paths"].items():
        resource, _, rest = path.removeprefix("/api/v1/").partition("/")
        for method, operation in operations.items():
            yield f"api {resource}", f"{method}:/{rest}"
            for parameter in operation.get("parameters", ()):
                if parameter["in"] == "query":
                    yield f"api {resource}", f"/{rest}?{parameter['name']}"
    for name, shape in schema["components"]["schemas"].items():
        if not name.startswith(("Paginated", "Patched")):
            for key in shape.get("properties", ()):
                yield f"body {name.removesuffix('Request')}", key


def _results() -> Iterator[tuple[str, str]]:
    from riskreg.projects import registry

    def keys(kind: Any, path: str, above: tuple[Any, ...]) -> Iterator[tuple[str, str]]:
        if dataclasses.is_dataclass(kind) and kind not in above:
            hints = typing.get_type_hints(kind)
            for field in dataclasses.fields(kind):
                yield path, field.name
                yield from keys(hints[field.name], f"{path}.{field.name}", (*above, kind))
        for inner in typing.get_args(kind):
            yield from keys(inner, path, above)

    for kind, analysis in registry.analyses().items():
        yield from keys(analysis.result_type, f"result {kind}", ())


def _pages() -> Iterator[tuple[str, str]]:
    from riskreg.projects import registry

    for urls in registry.app_modules("urls"):
        for route in urls.urlpatterns:
            path = f"/{route.pattern}"
            yield f"page {path.split('/')[1] or 'overview'}", path


def _commands() -> Iterator[tuple[str, str]]:
    from riskreg import commands

    for info in pkgutil.iter_modules(commands.__path__):
        if not info.name.startswith("_"):
            parser = argparse.ArgumentParser(conflict_handler="resolve", add_help=False)
            importlib.import_module(f"riskreg.commands.{info.name}").add_arguments(parser)
            for action in parser._actions:
                for name in (*action.option_strings, *(action.choices or ())):
                    yield f"command {info.name.rstrip('_')}", str(name)


def _python() -> Iterator[str]:
    """A line for each module: its public functions and classes, and those in its `__all__`."""
    for path in sorted((ROOT / "riskreg").rglob("*.py"), key=Path.as_posix):
        parts, names = path.relative_to(ROOT).with_suffix("").parts, set()
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name[0] != "_":
                names.add(node.name)
            elif isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
                names.update(ast.literal_eval(node.value))
        if {"migrations", "locale", "__main__"}.isdisjoint(parts):
            yield " ".join([f"{'.'.join(parts).removesuffix('.__init__')}:", *sorted(names)]) + "\n"


def main() -> None:
    from riskreg import __version__
    from riskreg.commands._database import set_up_django

    set_up_django()
    names = today()
    for place, earlier in released().items():
        names[place] |= earlier
    lines = (f"{place}: {' '.join(sorted(names[place]))}\n" for place in sorted(names))
    RELEASED.write_text("".join(lines), encoding="utf-8", newline="\n")
    listing = RELEASED.with_name(f"{__version__}-python.txt")
    listing.write_text("".join(_python()), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    sys.exit(main())
