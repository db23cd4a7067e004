"""Seeded rows as people fill in a form, and what a project holds once they are stored."""

import random

from tests.fmea.parsing.sheets import csv_bytes

TITLES = {
    "item": "Item",
    "function": "Function",
    "requirement": "Requirement",
    "failure_mode": "Failure mode",
    "end": "Effect",
    "severity": "Severity",
    "special_characteristic": "Special characteristic",
    "cause": "Cause",
    "prevention_control": "Prevention control",
    "occurrence": "Occurrence",
    "detection_control": "Detection control",
    "detection": "Detection",
    "action": "Recommended action",
    "owner": "Owner",
    "due_on": "Due date",
    "status": "Status",
    "taken": "Action taken",
    "completed_on": "Completion date",
    "severity_after": "Severity after",
    "occurrence_after": "Occurrence after",
    "detection_after": "Detection after",
}
PLACES = {
    "item": ["Pump", "Șurub"],
    "function": ["Deliver", "Hold"],
    "requirement": ["5 bar", "5 bar", "9 bar"],
    "failure_mode": ["Leaks", "Stops"],
}
ACTIONS = [
    {},
    {},
    {"action": "Guard it", "owner": "Planner", "due_on": "2027-03-31", "occurrence_after": "2"},
    {"action": "Test it", "status": "Done", "detection_after": "3"},
    {"action": "Flush it", "completed_on": "2020-05-04"},
    {"action": "Paint it", "taken": "Painted"},
    {"action": "Weld it", "status": "In progress", "taken": "Ordered"},
]


def draw_rows(seed, count, without=()):
    """Few names, so that rows keep meeting. A cell that repeats the one above may be left blank.

    Left out is the one blank that an import guesses at and warns of: no effect and no severity,
    under rows of the mode that differ in severity.
    """
    draw, rows, above, severities = random.Random(seed), [], {}, set()
    for number in range(count):
        row, place, same = {}, {}, bool(rows)
        for column, words in PLACES.items():
            if column not in without:
                place[column] = (
                    above[column] if same and draw.random() < 0.7 else draw.choice(words)
                )
                same = same and place[column] == above[column]
                row[column] = "" if same and draw.random() < 0.5 else place[column]
        severities = severities if same else set()
        row["end"] = draw.choice(["Fire", "Flood", "Noise", ""])
        must_rate = not row["end"] and (len(severities) > 1 or not rows)
        row["severity"] = draw.choice(["4", "9", "9", *[""] * (not must_rate)])
        if row["end"] or row["severity"]:
            severities.add(row["severity"])
        row |= {"cause": f"Cause {number}", "occurrence": draw.choice(["2", "7", ""])}
        row |= {"detection": draw.choice(["3", "10"]), **draw.choice(ACTIONS)}
        rows.append({column: row.get(column, "") for column in TITLES if column not in without})
        above = place
    return rows


def as_file(rows):
    header = "|".join(TITLES[column] for column in rows[0])
    return csv_bytes(header, *("|".join(row.values()) for row in rows))


def records(fetch):
    """Every record by its content, with its parent's in place of an id.

    `fetch(route)` gives a project's records as the API does.
    """
    known = {}
    found = {}
    for route, link, links in (
        ("components", "component", ()),
        ("functions", "function", ("component",)),
        ("failure-modes", "mode", ("function",)),
        ("effects", "effect", ("mode",)),
        ("causes", "cause", ("mode",)),
        ("cause-effects", "", ("cause", "effect")),
        ("actions", "", ("cause",)),
    ):
        own = {}
        for record in fetch(route):
            said = {name: value for name, value in record.items() if name not in _BOOKKEEPING}
            own[record["id"]] = repr(said | {n: known[n].get(record[n]) for n in links})
        known[link], found[route] = own, sorted(own.values())
    return found


_BOOKKEEPING = {
    *("id", "uid", "version", "project", "worksheet", "score"),
    *("position", "source_sheet", "source_row"),
}
