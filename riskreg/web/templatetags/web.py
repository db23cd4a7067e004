"""`{% load web %}`: blocks and numbers, shown as they are everywhere else."""

from collections.abc import Sequence
from typing import Any

from django import template
from django.utils.safestring import SafeString, mark_safe

from riskreg.documents.blocks import Block, Cell
from riskreg.documents.numbers import Format, convention, format_value
from riskreg.i18n import translated
from riskreg.web.views import way_back

register = template.Library()
register.simple_tag(convention, name="number_convention")
register.filter(way_back)


@register.filter
def blocks(content: Sequence[Block]) -> SafeString:
    from riskreg.documents.html import render_html

    return mark_safe(render_html(content))


@register.filter
def shown(value: Any, kind: Format = "auto") -> str:
    """A value, a `Cell` or a `Message` as text."""
    if isinstance(value, Cell):
        value, kind = value.value, value.format or kind
    return translated(value) if isinstance(value, str) else format_value(value, kind)
