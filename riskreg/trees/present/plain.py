"""The JSON of `riskreg quantify` and of the API."""

from typing import Any

from riskreg.codec import to_plain
from riskreg.engine.trees.analysis.results import (
    Analysis,
    Answer,
    CutSets,
    EventTreeResult,
    FaultTreeResult,
    Outcome,
    Uncertainty,
)


def as_json(analysis: Analysis) -> dict[str, Any]:
    settings = analysis.settings
    result: dict[str, Any] = to_plain(
        {
            "fault_trees": {tree.top: _fault_tree(tree) for tree in analysis.fault_trees},
            "initiating_events": {tree.name: _event_tree(tree) for tree in analysis.event_trees},
            "end_states": {
                total.end_state.name: {
                    **_frequency(total.frequency),
                    "instant_frequency": (total.instant or total.frequency).probability,
                    "average_frequency": (total.average or total.frequency).probability,
                    "consequence": total.end_state.consequence,
                    "unit": total.end_state.unit,
                    "severity": total.end_state.severity,
                }
                for total in analysis.end_states
            },
            "mission_time": settings.mission_time,
            "trials": settings.trials,
            "seed": settings.seed,
            "forced": {item.name: item.state for item in settings.forced},
            "cut_short": analysis.cut_short,
            "warnings": [
                {"where": where, "message": message}
                for where, messages in (
                    ("", analysis.warnings),
                    *((tree.top, tree.warnings) for tree in analysis.fault_trees),
                    *((tree.name, tree.warnings) for tree in analysis.event_trees),
                )
                for message in messages
            ],
        }
    )
    return result


def _fault_tree(tree: FaultTreeResult) -> dict[str, Any]:
    cuts = tree.cut_sets
    importance = {
        row.event: {key: value for key, value in to_plain(row).items() if key != "event"}
        for row in tree.importance
    }
    return {
        **to_plain(tree.answer),
        "average_probability": (tree.average or tree.answer).probability,
        "understated": tree.understated,
        "safety_function": tree.safety_function,
        "name": tree.name,
        "coherent": tree.coherent,
        "missing": tree.missing,
        "reasons": dict(tree.reasons),
        **_cut_sets(cuts),
        "rare_event": cuts and cuts.rare_event,
        "min_cut_upper_bound": cuts and cuts.upper_bound,
        "partial_cut_sets": tree.partial_cut_sets or None,
        "average_cut_sets": tree.average_cut_sets or None,
        "importance": importance or None,
        "fussell_vesely_method": tree.fussell_vesely_method,
        "gates": {gate.name: gate.probability for gate in tree.gates} or None,
        "curve": tree.curve,
        "uncertainty": _uncertainty(tree.uncertainty),
        "average_uncertainty": _uncertainty(tree.average_uncertainty),
    }


def _cut_sets(cuts: CutSets | None) -> dict[str, Any]:
    return {
        "cut_set_count": cuts and cuts.count,
        "cut_sets_by_order": cuts and dict(cuts.by_order),
        "cut_sets": cuts and cuts.most_probable,
        "single_points_of_failure": cuts and cuts.single_points,
    }


def _uncertainty(found: Uncertainty | None) -> dict[str, Any] | None:
    return None if found is None else to_plain(found) | {"percentiles": dict(found.percentiles)}


def _frequency(answer: Answer) -> dict[str, Any]:
    return {"frequency": answer.probability, "frequency_bounds": answer.bounds}


def _outcome(outcome: Outcome) -> dict[str, Any]:
    instant, average = outcome.instant or outcome, outcome.average or outcome
    return {
        **to_plain(outcome.answer),
        **_frequency(outcome.frequency),
        "instant_probability": instant.answer.probability,
        "instant_frequency": instant.frequency.probability,
        "average_probability": average.answer.probability,
        "average_frequency": average.frequency.probability,
        "uncertainty": _uncertainty(outcome.uncertainty),
    }


def _event_tree(tree: EventTreeResult) -> dict[str, Any]:
    return {
        "event_tree": tree.event_tree,
        **_frequency(tree.frequency),
        "basis": "average" if tree.averaged else "instant",
        "understated": tree.understated,
        "by_intensity": tree.by_intensity,
        "missing": tree.missing,
        "reasons": dict(tree.reasons),
        "sequences": {
            s.name: {**_outcome(s), "end_state": s.end_state or None, **_cut_sets(s.cut_sets)}
            for s in tree.sequences
        },
        "end_states": {state.name: _outcome(state) for state in tree.end_states},
    }
