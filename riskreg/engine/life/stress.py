"""Corrections of a failure rate for the stress on a part: λ = λbase·ΠK.

Each factor K turns the rate at the reference conditions (rating or test) into the rate in use,
so it is below 1 for a derated part. Temperatures are in °C.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Literal

from riskreg.errors import InputError
from riskreg.i18n import Message, _, gettext_noop

BOLTZMANN = 8.617e-5  # eV/K
ZERO_CELSIUS = 273.15

Kind = Literal["factor", "load", "temperature", "voltage", "tantalum"]
KIND_NAMES = {
    "factor": gettext_noop("Given factor"),
    "load": gettext_noop("Load ratio"),
    "temperature": gettext_noop("Temperature (Arrhenius)"),
    "voltage": gettext_noop("Voltage (exponential)"),
    "tantalum": gettext_noop("Tantalum capacitor"),
}
_LOADS = ("load", "reference_load")
_TEMPERATURES = ("temperature", "reference_temperature")
_HEATING = ("thermal_resistance", "power")
REQUIRED: dict[str, tuple[str, ...]] = {
    "factor": ("factor",),
    "load": _LOADS,
    "temperature": (*_TEMPERATURES, "activation_energy"),
    "voltage": _LOADS,
    "tantalum": (*_LOADS, *_TEMPERATURES),
}
OPTIONAL: dict[str, tuple[str, ...]] = {
    "factor": (),
    "load": ("exponent",),
    "temperature": _HEATING,
    "voltage": ("beta",),
    "tantalum": _HEATING,
}


@dataclass(frozen=True)
class Stress:
    """One correction. A bad value raises `InputError`, whose `where` is the name of the field.

    factor       K as given (environment, quality)
    load         K = (U/Un)^exponent, exponent 1 by default
    temperature  K = 1/exp(Ea/k·(1/Tuse − 1/Tref)), with Tuse = Ta + Rth·P
    voltage      K = 1/exp(β·(Uref − Uuse)), β = 2.5/V by default
    tantalum     K = (V/V0)³·2^((T − T0)/10)
    """

    kind: Kind
    factor: float | None = None
    load: float | None = None  # in use: volts, or any load for the load ratio
    reference_load: float | None = None
    exponent: float | None = None
    beta: float | None = None  # 1/V
    temperature: float | None = None  # ambient, in use
    reference_temperature: float | None = None
    activation_energy: float | None = None  # eV
    thermal_resistance: float | None = None  # K/W
    power: float | None = None  # W
    label: str = ""

    def __post_init__(self) -> None:
        if self.kind not in REQUIRED:
            raise InputError(_("unknown correction “%(kind)s”") % {"kind": self.kind}, "kind")
        for field in fields(self)[1:-1]:
            if problem := _problem(self.kind, field.name, getattr(self, field.name)):
                raise InputError(problem, field.name)
        if (self.power is None) != (self.thermal_resistance is None):
            missing = "power" if self.power is None else "thermal_resistance"
            raise InputError(_("give both thermal resistance and power, or neither"), missing)
        correction(self)

    def __getitem__(self, name: str) -> float:
        return float(getattr(self, name) or 0.0)


@dataclass(frozen=True)
class Step:
    name: str
    formula: str  # with the numbers put in
    value: float


@dataclass(frozen=True)
class Correction:
    name: str
    factor: float
    steps: tuple[Step, ...]


def junction_temperature(ambient: float, thermal_resistance: float, power: float) -> float:
    """Tj = Ta + Rth·P."""
    return ambient + thermal_resistance * power


def temperature_factor(activation_energy: float, use: float, test: float) -> float:
    """exp(Ea/k·(1/Tuse − 1/Ttest)): how much faster a part ages in the test."""
    inverse = 1 / (use + ZERO_CELSIUS) - 1 / (test + ZERO_CELSIUS)
    return math.exp(activation_energy / BOLTZMANN * inverse)


def voltage_factor(use: float, test: float, beta: float = 2.5) -> float:
    """exp(β·(Utest − Uuse)): how much faster a part ages in the test."""
    return math.exp(beta * (test - use))


def correction(stress: Stress) -> Correction:
    """The factor of one correction, with the steps that lead to it; the last step is K."""
    try:
        steps = tuple(_STEPS[stress.kind](stress))
        usable = 0 < steps[-1].value < math.inf
    except (OverflowError, ZeroDivisionError):
        usable = False
    if not usable:
        raise InputError(_("these values give a factor of 0 or infinity"), "kind")
    return Correction(stress.label or Message(KIND_NAMES[stress.kind]), steps[-1].value, steps)


def total_factor(stresses: Iterable[Stress]) -> float:
    """ΠK. Apply it with `Law.accelerated`."""
    return math.prod((correction(stress).factor for stress in stresses), start=1.0)


def _given(s: Stress) -> Iterable[Step]:
    yield Step(Message("Factor"), "K", s["factor"])


def _load_ratio(s: Stress) -> Step:
    formula = f"U/Un = {s.load:g}/{s.reference_load:g}"
    return Step(Message("Load ratio"), formula, s["load"] / s["reference_load"])


def _load(s: Stress) -> Iterable[Step]:
    yield (ratio := _load_ratio(s))
    if s.exponent not in (None, 1):
        formula = f"K = {ratio.value:g}^{s.exponent:g}"
        yield Step(Message("Factor"), formula, ratio.value ** s["exponent"])


def _heated(s: Stress) -> tuple[float, list[Step]]:
    if s.power is None:
        return s["temperature"], []
    value = junction_temperature(s["temperature"], s["thermal_resistance"], s.power)
    formula = f"Tj = Ta + Rth·P = {s.temperature:g} + {s.thermal_resistance:g}·{s.power:g}"
    return value, [Step(Message("Junction temperature, °C"), formula, value)]


def _inverted(formula: str, acceleration: float) -> list[Step]:
    return [
        Step(Message("Acceleration at the reference conditions"), formula, acceleration),
        Step(Message("Factor"), f"K = 1/{acceleration:.4g}", 1 / acceleration),
    ]


def _temperature(s: Stress) -> Iterable[Step]:
    use, steps = _heated(s)
    reference = s["reference_temperature"]
    kelvins = f"1/{use + ZERO_CELSIUS:g} − 1/{reference + ZERO_CELSIUS:g}"
    formula = f"exp({s.activation_energy:g}/8.617e-5·({kelvins}))"
    return steps + _inverted(formula, temperature_factor(s["activation_energy"], use, reference))


def _voltage(s: Stress) -> Iterable[Step]:
    beta = 2.5 if s.beta is None else s.beta
    formula = f"exp({beta:g}·({s.reference_load:g} − {s.load:g}))"
    return _inverted(formula, voltage_factor(s["load"], s["reference_load"], beta))


def _tantalum(s: Stress) -> Iterable[Step]:
    use, steps = _heated(s)
    voltage = (s["load"] / s["reference_load"]) ** 3
    heat = 2 ** ((use - s["reference_temperature"]) / 10)
    return [
        *steps,
        Step(Message("Voltage term"), f"({s.load:g}/{s.reference_load:g})³", voltage),
        Step(Message("Temperature term"), f"2^(({use:g} − {s.reference_temperature:g})/10)", heat),
        Step(Message("Factor"), f"K = {voltage:.4g}·{heat:.4g}", voltage * heat),
    ]


_STEPS = {
    "factor": _given,
    "load": _load,
    "temperature": _temperature,
    "voltage": _voltage,
    "tantalum": _tantalum,
}


def _problem(kind: str, name: str, value: float | None) -> str:
    facts = {"kind": _(KIND_NAMES[kind])}
    if value is None:
        return _("the correction “%(kind)s” needs this") % facts if name in REQUIRED[kind] else ""
    if name not in REQUIRED[kind] + OPTIONAL[kind]:
        return _("the correction “%(kind)s” does not use this; leave it empty") % facts
    if not math.isfinite(value):
        return _("must be a finite number")
    if name in _TEMPERATURES:
        return _("must be above absolute zero, −273.15 °C") if value <= -ZERO_CELSIUS else ""
    if name in ("factor", *_LOADS) and value <= 0:
        return _("must be above 0")
    return _("cannot be negative") if value < 0 else ""
