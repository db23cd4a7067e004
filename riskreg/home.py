"""The folder that holds an installation's data."""

import os
import secrets
import tempfile
from pathlib import Path

from platformdirs import user_data_path

KEY_FILE = "secret-key"


def home_folder() -> Path:
    chosen = os.environ.get("RISKREG_HOME")
    folder = Path(chosen).expanduser() if chosen else user_data_path("riskreg", appauthor=False)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder.resolve()


def secret_key(folder: Path) -> str:
    """The installation's key, made on first use and readable by its owner alone."""
    path = folder / KEY_FILE
    if not path.exists():
        store_secret_key(folder, secrets.token_urlsafe(50))
    return path.read_text(encoding="utf-8").strip()


def store_secret_key(folder: Path, key: str) -> None:
    # Written aside and moved, so that no process reads half a key.
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=folder, delete=False) as draft:
        draft.write(key)
    Path(draft.name).replace(folder / KEY_FILE)
