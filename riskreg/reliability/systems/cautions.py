"""Values of blocks and studies that are implausible or do not count."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.engine.systems.stages import RESOURCES
from riskreg.projects.entry.cautions import Caution, implausible, rule, unused
from riskreg.reliability.systems import models


@rule(models.LibraryRate)
def _library_rate(entry: models.LibraryRate) -> Iterator[Caution]:
    return implausible(entry, entry.rate_unit, "rate")


@rule(models.Block)
def _block(block: models.Block) -> Iterator[Caution]:
    yield from implausible(block, block.rate_unit, "dormant_rate", "switch_rate")
    if block.kind != "standby":
        return
    members = block.children.select_related("component")
    units = sum(m.units or m.component.quantity if m.component else 1 for m in members)
    if units <= (block.needed or 1):
        why = _("the group has no spare yet")
        yield from unused(block, why, "dormant_rate", "switch_rate", "switch_success")


@rule(models.Link)
def _link(link: models.Link) -> Iterator[Caution]:
    if not (link.source_id and link.target_id):
        yield from unused(
            link, _("no path goes back to the inlet, or on from the outlet"), "two_way"
        )


@rule(models.AllocationStudy)
def _allocation(study: models.AllocationStudy) -> Iterator[Caution]:
    if study.aim in (study.Aim.FOR_COST, study.Aim.FOR_COUNT):
        yield from unused(study, _("this aim seeks the most reliability"), "target")
    if not study.stages.filter(reliability=None).exists():
        why = _("no stage takes its reliability from a component")
        yield from unused(study, why, "mission_time")


@rule(models.Stage)
def _stage(stage: models.Stage) -> Iterator[Caution]:
    for name in RESOURCES:
        if stage.study.stages.filter(component=None, **{name: None}).exists():
            yield from unused(stage, _("a total needs this figure of every stage"), name)
    if stage.study.aim == stage.study.Aim.EXPANSION:
        why = _("when units are added in series, each stage has its fewest")
        yield from unused(stage, why, "max_units")
    else:
        yield from unused(stage, _("this aim adds no units in series"), "grows")


@rule(models.ContactSurface)
def _surface(surface: models.ContactSurface) -> Iterator[Caution]:
    areas = "nominal_area", "apparent_area", "real_area"
    if not surface.heights.strip():
        yield from unused(surface, _("there is no profile"), "length")
    if surface.force is None:
        yield from unused(surface, _("there is no force"), *areas, "friction_coefficient")
    elif all(getattr(surface, name) is None for name in (*areas, "friction_coefficient")):
        yield from unused(surface, _("there is no area or coefficient of friction"), "force")
