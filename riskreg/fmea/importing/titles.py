"""The column titles of an exported worksheet, and the part of a line that each column holds."""

from django.utils.translation import gettext as _


def criticality_titles() -> dict[str, str]:
    return {
        "item_rate": _("Failure rate λ (/10⁶ h)"),
        "ratio": _("Mode ratio α"),
        "probability": _("Effect probability β"),
        "operating_time": _("Operating time (h)"),
    }


def key_of(field_key: str) -> str:
    """A column's key, from that of the report field which fills it."""
    if field_key == "effects.severity":
        return "effect_severity"
    return field_key.removeprefix("effects.").removeprefix("actions.")


def column_keys() -> dict[str, str]:
    """In the active language. A column that is computed, or is not read back, has no key."""
    scores = {
        "severity": (_("S"), _("Severity")),
        "occurrence": (_("O"), _("Occurrence")),
        "detection": (_("D"), _("Detection")),
        "": (_("RPN"), _("AP"), _("Risk level")),
    }
    after = {
        key and f"{key}_after": tuple(_("%(score)s after") % {"score": title} for title in titles)
        for key, titles in scores.items()
    }
    texts = {
        "item": (_("Item"), _("Process step")),
        "place": (_("Which item"),),
        "function": (_("Function"),),
        "requirement": (_("Requirement"),),
        "failure_mode": (_("Failure mode"),),
        "symptoms": (_("Symptoms"),),
        "local": (_("Local effect"),),
        "next_level": (_("Next-level effect"),),
        "end": (_("Effect"), _("End effect")),
        "effect_severity": (_("S of each effect"),),
        **{key: (title,) for key, title in criticality_titles().items()},
        "special_characteristic": (_("Special characteristic"),),
        "cause": (_("Cause"),),
        "prevention_control": (_("Prevention control"), _("Compensating provisions")),
        "detection_control": (_("Detection control"), _("Detection method")),
        "description": (_("Recommended action"),),
        "owner": (_("Owner"),),
        "due_on": (_("Due date"),),
        "status": (_("Status"),),
        "taken": (_("Action taken"),),
        "completed_on": (_("Completion date"),),
        "": (_("No."), _("Flagged"), _("Failure classes"), _("Wear mechanism")),
    }
    groups = (*scores.items(), *after.items(), *texts.items())
    return {title: key for key, titles in groups for title in titles}
