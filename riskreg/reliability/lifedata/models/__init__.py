from riskreg.reliability.lifedata.models.adoption import Adoption
from riskreg.reliability.lifedata.models.inspections import (
    DetectionEvidence,
    InspectionRecord,
    InspectionStudy,
)
from riskreg.reliability.lifedata.models.life import (
    AcceleratedRecord,
    AcceleratedTest,
    LifeDataSet,
    LifeRecord,
    StressStep,
)
from riskreg.reliability.lifedata.models.plans import (
    CompliancePlan,
    ReliabilityTest,
    SequentialPlan,
)

__all__ = [
    "AcceleratedRecord",
    "AcceleratedTest",
    "Adoption",
    "CompliancePlan",
    "DetectionEvidence",
    "InspectionRecord",
    "InspectionStudy",
    "LifeDataSet",
    "LifeRecord",
    "ReliabilityTest",
    "SequentialPlan",
    "StressStep",
]
