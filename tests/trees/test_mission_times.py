"""A tree keeps its mission time, and so its number, through an Open-PSA file."""

import json
import math

import pytest

from riskreg.cli import main
from riskreg.errors import InputError
from riskreg.progress import no_progress
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import Project
from riskreg.trees import models
from riskreg.trees.report import export_project
from tests.trees import build


def stating(hours):
    return f'<attributes><attribute name="mission-time" value="{hours}"/></attributes>'


def pump(name, *stated):
    value = build.events(**{f"{name}-a": build.op("exponential", 1e-3, "t")})
    return build.tree(*stated, build.gate(f"{name}-top", "", f"{name}-a"), value, name=name)


def times(project):
    trees = models.FaultTree.objects.filter(project=project)
    return dict(trees.values_list("name", "mission_time"))


def test_export_and_import_keep_each_mission_time(project):
    data = build.xml(stating(100), pump("A"), pump("B", stating(24)))
    import_sources(project, [Source("m.xml", data)], {})
    exported = [Source("m.xml", export_project(project, no_progress))]
    for key, options, hours in (("same", {}, (100, 24)), ("told", {"mission_time": 5}, (5, 5))):
        other = Project.objects.create(key=key, name=key)
        import_sources(other, exported, options)
        assert times(other) == dict(zip("AB", hours, strict=True))


@pytest.mark.parametrize(("other", "hours", "warnings"), [(100, 100, 0), (24, 8760, 1)])
def test_quantify_takes_the_stated_time(tmp_path, capsys, other, hours, warnings):
    path = tmp_path / "m.xml"
    path.write_bytes(build.xml(stating(100), pump("A"), pump("B", stating(other))))
    assert main(["quantify", str(path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["fault_trees"]["A-top"]["probability"] == pytest.approx(-math.expm1(-hours / 1e3))
    assert len(result["warnings"]) == warnings


@pytest.mark.parametrize("text", ["soon", "-1", "nan"])
def test_an_impossible_stated_time_is_refused(text):
    with pytest.raises(InputError, match="line 2.*mission time"):
        build.read(pump("A", stating(text)))
