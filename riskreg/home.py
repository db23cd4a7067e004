"""The folder that holds an installation's data."""

import os
import secrets
import tempfile
from pathlib import Path

from platformdirs import user_data_path


def home_folder() -> Path:
    chosen = os.environ.get("RISKREG_HOME")
    folder = Path(chosen).expanduser() if chosen else user_data_path("riskreg", appauthor=False)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder.resolve()


def secret_key(folder: Path) -> str:
    """The installation's key, made on first use and readable by its owner alone."""
    path = folder / "secret-key"
    if not path.exists():
        # Written aside and moved, so that no process reads half a key.
        with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as draft:
            draft.write(secrets.token_urlsafe(50))
        Path(draft.name).replace(path)
    return path.read_text(encoding="ascii").strip()
