"""Walks an event tree from its initiating event, through named branches, rules and links."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass, field

from riskreg import limits
from riskreg.engine.logic import TRUE, Ref
from riskreg.engine.trees.analysis.problem import Houses, Problem
from riskreg.engine.trees.model import Expression, InitiatingEvent, Instruction
from riskreg.engine.trees.model.evaluation import TESTS
from riskreg.engine.trees.model.validation import check_probability
from riskreg.errors import InputError
from riskreg.i18n import _

STEPS_A_BRANCH = 50  # rules that call rules can multiply without bound


@dataclass(frozen=True)
class Factor:
    """A number collected at the node of index `node`. No expression means it is not known."""

    node: int
    expression: Expression | None


@dataclass
class Node:
    """A branch as reached by one path, with all that the path has collected by its end."""

    parent: int | None
    tree: str
    functional_event: str = ""
    state: str = ""
    ref: Ref = TRUE
    factors: tuple[Factor, ...] = ()
    houses: Houses = frozenset()
    states: dict[str, str] = field(default_factory=dict)
    linked_from: tuple[str, ...] = ()
    collected: list[tuple[str, bool]] = field(default_factory=list)  # on this node alone
    sequence: str = ""
    dead_end: bool = False

    def title(self) -> str:
        return f"{self.functional_event}: {self.state}" if self.functional_event else self.tree


class Walk:
    """`nodes` lists each node after its parent, in the order in which the tree is drawn."""

    def __init__(self, problem: Problem, start: InitiatingEvent) -> None:
        model = problem.model
        self.problem = problem
        self.start = start
        self.trees = {tree.name: tree for tree in model.event_trees}
        self.sequences = {sequence.name: sequence for sequence in model.sequences}
        self.rules = {rule.name: rule.instructions for rule in model.rules}
        self._forks = {name: tree.forks() for name, tree in self.trees.items()}
        self._named = {
            (tree.name, branch.name): index
            for tree in model.event_trees
            for index, branch in enumerate(tree.branches)
            if branch.name
        }
        self._steps_left = limits.GATES.value * STEPS_A_BRANCH
        self.nodes: list[Node] = []
        self._walk()

    def _walk(self) -> None:
        first = Node(None, self.start.event_tree, states={"": self.start.name})
        if self.start.gate:
            first.ref = self.problem.ref(self.start.gate)
            first.collected.append((self.start.gate, True))
        pending, most = [(first, 0)], limits.GATES.value
        while pending:
            node, index = pending.pop()
            if len(self.nodes) >= most:
                raise limits.GATES.error(self.start.name)
            self.nodes.append(node)
            tree, paths = self._follow(node, index)
            for path in reversed(paths):
                branch = self.trees[tree].branches[path]
                if branch.functional_event in node.states:
                    message = _("functional event “%(name)s” is met twice on one path")
                    raise InputError(message % {"name": branch.functional_event}, tree)
                child = dataclasses.replace(
                    node,
                    parent=len(self.nodes) - 1,
                    tree=tree,
                    functional_event=branch.functional_event,
                    state=branch.state,
                    states=node.states | {branch.functional_event: branch.state},
                    collected=[],
                )
                pending.append((child, path))

    def _follow(self, node: Node, index: int) -> tuple[str, list[int]]:
        """Go on from branch `index` to the next fork, and return its tree and its paths."""
        tree = node.tree
        while True:
            branch = self.trees[tree].branches[index]
            if self._run(node, branch.instructions):
                raise InputError(_("only a sequence can link to another event tree"), tree)
            if branch.continues:
                index = self._named[tree, branch.continues]
            elif not branch.sequence:
                node.dead_end = not self._forks[tree][index]
                return tree, self._forks[tree][index]
            elif link := self._run(node, self.sequences[branch.sequence].instructions):
                node.linked_from += (tree,)
                if link in node.linked_from:
                    loop = " → ".join((*node.linked_from, link))
                    raise InputError(_("these form a cycle: %(loop)s") % {"loop": loop}, tree)
                tree, index, node.states = link, 0, {"": self.start.name}
            else:
                node.sequence = branch.sequence
                return tree, []

    def _run(self, node: Node, instructions: Sequence[Instruction]) -> str:
        """Apply the instructions to the node, and return the tree that they link to, if any."""
        graph, link = self.problem.graph, ""
        pending = list(reversed(instructions))
        while pending:
            step = pending.pop()
            self._steps_left -= 1
            if self._steps_left < 0:
                raise limits.GATES.error(self.start.name)
            if link and step.kind not in ("block", "rule", "if"):
                message = _("a link must be the last instruction of its sequence")
                raise InputError(message, node.tree)
            if step.kind == "collect-formula":
                ref = self.problem.ref(step.name, node.houses)
                node.ref = graph.and_([node.ref, ref if step.state else graph.not_(ref)])
                node.collected.append((step.name, step.state))
            elif step.kind == "collect-expression":
                value = step.expression and self._settled(step.expression, node)
                if value and value is not step.expression and node.parent is not None:
                    self._check(value, node)
                node.factors += (Factor(len(self.nodes) - 1, value),)
            elif step.kind == "set-house-event":
                node.houses = frozenset((dict(node.houses) | {step.name: step.state}).items())
            elif step.kind == "event-tree":
                link = step.name
            elif step.kind == "if" and step.expression:
                holds = self.problem.evaluate(step.expression, node.states)
                pending += step.body[:1] if holds else step.body[1:]
            else:
                pending += reversed(self.rules[step.name] if step.kind == "rule" else step.body)
        return link

    def _check(self, value: Expression, node: Node) -> None:
        """A number that depends on the path could not be validated beforehand."""
        try:
            check_probability(self.problem.evaluate(value))
        except InputError as error:
            raise InputError(error.message, f"{node.tree}, {node.title()}") from None

    def _settled(self, expression: Expression, node: Node) -> Expression:
        """The expression with each test of the path replaced by its answer."""
        if expression.op in TESTS:
            return Expression("float", value=self.problem.evaluate(expression, node.states))
        if not expression.args:
            return expression
        args = tuple(self._settled(arg, node) for arg in expression.args)
        return expression if args == expression.args else Expression(expression.op, args)
