"""Suggests wear mechanisms for a part, from the typical parts in the project's library."""

import re

from riskreg.documents.tables.labels import fold
from riskreg.fmea.models import WearMechanism

_JOINING = {"and", "the", "for", "with", "part", "din", "sau", "pentru", "piesa", "piese"}


def mechanisms_for(project_id: int, part: str) -> list[WearMechanism]:
    """Those whose typical parts share a word with the text; the most words in common first."""
    wanted = _words(part)
    library = WearMechanism.objects.filter(project_id=project_id)
    shared = [(len(wanted & _words(found.typical_parts)), found) for found in library]
    return [found for count, found in sorted(shared, key=lambda pair: -pair[0]) if count]


def _words(text: str) -> set[str]:
    words = {word.removesuffix("s") for word in re.findall(r"\w{3,}", fold(text))}
    # Romanian plurals differ in their last vowel: pompă and pompe, rulment and rulmenți.
    return {word.rstrip("aei") or word for word in words - _JOINING}
