// Says what is not saved and why, with what was typed, until its writer decides.

import { columns, element, part, say } from "./page.js";
import { newKey } from "./sheet.js";

const LISTED = 20;
const title = (name) => columns.find((column) => column.key === name)?.title ?? name;
const cellTexts = (cells, names = Object.keys(cells)) => names.map((name) => `${title(name)}: “${cells[name] ?? ""}”`).join("; ");

function button(name, act) {
  const made = element("button", "small", say(name));
  made.addEventListener("click", act);
  return made;
}

export function showProblems(saver, goTo) {
  const { problems, stalled, queue } = saver;
  const lines = problems.slice(0, LISTED).map((problem) => problemLine(saver, problem, goTo));
  if (problems.length > 1) {
    const all = element("li", "", say("problems", { count: problems.length }));
    const stubborn = problems.filter(canInsist);
    if (stubborn.length) all.append(button("save-all-mine", () => insist(saver, stubborn)));
    all.append(button("discard-all", () => saver.dismiss(problems)));
    lines.unshift(all);
  }
  if (stalled) {
    lines.unshift(element("li", "", `${stalled} ${say("waiting", { count: queue.length })}`));
    lines[0].append(button("retry", () => saver.send()));
  }
  // Redrawing an unchanged list would take the focus from its buttons.
  const [list, text] = [part("problems"), lines.map((line) => line.textContent).join("\n")];
  if (list.shown !== text) list.replaceChildren(...lines);
  Object.assign(list, { shown: text, hidden: !lines.length });
}

const canInsist = ({ kind, key }) => kind !== "refused" && key !== undefined;

function problemLine(saver, problem, goTo) {
  const { kind, key, cells, seen, theirs, gone, deleting } = problem;
  const line = element("li");
  const index = saver.sheet.keys.indexOf(key);
  if (index >= 0) {
    const link = line.appendChild(element("button", "small", say("row", { number: index + 1 })));
    link.addEventListener("click", () => goTo(key, Object.keys(cells)[0]));
  }
  let why = problem.message;
  if (kind === "conflict") {
    const changed = Object.keys({ ...seen, ...theirs }).filter((name) => seen?.[name] !== theirs[name]);
    why = gone ? say("deleted-by-other") : say("conflict", { cells: cellTexts(theirs, changed) });
  }
  line.append(element("span", "", why));
  if (Object.keys(cells).length) line.append(element("strong", "", say("yours", { cells: cellTexts(cells) })));
  const insisting = deleting ? "delete-anyway" : gone ? "add-again" : kind === "conflict" ? "save-mine" : "retry";
  if (canInsist(problem)) line.append(button(insisting, () => insist(saver, [problem])));
  line.append(button(kind === "conflict" ? "keep-theirs" : "discard", () => saver.dismiss([problem])));
  return line;
}

/** Sends it again, now against the row as the other person left it. */
function insist(saver, problems) {
  saver.dismiss(problems);
  const [together, lost] = [new Map(), []];
  for (const { key, cells, seen, theirs, gone, shared, deleting } of problems) {
    const row = { key, cells, seen: theirs ?? seen };
    if (gone) lost.push({ key: newKey(), cells: { ...seen, ...cells } });
    else if (deleting || shared) saver.submit({ rows: [row], delete: deleting, shared });
    else together.set(key, { ...row, cells: { ...together.get(key)?.cells, ...cells } });
    if (gone) saver.sheet.remove([key]);
  }
  const rows = [...together.values(), ...lost];
  if (rows.length) saver.submit({ rows });
}
