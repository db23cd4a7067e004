// Joins the picture, the panel and the results. The server draws and computes all three.

import { Canvas } from "./canvas.js";
import { Nodes } from "./nodes.js";
import { Panel } from "./panel.js";

const POLL = 1000; // ms
const MOST_KEYS = 200; // of each kind, so that a request stays short
const PAN = { ArrowLeft: [-80, 0], ArrowRight: [80, 0], ArrowUp: [0, -80], ArrowDown: [0, 80] };
const part = (name) => document.getElementById(`editor-${name}`);
const root = document.getElementById("editor");
const canvas = new Canvas(part("canvas"), part("zoom"));
const panel = new Panel(part("panel"), root.dataset.unsaved);
const view = { collapsed: new Set(), expanded: new Set(), lit: [], top: "" };
let nodes = new Nodes(null, root.dataset.grows);
let selected, described, poll;
let queue = Promise.resolve();
let waiting = 0;

// Requests run in turn, so that a late reply never replaces a newer one.
function inTurn(work) {
  waiting += 1;
  root.dataset.state = "busy";
  queue = queue.then(work).catch((error) => tell(error.message)).then(() => {
    if (!--waiting) root.dataset.state = "ready";
  });
}

function tell(message) {
  Object.assign(part("notice"), { textContent: message, hidden: !message });
  if (message) part("notice").scrollIntoView({ block: "nearest" });
}

async function request(query, options) {
  const response = await fetch(`?${new URLSearchParams(query)}`, options).catch(() => null);
  if (response?.redirected || response?.status === 403) throw new Error(root.dataset.denied);
  const reply = await response?.json().catch(() => null);
  if (!reply) throw new Error(root.dataset.failed);
  return reply;
}

// Selects the first of the `wanted` ids that is in the new picture.
async function draw(...wanted) {
  for (let node = selected?.parent; node; node = node.parent) view.expanded.add(node.key);
  const pairs = (name) => [...view[name]].slice(-MOST_KEYS).map((key) => [name, key]);
  const lists = ["collapsed", "expanded", "lit"].flatMap(pairs);
  const reply = await request([["part", "picture"], ["top", view.top], ...lists]).catch(() => null);
  if (root.classList.toggle("behind", !reply)) throw new Error(root.dataset.behind);
  const focused = document.activeElement;
  const hadFocus = canvas.element.contains(focused);
  canvas.show(reply.picture);
  nodes = new Nodes(canvas.svg, root.dataset.grows);
  part("results").innerHTML = reply.results;
  root.querySelector("[data-tool=whole]").hidden = !view.top && !view.collapsed.size;
  root.dataset.working = reply.working;
  const ids = [...wanted, selected?.id, selected?.parent?.id];
  select(ids.map((id) => nodes.find(id)).find(Boolean) ?? nodes.top, hadFocus);
  light();
  const same = (line) => line.dataset.lights === focused?.dataset.lights;
  resultLines().find(same)?.focus();
  clearTimeout(poll);
  if (reply.working) poll = setTimeout(awaitJob, POLL);
}

async function awaitJob() {
  const { working } = await request({ part: "job" }).catch(() => ({ working: true }));
  if (working) poll = setTimeout(awaitJob, POLL);
  else inTurn(draw);
}

function select(node, focus) {
  if (!node) return;
  const moved = node.id !== selected?.id;
  selected = node;
  nodes.select(node);
  if (focus) node.group.focus({ preventScroll: true });
  if (moved) nodes.reveal(node);
  history.replaceState(null, "", `#${node.id}`);
}

async function describe(act) {
  const id = selected?.id;
  if (!id) return;
  const reply = await request({ part: "panel", node: id, act: act ?? panel.draftOf(id) ?? "" });
  if (reply.error) {
    await draw();
    if (selected.id !== id) await describe();
    return tell(reply.error);
  }
  panel.show(reply.panel);
  described = id;
}

function choose(node) {
  if (!node) return;
  select(node, true);
  tell("");
  inTurn(() => described === selected.id || describe());
}

async function open(act) {
  if (described !== selected.id || panel.form?.elements.act.value !== act) await describe(act);
  panel.focus();
}

async function save(body, form) {
  const status = part("saved");
  status.textContent = status.dataset.saving;
  tell("");
  let reply = {};
  try {
    const token = document.cookie.match(/csrftoken=([^;]+)/)?.[1] ?? root.dataset.token;
    reply = await request({}, { method: "POST", body, headers: { "X-CSRFToken": token } });
  } finally {
    status.textContent = status.dataset["select" in reply ? "saved" : "refused"];
    if (form && !("select" in reply)) {
      form.inert = false;
      panel.focus();
    }
  }
  if (!("select" in reply)) {
    if (reply.form) panel.refuse(form, reply.form);
    else tell(reply.error);
    panel.focus();
    return draw();
  }
  panel.forget(form);
  described = null;
  view.collapsed.delete(selected.key);
  view.expanded.add(selected.key);
  document.getElementById("messages").replaceChildren();
  view.lit = [];
  await carryOn(reply, body);
  warn(reply.warnings);
}

// The record that was saved need not be the selected one, whose panel has its own warnings.
function warn(warnings) {
  const unseen = warnings.filter((text) => !root.textContent.includes(text));
  const note = (textContent) =>
    Object.assign(document.createElement("div"), { className: "notice warning", textContent });
  document.getElementById("messages").replaceChildren(...unseen.map(note));
}

async function carryOn({ select: next, repeats }, body) {
  if (repeats && !next) {
    await open(body.get("act")); // first, so that typing need not wait for the results
    return draw();
  }
  await draw(next);
  if (!nodes.find(body.get("node"))) panel.forgetNode(body.get("node"));
  if (repeats) return open(body.get("act"));
  await describe();
  select(selected, true);
}

function resultLines() {
  return [...part("results").querySelectorAll("[data-lights]")];
}

function light() {
  nodes.light(view.lit);
  for (const line of resultLines()) {
    const keys = JSON.parse(line.dataset.lights);
    line.setAttribute("aria-pressed", keys.length > 0 && `${keys}` === `${view.lit}`);
  }
}

// Nodes that are out of the picture are drawn first.
async function show(keys) {
  view.lit = keys;
  if (keys.some((key) => !nodes.find(key))) {
    view.top = "";
    await draw();
  }
  light();
  const last = nodes.find(keys.at(-1));
  if (last) nodes.reveal(last);
}

async function redraw(changes, ...wanted) {
  Object.assign(view, { lit: [] }, changes);
  await draw(...wanted);
  if (described !== selected.id) await describe();
  select(selected, true);
  nodes.reveal(selected);
}

async function toggleCollapsed() {
  if (!panel.element.querySelector("[data-tool=collapse]")) return;
  const { key, group } = selected;
  if (!view.collapsed.delete(key) && !group.dataset.collapsed) {
    view.collapsed.add(key);
    return redraw();
  }
  view.expanded.add(key);
  await redraw();
  if (selected.group.dataset.collapsed) await redraw({ top: key }); // there was no room for it
}

const tools = {
  in: () => canvas.zoom(1.25),
  out: () => canvas.zoom(0.8),
  fit: () => canvas.fit(),
  collapse: () => inTurn(toggleCollapsed),
  part: ({ top }) => inTurn(() => redraw({ top, collapsed: new Set() }, top)),
  whole: () => inTurn(() => redraw({ top: "", collapsed: new Set() })),
  discard: () => inTurn(async () => {
    panel.forget(panel.form);
    part("saved").textContent = "";
    tell("");
    await describe();
    select(selected, true);
  }),
};

root.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!button) return choose(nodes.at(target));
  const { tool, act, instant, lights, goesTo } = button.dataset;
  if (tool) tools[tool](button.dataset);
  if (act) inTurn(() => open(act));
  if (instant) inTurn(() => save(new URLSearchParams({ node: described, act: instant })));
  if (lights) inTurn(() => show(button.ariaPressed === "true" ? [] : JSON.parse(lights)));
  if (goesTo) inTurn(async () => {
    const [key] = JSON.parse(goesTo);
    await show(key ? [key] : []);
    await show([]);
    select(nodes.find(key));
    await describe();
    panel.focus();
  });
});

root.addEventListener("submit", (event) => {
  const form = event.target;
  const body = new FormData(form);
  event.preventDefault();
  form.inert = true;
  inTurn(() => save(body, form));
});

function shortcut(key) {
  const buttons = [...panel.element.querySelectorAll("[data-act][aria-keyshortcuts]")];
  const found = buttons.find((button) => button.ariaKeyShortcuts.toLowerCase() === key.toLowerCase());
  if (!found) return;
  // What is typed before the form arrives must not act on the diagram.
  selected.group.blur();
  return open(found.dataset.act);
}

canvas.element.addEventListener("dblclick", () => inTurn(() => shortcut("Enter")));

canvas.element.addEventListener("keydown", (event) => {
  const { key } = event;
  const tool = { "+": "in", "=": "in", "-": "out", 0: "fit", " ": "collapse" }[key];
  if (event.ctrlKey || event.metaKey || event.altKey || !selected) return;
  if (key in PAN && event.shiftKey) canvas.pan(...PAN[key]);
  else if (key in PAN) choose(nodes.step(selected, key));
  else if (key === "Home") choose(nodes.top);
  else if (tool) tools[tool]();
  else if (/^(\w|Enter|Delete)$/.test(key)) inTurn(() => shortcut(key));
  else return;
  event.preventDefault();
});

root.addEventListener("keydown", ({ key, target }) => {
  if (key !== "Escape") return;
  if (canvas.element.contains(target)) inTurn(() => show([]));
  select(selected, true);
});

inTurn(async () => {
  await draw(decodeURIComponent(location.hash.slice(1)));
  await describe();
  select(selected, true);
});
