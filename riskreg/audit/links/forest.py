"""The logic of a project's trees, with the FMEA rows that their events are linked to."""

from collections import defaultdict

from riskreg.audit.models import EventRow
from riskreg.projects.models import Project
from riskreg.trees.checks.logic import Logic


class Forest(Logic):
    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self.causes: dict[str, list[int]] = defaultdict(list)
        links = EventRow.objects.filter(project=project)
        for name, cause in links.values_list("event__name", "cause"):
            self.causes[name].append(cause)
