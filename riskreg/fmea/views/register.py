"""A worksheet's ranked register."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from riskreg.fmea.figures import matrix_blocks, pareto_blocks
from riskreg.fmea.legend import Legend
from riskreg.fmea.models import Worksheet
from riskreg.fmea.tally import pareto, tally
from riskreg.projects.models import Project
from riskreg.projects.views.base import page, project_view


@project_view()
def register(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    legend = Legend(get_object_or_404(Worksheet, project=project, pk=pk))
    content = [*matrix_blocks(legend, tally(legend)), *pareto_blocks(legend, pareto(legend))]
    return page(request, "fmea/register.html", title=legend.worksheet.name, content=content)
