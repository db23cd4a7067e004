"""The scales, matrices and libraries that every project starts with, and may then edit."""

from typing import NamedTuple

YEAR = 8760


class Level(NamedTuple):
    label: str
    criterion: str
    code: str = ""
    probability: float | None = None
    rate: float | None = None


class BuiltInScale(NamedTuple):
    kind: str
    source: str
    levels: tuple[Level, ...]  # from the least to the worst


def _one_in(*levels: tuple[str, int]) -> tuple[Level, ...]:
    return tuple(
        Level(label, f"Up to 1 failure in {n:,}", probability=1 / n) for label, n in levels
    )


def _levels(*levels: tuple[str, str]) -> tuple[Level, ...]:
    return tuple(Level(*level) for level in levels)


def _classes(*codes: str) -> tuple[Level, ...]:
    meanings = (
        ("Negligible", "No lost work time; slight damage"),
        ("Marginal", "An injury that costs work time; moderate damage"),
        ("Critical", "Lasting injury; major damage"),
        ("Catastrophic", "Death, or loss of the system"),
    )
    return tuple(Level(*meaning, code) for meaning, code in zip(meanings, codes, strict=True))


SEVERITY_10, OCCURRENCE_10, DETECTION_10 = "Severity 1–10", "Occurrence 1–10", "Detection 1–10"
SCALES = {
    SEVERITY_10: BuiltInScale(
        "severity",
        "",
        _levels(
            ("None", "The user does not notice it"),
            ("Very slight", "The user can just notice it"),
            ("Slight", "It annoys the user"),
            ("Minor", "The product needs service"),
            ("Moderate", "A complaint, or minor damage"),
            ("Significant", "Part of the function is lost"),
            ("Major", "Operation is badly disrupted"),
            ("Extreme", "Inoperable, with major damage"),
            ("Serious harm", "Inoperable, and people are seriously harmed"),
            ("Fatal", "Loss of life"),
        ),
    ),
    OCCURRENCE_10: BuiltInScale(
        "occurrence",
        "Probabilities after Dieter (2000).",
        _one_in(
            ("Extremely remote", 1_000_000),
            ("Remote", 100_000),
            ("Very slight", 25_000),
            ("Slight", 2_500),
            ("Occasional", 500),
            ("Moderate", 100),
            ("Frequent", 25),
            ("High", 5),
            ("Very high", 3),
            ("Extremely high", 2),
        ),
    ),
    "Occurrence 1–10, by time": BuiltInScale(
        "occurrence",
        "Intervals after McDermott (1996).",
        tuple(
            Level(label, criterion, rate=1 / hours)
            for label, criterion, hours in (
                ("Remote", "Once in more than 5 years", 5 * YEAR),
                ("Very low", "Once in 3 to 5 years", 3 * YEAR),
                ("Low", "Once in 1 to 3 years", 1.5 * YEAR),
                ("Yearly", "Once a year", YEAR),
                ("Half-yearly", "Once in 6 months", YEAR / 2),
                ("Quarterly", "Once in 3 months", YEAR / 4),
                ("Monthly", "Once a month", YEAR / 12),
                ("Weekly", "Once a week", 168),
                ("Very high", "Once in a few days", 72),
                ("Daily", "Once a day", 24),
            )
        ),
    ),
    DETECTION_10: BuiltInScale(
        "detection",
        "For manufacturing.",
        _levels(
            (
                "Almost certain",
                "Every unit is inspected automatically, by calibrated and maintained equipment",
            ),
            ("Very high", "Every unit is inspected automatically"),
            ("High", "Full statistical process control, with Cpk ≥ 1.33"),
            ("Fairly high", "Full statistical process control"),
            ("Moderate", "Some statistical process control, and final inspection of every unit"),
            ("Low", "Every unit is checked by hand with a go/no-go gauge"),
            ("Very low", "Every unit is inspected by hand during the process"),
            ("Remote", "Samples are inspected, and no defect is allowed"),
            ("Very remote", "Samples are inspected to an acceptable quality level"),
            ("None", "There is no inspection"),
        ),
    ),
    "Severity 1–5": BuiltInScale(
        "severity",
        "",
        _levels(
            ("Negligible", "Hardly noticed"),
            ("Minor", "The product needs service, or the user is annoyed"),
            ("Moderate", "Part of the function is lost, or minor damage"),
            ("Major", "Inoperable, with major damage"),
            ("Catastrophic", "Serious harm or loss of life"),
        ),
    ),
    "Occurrence 1–5": BuiltInScale(
        "occurrence",
        "",
        _one_in(
            ("Remote", 100_000),
            ("Slight", 2_500),
            ("Occasional", 100),
            ("High", 5),
            ("Very high", 2),
        ),
    ),
    "Detection 1–5": BuiltInScale(
        "detection",
        "",
        _levels(
            ("Almost certain", "Every unit is inspected automatically"),
            ("High", "Full statistical process control"),
            ("Moderate", "Every unit is inspected by hand"),
            ("Low", "Samples are inspected"),
            ("None", "There is no inspection"),
        ),
    ),
    "Hazard severity I–IV": BuiltInScale("severity", "", _classes("I", "II", "III", "IV")),
    "MIL-STD-882E severity": BuiltInScale(
        "severity", "MIL-STD-882E numbers the worst category 1.", _classes("4", "3", "2", "1")
    ),
    "Hazard probability A–E": BuiltInScale(
        "occurrence",
        "",
        tuple(
            Level(label, f"Of the order of 1e-{5 - index}", code, 10.0 ** (index - 5))
            for index, (code, label) in enumerate(
                zip(
                    "EDCBA",
                    ("Improbable", "Remote", "Occasional", "Probable", "Frequent"),
                    strict=True,
                )
            )
        ),
    ),
}

# Name, colour and whether it calls for action. The colours darken, so they order in grey too.
RISK_LEVELS = (
    ("Low", "#dff0e0", False),
    ("Medium", "#fbe08a", False),
    ("Serious", "#f2a35e", True),
    ("High", "#c8372d", True),
)


def _grid(*rows: str) -> list[list[int]]:
    """From rows as they are printed: the most frequent first, the most severe on the left."""
    return [["LMSH".index(letter) + 1 for letter in reversed(row)] for row in reversed(rows)]


def product_grid(occurrences: int, severities: int) -> list[list[int]]:
    """Levels by S·O as a share of its largest value: from 16% Medium, 36% Serious, 60% High."""
    most = occurrences * severities
    return [
        [
            1 + sum(100 * s * o >= share * most for share in (16, 36, 60))
            for s in range(1, severities + 1)
        ]
        for o in range(1, occurrences + 1)
    ]


PRODUCT_RULE = "By S·O as a share of its largest value: from 16% Medium, 36% Serious, 60% High."
_HAZARD_CELLS = _grid("HHSM", "HHSM", "HSML", "SMML", "MMML")
MATRIX_10 = "10 × 10"
MATRICES = {
    MATRIX_10: (PRODUCT_RULE, product_grid(10, 10)),
    "5 × 5": (PRODUCT_RULE, product_grid(5, 5)),
    "Hazard matrix": ("For severity I–IV and probability A–E.", _HAZARD_CELLS),
    "MIL-STD-882E": ("The risk assessment matrix of MIL-STD-882E.", _HAZARD_CELLS),
}

FAILURE_CLASSES = {
    "Duration": ("temporary", "intermittent", "permanent"),
    "Onset": ("early", "random", "wear-out"),
    "Visibility": ("evident", "hidden"),
    "Remedy": ("replace", "repair", "adjust"),
    "Cause": ("removable", "not removable"),
    "Extent": ("total", "partial"),
    "Weight": ("minor", "major", "critical", "inadmissible"),
    "Course": ("gradual", "sudden"),
    "Origin": ("design", "manufacture", "wear", "deformation and play", "environment", "human"),
}

# Mechanisms that share their signs and the parts that they attack.
WEAR_MECHANISMS = (
    (("Adhesion",), "material transfer, seizure", "plain bearings, slides, pistons, gears"),
    (("Abrasion",), "scratches, grooves", "chains, buckets, unsealed bearings, gears"),
    (("Surface fatigue",), "pitting, spalling", "rolling bearings, gears, cams, ball screws"),
    (
        ("Chemical corrosion", "Galvanic corrosion", "Tribocorrosion", "Biocorrosion"),
        "oxide, rust",
        "parts in degraded lubricant, coolant or moist air",
    ),
    (("Fretting",), "debris at tight fits", "splines, threads, bearing seats"),
    (
        ("Thermal fatigue", "Hot deformation", "Heat discolouring"),
        "cracks, flow, stains",
        "wheels, brake discs, liners",
    ),
    (("Electrical pitting",), "craters", "sliding contacts"),
    (("Cavitation", "Impact"), "erosion", "pumps, propellers, turbines, drills"),
    (
        ("Brinelling", "Cold flow", "Case crushing", "Quench cracks", "Tooth interference"),
        "dents, flaking",
        "bearings, gears, cams",
    ),
)
