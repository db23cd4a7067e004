"""Every released module, function and class still imports from its old path."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from riskreg import moved

LISTINGS = sorted(Path(__file__).with_name("released").glob("*-python.txt"))


def test_every_released_name_imports_from_its_old_path():
    lines = [line for path in LISTINGS for line in path.read_text(encoding="utf-8").splitlines()]
    gone = []
    for place, *names in map(str.split, lines):
        module = import_module(place.removesuffix(":"))
        gone += [f"{place} {name}" for name in names if not hasattr(module, name)]
    assert len(lines) > 600 and gone == []
    assert {f"riskreg.{old}:" for old in moved.MOVED} <= {line.split()[0] for line in lines}


def test_an_old_path_gives_the_same_module_whichever_is_imported_first():
    code = """
import riskreg.trees.frozen.notation, riskreg.trees.frozen.model as old
from riskreg.engine.trees.model import elements, notation
from riskreg.trees.frozen import Gate
assert old is elements and Gate is elements.Gate and riskreg.trees.frozen.notation is notation
assert elements.__spec__.name == "riskreg.engine.trees.model.elements"
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_what_never_was_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        import_module("riskreg.trees.frozen.nothing")
    assert not hasattr(import_module("riskreg.trees.table"), "nothing")
