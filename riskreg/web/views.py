"""Responses that every app needs: the font, and a file to download."""

import mimetypes
import re

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.views.decorators.cache import cache_control

# Windows takes these from its registry, where they may be missing.
CONTENT_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
}


@login_not_required
@cache_control(public=True, max_age=30 * 24 * 3600)
def font(request: HttpRequest, weight: str) -> HttpResponse:
    """FiraGO, the font that diagrams are measured in."""
    from riskreg.documents.fonts import font_bytes

    if weight not in ("regular", "bold"):
        raise Http404
    return HttpResponse(font_bytes(weight == "bold"), content_type="font/ttf")


def download(data: bytes, name: str) -> HttpResponse:
    stem, _dot, extension = re.sub(r'[\x00-\x1f\x7f"/\\:*?<>|]+', " ", name).rpartition(".")
    name = f"{stem.strip()[:120] or 'riskreg'}.{extension}"
    kind = CONTENT_TYPES.get(extension) or mimetypes.guess_type(name)[0]
    response = HttpResponse(data, content_type=kind or "application/octet-stream")
    response["Content-Disposition"] = content_disposition_header(True, name) or "attachment"
    return response
