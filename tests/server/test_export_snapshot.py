"""An export shows one moment, while a colleague writes on another connection."""

import json

SET_UP = """
import io, json, threading
from concurrent.futures import ThreadPoolExecutor
import openpyxl
from django.db import connection
from riskreg.fmea.models import Cause, Effect
from riskreg.projects.records.changes import change
from riskreg.projects.exporting import export
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import Project, StoredResult

project = Project.objects.create(key="plant", name="Plant")
rows = "Item,Failure mode,Effect,S,Cause,O,D\\nPump,Leaks,Wet,7,Seal,3,2"
import_sources(project, [Source("line.csv", rows.encode())], {})
# The export has to solve this tree, and to keep the result.
tree = b'''<opsa-mef><define-fault-tree name="Dry"><define-gate name="Top"><or>
<basic-event name="A"/><basic-event name="B"/></or></define-gate>
<define-basic-event name="A"><float value="0.1"/></define-basic-event>
<define-basic-event name="B"><float value="0.2"/></define-basic-event>
</define-fault-tree></opsa-mef>'''
import_sources(project, [Source("tree.xml", tree)], {})
StoredResult.objects.all().delete()

def rate(severity, then=lambda: None):
    with change():
        effect = Effect.objects.get()
        effect.severity = severity
        effect.save()
        then()
    connection.close()

def report(data):
    sheet = openpyxl.load_workbook(io.BytesIO(data))["line"]
    header, row = list(sheet.values)[-2:]
    solved = StoredResult.objects.exists()
    summary = import_sources(project, [Source("plant.xlsx", data)], {})[0].summary
    stored = Effect.objects.get().severity
    print(json.dumps([row[header.index("S")], summary[:15], stored, solved]))
"""
DURING = """
def meddle(execute, sql, *rest):
    result = execute(sql, *rest)
    if '"fmea_effect"."severity"' in sql and not done:
        done.append(pool.submit(rate, 9).result())
    return result

done = []
with ThreadPoolExecutor(1) as pool, connection.execute_wrapper(meddle):
    data = export(project, "xlsx")
report(data)
"""
BEGUN_BEFORE = """
written, exported = threading.Event(), threading.Event()
with ThreadPoolExecutor(1) as pool:
    slow = pool.submit(rate, 9, lambda: (written.set(), exported.wait(120)))
    written.wait(120)
    project.description = "A later change, which ends first"
    project.save()
    data = export(project, "xlsx")
    exported.set()
    slow.result()
report(data)
"""


def outcome(site, script):
    return json.loads(site.run(f"exec({SET_UP + script!r}, {{}})"))


def test_a_severity_changed_during_the_export_is_not_reverted_by_it(new_site):
    assert outcome(new_site(), DURING) == [7, "Nothing changed", 9, True]


def test_nor_is_one_whose_change_began_before_the_last_that_it_saw(new_site, postgres):
    assert outcome(new_site(), BEGUN_BEFORE) == [7, "Nothing changed", 9, True]
