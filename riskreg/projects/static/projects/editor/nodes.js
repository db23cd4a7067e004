// The nodes of a picture, as a tree that the keyboard and a screen reader can walk.
// An id is `key@parent` where the picture names a parent: one event can feed several gates.

const SCROLL_BAR = 14; // pixels
const STEPS = {
  down: { ArrowUp: "parent", ArrowDown: "child", ArrowLeft: "before", ArrowRight: "after" },
  right: { ArrowLeft: "parent", ArrowRight: "child", ArrowUp: "before", ArrowDown: "after" },
};

function shape(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

export class Nodes {
  constructor(svg, grows) {
    Object.assign(this, { svg, steps: STEPS[grows], all: [] });
    const groups = [...(svg?.querySelectorAll("[data-node]") ?? [])];
    // Measuring them all before changing any saves a layout for each.
    const boxes = groups.map((group) => (group.querySelector(":scope > rect") ?? group).getBBox());
    const first = new Map();
    groups.forEach((group, index) => {
      const { node: key, parent: named } = group.dataset;
      const above = named ?? group.parentNode.closest("[data-node]")?.dataset.node;
      const node = { group, key, above, box: boxes[index], id: named ? `${key}@${named}` : key };
      this.all.push(node);
      if (!first.has(key)) first.set(key, node);
    });
    for (const node of this.all) {
      node.parent = first.get(node.above);
      node.depth = node.parent ? node.parent.depth + 1 : 1;
      this.describe(node);
    }
    svg?.setAttribute("role", "tree");
  }

  describe({ group, box, depth }) {
    const label = group.querySelector(":scope > title")?.textContent ?? "";
    const facts = { role: "treeitem", "aria-level": depth, "aria-label": label };
    if (group.dataset.collapsed) facts["aria-expanded"] = false;
    for (const [name, value] of Object.entries(facts)) group.setAttribute(name, value);
    const around = { x: box.x - 2, y: box.y - 2, width: box.width + 4, height: box.height + 4 };
    group.append(shape("rect", { class: "halo", rx: 3, ...around }));
  }

  get top() {
    return this.all.findLast((node) => !node.parent);
  }

  // The node with this id, or else any that has its key.
  find(id) {
    const key = id?.split("@")[0];
    return this.all.find((node) => node.id === id) ?? this.all.find((node) => node.key === key);
  }

  at(element) {
    const group = element.closest("[data-node]");
    return this.all.find((node) => node.group === group);
  }

  select(chosen) {
    for (const { group, id } of this.all) {
      group.setAttribute("aria-selected", id === chosen.id);
      group.setAttribute("tabindex", group === chosen.group ? 0 : -1);
    }
  }

  reveal(node) {
    const view = this.svg.parentNode;
    const room = view.getBoundingClientRect();
    const box = node.group.querySelector(":scope > .halo").getBoundingClientRect();
    const toMiddle = (near, far) => box[near] < room[near] || box[far] > room[far] - SCROLL_BAR
      ? (box[near] + box[far] - room[near] - room[far]) / 2 : 0;
    view.scrollBy(toMiddle("left", "right"), toMiddle("top", "bottom"));
  }

  step(node, arrow) {
    const level = this.all.filter((other) => other.depth === node.depth);
    const at = level.indexOf(node);
    const beside = { before: level[at - 1], after: level[at + 1] };
    const child = this.all.find((other) => other.above === node.key);
    // Column headings stand in a row, with nothing before or after them in the tree.
    const along = node.parent || child ? { parent: node.parent, child }
      : { parent: beside.before, child: beside.after };
    return { ...beside, ...along }[this.steps[arrow]];
  }

  light(keys) {
    this.svg?.classList.toggle("lighting", keys.length > 0);
    for (const { group, key, box } of this.all) {
      group.querySelector(":scope > .mark")?.remove();
      if (!group.classList.toggle("lit", keys.includes(key))) continue;
      const badge = [shape("circle", { r: 5.5 }), shape("text", { y: 2.8 }, "!")];
      const corner = `translate(${box.x + box.width} ${box.y})`;
      group.append(shape("g", { class: "mark", transform: corner }, ...badge));
    }
  }
}
