from riskreg.projects.models.base import Record
from riskreg.projects.models.components import Component, FailureModel, StressCorrection
from riskreg.projects.models.files import FileDigestField, StoredFile
from riskreg.projects.models.project import ChangeSet, Membership, Project
from riskreg.projects.models.work import Installation, Job, StoredResult, Upload

__all__ = [
    "ChangeSet",
    "Component",
    "FailureModel",
    "FileDigestField",
    "Installation",
    "Job",
    "Membership",
    "Project",
    "Record",
    "StoredFile",
    "StoredResult",
    "StressCorrection",
    "Upload",
]
