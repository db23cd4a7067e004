"""The full analysis of a block diagram: reliability, availability and importance."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from riskreg.engine.life.indicators import CURVE_POINTS, Indicators, indicators, known, law_warnings
from riskreg.engine.life.plausible import rate_warning
from riskreg.engine.logic import Budget, OverBudget
from riskreg.engine.systems.availability import Availability, availability
from riskreg.engine.systems.convolution import Succession
from riskreg.engine.systems.maintainability import (
    Maintainability,
    maintainability,
    without_repair_time,
)
from riskreg.engine.systems.structure import Block, Diagram, Part
from riskreg.engine.systems.system import System
from riskreg.engine.systems.validation import validate
from riskreg.errors import InputError
from riskreg.i18n import Message, _
from riskreg.progress import Progress, no_progress


@dataclass(frozen=True)
class BlockValue:
    key: str
    reliability: float
    unreliability: float


@dataclass(frozen=True)
class BlockImportance:
    """At the mission time. With `each_of`, the figures are for one of so many like units."""

    name: str
    each_of: int | None
    unreliability: float
    birnbaum: float
    criticality: float | None
    raw: float | None
    rrw: float | None
    if_perfect: float  # the system's reliability, were this never to fail
    outage_share: float | None


@dataclass(frozen=True)
class DiagramResult:
    """While a part is `missing` its data, the result is incomplete and holds no figures."""

    diagram: Diagram
    complete: bool
    missing: tuple[str, ...] = ()
    indicators: Indicators | None = None
    availability: Availability | None = None
    maintainability: Maintainability | None = None
    without_repair_time: tuple[str, ...] = ()
    blocks: tuple[BlockValue, ...] = ()
    importance: tuple[BlockImportance, ...] = ()  # most critical first
    method: str = ""
    nodes: int | None = None
    warnings: tuple[str, ...] = ()


def analyse_diagram(
    diagram: Diagram, progress: Progress = no_progress, points: int = CURVE_POINTS
) -> DiagramResult:
    validate(diagram)
    used = dict.fromkeys(b.part for b in diagram.under(diagram.top) if b.kind == "part")
    parts = [diagram.part[key] for key in used]
    if missing := tuple(part.name for part in parts if part.law is None):
        return DiagramResult(diagram, False, missing)
    system = System(diagram, diagram.top, Budget(), lambda done, stage: progress(done / 2, stage))
    progress(0.5, _("Working out the curves"))
    timed = any(part.law.timed for part in parts if part.law) or any(
        block.dormant_rate or block.switch_rate for block in diagram.blocks
    )
    found = indicators(system, diagram.mission_time, diagram.age, timed=timed, points=points)
    progress(0.8, _("Working out availability"))
    unrepaired = tuple(without_repair_time(diagram))
    available, warnings = None, list[str]()
    if timed and not unrepaired:
        available, warnings = _availability(system, points)
    return DiagramResult(
        diagram,
        True,
        (),
        found,
        available,
        maintainability(diagram),
        unrepaired,
        _block_values(system),
        _importance(system, available),
        "convolution" if _numerical(system) else "exact",
        system.solution.node_count,
        (*_cautions(system, parts, timed), *warnings),
    )


def _availability(system: System, points: int) -> tuple[Availability | None, list[str]]:
    try:
        return availability(system, points)
    except OverBudget:
        raise
    except InputError as error:
        return None, [Message("Availability was not worked out. %(why)s", why=error.message)]


def _numerical(system: System) -> bool:
    return any(isinstance(life, Succession) for life in system.lives)


def _false_redundancy(diagram: Diagram) -> Iterator[str]:
    for group in diagram.blocks:
        if group.kind in ("parallel", "k_of_n"):
            uses = Counter(_hardware(diagram, diagram.block[key]) for key in group.inputs)
            for hardware in (found for found, count in uses.items() if count > 1):
                yield Message(
                    "“%(part)s” is in “%(group)s” more than once, but it is one piece of hardware "
                    "and fails in all those places together. For a spare, tick “separate unit”.",
                    part=hardware.name,
                    group=group.name,
                )


def _hardware(diagram: Diagram, block: Block) -> Part | Block:
    """The part, the assembly or the other diagram that a block stands for."""
    if block.kind == "part":
        return diagram.part[block.part]
    if block.units > 1:  # the first unit of an assembly
        block = diagram.block[block.inputs[0]]
    return diagram.block[block.inputs[0]] if block.kind == "diagram" else block


def _cautions(system: System, parts: list[Part], timed: bool) -> list[str]:
    found = list(_false_redundancy(system.diagram))
    if timed and (fixed := [p.name for p in parts if p.law and not p.law.timed]):
        text = Message(
            "A fixed probability counts the same at every time, also in the MTTF, the B-lives "
            "and availability: %(names)s.",
            names=", ".join(fixed[:10]),
        )
        found.append(text)
    for block in system.diagram.blocks:
        rates = filter(None, (block.dormant_rate, block.switch_rate))
        found += filter(None, (rate_warning(rate, block.name) for rate in rates))
    return found + [text for p in parts if p.law for text in law_warnings(p.law, p.name)]


def _block_values(system: System) -> tuple[BlockValue, ...]:
    formula = system.formula
    keys = [block.key for block in formula.blocks if block.kind != "junction"]
    p, q = system.chances(system.diagram.mission_time)
    try:
        failed, working = formula.solve(keys, system.budget).probability(p[:, 0], q[:, 0])
    except OverBudget:  # they only label the picture
        return ()
    return tuple(map(BlockValue, keys, working.tolist(), failed.tolist()))


def _importance(system: System, available: Availability | None) -> tuple[BlockImportance, ...]:
    diagram, formula = system.diagram, system.formula
    p, q = (column[:, 0] for column in system.chances(diagram.mission_time))
    found = system.solution.importance(0, p, q)
    alike: dict[tuple[str, str], list[int]] = {}
    for index, unit in enumerate(formula.units):
        alike.setdefault((unit.part, unit.standby), []).append(index)
    rows = []
    for (part, standby), indices in alike.items():
        name = diagram.block[standby].name if standby else diagram.part[part].name
        same = len(indices) == 1 or np.allclose(
            found.birnbaum[indices], found.birnbaum[indices[0]], 1e-9, 0
        )
        for at in indices[:1] if same else indices:
            row = BlockImportance(
                name if same else f"{name} #{formula.units[at].number}",
                len(indices) if same and len(indices) > 1 else None,
                float(p[at]),
                float(found.birnbaum[at]),
                known(found.criticality[at]),
                known(found.raw[at]),
                known(found.rrw[at]),
                float(1 - found.if_false[at]),
                available.shares[at] if available else None,
            )
            rows.append(row)
    return tuple(sorted(rows, key=lambda row: -float(f"{row.criticality or 0:.9e}")))
