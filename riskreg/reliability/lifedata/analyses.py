"""The six analyses of this app."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from riskreg.documents.blocks import Block, Cell
from riskreg.engine.life.acceleration import analysis as acceleration
from riskreg.engine.life.acceleration.results import AcceleratedFit
from riskreg.engine.life.detection import analysis as detection
from riskreg.engine.life.fitting import analysis as fitting
from riskreg.engine.life.plans.evaluation import Evaluation, evaluate
from riskreg.engine.life.plans.sequential import Verdict, decide
from riskreg.engine.life.plans.sizing import Sizing, size_test
from riskreg.i18n import Message
from riskreg.projects.results.analysis import Analysis, Gathered
from riskreg.reliability.lifedata import about, actions, inputs, models
from riskreg.reliability.lifedata.present import plans
from riskreg.reliability.lifedata.present.accelerated import present_accelerated
from riskreg.reliability.lifedata.present.life import present_life
from riskreg.reliability.lifedata.present.pod import present_pod

Headline = Sequence[tuple[str, Any]]


def _in_context(study: Any, blocks: Sequence[Block]) -> list[Block]:
    return [*about.provenance(study), *blocks, *about.uses(study), *about.records(study)]


def _life_headline(result: fitting.LifeAnalysis) -> Headline:
    if not result.fit or not (curve := result.fit.curve):
        return [
            (Message("No estimate; failures").keyed("no-estimate-failures"), result.tally.failures)
        ]
    return [
        (
            Message("Mean, %(unit)s", unit=result.settings.unit).keyed(
                f"mean:{result.settings.unit}"
            ),
            curve.mean,
        ),
        (Message("Distribution").keyed("law"), curve.family.title),
    ]


def _pod_headline(result: detection.PodAnalysis) -> Headline:
    if result.curve:
        sizes = {"a90/95": result.curve.a90_95, "a50": result.curve.a50.value}
        return [(f"{name}, {result.settings.unit}".strip(", "), a) for name, a in sizes.items()]
    if result.repeated:
        low, high = (Cell(p, "probability") for p in (result.repeated.lower, result.repeated.upper))
        return [
            (Message("POD at least").keyed("pod-at-least"), low),
            (Message("At most").keyed("at-most"), high),
        ]
    return [
        (
            Message("Share found").keyed("share-found"),
            Cell(result.pod.value if result.pod else None, "percent"),
        )
    ]


def _test_headline(result: Evaluation) -> Headline:
    percent = f"{100 * result.trial.confidence:.10g}%"
    most = Message("FIT at most (%(percent)s confidence)", percent=percent)
    least = Message("MTBF at least, h (%(percent)s confidence)", percent=percent)
    return [
        (Message("MTBF, h").keyed("mtbf-h"), result.mtbf)
        if result.mtbf
        else (most.keyed("fit-at-most"), result.fit_at_most),
        (least.keyed("mtbf-at-least-h"), result.at_least),
    ]


DECISIONS = {
    "accept": Message("Accept"),
    "reject": Message("Reject"),
    "continue": Message("Continue"),
}

LIFE: Analysis[Any, Any, Any] = Analysis(
    "life-data",
    models.LifeDataSet,
    fitting.LifeAnalysis,
    lambda record: Gathered(inputs.life_input(record)),
    lambda given, progress: fitting.analyse(given.data, given.settings),
    lambda r, result: _in_context(r, present_life(result, r.unit_label, repair=r.repair)),
    _life_headline,
    "life-data",
    _(
        "Import or type failure times to get a fitted distribution, its bounds and a "
        "probability plot."
    ),
    template="lifedata/study.html",
    context=actions.for_lives,
)
ACCELERATED: Analysis[Any, Any, Any] = Analysis(
    "accelerated-test",
    models.AcceleratedTest,
    AcceleratedFit,
    lambda record: Gathered(inputs.stress_input(record)),
    lambda given, progress: acceleration.analyse(given.data, given.stress, given.settings),
    lambda r, result: _in_context(r, present_accelerated(result, r.unit_label, r.stress_name)),
    lambda result: [
        (
            Message("Life in use, %(unit)s", unit=result.unit).keyed(f"life-in-use:{result.unit}"),
            result.life.value,
        )
    ],
    "tests",
    _("Carries lives measured at raised stress to the stress in use."),
    template="lifedata/study.html",
    context=actions.for_lives,
)
EVALUATION: Analysis[Any, Any, Any] = Analysis(
    "reliability-test",
    models.ReliabilityTest,
    Evaluation,
    lambda record: Gathered(record.trial()),
    lambda trial, progress: evaluate(trial),
    lambda r, result: [*about.provenance(r), *plans.present_evaluation(result)],
    _test_headline,
    "tests",
    _("Gives the MTBF or FIT that a finished test shows, even with no failures."),
)
SIZING: Analysis[Any, Any, Any] = Analysis(
    "compliance-plan",
    models.CompliancePlan,
    Sizing,
    lambda record: Gathered(record.target()),
    lambda target, progress: size_test(target),
    lambda r, result: [*about.provenance(r), *plans.present_sizing(result)],
    lambda result: [
        (Message("Total test time, h").keyed("total-test-time-h"), result.size.test_time)
    ],
    "tests",
    _("Gives the units and the time needed to show a target MTBF."),
    in_summary=False,
)
SEQUENTIAL: Analysis[Any, Any, Any] = Analysis(
    "sequential-test",
    models.SequentialPlan,
    Verdict,
    lambda record: Gathered(record.test()),
    lambda test, progress: decide(test),
    lambda r, result: [*about.provenance(r), *plans.present_verdict(result)],
    lambda result: [(Message("Decision").keyed("decision"), DECISIONS[result.decision])],
    "tests",
    _("Says after each failure whether to accept, reject or go on testing."),
)
INSPECTION: Analysis[Any, Any, Any] = Analysis(
    "inspection",
    models.InspectionStudy,
    detection.PodAnalysis,
    lambda record: Gathered(inputs.pod_input(record)),
    lambda given, progress: detection.analyse(given.observations, given.settings),
    lambda r, result: _in_context(
        r, [*present_pod(result, r.unit), *about.supported_ratings(r, result)]
    ),
    _pod_headline,
    "inspections",
    _("Gives the probability of detection from hits and misses or signals, and of repetition."),
    template="lifedata/study.html",
    context=actions.for_inspection,
)
TESTS = (ACCELERATED, EVALUATION, SIZING, SEQUENTIAL)
WITH_RECORDS = {analysis.kind: analysis for analysis in (LIFE, ACCELERATED, INSPECTION)}
