"""A whole installation as one file that either database can restore.

The file is a zip: `manifest.json`, and a table of JSON lines for each model. It names the
migrations that shaped the tables, so a later release restores them as they were and then migrates.
"""

import base64
import json
import logging
import zipfile
import zlib
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth import get_user_model
from django.db import DataError, IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from riskreg.errors import InputError
from riskreg.home import KEY_FILE, secret_keys, store_secret_keys
from riskreg.progress import Progress
from riskreg.projects.installation.schema import new_schema
from riskreg.projects.installation.upgrade import upgrade
from riskreg.projects.models import Project
from riskreg.projects.records.bulk import insert
from riskreg.projects.records.ids import last_id, set_last_id
from riskreg.projects.records.moment import one_moment
from riskreg.release import RELEASE

FORMAT, FORMAT_VERSION = "riskreg-backup", 1
# Log-ins and work in progress belong to the running site.
LEFT_OUT = (
    "sessions.",
    "axes.",
    "django_tasks_database.",
    "django_rq.",
    "projects.job",
    "projects.upload",
)


def write_backup(path: Path, progress: Progress) -> dict[str, int]:
    """Write the database as it stands at one moment, and return each table's number of rows."""
    with one_moment(), zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as file:
        loader = MigrationExecutor(connection).loader
        applied = sorted(
            key for key in loader.applied_migrations if not f"{key[0]}.".startswith(LEFT_OUT)
        )
        if not any(app == "projects" for app, _name in applied):
            raise InputError("there is nothing to back up yet", "database")
        tables = {}
        found = _models(applied, "database")
        for index, model in enumerate(found):
            progress(index / len(found), "Copying")
            tables[model._meta.label_lower] = _write_table(file, model)
        about = {
            "format": FORMAT,
            "version": FORMAT_VERSION,
            "release": RELEASE,
            "secret_key": settings.SECRET_KEY,  # sign-offs are sealed with it
            "old_secret_keys": settings.SECRET_KEY_FALLBACKS,
        }
        file.writestr(
            "manifest.json", json.dumps({**about, "migrations": applied, "tables": tables})
        )
    return {label: table["rows"] for label, table in tables.items()}


def restore_backup(path: Path, progress: Progress) -> dict[str, int]:
    """Fill an empty installation. A file that is damaged or too new leaves it empty."""
    _check_empty()
    try:
        with zipfile.ZipFile(path) as file:
            manifest = json.loads(file.read("manifest.json"))
            if manifest["format"] != FORMAT:
                raise KeyError("format")
            if manifest["version"] > FORMAT_VERSION:
                raise _too_new(path.name)
            if damaged := file.testzip():
                raise zipfile.BadZipFile(damaged)
            applied = [(app, name) for app, name in manifest["migrations"]]
            found = _models(applied, path.name)
            keys = [*map(str, (manifest["secret_key"], *manifest.get("old_secret_keys", ())))]
            _drop_tables()
            others = [
                key
                for key in MigrationLoader(None).disk_migrations
                if f"{key[0]}.".startswith(LEFT_OUT)
            ]
            with new_schema(connection, [*applied, *others]), transaction.atomic():
                for index, model in enumerate(found):
                    progress(index / len(found), "Restoring")
                    _read_table(file, model, manifest["tables"][model._meta.label_lower])
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        TypeError,
        ValueError,
        IntegrityError,
    ):
        raise InputError("this is not a riskreg backup, or it is damaged", path.name) from None
    except DataError as error:
        raise InputError(f"this database cannot hold a value: {error}", path.name) from None
    _adopt(keys)
    upgrade(keep_copy=False)
    return {label: table["rows"] for label, table in manifest["tables"].items()}


def _adopt(keys: list[str]) -> None:
    store_secret_keys(settings.HOME, keys)
    if not set(keys) <= set(secret_keys(settings.HOME)):
        logging.getLogger(__name__).warning(
            "RISKREG_SECRET_KEY is not the backup's key. Its sign-offs will verify once "
            "RISKREG_OLD_SECRET_KEYS lists the keys in %s",
            settings.HOME / KEY_FILE,
        )
    settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS = keys  # a migration may seal with it


def _too_new(where: str) -> InputError:
    return InputError(f"it comes from a release later than riskreg {RELEASE}", where)


def _models(applied: list[tuple[str, str]], where: str) -> list[Any]:
    """The models as those migrations left them."""
    loader = MigrationExecutor(connection).loader
    replaced = {old for migration in loader.replacements.values() for old in migration.replaces}
    if any(key not in loader.graph.nodes and key not in replaced for key in applied):
        raise _too_new(where)
    state = loader.project_state([key for key in applied if key in loader.graph.nodes])
    return [
        model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed
        and not model._meta.proxy
        and not model._meta.label_lower.startswith(LEFT_OUT)
    ]


def _as_text(value: Any) -> str:
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _write_table(file: zipfile.ZipFile, model: Any) -> dict[str, Any]:
    names = [field.attname for field in model._meta.concrete_fields]
    encode, count = json.JSONEncoder(default=_as_text).encode, 0
    holds_files = any(isinstance(f, models.BinaryField) for f in model._meta.concrete_fields)
    rows: Any = models.QuerySet(model).order_by("pk").values_list(*names)
    with file.open(f"{model._meta.label_lower}.jsonl", "w", force_zip64=True) as lines:
        for row in rows.iterator(20 if holds_files else 5000):
            lines.write(f"{encode(row)}\n".encode())
            count += 1
    return {"columns": names, "rows": count, "last_id": last_id(model)}


def _read_table(file: zipfile.ZipFile, model: Any, table: dict[str, Any]) -> None:
    fields = [model._meta.get_field(name) for name in table["columns"]]
    written_as_text = (models.DateField, models.TimeField, models.BinaryField, models.DecimalField)
    parsers = [(i, f.to_python) for i, f in enumerate(fields) if isinstance(f, written_as_text)]

    def parsed(line: bytes) -> list[Any]:
        row: list[Any] = json.loads(line)
        for index, parse in parsers:
            row[index] = parse(row[index])
        return row

    with file.open(f"{model._meta.label_lower}.jsonl") as lines:
        insert(model, table["columns"], map(parsed, lines))
    if models.QuerySet(model).count() != table["rows"]:
        raise ValueError(model)
    if table["last_id"]:
        set_last_id(model, table["last_id"])


def _check_empty() -> None:
    """Empty means no project, and no user but the administrator that `serve` makes."""
    tables = connection.introspection.table_names()
    for model, most in ((Project, 0), (get_user_model(), 1)):
        if model._meta.db_table in tables and models.QuerySet(model).count() > most:
            message = "it is in use; restore into a new RISKREG_HOME or an empty DATABASE_URL"
            raise InputError(message, "database")


def _drop_tables() -> None:
    ours = {*connection.introspection.django_table_names(), "django_migrations"}
    cascade = "" if connection.vendor == "sqlite" else " CASCADE"
    with (
        connection.constraint_checks_disabled(),
        transaction.atomic(),
        connection.cursor() as cursor,
    ):
        for table in ours.intersection(connection.introspection.table_names()):
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")
