DESCRIBE = """
import django
django.setup()
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
executor = MigrationExecutor(connection)
how = %r
if how == "replay":
    executor.migrate(executor.loader.graph.leaf_nodes())
if how != "as it is":
    call_command("migrate", verbosity=0)
look = connection.introspection
with connection.cursor() as cursor:
    for table in look.table_names():
        columns = look.get_table_description(cursor, table)
        # Django's own link tables get a wider id from a migration than from their models.
        columns = [c for c in columns if c.name != "id" or not table.startswith("auth_")]
        rules = look.get_constraints(cursor, table).values()
        print(table, sorted((c.name, str(c.type_code), c.null_ok) for c in columns))
        kept = ("columns", "unique", "foreign_key", "check")
        cursor.execute(f"SELECT count(*) FROM {table}")
        print(cursor.fetchone())
        print(sorted({str([rule[key] for key in kept]) for rule in rules}))
    cursor.execute(
        "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        if connection.vendor == "sqlite"
        else "SELECT tgname FROM pg_trigger WHERE NOT tgisinternal"
    )
    print(sorted(cursor.fetchall()))
print(sorted(MigrationExecutor(connection).loader.applied_migrations))
"""


def describe(site, how):
    return site.python("-c", DESCRIBE % how).stdout


def test_a_new_installation_has_the_tables_that_the_migrations_give(new_site):
    replayed, created = (describe(new_site(), how) for how in ("replay", "create"))
    assert "fmea_cause" in created
    assert created.splitlines() == replayed.splitlines()


def test_a_restored_installation_has_the_same_tables_and_triggers(new_site, tmp_path):
    first, second = new_site(), new_site()
    first.run("pass")
    created = describe(first, "as it is")
    first.command("backup", tmp_path / "site.backup")
    second.command("restore", tmp_path / "site.backup")
    assert "audit_baseline_no_update" in created
    assert describe(second, "as it is").splitlines() == created.splitlines()
