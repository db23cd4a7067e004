"""The analyses of this app: how each is gathered, computed and presented."""

from collections.abc import Callable, Iterable
from typing import Any

from django.utils.translation import gettext_lazy as _

from riskreg.documents.blocks import Block
from riskreg.engine.life import failure_model, surfaces
from riskreg.engine.life.maintenance import burn_in, ownership, replacement, spares, warranty
from riskreg.engine.systems import allocation, analysis, prediction, stages
from riskreg.projects.models import FailureModel
from riskreg.projects.results.analysis import Analysis, Gathered
from riskreg.reliability.systems import models, unsolved
from riskreg.reliability.systems.inputs import studies
from riskreg.reliability.systems.inputs.diagrams import gather_diagram
from riskreg.reliability.systems.present import allocation as show_allocation
from riskreg.reliability.systems.present import diagram, failure, maintenance, surface
from riskreg.reliability.systems.present import ownership as show_ownership
from riskreg.reliability.systems.present import prediction as show_prediction

Presenter = Callable[[Any, Any], Iterable[Block]]


def _listed(present: Presenter) -> Callable[[Any, Any], list[Block]]:
    return lambda record, result: list(present(record, result))


def _quick(compute: Callable[[Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda value, _progress: compute(value)


def _gather_failure(model: FailureModel) -> Gathered[failure_model.FailureData]:
    figures = model.law(), model.stresses(), model.repair_time, model.mission_time, model.age
    return Gathered(failure_model.FailureData(*figures), model.law_sources())


FAILURE_MODEL = Analysis(
    "failure-model",
    FailureModel,
    failure_model.FailureResult,
    _gather_failure,
    _quick(failure_model.analyse_failure),
    _listed(failure.present),
    failure.headline,
    "components",
    in_summary=False,
)
DIAGRAM = Analysis(
    "block-diagram",
    models.BlockDiagram,
    analysis.DiagramResult,
    gather_diagram,
    analysis.analyse_diagram,
    _listed(diagram.present),
    diagram.headline,
    "systems",
    _("A block diagram says how components combine, and gives reliability and availability."),
    template="systems/diagram.html",
    context=unsolved.diagram_context,
)
PREDICTION = Analysis(
    "prediction",
    models.Prediction,
    prediction.PredictionResult,
    studies.gather_prediction,
    _quick(prediction.predict),
    _listed(show_prediction.present),
    show_prediction.headline,
    "systems",
    _("A prediction adds up a parts list to a failure rate. Importing a parts list makes one."),
    template="systems/prediction.html",
)
ALLOCATION = Analysis(
    "redundancy",
    models.AllocationStudy,
    stages.AllocationResult,
    studies.gather_allocation,
    _quick(allocation.allocate),
    _listed(show_allocation.present),
    show_allocation.headline,
    "systems",
    _("Find where extra units buy the most reliability, or how many more a target allows."),
    template="systems/study.html",
)


def _decision(
    kind: str, model: Any, result: Any, compute: Any, present: Presenter, headline: Any, about: Any
) -> Analysis[Any, Any, Any]:
    steps = studies.gather_decision, _quick(compute), _listed(present), headline
    return Analysis(
        kind, model, result, *steps, "maintenance", about, template="systems/study.html"
    )


DECISIONS = [
    _decision(
        "replacement",
        models.ReplacementStudy,
        replacement.ReplacementResult,
        replacement.best_replacement,
        maintenance.replacement,
        maintenance.replacement_headline,
        _("Find the cheapest age at which to replace a part that wears."),
    ),
    _decision(
        "spares",
        models.SparesStudy,
        spares.SparesResult,
        spares.spares_needed,
        maintenance.spares,
        maintenance.spares_headline,
        _("Find how many spares last a period."),
    ),
    _decision(
        "burn-in",
        models.BurnInStudy,
        burn_in.BurnInResult,
        burn_in.best_burn_in,
        maintenance.burn_in,
        maintenance.burn_in_headline,
        _("Find how long to run new units so that early failures stay in the factory."),
    ),
    _decision(
        "warranty",
        models.WarrantyStudy,
        warranty.WarrantyResult,
        warranty.warranty_cost,
        maintenance.warranty,
        maintenance.warranty_headline,
        _("Find what a warranty costs, and how long one you can afford."),
    ),
]
OWNERSHIP = Analysis(
    "ownership",
    models.OwnershipStudy,
    ownership.OwnershipResult,
    studies.gather_ownership,
    _quick(ownership.cost_of_ownership),
    _listed(show_ownership.present),
    show_ownership.headline,
    "maintenance",
    _("Compare designs by purchase, maintenance and downtime together."),
)
SURFACE: Analysis[models.ContactSurface, surfaces.Contact, surfaces.ContactResult] = Analysis(
    "contact-surface",
    models.ContactSurface,
    surfaces.ContactResult,
    lambda record: Gathered(record.frozen()),
    _quick(surfaces.analyse_contact),
    _listed(surface.present),
    surface.headline,
    "maintenance",
    _("Work out roughness from a measured profile, and the pressure and friction at a contact."),
    in_summary=False,
)
COMPARABLE: dict[str, Analysis[Any, Any, Any]] = {
    study.kind: study for study in [*DECISIONS, DIAGRAM, PREDICTION, ALLOCATION]
}
