"""Small, complete models. Each case gives an analysed record, and the records to type into."""

from riskreg.fmea import built_in
from riskreg.fmea import models as fmea
from riskreg.projects.models import Component, FailureModel, StressCorrection
from riskreg.reliability.lifedata import models as life
from riskreg.reliability.systems import models as systems
from riskreg.trees import models as trees
from riskreg.trees import services

CASES = {}
RATE = {"rate": 50}
WEIBULL = {"kind": "weibull", "shape": 2.5, "scale": 9000}
FIXED = {"kind": "probability", "probability": 0.1}
LOGNORMAL = {"kind": "lognormal", "mu": 9, "sigma": 0.7}
TIMES = (310, 480, 720, 950, 1100, 1400, 1900, 2600)


def case(**variants):
    def register(build):
        for name, options in (variants or {"": {}}).items():
            key = f"{build.__name__} {name}".strip()
            CASES[key] = lambda project, options=options: build(project, **options)

    return register


def add(model, project, name="It", /, **fields):
    return model.objects.create(project=project, name=name, **fields)


def part(project, name="Pump", parent=None, **law):
    component = add(Component, project, name, parent=parent, cost=10, weight=2, volume=3)
    FailureModel.objects.create(component=component, **law)
    return component


def tree_over(project, *events, **top):
    gate = add(trees.Event, project, "Top", **(top or {"kind": "and"}))
    for event in events:
        services.add_input(gate, event)
    return add(trees.FaultTree, project, "Tree", top=gate, trials=50)


def mode_of(project, component, sheet=None, **fields):
    scales = {scale.name: scale for scale in fmea.Scale.objects.filter(project=project)}
    sheet = sheet or add(
        fmea.Worksheet,
        project,
        severity_scale=scales[built_in.SEVERITY_10],
        occurrence_scale=scales[built_in.OCCURRENCE_10],
        matrix=fmea.RiskMatrix.objects.get(project=project, name="10 × 10"),
        operating_time=1000,
    )
    function = fmea.Function.objects.create(worksheet=sheet, component=component, name="Pump")
    return fmea.FailureMode.objects.create(function=function, name="Leaks", **fields)


@case(
    empty={},
    probability={"probability": 0.1},
    never={"probability": 0},
    rate=RATE,
    tested={"rate": 50, "test_interval": 1000, "repair_time": 500},
    weibull={"shape": 2, "scale": 9000},
    formula={"formula": "exponential(1e-4, time)"},
    house={"kind": "house", "state": True},
)
def event(project, **value):
    it = add(trees.Event, project, **value)
    return tree_over(project, it, add(trees.Event, project, "Other", probability=0.3)), [it]


@case(rate=RATE, weibull=WEIBULL, fixed=FIXED)
def linked_event(project, **law):
    it = add(trees.Event, project, component=part(project, **law))
    return tree_over(project, it), [it]


@case(vote={"kind": "atleast", "minimum": 2}, either={"kind": "or"})
def gate(project, **top):
    events = [add(trees.Event, project, name, probability=0.2) for name in "ABC"]
    tree = tree_over(project, *events, **top)
    return tree, [tree.top]


@case(with_total={"formula": "0.1"}, without_total={})
def group(project, **total):
    it = add(trees.CommonCauseGroup, project, factors="0.2", **total)
    members = [add(trees.Event, project, name, **RATE) for name in "AB"]
    for member in members:
        member.common_cause_group = it
        member.save()
    return tree_over(project, *members), [it, members[0]]


@case(by_column={}, own_values={"values": (0.7, 0.3)})
def fork(project, values=()):
    tree = add(trees.EventTree, project, trials=50)
    start = add(trees.InitiatingEvent, project, tree=tree, frequency=2)
    column = add(trees.FunctionalEvent, project, "Alarm", tree=tree, probability=0.1)
    spare = add(trees.FunctionalEvent, project, "Spare", tree=tree)
    root = tree.branches.get()
    branches = services.split(root, column)
    state = add(trees.EndState, project, consequence=3)
    for branch, value in zip(branches, values, strict=False):
        branch.share, branch.probability = "given", value
        branch.save()
    for branch in branches:
        branch.sequence.end_state = state
        branch.sequence.save()
    return tree, [start, column, spare, root, *branches]


@case(rate=RATE, weibull=WEIBULL, fixed=FIXED, lognormal=LOGNORMAL)
def failure_model(project, **law):
    model = part(project, **law).failure_model
    correction = StressCorrection.objects.create(failure_model=model, kind="factor", factor=1.5)
    return model, [model, correction]


@case(
    parallel={"kind": "parallel"},
    vote={"kind": "k_of_n", "needed": 2},
    standby={"kind": "standby"},
    no_spare={"kind": "standby", "needed": 3},
)
def block(project, **group):
    diagram = add(systems.BlockDiagram, project)
    outer = systems.Block.objects.create(diagram=diagram, **group)
    parts = [part(project, name, rate=50, repair_time=9) for name in "ABC"]
    inner = [
        systems.Block.objects.create(diagram=diagram, parent=outer, component=p) for p in parts
    ]
    return diagram, [diagram, outer, inner[0]]


@case()
def covered_part(project):
    whole = part(project, **RATE)
    inner = part(project, "Seal", whole, **RATE)
    return add(systems.Prediction, project, component=whole), [inner.failure_model]


@case(
    budget={"max_cost": 75},
    target={"aim": "count_for_target", "target": 0.99},
    expansion={"aim": "expansion", "target": 0.5},
)
def redundancy(project, **aim):
    study = add(systems.AllocationStudy, project, **aim)
    grows = aim.get("aim") == "expansion"
    for name in "AB":
        add(systems.Stage, project, name, study=study, reliability=0.9, cost=10, grows=grows)
    return study, [study, study.stages.first()]


@case(plain={}, monitored={"detection": 0.8, "monitoring_cost": 0.01})
def replacement(project, **more):
    costs = {"planned_cost": 100, "failure_cost": 900}
    it = add(systems.ReplacementStudy, project, component=part(project, **WEIBULL), **costs, **more)
    return it, [it]


@case()
def spares(project):
    it = add(systems.SparesStudy, project, component=part(project, rate=900), period=9000)
    return it, [it]


@case(target={"target": 0.6}, cheapest={"hourly_cost": 0.01, "scrap_cost": 5, "failure_cost": 900})
def burn_in(project, **aim):
    young = part(project, kind="weibull", shape=0.4, scale=40_000)
    it = add(systems.BurnInStudy, project, component=young, **aim)
    return it, [it]


@case()
def warranty(project):
    figures = {"period": 2000, "claim_cost": 40}
    it = add(systems.WarrantyStudy, project, component=part(project, **RATE), **figures)
    return it, [it]


@case()
def ownership(project):
    it = add(systems.OwnershipStudy, project, downtime_cost=50)
    pump = part(project, rate=50, repair_time=9)
    return it, [it, add(systems.Design, project, study=it, component=pump, repair_cost=30)]


@case(profile={"heights": "1 3 2 5 1 4 2 6 1 3"}, pressed={"force": 100, "nominal_area": 50})
def surface(project, **figures):
    it = add(systems.ContactSurface, project, **figures)
    return it, [it]


@case(
    linked={"ratio": 0.5, "law": RATE},
    own_rate={"ratio": 0.5, "item_rate": 20},
    no_rate={},
    no_ratio={"law": RATE},
)
def mode(project, law=None, **fields):
    it = mode_of(project, part(project, **law) if law else add(Component, project), **fields)
    fmea.Effect.objects.create(mode=it, end="Spill", severity=8, probability=0.5)
    fmea.Cause.objects.create(mode=it, description="Wear")
    return it.function.worksheet, [it]


@case(weibull={}, ranks={"method": "rank"}, best={"distribution": "best"})
def life_data(project, **fit):
    it = add(life.LifeDataSet, project, **fit)
    records = [life.LifeRecord.objects.create(data_set=it, time=time) for time in TIMES]
    return it, [it, records[3]]


@case(units={}, means={"means": True})
def accelerated(project, **fit):
    it = add(life.AcceleratedTest, project, use_stress=40, **fit)
    for stress, share in ((80, 1), (100, 0.45), (120, 0.17)):
        for time in TIMES[3:4] if fit else TIMES[::2]:
            last = life.AcceleratedRecord.objects.create(test=it, time=time * share, stress=stress)
    return it, [it, last]


@case(hits={}, signals={"threshold": 3})
def inspection(project, **settings):
    it = add(life.InspectionStudy, project, size_of_interest=3, **settings)
    for size, hits in enumerate((1, 3, 4, 7, 8, 9, 10), 1):
        found = {"signal": hits * 0.7} if settings else {"hits": hits, "trials": 10}
        last = life.InspectionRecord.objects.create(study=it, size=size, **found)
    return it, [it, last]


@case()
def reliability_test(project):
    it = add(life.ReliabilityTest, project, units=10, failure_times=[100, 400], duration=1000)
    return it, [it]


@case()
def compliance_plan(project):
    it = add(life.CompliancePlan, project, mtbf=5000, units=10)
    return it, [it]


@case()
def sequential_plan(project):
    it = add(
        life.SequentialPlan, project, good_mtbf=3000, poor_mtbf=1000, failure_times=[2, 4, 5000]
    )
    return it, [it]
