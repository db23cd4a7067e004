"""The scales, matrices and libraries that every project starts with, and may then edit.

They are English here, and are put into the language of whoever makes the project.
"""

from itertools import zip_longest
from typing import NamedTuple

from django.utils.translation import gettext, pgettext_lazy

from riskreg.i18n import Message, translated
from riskreg.i18n import gettext_noop as _

YEAR = 8760


class Level(NamedTuple):
    label: str
    criterion: str
    code: str = ""
    probability: float | None = None
    rate: float | None = None

    def in_active_language(self) -> "Level":
        is_filled = isinstance(self.criterion, Message)
        criterion = translated(self.criterion) if is_filled else gettext(self.criterion)
        return self._replace(label=gettext(self.label), criterion=criterion)


class BuiltInScale(NamedTuple):
    kind: str
    source: str
    levels: tuple[Level, ...]  # from the least to the worst


def _one_in(*levels: tuple[str, int], codes: str = "") -> tuple[Level, ...]:
    """Each from its label and the n of “1 in n”; `codes` has a letter for each."""
    return tuple(
        Level(label, Message("Up to 1 failure in %(n)s", n=f"{n:,}"), code or "", 1 / n)
        for (label, n), code in zip_longest(levels, codes)
    )


def _levels(*levels: tuple[str, str]) -> tuple[Level, ...]:
    return tuple(Level(*level) for level in levels)


def _classes(*codes: str) -> tuple[Level, ...]:
    meanings = (
        (_("Negligible"), _("No lost work time; slight damage")),
        (_("Marginal"), _("An injury that costs work time; moderate damage")),
        (_("Critical"), _("Lasting injury; major damage")),
        (_("Catastrophic"), _("Death, or loss of the system")),
    )
    return tuple(Level(*meaning, code) for meaning, code in zip(meanings, codes, strict=True))


SEVERITY_10, OCCURRENCE_10, DETECTION_10 = (
    _("Severity 1–10"),
    _("Occurrence 1–10"),
    _("Detection 1–10"),
)
DETECTION_5 = _("Detection 1–5")
DESIGN_DETECTION_10, DESIGN_DETECTION_5 = _("Design detection 1–10"), _("Design detection 1–5")
_FOR_DESIGN = _(
    "For design: how surely tests and analysis find the fault before the design is released. "
    "The criteria are riskreg's own."
)
SCALES = {
    SEVERITY_10: BuiltInScale(
        "severity",
        "",
        _levels(
            (_("None"), _("The user does not notice it")),
            (_("Very slight"), _("The user can just notice it")),
            (_("Slight"), _("It annoys the user")),
            (_("Minor"), _("The product needs service")),
            (_("Moderate"), _("A complaint, or minor damage")),
            (_("Significant"), _("Part of the function is lost")),
            (_("Major"), _("Operation is badly disrupted")),
            (_("Extreme"), _("Inoperable, with major damage")),
            (_("Serious harm"), _("Inoperable, and people are seriously harmed")),
            (_("Fatal"), _("Loss of life")),
        ),
    ),
    OCCURRENCE_10: BuiltInScale(
        "occurrence",
        _("Probabilities after Dieter (2000)."),
        _one_in(
            (_("Extremely remote"), 1_000_000),
            (_("Remote"), 100_000),
            (_("Very slight"), 25_000),
            (_("Slight"), 2_500),
            (_("Occasional"), 500),
            (_("Moderate"), 100),
            (_("Frequent"), 25),
            (_("High"), 5),
            (_("Very high"), 3),
            (_("Extremely high"), 2),
        ),
    ),
    _("Occurrence 1–10, by time"): BuiltInScale(
        "occurrence",
        _("Intervals after McDermott (1996)."),
        tuple(
            Level(label, criterion, rate=1 / hours)
            for label, criterion, hours in (
                (_("Remote"), _("Once in more than 5 years"), 5 * YEAR),
                (_("Very low"), _("Once in 3 to 5 years"), 3 * YEAR),
                (_("Low"), _("Once in 1 to 3 years"), 1.5 * YEAR),
                (_("Yearly"), _("Once a year"), YEAR),
                (_("Half-yearly"), _("Once in 6 months"), YEAR / 2),
                (_("Quarterly"), _("Once in 3 months"), YEAR / 4),
                (_("Monthly"), _("Once a month"), YEAR / 12),
                (_("Weekly"), _("Once a week"), 168),
                (_("Very high"), _("Once in a few days"), 72),
                (_("Daily"), _("Once a day"), 24),
            )
        ),
    ),
    DETECTION_10: BuiltInScale(
        "detection",
        _("For manufacturing."),
        _levels(
            (
                _("Almost certain"),
                _("Every unit is inspected automatically, by calibrated and maintained equipment"),
            ),
            (_("Very high"), _("Every unit is inspected automatically")),
            (_("High"), _("Full statistical process control, with Cpk ≥ 1.33")),
            (_("Fairly high"), _("Full statistical process control")),
            (
                _("Moderate"),
                _("Some statistical process control, and final inspection of every unit"),
            ),
            (_("Low"), _("Every unit is checked by hand with a go/no-go gauge")),
            (_("Very low"), _("Every unit is inspected by hand during the process")),
            (_("Remote"), _("Samples are inspected, and no defect is allowed")),
            (_("Very remote"), _("Samples are inspected to an acceptable quality level")),
            (_("None"), _("There is no inspection")),
        ),
    ),
    _("Severity 1–5"): BuiltInScale(
        "severity",
        "",
        _levels(
            (_("Negligible"), _("Hardly noticed")),
            (_("Minor"), _("The product needs service, or the user is annoyed")),
            (_("Moderate"), _("Part of the function is lost, or minor damage")),
            (_("Major"), _("Inoperable, with major damage")),
            (_("Catastrophic"), _("Serious harm or loss of life")),
        ),
    ),
    _("Occurrence 1–5"): BuiltInScale(
        "occurrence",
        "",
        _one_in(
            (_("Remote"), 100_000),
            (_("Slight"), 2_500),
            (_("Occasional"), 100),
            (_("High"), 5),
            (_("Very high"), 2),
        ),
    ),
    DETECTION_5: BuiltInScale(
        "detection",
        _("For manufacturing."),
        _levels(
            (_("Almost certain"), _("Every unit is inspected automatically")),
            (_("High"), _("Full statistical process control")),
            (_("Moderate"), _("Every unit is inspected by hand")),
            (_("Low"), _("Samples are inspected")),
            (_("None"), _("There is no inspection")),
        ),
    ),
    _("Hazard severity I–IV"): BuiltInScale("severity", "", _classes("I", "II", "III", "IV")),
    _("MIL-STD-882E severity"): BuiltInScale(
        "severity", _("MIL-STD-882E numbers the worst category 1."), _classes("4", "3", "2", "1")
    ),
    _("Hazard probability A–E"): BuiltInScale(
        "occurrence",
        "",
        _one_in(
            (_("Improbable"), 100_000),
            (_("Remote"), 10_000),
            (_("Occasional"), 1_000),
            (_("Probable"), 100),
            (_("Frequent"), 10),
            codes="EDCBA",
        ),
    ),
    DESIGN_DETECTION_10: BuiltInScale(
        "detection",
        _FOR_DESIGN,
        _levels(
            (_("Almost certain"), _("The design rules it out, or earlier tests always found it")),
            (_("Very high"), _("A proven test measures the wear or drift, in time to redesign")),
            (_("High"), _("A proven test runs until failure, in time to redesign")),
            (_("Fairly high"), _("A proven test gives pass or fail, in time to redesign")),
            (_("Moderate"), _("A proven test measures the wear or drift, after the design freeze")),
            (_("Low"), _("A proven test runs until failure, after the design freeze")),
            (_("Very low"), _("A proven test gives pass or fail, after the design freeze")),
            (_("Remote"), _("A test or analysis aims at it, but is not proven")),
            (_("Very remote"), _("Only a general review or test, which does not aim at it")),
            (_("None"), _("No test or analysis is planned")),
        ),
    ),
    DESIGN_DETECTION_5: BuiltInScale(
        "detection",
        _FOR_DESIGN,
        _levels(
            (_("Almost certain"), _("The design rules it out, or earlier tests always found it")),
            (_("High"), _("A proven test finds it in time to redesign")),
            (_("Moderate"), _("A proven test finds it after the design freeze")),
            (_("Low"), _("Only a general review, or a test or analysis that is not proven")),
            (_("None"), _("No test or analysis is planned")),
        ),
    ),
}
# By the number of levels.
PROCESS_DETECTION = {10: DETECTION_10, 5: DETECTION_5}
DESIGN_DETECTION = {10: DESIGN_DETECTION_10, 5: DESIGN_DETECTION_5}

# Name, colour and whether it calls for action. The colours darken, so they order in grey too.
RISK_LEVELS = (
    (pgettext_lazy("risk level", "Low"), "#dff0e0", False),
    (pgettext_lazy("risk level", "Medium"), "#fbe08a", False),
    (pgettext_lazy("risk level", "Serious"), "#f2a35e", True),
    (pgettext_lazy("risk level", "High"), "#c8372d", True),
)


def _grid(*rows: str) -> list[list[int]]:
    """From rows as they are printed: the most frequent first, the most severe on the left."""
    return [["LMSH".index(letter) + 1 for letter in reversed(row)] for row in reversed(rows)]


def product_grid(occurrences: int, severities: int) -> list[list[int]]:
    """The cells of `PRODUCT_RULE`. MIL-STD-882E, too, never rates its worst severities Low."""

    def rank(severity: int, occurrence: int) -> int:
        percent = 100 * severity * occurrence / (severities * occurrences)
        least = 2 if 5 * severity > 4 * severities else 1
        return max(least, 1 + sum(percent >= limit for limit in (16, 36, 60)))

    return [[rank(s, o) for s in range(1, severities + 1)] for o in range(1, occurrences + 1)]


PRODUCT_RULE = _(
    "The cells are riskreg's own, from no standard. By S·O as a share of its largest value, they "
    "are Medium from 16%, Serious from 36% and High from 60%. The top fifth of the severities is "
    "never Low."
)
_HAZARD_CELLS = _grid("HHSM", "HHSM", "HSML", "SMML", "MMML")
MATRIX_10 = "10 × 10"
MATRICES = {
    MATRIX_10: (PRODUCT_RULE, product_grid(10, 10)),
    "5 × 5": (PRODUCT_RULE, product_grid(5, 5)),
    _("Hazard matrix"): (
        _("The cells are those of MIL-STD-882E, with the severities numbered I to IV upwards."),
        _HAZARD_CELLS,
    ),
    "MIL-STD-882E": (
        _("The cells are those of the risk assessment matrix of MIL-STD-882E."),
        _HAZARD_CELLS,
    ),
}

# An aspect, then its classes.
FAILURE_CLASSES = (
    _("Duration: temporary, intermittent, permanent"),
    _("Onset: early, random, wear-out"),
    _("Visibility: evident, hidden"),
    _("Remedy: replace, repair, adjust"),
    _("Cause: removable, not removable"),
    _("Extent: total, partial"),
    _("Weight: minor, major, critical, inadmissible"),
    _("Course: gradual, sudden"),
    _("Origin: design, manufacture, wear, deformation and play, environment, human"),
)

# Mechanisms that share their signs and the parts that they attack.
WEAR_MECHANISMS = (
    (
        (_("Adhesion"),),
        _("material transfer, seizure"),
        _("plain bearings, slides, pistons, gears"),
    ),
    ((_("Abrasion"),), _("scratches, grooves"), _("chains, buckets, unsealed bearings, gears")),
    (
        (_("Surface fatigue"),),
        _("pitting, spalling"),
        _("rolling bearings, gears, cams, ball screws"),
    ),
    (
        (_("Chemical corrosion"), _("Galvanic corrosion"), _("Tribocorrosion"), _("Biocorrosion")),
        _("oxide, rust"),
        _("parts in degraded lubricant, coolant or moist air"),
    ),
    ((_("Fretting"),), _("debris at tight fits"), _("splines, threads, bearing seats")),
    (
        (_("Thermal fatigue"), _("Hot deformation"), _("Heat discolouring")),
        _("cracks, flow, stains"),
        _("wheels, brake discs, liners"),
    ),
    ((_("Electrical pitting"),), _("craters"), _("sliding contacts")),
    ((_("Cavitation"), _("Impact")), _("erosion"), _("pumps, propellers, turbines, drills")),
    (
        (
            _("Brinelling"),
            _("Cold flow"),
            _("Case crushing"),
            _("Quench cracks"),
            _("Tooth interference"),
        ),
        _("dents, flaking"),
        _("bearings, gears, cams"),
    ),
)
