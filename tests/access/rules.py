"""Who may use each route. A new route fails the walk until it has a line here."""

from dataclasses import dataclass, field

ANYONE, USER, VIEWER, EDITOR, APPROVER, ADMINISTRATOR = range(6)
PEOPLE = {
    "anonymous": ANYONE,
    "outsider": USER,
    "viewer": VIEWER,
    "editor": EDITOR,
    "approver": APPROVER,
}


@dataclass(frozen=True)
class Rule:
    read: int  # the least rank that a GET, or a POST that changes no record, is served to
    write: int | None = None  # the same for a POST, where that differs
    of: str = ""  # the model that `pk` or `uid` stands for
    values: dict = field(default_factory=dict)
    posts: dict | None = None  # what a POST must hold to be understood at all


def rule(read, write=None, of="", posts=None, **values):
    return Rule(read, write, of, values, posts)


WORKSHEET = rule(VIEWER, of="fmea.Worksheet")
TREE = {"of": "trees.FaultTree", "kind": "fault-tree"}
PART = rule(VIEWER, of="projects.Component", label="projects.component")

SITE = {
    "login/": rule(ANYONE),
    "logout/": rule(ANYONE),
    "language/": rule(ANYONE),
    "fonts/<slug:weight>.ttf": rule(ANYONE, weight="regular"),
    "": rule(USER),
    "account/": rule(USER),
    "account/tokens/<int:pk>/revoke/": rule(USER, of="own token"),
    "help/": rule(USER),
    "help/<slug:name>/": rule(USER, name="languages"),
    "help/pictures/<slug:name>.png": rule(USER, name="grid"),
    "api/docs/": rule(USER),
    "api/v1/": rule(USER),
    "api/v1/schema/": rule(USER),
}

# Under p/KEY/.
PAGES = {
    "": rule(VIEWER),
    "search/": rule(VIEWER),
    "components/": rule(VIEWER),
    "results/": rule(VIEWER),
    "results/recompute/": rule(EDITOR),
    "results/<slug:kind>/<int:pk>/": rule(VIEWER, **TREE),
    "results/<slug:kind>/<int:pk>/compute/": rule(EDITOR, **TREE),
    "results/<slug:kind>/<int:pk>.<slug:extension>": rule(VIEWER, extension="xlsx", **TREE),
    "import/": rule(EDITOR),
    "import/<uuid:batch>/": rule(EDITOR, of="own upload"),
    "import/templates/<slug:kind>.xlsx": rule(VIEWER, kind="fmea"),
    "download/": rule(VIEWER),
    "jobs/<int:pk>/": rule(VIEWER, of="projects.Job"),
    "jobs/<int:pk>/cancel/": rule(EDITOR, of="projects.Job"),
    "jobs/<int:pk>/file/": rule(VIEWER, of="projects.Job"),
    "fmea/": rule(VIEWER),
    "fmea/actions/": rule(VIEWER),
    "fmea/scales/": rule(VIEWER),
    "fmea/scales/built-in/": rule(EDITOR),
    "fmea/wear/": rule(VIEWER),
    "fmea/<int:pk>/": WORKSHEET,
    "fmea/<int:pk>/rows.<slug:extension>": rule(VIEWER, of="fmea.Worksheet", extension="xlsx"),
    "fmea/<int:pk>/copy/": rule(EDITOR, of="fmea.Worksheet"),
    "fmea/<int:pk>/grid/": WORKSHEET,
    "fmea/<int:pk>/grid/keys/": WORKSHEET,
    "fmea/<int:pk>/grid/rows/": WORKSHEET,
    "fmea/<int:pk>/grid/edit/": rule(EDITOR, of="fmea.Worksheet"),
    "fmea/<int:pk>/grid/suggest/": WORKSHEET,
    "fmea/<int:pk>/grid/details/": WORKSHEET,
    "fmea/<slug:kind>/<int:pk>/copy/": rule(EDITOR, of="fmea.Scale", kind="scales"),
    "trees/": rule(VIEWER),
    "trees/end-states/": rule(VIEWER),
    "trees/fault-tree/<int:pk>/editor/": rule(VIEWER, EDITOR, of="trees.FaultTree"),
    "trees/event-tree/<int:pk>/editor/": rule(VIEWER, EDITOR, of="trees.EventTree"),
    "trees/<slug:kind>/<int:pk>/switch/": rule(EDITOR, posts={"to": "on"}, **TREE),
    "trees/<slug:kind>/<int:pk>/what-if/": rule(VIEWER, **TREE),
    "trees/<slug:kind>/<int:pk>/model.<slug:extension>": rule(VIEWER, extension="xml", **TREE),
    "systems/": rule(VIEWER),
    "systems/rate-library/": rule(VIEWER, EDITOR),
    "systems/<int:pk>/editor/": rule(VIEWER, EDITOR, of="systems.BlockDiagram"),
    "systems/<int:pk>/fault-tree/": rule(EDITOR, of="systems.BlockDiagram"),
    "maintenance/": rule(VIEWER),
    "maintenance/wear/": rule(VIEWER),
    "compare/<slug:kind>/": rule(VIEWER, kind="block-diagram"),
    "life-data/": rule(VIEWER),
    "tests/": rule(VIEWER),
    "inspections/": rule(VIEWER),
    "results/<slug:kind>/<int:pk>/adopt/": rule(
        EDITOR, of="lifedata.LifeDataSet", kind="life-data"
    ),
    "adoptions/<int:pk>/": rule(EDITOR, of="lifedata.Adoption"),
    "detection-evidence/<int:pk>/rate/": rule(EDITOR, of="lifedata.DetectionEvidence"),
    "review/": rule(VIEWER),
    "review/waive/": rule(EDITOR),
    "review/reopen/": rule(EDITOR),
    "review/panel/": rule(VIEWER),
    "review/matrix/": rule(VIEWER),
    "review/rankings/": rule(VIEWER, EDITOR),
    "review/draft-tree/": rule(EDITOR),
    "review/draft-rows/": rule(EDITOR),
    "records/<str:label>/<uuid:uid>/": PART,
    "records/<str:label>/<uuid:uid>/uses/": PART,
    "baselines/": rule(VIEWER, EDITOR),
    "baselines/<int:number>/": rule(VIEWER, APPROVER, number=1),  # it is in review
    "baselines/<int:number>.json": rule(VIEWER, number=1),
    "baselines/<int:number>/report/": rule(VIEWER, number=1),
    "baselines/<int:number>.pdf": rule(VIEWER, number=1),
    "baselines/<int:number>/reprint/": rule(VIEWER, number=1),
    "baselines/compare/": rule(VIEWER),
    "baselines/verify/": rule(VIEWER),
    "baselines/verify/<int:pk>/": rule(VIEWER, of="projects.Job"),
    "baselines/settings/": rule(APPROVER),
    "logo.png": rule(VIEWER),
    "history/": rule(VIEWER),
    "copy/": rule(EDITOR),
}

# The API, by the last part of a route's name. Changing a record itself needs its model's role.
API_READS = {"list", "detail", "history", "result", "file", "quantified", "what-if", "rows"}
API_READS |= {"summary", "suggested", "content", "compare", "signed-report"}
API_ACTS = {
    **dict.fromkeys(("export", "report", "reprint", "verify"), VIEWER),
    **dict.fromkeys(("import", "compute", "cancel", "copy", "fault-tree", "use"), EDITOR),
    **dict.fromkeys(("adopt", "submit", "drafts-tree", "drafts-rows"), EDITOR),
    **dict.fromkeys(("approve", "reject"), APPROVER),
}

# The admin's own pages; a model's pages follow its model's role.
ADMIN_SITE = {"index", "login", "logout", "password_change", "password_change_done", "autocomplete"}
ADMIN_SITE |= {"jsi18n", "view_on_site", "app_list"}
ADMIN_PAGES = {"changelist", "add", "history", "delete", "change"}
FOR_ADMINISTRATORS = {"auth", "axes"}
NEED_APPROVER = {"projects.Project", "projects.Membership", "audit.AuditSettings"}
