"""Every app's cross-checks by key, the gravest first."""

from riskreg.audit import checks as own
from riskreg.fmea import checks as fmea
from riskreg.reliability.lifedata import checks as data
from riskreg.trees import checks as trees

_ALL = [*own.CHECKS, *fmea.CHECKS, *trees.CHECKS, *data.CHECKS]
CHECKS = {check.key: check for check in sorted(_ALL, key=lambda check: check.order)}
