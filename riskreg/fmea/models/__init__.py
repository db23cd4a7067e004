from riskreg.fmea.models.actions import Action
from riskreg.fmea.models.failures import (
    Cause,
    CauseEffect,
    Effect,
    FailureMode,
    Function,
    ModeClass,
)
from riskreg.fmea.models.libraries import FailureClass, WearMechanism
from riskreg.fmea.models.matrices import RiskLevel, RiskMatrix
from riskreg.fmea.models.scales import Scale, ScaleLevel
from riskreg.fmea.models.score import RowScore
from riskreg.fmea.models.worksheet import Worksheet

__all__ = [
    "Action",
    "Cause",
    "CauseEffect",
    "Effect",
    "FailureClass",
    "FailureMode",
    "Function",
    "ModeClass",
    "RiskLevel",
    "RiskMatrix",
    "RowScore",
    "Scale",
    "ScaleLevel",
    "WearMechanism",
    "Worksheet",
]
