"""The cross-checks within the trees."""

from django.utils.translation import gettext_lazy as _

from riskreg.projects.results.checks import Check
from riskreg.trees.checks import rules

CHECKS = [
    Check(
        "instant-below-average",
        _("Figure lower than its average over test cycles"),
        _(
            "A tree takes tested events at the end of its mission time, and a top event or a "
            "sequence is lower there than on average."
        ),
        rules.instant_below_average,
        order=30,
    ),
    Check(
        "path-without-end-state",
        _("Event tree path with no end state"),
        _("A path ends in no sequence, or in one with no end state though the project has some."),
        rules.path_without_end_state,
        order=40,
    ),
    Check(
        "branch-probabilities",
        _("Branch probabilities that do not sum to 1"),
        _("The branches of a fork in an event tree miss 1 by more than a millionth."),
        rules.branch_probabilities,
        order=180,
    ),
    Check(
        "event-without-value",
        _("Event with no value"),
        _("An event in a tree has no probability, rate or failure model behind it."),
        rules.event_without_value,
        order=190,
    ),
]
