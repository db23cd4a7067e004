"""Solve fault trees and event trees, with no database.

Give Open-PSA XML files, which are read as one model, or a table of gates and events.
"""

import argparse
import dataclasses
import time
from typing import TYPE_CHECKING

from riskreg.commands._output import add_json_flag, print_json, print_progress
from riskreg.documents.tables import add_read_flags, read_options
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.progress import Progress

if TYPE_CHECKING:
    from riskreg.engine.trees.analysis import Analysis, Settings
    from riskreg.engine.trees.model import Model

SECONDS_BETWEEN_REPORTS = 2.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="the files of one model")
    add("--cut-sets", type=int, metavar="N", help="count minimal cut sets; list the N likeliest")
    add("--importance", action="store_true", help="Birnbaum, criticality, Fussell-Vesely, RAW, RRW")
    add("--mission-time", type=float, metavar="H", help="hours (default: the file's, or 8760)")
    add("--phase", default="", metavar="NAME", help="which phase of an Open-PSA alignment to solve")
    add("--gates", action="store_true", help="the probability of every gate")
    add("--curve", action="store_true", help="probability over time, and its average")
    add("--average", action="store_true", help="event trees: average over whole test cycles")
    add("--safety-function", action="store_true", help="fault trees: PFDavg and its SIL band")
    add("--trials", type=int, default=0, metavar="N", help="propagate uncertainty with N trials")
    add("--seed", type=int, default=1, help="of the trials (default 1)")
    for state in ("true", "false"):
        about = f"what-if: take this event or gate to be {state}; may be repeated"
        add(f"--force-{state}", action="append", default=[], metavar="NAME", help=about)
    add_json_flag(parser)
    add_read_flags(parser)


def run(args: argparse.Namespace) -> int:
    from riskreg.engine.trees.analysis import analyse
    from riskreg.engine.trees.model.operations import is_deviate
    from riskreg.engine.trees.model.validation import validate
    from riskreg.trees.parsing.files import load_paths, read_any
    from riskreg.trees.present.plain import as_json

    settings = _settings(args)
    model, notes = read_any(
        load_paths(args.files), args.mission_time, read_options(args), args.phase
    )
    if not model.fault_trees and not model.initiating_events:
        raise InputError(_("there is no gate or initiating event to solve"), ", ".join(args.files))
    if args.mission_time is None or args.phase:
        settings = dataclasses.replace(settings, mission_time=model.common_mission_time())
        if len(model.stated_mission_times()) > 1:
            validate(model, settings.mission_time)
            notes += (_("The trees have different mission times. All are solved for 8,760 h."),)
    model = _marked(model, args)
    if any(tree.safety_function for tree in model.fault_trees):
        settings = dataclasses.replace(settings, curve=True)
    parts = (part for *_owner, whole in model.expressions() for part in whole.walk())
    if settings.trials and not any(map(is_deviate, parts)):
        notes += (_("No value has a distribution, so there is no uncertainty to propagate."),)
    analysis = analyse(model, settings, _now_and_then())
    analysis = dataclasses.replace(analysis, warnings=notes + analysis.warnings)
    if args.json:
        print_json(as_json(analysis))
    else:
        _print_text(analysis)
    return 0


def _marked(model: "Model", args: argparse.Namespace) -> "Model":
    """The flags mark every tree; without them, each is as its file says."""
    if args.average:
        trees = tuple(dataclasses.replace(t, averaged=True) for t in model.event_trees)
        model = dataclasses.replace(model, event_trees=trees)
    if args.safety_function:
        tops = tuple(dataclasses.replace(t, safety_function=True) for t in model.fault_trees)
        model = dataclasses.replace(model, fault_trees=tops)
    return model


def _settings(args: argparse.Namespace) -> "Settings":
    from riskreg.engine.trees.analysis import Forced, Settings
    from riskreg.engine.trees.analysis.run import check_settings
    from riskreg.engine.trees.model import HOURS_A_YEAR

    forced = [Forced(name, True) for name in args.force_true]
    forced += [Forced(name, False) for name in args.force_false]
    settings = Settings(
        mission_time=HOURS_A_YEAR if args.mission_time is None else args.mission_time,
        cut_sets=args.cut_sets,
        importance=args.importance,
        gates=args.gates,
        curve=args.curve,
        trials=args.trials,
        seed=args.seed,
        forced=tuple(forced),
    )
    check_settings(settings)
    return settings


def _now_and_then() -> Progress:
    """Prints progress only for slow work."""
    last = time.monotonic()

    def report(fraction: float, stage: str) -> None:
        nonlocal last
        if time.monotonic() - last >= SECONDS_BETWEEN_REPORTS:
            last = time.monotonic()
            print_progress(fraction, stage)

    return report


def _print_text(analysis: "Analysis") -> None:
    from riskreg.documents.blocks import Block, Heading, Notice
    from riskreg.documents.text import render_text
    from riskreg.trees.present import event_tree, fault_tree

    settings = analysis.settings
    blocks: list[Block] = [Notice(warning) for warning in analysis.warnings]
    for tree in analysis.fault_trees:
        blocks += [Heading(_("Fault tree %(name)s") % {"name": tree.name})]
        blocks += fault_tree.summary(tree, settings)
        blocks += fault_tree.details(tree, settings, pictures=False) + fault_tree.gate_table(tree)
    for start in analysis.event_trees:
        blocks += [Heading(_("Initiating event %(name)s") % {"name": start.name})]
        blocks += event_tree.summary(start, settings) + event_tree.sequences(start)
        blocks += event_tree.details(start, settings, pictures=False)
    blocks += event_tree.end_states(analysis.end_states, pictures=False)
    if analysis.end_states and len(analysis.event_trees) > 1:
        blocks += event_tree.uncounted([analysis])
    print(render_text(blocks))
