"""Fit a life distribution to failure times, with no database.

With --stress, --law and --at, fits an accelerated test and gives the life at the stress in use.
`bounds` in the JSON are two-sided Fisher bounds; temperatures are in °C.
"""

import argparse
import datetime
from typing import TYPE_CHECKING, Any

from riskreg.commands._lifedata import add_file_arguments, all_warnings, naming, print_blocks
from riskreg.commands._output import print_json
from riskreg.documents.tables import Note, read_options, read_path
from riskreg.errors import InputError
from riskreg.reliability.lifedata.parsing import LIFE_ROLES

if TYPE_CHECKING:
    from riskreg.documents.blocks import Block
    from riskreg.engine.life.fitting.results import FitSettings, LifeFit
    from riskreg.reliability.lifedata.parsing.life import LifeReading

Outcome = tuple[dict[str, Any], list["Block"], tuple[str, ...]]  # JSON, text, warnings


def _step(text: str) -> tuple[float, float]:
    try:
        start, stress = map(float, text.split(":"))
    except ValueError:
        raise argparse.ArgumentTypeError("write START:STRESS, such as 500:120") from None
    return start, stress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser, LIFE_ROLES)
    add = parser.add_argument
    names = ("weibull", "weibull3", "exponential", "lognormal", "normal", "best")
    what = "weibull by default; best has the lowest AICc"
    add("--distribution", type=str.lower, choices=names, default="weibull", help=what)
    add("--method", choices=("mle", "rank"), default="mle", help="likelihood, or rank regression")
    add("--confidence", type=float, default=0.95, metavar="P", help="default 0.95")
    add("--shape", type=float, help="a Weibull shape known from experience")
    add("--time", type=float, action="append", default=[], metavar="T", help="give R(T)")
    add(
        "--b-life",
        type=float,
        action="append",
        default=[],
        metavar="PERCENT",
        help="give this B-life too",
    )
    add = parser.add_argument_group("statuses and dates").add_argument
    add("--failed", action="append", default=[], metavar="TEXT", help="a status that means failed")
    add(
        "--as-of",
        type=datetime.date.fromisoformat,
        metavar="YYYY-MM-DD",
        help="when units with no end date were working",
    )
    add("--hours-a-day", type=float, default=24.0, metavar="H", help="to turn dates into hours")
    add = parser.add_argument_group("accelerated tests").add_argument
    add("--stress", metavar="COLUMN", help="the column of stresses, by label or letter")
    laws = ("arrhenius", "exponential", "power", "shifted")
    add("--law", type=str.lower, choices=laws, help="of life against stress")
    add("--at", type=float, metavar="X", help="the stress in use")
    add("--means", action="store_true", help="each row is the mean life of a level")
    add(
        "--step",
        type=_step,
        action="append",
        default=[],
        metavar="START:STRESS",
        help="repeat for each step",
    )
    add("--leave-out", type=float, action="append", default=[], metavar="X", help="a stress level")


def run(args: argparse.Namespace) -> int:
    from riskreg.engine.life.fitting.results import B_LIVES, FitSettings
    from riskreg.reliability.lifedata.parsing.columns import chosen_columns
    from riskreg.reliability.lifedata.parsing.life import LifeOptions, read_life

    accelerated = args.stress or args.step or args.law or args.at is not None
    if (accelerated or args.means or args.leave_out) and not args.law:
        raise InputError("an accelerated test needs its life-stress law (--law)")
    columns = chosen_columns(args.column or ()) | ({"stress": args.stress} if args.stress else {})
    options = read_options(args)
    life = LifeOptions(columns, tuple(args.failed), args.as_of, args.hours_a_day)
    reading = read_life(read_path(args.file, options), options, life)
    fractions = tuple(sorted({*B_LIVES, *(percent / 100 for percent in args.b_life)}))
    settings = FitSettings(
        args.distribution, args.method, args.confidence, args.shape, tuple(args.time), fractions
    )
    notes = list(reading.warnings)
    if not accelerated and len(set(reading.data.stresses)) > 1:
        notes.append(Note(args.file, "all stress levels are pooled; see --stress, --law and --at"))
    if accelerated and args.at is None:
        notes.append(Note(args.file, "with no --at, life is given at the lowest stress tested"))
    with naming(args.file):
        plain, blocks, warnings = (_accelerated if accelerated else _plain)(args, reading, settings)
    if args.json:
        said = {"reading": reading.how, "warnings": all_warnings(notes, warnings, args.file)}
        print_json(plain | {"unit": reading.unit or None} | said)
    else:
        print_blocks(blocks, reading.how, notes)
    return 0


def _fit_json(fit: "LifeFit") -> dict[str, Any]:
    return {
        "distribution": fit.distribution,
        "method": fit.method,
        "confidence": fit.confidence,
        "parameters": fit.values,
        "bounds": {p.name: p.estimate.fisher for p in fit.parameters},
        "likelihood_ratio_bounds": {p.name: p.estimate.likelihood_ratio for p in fit.parameters},
        "log_likelihood": fit.log_likelihood,
        "aicc": fit.aicc,
        "median": fit.curve.quantile(0.5) if fit.curve else None,
        "mean": fit.curve.mean if fit.curve else None,
        "b_lives": fit.b_lives,
        "reliabilities": fit.reliabilities,
    }


def _plain(args: argparse.Namespace, reading: "LifeReading", settings: "FitSettings") -> Outcome:
    from riskreg.engine.life.fitting.analysis import analyse
    from riskreg.reliability.lifedata.present.life import present_life
    from riskreg.reliability.lifedata.units import UNITS

    result = analyse(reading.data, settings)
    if not result.fit:
        raise InputError(result.refusal)
    plain = _fit_json(result.fit) | {"tally": result.tally, "ranking": result.ranking}
    return plain, present_life(result, UNITS.get(reading.unit, ""), figures=False), result.warnings


def _accelerated(
    args: argparse.Namespace, reading: "LifeReading", settings: "FitSettings"
) -> Outcome:
    from riskreg.engine.life.acceleration.analysis import analyse
    from riskreg.engine.life.acceleration.results import StressSettings, StressStep
    from riskreg.reliability.lifedata.present.accelerated import present_accelerated
    from riskreg.reliability.lifedata.units import UNITS

    steps, data = tuple(StressStep(*step) for step in args.step), reading.data
    levels = {step.stress for step in steps} or set(data.stresses) - set(args.leave_out)
    use = min(levels, default=0.0) if args.at is None else args.at
    stress = StressSettings(
        args.law, use, args.means or reading.means, steps, tuple(args.leave_out)
    )
    result = analyse(data, stress, settings)
    plain: dict[str, Any] = {"parameters": {}, "bounds": {}, "log_likelihood": None}
    plain |= _fit_json(result.at_use) if result.at_use else {"method": "least-squares"}
    plain |= {
        "law": args.law,
        "at": use,
        "median": result.life.value,
        "life": result.life,
        "coefficients": {p.name: p.estimate for p in result.coefficients},
        "levels": [
            {"stress": v.stress, "factor": v.factor, "flag": v.flag or None, "left_out": v.left_out}
            for v in result.levels
        ],
        "alternatives": result.alternatives,
    }
    unit = UNITS.get(reading.unit, "")
    return (
        plain,
        present_accelerated(result, unit, reading.stress_label, figures=False),
        result.warnings,
    )
