"""Which code computed a result."""

import hashlib
from importlib.metadata import version
from pathlib import Path

from riskreg import __version__

# numpy does not promise the same random numbers in another version, nor reportlab the same bytes.
LIBRARIES = ("numpy", "scipy", "reportlab")


def source_digest(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*.py"), key=Path.as_posix):
        # git on Windows may have changed the line ends.
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:8]


def has_this_code(release: str) -> bool:
    """Whether a release differs from this one in its libraries at most."""
    return release.startswith(f"{_CODE}.")


# An install from git can correct a method and keep the version number.
_CODE = f"{__version__}+{source_digest(Path(__file__).parent)}"
_LIBRARIES = hashlib.sha256(" ".join(map(version, LIBRARIES)).encode()).hexdigest()[:4]
RELEASE = f"{_CODE}.{_LIBRARIES}"  # such as 0.2.0+3f9a12c4.b71e
