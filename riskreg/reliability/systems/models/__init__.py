from riskreg.reliability.systems.models.allocation import AllocationStudy, Stage
from riskreg.reliability.systems.models.diagrams import Block, BlockDiagram, Link
from riskreg.reliability.systems.models.maintenance import (
    BurnInStudy,
    ContactSurface,
    Design,
    OwnershipStudy,
    ReplacementStudy,
    SparesStudy,
    WarrantyStudy,
)
from riskreg.reliability.systems.models.prediction import LibraryRate, Prediction

__all__ = [
    "AllocationStudy",
    "Block",
    "BlockDiagram",
    "BurnInStudy",
    "ContactSurface",
    "Design",
    "LibraryRate",
    "Link",
    "OwnershipStudy",
    "Prediction",
    "ReplacementStudy",
    "SparesStudy",
    "Stage",
    "WarrantyStudy",
]
