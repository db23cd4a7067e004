from riskreg.projects.demo import create_demo
from riskreg.reliability.lifedata.models import Adoption


def test_only_whether_a_link_follows_can_be_changed(admin_client):
    link = Adoption.objects.filter(project=create_demo()).first()
    body = {"follows": False, "figures": {"shape": 9}, "version": link.version}
    admin_client.patch(f"/api/v1/adoptions/{link.pk}/", body, "application/json")
    assert (link.stored().follows, link.stored().figures) == (False, link.figures)
