"""Fit a probability-of-detection curve, with no database.

The file has a flaw size on each row, with a hit or miss, or with a signal (give --threshold).
a90_95 is the one-sided 95% likelihood-ratio bound on a90, modified for the size of the sample.
"""

import argparse

from riskreg.commands._lifedata import add_file_arguments, all_warnings, naming, print_blocks
from riskreg.commands._output import print_json
from riskreg.documents.tables import read_options, read_path
from riskreg.errors import InputError
from riskreg.reliability.lifedata.parsing import INSPECTION_ROLES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser, INSPECTION_ROLES)
    parser.add_argument(
        "--size-of-interest",
        "--at",
        dest="at",
        type=float,
        metavar="SIZE",
        help="give the POD there",
    )
    add = parser.add_argument_group("hit/miss data").add_argument
    add("--fit-smallest", action="store_true", help="fit a size below which nothing is found")
    add("--fit-ceiling", action="store_true", help="let the POD level off below 1")
    add = parser.add_argument_group("signal data").add_argument
    add("--threshold", type=float, metavar="SIGNAL", help="the signal that counts as a hit")
    add("--floor", type=float, metavar="SIGNAL", help="signals up to this are noise")
    add("--saturation", type=float, metavar="SIGNAL", help="signals from this are off the scale")
    add("--linear-size", action="store_true", help="regress on a, not ln a")
    add("--linear-signal", action="store_true", help="regress the signal, not its logarithm")


def run(args: argparse.Namespace) -> int:
    from riskreg.engine.life.detection.analysis import analyse
    from riskreg.engine.life.detection.data import PodSettings
    from riskreg.reliability.lifedata.parsing.columns import chosen_columns
    from riskreg.reliability.lifedata.parsing.inspections import read_inspections
    from riskreg.reliability.lifedata.present.pod import present_pod

    options = read_options(args)
    reading = read_inspections(
        read_path(args.file, options), options, chosen_columns(args.column or ())
    )
    settings = PodSettings(
        reading.threshold if args.threshold is None else args.threshold,
        args.floor,
        args.saturation,
        log_size=not args.linear_size,
        log_signal=not args.linear_signal,
        fit_smallest=args.fit_smallest,
        fit_ceiling=args.fit_ceiling,
        size_of_interest=args.at,
    )
    with naming(args.file):
        result = analyse(reading.observations, settings)
    if not (curve := result.curve):
        raise InputError(
            result.refusal or "there are no hits, misses or signals of flaws", args.file
        )
    if not args.json:
        print_blocks(
            present_pod(result, reading.unit, figures=False), reading.how, reading.warnings
        )
        return 0
    sizing = result.sizing
    print_json(
        {
            "a50": curve.a50.value,
            "a90": curve.a90.value,
            "a90_95": curve.a90_95,
            "a90_95_fisher": curve.a90.fisher[1] if curve.a90.fisher else None,
            "method": curve.method,
            "parameters": {k: getattr(curve, k) for k in ("mu", "sigma", "smallest", "ceiling")},
            "log_likelihood": curve.log_likelihood,
            "at": curve.at_size,
            "pod": result.pod,
            "false_alarms": result.false_alarms,
            "inspectors": result.inspectors,
            "thresholds": result.thresholds,
            "sizing": {"bias": sizing.bias, "scatter": sizing.scatter} if sizing else None,
            "reading": reading.how,
            "warnings": all_warnings(reading.warnings, result.warnings, args.file),
        }
    )
    return 0
