"""Types into a record's admin form, and reads what the form says."""

import html
from typing import NamedTuple
from unittest import mock

from django.contrib.messages import WARNING, get_messages
from django.template.response import SimpleTemplateResponse
from django.utils.html import strip_tags

from tests.fmea.forms import Entries


class Reply(NamedTuple):
    refused: str
    warnings: list[str]


def entries(client, url):
    return dict(Entries(client.get(url).content.decode()).values)


def send(client, url, data):
    client.cookies.pop("messages", None)
    # Drawing each refused page would take most of the time.
    with mock.patch.object(SimpleTemplateResponse, "rendered_content", ""):
        response = client.post(url, {**data, "_save": "1"})
    if response.status_code == 302:
        told = get_messages(response.wsgi_request)
        return Reply("", [str(note) for note in told if note.level == WARNING])
    assert response.context_data["errors"]
    return Reply(html.unescape(strip_tags(str(response.context_data["errors"]))), [])


def type_into(client, record, **typed):
    url = record.admin_url()
    reply = send(client, url, entries(client, url) | typed)
    record.refresh_from_db()
    return reply
