"""Reads many uids quickly."""

from django.db import models
from django.db.models.functions import Cast


def as_text(name: str) -> Cast:
    """Selects a uid as text for `dashed`: building UUID objects would take most of the time."""
    return Cast(name, models.TextField())


def dashed(uid: str) -> str:
    """SQLite keeps a uid without its dashes."""
    return uid if len(uid) > 32 else f"{uid[:8]}-{uid[8:12]}-{uid[12:16]}-{uid[16:20]}-{uid[20:]}"
