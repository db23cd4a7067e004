"""The cross-checks within the FMEA."""

from django.utils.translation import gettext_lazy as _

from riskreg.fmea.checks import rules
from riskreg.projects.results.checks import Check

CHECKS = [
    Check(
        "high-risk-without-action",
        _("High risk with no action"),
        _(
            "The row has Action Priority H, a matrix level that calls for action, or has reached "
            "a threshold of its worksheet, and every action on it is cancelled or there is none."
        ),
        rules.high_risk_without_action,
        order=50,
    ),
    Check(
        "occurrence-contradicts-rate",
        _("Occurrence that contradicts the failure rate"),
        _(
            "The mode’s highest occurrence is not the level that its failure rate gives. On a "
            "scale of more than five levels, it may be one level off."
        ),
        rules.occurrence_contradicts_rate,
        order=70,
    ),
    Check(
        "effect-severities-differ",
        _("One effect with different severities"),
        _("Effects with the same wording, on the same scale, have different severities."),
        rules.effect_severities_differ,
        order=100,
    ),
    Check(
        "row-below-worst-effect",
        _("Row rated below its mode’s worst effect"),
        _("The cause is linked to milder effects only, though its failure mode has a worse one."),
        rules.row_below_worst_effect,
        order=110,
    ),
    Check(
        "overdue-action",
        _("Overdue action"),
        _("The action is open or in progress after its due date."),
        rules.overdue_action,
        order=120,
    ),
    Check(
        "rerated-before-done",
        _("Better rating after an action that is not done"),
        _("An open action lowers a rating, so the risk after action is a plan and not a fact."),
        rules.rerated_before_done,
        order=130,
    ),
    Check(
        "detection-without-control",
        _("Good detection rating with no control"),
        _("Detection is in the better half of its scale, and no detection control is named."),
        rules.detection_without_control,
        order=140,
    ),
    Check(
        "unrated-row",
        _("Unrated row"),
        _("A rating that the worksheet has a scale for is missing, or a mode has no cause."),
        rules.unrated_row,
        order=150,
    ),
    Check(
        "component-without-mode",
        _("Component with no failure mode"),
        _("A component with no parts of its own appears in no worksheet’s failure modes."),
        rules.component_without_mode,
        order=160,
    ),
    Check(
        "mode-ratios",
        _("Mode ratios that do not sum to 1"),
        _("An item’s mode ratios in one worksheet miss 1 by more than 0.01."),
        rules.mode_ratios,
        order=170,
    ),
]
