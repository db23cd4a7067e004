"""The edits of a block. Their subject is the block, or None for the diagram's main series."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from riskreg.codec import digest
from riskreg.engine.life.distributions import PARAMETERS
from riskreg.projects.editor import Edit, choice_of, component_choices
from riskreg.projects.models import Component, FailureModel
from riskreg.reliability.systems.editing import arranging
from riskreg.reliability.systems.models import Block, BlockDiagram, Link

LAW_FIELDS = ("probability", "rate", "rate_unit", "shape", "scale", "location", "mu", "sigma")
STANDBY_FIELDS = ("dormant_rate", "rate_unit", "switch_rate", "switch_success")
BLOCK_RULES = {
    name: {"kind": kinds} for name, kinds in (Block.USES | {"rate_unit": ("standby",)}).items()
}
LAW_RULES = {
    name: {"kind": [law for law, used in PARAMETERS.items() if name.removesuffix("_unit") in used]}
    for name in LAW_FIELDS
}
PLACES = {
    "after": _("In series, after it"),
    "before": _("In series, before it"),
    "parallel": _("In parallel with it"),
    "standby": _("As its standby spare"),
}


class BlockForm(Edit):
    when: Any = BLOCK_RULES

    def take_block(self, block: Block, kinds: Any) -> None:
        others = BlockDiagram.objects.filter(project=self.project).exclude(pk=self.editor.record.pk)
        self.take(
            block,
            *("kind", "component", "nested", "separate", "name", "units", "needed"),
            *STANDBY_FIELDS,
            component=component_choices(self.project),
            nested=others.values_list("pk", "name"),
        )
        field: Any = self.fields["kind"]
        field.choices = [(kind, Block.Kind(kind).label) for kind in kinds]


class Placing(Edit):
    """Adds a block where the user says."""

    button = _("Add")

    def places(self) -> dict[str, Any]:
        block = self.subject
        if block is None:
            return {"inside": _("At the end of the main series")}
        inside = {"inside": _("Inside it")} if block.kind in Block.GROUPS else {}
        if block.parent and block.parent.kind != "series":
            inside["beside"] = _("In the same group")
        return inside | ({} if block.kind == "junction" else PLACES)

    def ask_where(self) -> None:
        self.ask("where", _("Where"), self.places().items())

    def place(self, block: Block) -> str:
        block.diagram, where = self.editor.record, self.cleaned_data["where"]
        if where == "inside":
            block.parent = self.subject
            block.save()
        else:
            arranging.join(block, self.subject, where)
        return str(block.uid)


class LawForm(Edit):
    when = LAW_RULES

    def take_law(self, model: FailureModel) -> None:
        self.take(model, "kind", *LAW_FIELDS, "repair_time", "source")
        for name in ("probability", "rate", "shape"):  # these only say which law they are for
            self.fields[name].help_text = ""


class AddComponent(Placing, LawForm):
    slug, title, shortcut = "add", _("New component"), "A"
    rare = ("source",)

    def prepare(self) -> None:
        self.take(Component(), "name")
        self.ask_where()
        self.take_law(FailureModel())

    def apply(self) -> str:
        component = Component(project=self.project, name=self.cleaned_data["name"])
        if Component.objects.filter(project=self.project, name=component.name).exists():
            message = _("The project has this already. Reuse it, or choose another name.")
            raise ValidationError({"name": message})
        component.save()
        figures = set(LAW_FIELDS) - {"rate_unit"} | {"repair_time", "source"}
        if any(self.counts(n) and self.cleaned_data[n] not in (None, "") for n in figures):
            self.fill(FailureModel(component=component)).save()
        return self.place(Block(component=component))


class Reuse(Placing, BlockForm):
    slug, title, shortcut = "reuse", _("Reuse"), "R"
    kinds: Any = ("component", "diagram")
    rare: Any = ("name", "units", "needed")

    def prepare(self) -> None:
        self.ask_where()
        self.take_block(Block(kind=self.kinds[0]), self.kinds)

    def apply(self) -> str:
        return self.place(self.fill(Block()))


class AddGroup(Reuse):
    slug, title, shortcut = "group", _("New group"), "G"
    rare = ()

    def prepare(self) -> None:
        around = (self.subject, self.subject and self.subject.parent)
        in_network = any(block and block.kind == "network" for block in around)
        self.kinds = ["parallel", "k_of_n", "standby", "series", "network"]
        self.kinds += ["junction"] * in_network
        super().prepare()


class Change(BlockForm):
    slug, title, shortcut = "change", _("Change"), "Enter"

    def prepare(self) -> None:
        kind = self.subject.kind
        alike = Block.GROUPS if kind in Block.GROUPS else ("component", "diagram", kind)
        self.take_block(self.subject, dict.fromkeys(alike))

    def apply(self) -> str:
        self.fill(self.subject).save()
        return ""


class ChangeFailureModel(LawForm):
    slug, title, shortcut = "figures", _("Failure model"), "F"
    about = _("This belongs to the component, so it changes in every analysis that uses it.")

    def prepare(self) -> None:
        component = self.subject.component
        self.model = getattr(component, "failure_model", None) or FailureModel(component=component)
        self.take_law(self.model)

    def apply(self) -> str:
        self.fill(self.model).save()
        return ""


class Remove(Edit):
    slug, title, button, shortcut = "remove", _("Remove"), _("Remove"), "Delete"
    about = _("The block is deleted with all that is inside it. Components stay in the project.")
    removes = True

    def watched(self) -> str:
        blocks = [self.subject]
        for block in blocks:
            blocks += self.editor.inside[block.pk]
        return digest(tuple((block.pk, block.version) for block in blocks))

    def apply(self) -> str:
        self.subject.delete()
        return ""


class Dissolve(Edit):
    slug, title, instant = "dissolve", _("Dissolve the group"), True

    def apply(self) -> str:
        return str(arranging.unwrap(self.subject).uid)


class MoveEarlier(Edit):
    slug, title, instant = "earlier", _("Move earlier"), True
    step = -1

    def apply(self) -> str:
        arranging.move(self.subject, self.step)
        return ""


class MoveLater(MoveEarlier):
    slug, title, step = "later", _("Move later"), 1


class AddLink(Edit):
    slug, title, button, shortcut = "link", _("Link"), _("Add the link"), "L"
    repeats = True

    def prepare(self) -> None:
        members = [(b.pk, str(b)) for b in self.editor.inside[network_of(self.subject).pk]]
        self.fields["source"] = choice_of(_("from"), members, _("Inlet"))
        self.fields["target"] = choice_of(_("to"), members, _("Outlet"))
        self.initial["source"] = None if self.subject.kind == "network" else self.subject.pk
        self.take(Link(), "two_way")

    def apply(self) -> str:
        link = self.fill(Link(diagram=self.editor.record))
        if link.diagram.links.filter(source=link.source, target=link.target).exists():
            raise ValidationError(_("The network has this link already."))
        link.save()
        return ""


class RemoveLink(Edit):
    slug, title, button = "unlink", _("Remove a link"), _("Remove")
    removes = True

    def prepare(self) -> None:
        links = [(link.pk, str(link)) for link in self.editor.links(self.subject)]
        self.fields["link"] = choice_of(_("network link"), links, required=True)

    def apply(self) -> str:
        Link.objects.get(pk=self.cleaned_data["link"]).delete()
        return ""


def network_of(block: Block) -> Any:
    """The block if it is a network, or else the network that it is in; None if neither."""
    return next((b for b in (block, block.parent) if b and b.kind == "network"), None)
