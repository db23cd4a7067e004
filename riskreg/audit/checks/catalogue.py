"""Every cross-check, the gravest first. A key is promised for ever: waivers are stored under it."""

from django.utils.translation import gettext_lazy as _

from riskreg.audit.checks import data, fmea, results, trees
from riskreg.audit.checks.finding import Check

_ALL = [
    Check(
        "single-point-without-row",
        _("Single point of failure with no FMEA row"),
        _("One basic event alone brings a top event about, and no FMEA row is linked to it."),
        trees.single_point_without_row,
    ),
    Check(
        "single-point-rated-low",
        _("Single point of failure rated low"),
        _(
            "Each of its FMEA rows has a severity in the lower half of the scale, Action Priority "
            "L, or where that does not apply, the lowest risk level."
        ),
        trees.single_point_rated_low,
    ),
    Check(
        "instant-below-average",
        _("Figure lower than its average over test cycles"),
        _(
            "A tree takes tested events at the end of its mission time, and a top event or a "
            "sequence is lower there than on average."
        ),
        trees.instant_below_average,
    ),
    Check(
        "path-without-end-state",
        _("Event tree path with no end state"),
        _("A path ends in no sequence, or in one with no end state though the project has some."),
        trees.path_without_end_state,
    ),
    Check(
        "high-risk-without-action",
        _("High risk with no action"),
        _(
            "The row has Action Priority H, a matrix level that calls for action, or has reached "
            "a threshold of its worksheet, and every action on it is cancelled or there is none."
        ),
        fmea.high_risk_without_action,
    ),
    Check(
        "severe-mode-in-no-tree",
        _("Severe failure mode in no tree"),
        _(
            "The mode reaches its worksheet’s severity threshold, or else the top fifth of the "
            "scale, and no tree has it, one of its rows or its component as an event."
        ),
        trees.severe_mode_in_no_tree,
    ),
    Check(
        "occurrence-contradicts-rate",
        _("Occurrence that contradicts the failure rate"),
        _(
            "The mode’s highest occurrence is not the level that its failure rate gives. On a "
            "scale of more than five levels, it may be one level off."
        ),
        fmea.occurrence_contradicts_rate,
    ),
    Check(
        "figures-behind-data",
        _("Figures that no longer follow their data"),
        _("Figures were adopted from a fit, and the data or the figures have changed since."),
        data.figures_behind_data,
    ),
    Check(
        "detection-contradicts-study",
        _("Detection rated better than its study shows"),
        _("The row claims better detection than the inspection study linked to it supports."),
        data.detection_contradicts_study,
    ),
    Check(
        "effect-severities-differ",
        _("One effect with different severities"),
        _("Effects with the same wording, on the same scale, have different severities."),
        fmea.effect_severities_differ,
    ),
    Check(
        "row-below-worst-effect",
        _("Row rated below its mode’s worst effect"),
        _("The cause is linked to milder effects only, though its failure mode has a worse one."),
        fmea.row_below_worst_effect,
    ),
    Check(
        "overdue-action",
        _("Overdue action"),
        _("The action is open or in progress after its due date."),
        fmea.overdue_action,
    ),
    Check(
        "rerated-before-done",
        _("Better rating after an action that is not done"),
        _("An open action lowers a rating, so the risk after action is a plan and not a fact."),
        fmea.rerated_before_done,
    ),
    Check(
        "detection-without-control",
        _("Good detection rating with no control"),
        _("Detection is in the better half of its scale, and no detection control is named."),
        fmea.detection_without_control,
    ),
    Check(
        "unrated-row",
        _("Unrated row"),
        _("A rating that the worksheet has a scale for is missing, or a mode has no cause."),
        fmea.unrated_row,
    ),
    Check(
        "component-without-mode",
        _("Component with no failure mode"),
        _("A component with no parts of its own appears in no worksheet’s failure modes."),
        fmea.component_without_mode,
    ),
    Check(
        "mode-ratios",
        _("Mode ratios that do not sum to 1"),
        _("An item’s mode ratios in one worksheet miss 1 by more than 0.01."),
        fmea.mode_ratios,
    ),
    Check(
        "branch-probabilities",
        _("Branch probabilities that do not sum to 1"),
        _("The branches of a fork in an event tree miss 1 by more than a millionth."),
        trees.branch_probabilities,
    ),
    Check(
        "event-without-value",
        _("Event with no value"),
        _("An event in a tree has no probability, rate or failure model behind it."),
        trees.event_without_value,
    ),
    Check(
        "missing-source",
        _("Figure with no source"),
        _("A failure model, a data set or a value in a tree does not say where it comes from."),
        results.missing_source,
    ),
    Check(
        "invalid-analysis",
        _("Analysis with no result"),
        _("The analysis cannot be computed from its inputs."),
        results.invalid_analysis,
    ),
    Check(
        "stale-result",
        _("Stale result"),
        _("The inputs have changed since the stored result was computed."),
        results.stale_result,
    ),
]
CHECKS = {check.key: check for check in _ALL}
