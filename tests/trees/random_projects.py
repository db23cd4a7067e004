"""Random projects with awkward names, links, common causes and an event tree."""

import random

from riskreg.projects.models import Component, FailureModel
from riskreg.projects.records.changes import change
from riskreg.trees import models, services

WORDS = (
    *("Pump", "Pump 1", "Pump-1", "Насос", "Клапан закрыт", "泵失效", "阀，门", "밸브 고장", "x"),
    *("Șurub slăbit", "-5V", "=A1", "007", "a.b", "No (flow)", "x-2", "50 % load", "e\u0301 b"),
    *("hard\xa0space", "#N/A", "<&>", "'q'", "🔥", "min", "Type", "A/1"),
)
LABELS = ("", "", "Fails\nto start", "  padded ", "=1+1", "Отказ", "#REF!")


class RandomProject:
    def __init__(self, project, seed):
        self.project, self.rng = project, random.Random(seed)
        self.names = self.rng.sample(WORDS, len(WORDS))
        with change():
            self.seals = [self.seal(name) for name in ("Pump A", "Pump B")]
            self.rate = self.make(models.Parameter, formula=repr(self.rng.random() * 1e-5))
            self.events = [self.make(models.Event, **self.value()) for _ in range(5)]
            self.members = self.group()
            self.house = self.make(models.Event, kind="house", state=seed % 2 == 0)
            self.gates = []
            for _ in range(4):
                self.gates.append(self.gate())
            self.trees = [self.tree(self.gates[-1]), self.tree(self.rng.choice(self.gates[1:]))]
            self.event_tree = self.outcomes()

    def make(self, model, **fields):
        named = {"name": self.names.pop(), "label": self.rng.choice(LABELS)}
        return model.objects.create(project=self.project, **named, **fields)

    def seal(self, parent):
        parent = Component.objects.create(project=self.project, name=parent)
        seal = Component.objects.create(project=self.project, name="Seal", parent=parent)
        FailureModel.objects.create(component=seal, rate=self.rng.uniform(1, 30))
        return seal

    def value(self):
        rng = self.rng
        return rng.choice(
            [
                {"probability": rng.random() / 3},
                {"probability": rng.random() / 100, "error_factor": 3, "source": "Handbook"},
                {"rate": rng.uniform(1, 9), "repair_time": 7},
                {"rate": rng.uniform(1, 9), "test_interval": 700},
                {"component": rng.choice(self.seals)},
                {"component": self.seals[0], "error_factor": 2},
                {"formula": f'exponential(parameter("{self.rate.name}"), time)'},
            ]
        )

    def group(self):
        kind = self.rng.choice(["total", "own", "staggered"])
        total = "0.02" * (kind == "total")
        group = self.make(models.CommonCauseGroup, factors="0.1", formula=total)
        values = {
            "total": [{}, {}],
            "own": [{"component": self.seals[1]}] * 2,
            "staggered": [{"rate": 5, "test_interval": 700, "first_test": n} for n in (300, 650)],
        }
        return [self.make(models.Event, common_cause_group=group, **v) for v in values[kind]]

    def gate(self):
        kind = self.rng.choice(["or", "and", "atleast", "xor"])
        gate = self.make(models.Event, kind=kind, minimum=2 if kind == "atleast" else None)
        inputs = self.rng.sample([*self.events, *self.members, self.house], self.rng.randint(2, 3))
        for event in inputs + self.gates[-1:] * (self.rng.random() < 0.8):
            services.add_input(gate, event)
        return gate

    def tree(self, top):
        hours, safety = self.rng.choice([8760, 1000.5]), self.rng.random() < 0.5
        return self.make(models.FaultTree, top=top, mission_time=hours, safety_function=safety)

    def outcomes(self):
        tree = self.make(models.EventTree, averaged=self.rng.random() < 0.5)
        gate = self.rng.choice([None, self.gates[0]])
        self.make(models.InitiatingEvent, tree=tree, frequency=0.5, gate=gate)
        self.make(models.FunctionalEvent, tree=tree, probability=0.1)
        second = self.rng.choice([{"event": self.gates[1]}, {"formula": "0.4 / 2"}])
        self.make(models.FunctionalEvent, tree=tree, order=1, **second)
        services.draw_all(tree)
        sequence = tree.sequences.last()
        sequence.end_state = self.make(models.EndState, consequence=2)
        sequence.save()
        return tree
