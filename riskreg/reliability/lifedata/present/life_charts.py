"""Probability paper, and the curves of a fitted law."""

import math
from collections.abc import Sequence

import numpy as np

from riskreg.documents.blocks import Block, Figure
from riskreg.documents.charts import Axis, Band, Series, xy_chart
from riskreg.engine.life.empirical import LifeClass
from riskreg.engine.life.fitting.analysis import LifeAnalysis
from riskreg.engine.life.fitting.families import FAMILIES, Curve
from riskreg.engine.life.fitting.ranks import Position
from riskreg.engine.life.fitting.results import LifeFit
from riskreg.i18n import _, translated
from riskreg.reliability.lifedata.present.formats import percent, titled, unzipped

SHARES = (1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999)
SMALL = 170  # height of the lesser charts, in points


def paper(distribution: str, fractions: Sequence[float], title: str) -> Axis:
    """The scale of F on which the law is a straight line."""
    standard = FAMILIES[distribution].standard
    low, high = min(0.01, min(fractions) / 1.5), max(0.9, 1 - (1 - max(fractions)) / 1.5)
    ticks = [(p, percent(p)) for p in sorted({*SHARES, 0.8, 0.95})]
    if distribution == "exponential":
        ticks = [(0.0, "0%"), *(tick for tick in ticks if tick[0] >= 0.1)]
        return Axis(title, low=0, high=high, transform=lambda p: -math.log1p(-p), ticks=ticks)
    return Axis(
        title, low=low, high=high, transform=lambda p: float(standard.quantile(p)), ticks=ticks
    )


def probability_plot(
    fit: LifeFit, curve: Curve, points: Sequence[Position], unit: str, repair: bool = False
) -> Figure:
    shift, fractions = curve.shift, [p.fraction for p in points]
    y = paper(fit.distribution, fractions or [0.5], _("Repaired") if repair else _("Failed, F"))
    times = [p.time - shift for p in points]
    ends = [curve.quantile(p or 1e-9) - shift for p in (y.low, y.high)]
    log = curve.family.log and fit.distribution != "exponential"
    low, high = min(ends + times), max(ends + times)
    margin = (high - low) / 20
    low, high = (low / 1.5, high * 1.5) if log else (low - margin, high + margin)
    title = titled(_("Time less location") if shift else _("Time"), unit)
    x = Axis(title, "log" if log else "linear", low if log else max(low, 0), high)
    law = translated(curve.family.title)
    line = Series(
        law, [(b.estimate.value or 0) - shift for b in fit.band], [b.at for b in fit.band]
    )
    series = [line, Series(_("Data"), times, fractions, "points", group=0)]
    caption = _("Probability plot: data that follow the distribution lie along the line")
    return Figure(xy_chart(series, x, y, bands=_band(fit, curve, y), height=270), caption)


def _band(fit: LifeFit, curve: Curve, y: Axis) -> list[Band]:
    """Bounds on time at each F, redrawn as bounds on F at each time."""
    known = [(b.at, *b.estimate.fisher) for b in fit.band if b.estimate.fisher]
    if not known:
        return []
    shares, early, late = np.array(known).T
    times = np.unique(np.concatenate([early, late]))
    times = times[np.isfinite(times) & ((times > curve.shift) | (not curve.family.log))]
    standard = curve.family.standard

    def edge(ends: np.ndarray, pick: np.ufunc) -> list[float]:
        # Far in a tail the bounds can turn back; the envelope keeps them in order.
        z = curve.z(ends)
        z = np.maximum.accumulate(z) if pick is np.maximum else pick.accumulate(z[::-1])[::-1]
        at = np.interp(curve.z(times), np.clip(z, -1e6, 1e6), standard.quantile(shares))
        return list(np.exp(standard.log_cdf(at)))

    label = _("%(confidence)s Fisher bounds") % {"confidence": percent(fit.confidence)}
    low, high = edge(late, np.maximum), edge(early, np.minimum)
    return [Band(label, list(times - curve.shift), low, high)]


def _mean_hazard(part: LifeClass) -> float | None:
    """The table's z divides by the units at a class's start, so it would lie below the curve."""
    width = part.end - part.start
    if part.hazard is None or part.hazard * width > 1 - 1e-9:
        return None
    return -math.log1p(-part.hazard * width) / width


def life_figures(result: LifeAnalysis, unit: str, repair: bool) -> list[Block]:
    fit = result.fit
    if not fit or not fit.curve:
        return []
    curve, law = fit.curve, translated(fit.curve.family.title)
    end = max(result.longest, min(curve.quantile(0.99), 2 * result.longest))
    t = np.linspace(0, end, 161)
    r, z = curve.reliability(t), curve.hazard(t)
    x, per = Axis(titled(_("Time"), unit), low=0, high=end), f"1/{unit}" if unit else ""
    seen = [(0.0, 1.0), *((s.time, s.reliability) for s in result.steps)]
    seen.append((result.longest, seen[-1][1]))
    stepped = result.estimator == "kaplan-meier"
    both = [
        Series(_("Not yet repaired") if repair else _("Reliability R"), list(t), list(r)),
        Series(_("Repaired, M") if repair else _("Failed, F"), list(t), list(1 - r)),
        Series("Kaplan-Meier", *unzipped(seen), "step")
        if stepped
        else Series("Turnbull", *unzipped(seen[1:-1]), "points"),
    ]
    figures: list[Block] = [
        probability_plot(fit, curve, result.positions, unit, repair),
        Figure(
            xy_chart(both, x, Axis(_("Probability"), low=0, high=1), height=SMALL + 30),
            _("The fitted distribution beside the estimate that assumes no distribution"),
        ),
    ]
    classes = result.table.classes
    middles = [(c.start + c.end) / 2 for c in classes]
    for values, observed, title in (
        (z * r, [c.density for c in classes], _("Density f")),
        (z, list(map(_mean_hazard, classes)), _("Repair rate") if repair else _("Failure rate z")),
    ):
        series = [
            Series(law, list(t[1:]), list(values[1:])),
            Series(_("Data, by class"), middles, observed, "points"),
        ]
        figures.append(
            Figure(xy_chart(series, x, Axis(titled(title, per), low=0), height=SMALL), title)
        )
    return figures
