"""Runs all cross-checks. Its own are those that span several apps."""

from django.utils.translation import gettext_lazy as _

from riskreg.audit.checks import links, results
from riskreg.projects.results.checks import Check

CHECKS = [
    Check(
        "single-point-without-row",
        _("Single point of failure with no FMEA row"),
        _("One basic event alone brings a top event about, and no FMEA row is linked to it."),
        links.single_point_without_row,
        order=10,
    ),
    Check(
        "single-point-rated-low",
        _("Single point of failure rated low"),
        _(
            "Each of its FMEA rows has a severity in the lower half of the scale, Action Priority "
            "L, or where that does not apply, the lowest risk level."
        ),
        links.single_point_rated_low,
        order=20,
    ),
    Check(
        "severe-mode-in-no-tree",
        _("Severe failure mode in no tree"),
        _(
            "The mode reaches its worksheet’s severity threshold, or else the top fifth of the "
            "scale, and no tree has it, one of its rows or its component as an event."
        ),
        links.severe_mode_in_no_tree,
        order=60,
    ),
    Check(
        "missing-source",
        _("Figure with no source"),
        _("A failure model, a data set or a value in a tree does not say where it comes from."),
        results.missing_source,
        order=200,
    ),
    Check(
        "invalid-analysis",
        _("Analysis with no result"),
        _("The analysis cannot be computed from its inputs."),
        results.invalid_analysis,
        order=210,
    ),
    Check(
        "stale-result",
        _("Stale result"),
        _("The inputs have changed since the stored result was computed."),
        results.stale_result,
        order=220,
    ),
]
