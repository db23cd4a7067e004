"""Depth-first order of definitions that refer to each other, without recursion."""

from collections.abc import Iterable, Mapping, Sequence

from riskreg.errors import InputError
from riskreg.i18n import _

SHOWN_IN_LOOP = 20


class LoopError(InputError):
    def __init__(self, loop: list[str]) -> None:
        half = SHOWN_IN_LOOP // 2
        shown = loop if len(loop) <= SHOWN_IN_LOOP else [*loop[:half], "…", *loop[-half:]]
        super().__init__(_("these form a cycle: %(loop)s") % {"loop": " → ".join(shown)})
        self.loop = loop


def inputs_first(roots: Iterable[str], inputs: Mapping[str, Sequence[str]]) -> list[str]:
    """All that `roots` reach, each after its inputs. A name not in `inputs` has none."""
    order: list[str] = []
    finished: dict[str, bool] = {}
    path: list[str] = []
    pending = [iter(roots)]
    while pending:
        for name in pending[-1]:
            state = finished.get(name)
            if state is None:
                below = inputs.get(name)
                finished[name] = not below
                if below:
                    path.append(name)
                    pending.append(iter(below))
                    break
                order.append(name)
            elif not state:
                raise LoopError([*path[path.index(name) :], name])
        else:
            pending.pop()
            if path:
                finished[path[-1]] = True
                order.append(path.pop())
    return order
