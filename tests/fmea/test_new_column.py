"""A new column takes a model field, a definition and header labels, and nothing else."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import riskreg

# For one column on each kind of record: its key and label, and the file and line of its model.
ADDED = {
    "function": ("interface", "Interface", "failures", '    parent_field = "worksheet"\n'),
    "mode": ("phase", "Mission phase", "failures", '    parent_field = "function"\n'),
    "effect": ("exposed", "Exposed party", "failures", '    severity = rating_field(_("sev'),
    "cause": ("supplier", "Supplier", "failures", "    extra = extra_field()\n"),
    "action": ("ticket", "Ticket", "actions", '    parent_field = "cause"\n'),
}


def insert(path, before, line):
    text = path.read_text(encoding="utf-8")
    assert text.count(before) == 1, (path, before)
    path.write_text(text.replace(before, f"{line}\n{before}"), encoding="utf-8")


def test_three_lines_add_a_column_everywhere(tmp_path):
    fmea = shutil.copytree(Path(riskreg.__file__).parent, tmp_path / "riskreg") / "fmea"
    for record, (key, label, module, place) in ADDED.items():
        insert(fmea / f"models/{module}.py", place, f"    {key} = models.TextField(blank=True)")
        definition = f'    _failure("{key}", _("{label}"), "{record}", "text"),'
        insert(fmea / "columns.py", '    _risk("prevention_control"', definition)
        insert(fmea / "parsing/labels.toml", "\n[ro]\n", f'column_{key} = "{label.lower()}"')
    # The copy is imported first, since pytest puts the original's folder at the head of the path.
    code = "import riskreg, pytest; raise SystemExit(pytest.main())"
    command = [sys.executable, "-c", code, "-q", "--nomigrations", "-p", "no:cacheprovider"]
    command += [Path(__file__).with_name("with_new_columns.py")]
    environment = {key: value for key, value in os.environ.items() if key != "DATABASE_URL"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0 and "2 passed" in done.stdout, done.stdout + done.stderr
