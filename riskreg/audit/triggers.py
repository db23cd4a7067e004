"""Makes the database itself refuse to change or delete a baseline, a sign-off or a stored file.

They are installed after each migration run, since SQLite drops a table's triggers whenever a
migration rebuilds it.
"""

from typing import Any

from django.db import connections

TABLES = ("audit_baseline", "audit_signoff", "audit_signedreport", "projects_storedfile")
REFUSAL = "baselines, sign-offs and stored files cannot be changed"


def _triggers(connection: Any) -> list[tuple[str, str, str]]:
    present = connection.introspection.table_names()
    acts = ("UPDATE", "DELETE")
    return [(f"{t}_no_{act.lower()}", act, t) for t in TABLES if t in present for act in acts]


def remove(using: str = "default", **kwargs: Any) -> None:
    connection = connections[using]
    with connection.cursor() as cursor:
        for name, _act, table in _triggers(connection):
            where = f" ON {table}" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}{where}")


def install(using: str = "default", **kwargs: Any) -> None:
    remove(using)
    connection = connections[using]
    with connection.cursor() as cursor:
        body = f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
        if connection.vendor == "postgresql":
            cursor.execute(
                "CREATE OR REPLACE FUNCTION audit_refuse() RETURNS trigger LANGUAGE plpgsql AS "
                f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{REFUSAL}'; END $$"
            )
            body = "EXECUTE FUNCTION audit_refuse()"
        for name, act, table in _triggers(connection):
            cursor.execute(f"CREATE TRIGGER {name} BEFORE {act} ON {table} FOR EACH ROW {body}")
