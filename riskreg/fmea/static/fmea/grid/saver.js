// Sends edits one at a time and in order. What was typed stays here until it is stored or given up.

import { ask, root, say } from "./page.js";

const REFRESH_MS = 10_000; // rereading the whole screen doubles the cost of a save
const RETRY_MS = 5000;
const STORAGE = `riskreg-grid ${root.dataset.user} ${location.pathname}`;

export class Saver {
  queue = [];
  problems = []; // {kind: "refused" | "conflict" | "failed", key, cells, seen, message}
  stalled = ""; // why the queue is waiting
  stacks = { undo: [], redo: [] };
  note = "";
  unsaved = new Map(); // key → column → {text, state}
  held = null; // the row under the open editor
  #busy = false;
  #timer;
  #refreshed = 0;

  /** `hooks`: changed(), watched() for the keys on screen, and undone(key, column). */
  constructor(sheet, hooks) {
    Object.assign(this, { sheet, hooks });
    addEventListener("online", () => this.send());
    addEventListener("beforeunload", (event) => {
      if (this.queue.length || this.problems.length || this.held) event.preventDefault();
    });
  }

  /** Takes up what was unsaved when this tab last left the page. */
  recover() {
    const { queue = [], problems = [] } = JSON.parse(sessionStorage.getItem(STORAGE) ?? "{}");
    this.problems = problems;
    for (const edit of queue.filter((edit) => !edit.stack)) this.submit({ ...edit, repeated: true });
    this.#changed();
  }

  submit(edit) {
    edit.rows ??= [];
    const keys = edit.rows.map((row) => row.key);
    this.sheet.edited(edit);
    if (edit.delete) edit.removed = this.sheet.remove(keys);
    const added = keys.filter((key) => typeof key === "string" && !this.sheet.keys.includes(key));
    if (added.length && !edit.delete) {
      const place = this.sheet.keys.indexOf(edit.after) + 1 || this.sheet.keys.length;
      this.sheet.keys.splice(place, 0, ...added);
    }
    const retyped = new Map(edit.rows.map((row) => [row.key, row.cells]));
    for (const problem of this.problems) {
      if (edit.delete && retyped.has(problem.key)) problem.settled = true;
      for (const column in retyped.get(problem.key)) {
        delete problem.cells[column];
        problem.settled ||= !Object.keys(problem.cells).length;
      }
    }
    this.problems = this.problems.filter((problem) => !problem.settled);
    this.queue.push(edit);
    this.#changed();
    if (!this.stalled) this.send();
  }

  dismiss(problems) {
    const done = new Set(problems);
    this.problems = this.problems.filter((problem) => !done.has(problem));
    this.#changed();
  }

  async send() {
    if (this.#busy) return;
    this.#busy = true;
    clearTimeout(this.#timer);
    while (this.queue.length && (await this.#sendFirst())) this.#changed();
    this.#busy = false;
    this.#changed();
  }

  async #sendFirst() {
    const [edit] = this.queue;
    const step = edit.stack && this.stacks[edit.stack].at(-1);
    if (edit.stack && !step) return this.queue.shift();
    const watch = this.hooks.watched().filter((key) => typeof key === "number");
    const fresh = Date.now() - this.#refreshed < REFRESH_MS;
    let answer;
    try {
      answer = await ask("edit/", { ...edit, removed: undefined, undo: step?.token, watch, fresh });
    } catch (error) {
      this.stalled = error.final ? "" : error.message;
      if (error.final) return this.#failed(this.queue.shift(), error.message), true;
      edit.repeated = true;
      this.#timer = setTimeout(() => this.send(), RETRY_MS);
      return false;
    }
    this.queue.shift();
    this.stalled = "";
    this.note = answer.notes.join(" ");
    const renamed = this.#rename(edit, answer.keys);
    if (!answer.others_kept) this.#refreshed = Date.now();
    this.sheet.saved(answer.rows, [...(answer.others_kept ? [] : watch), ...answer.conflicts], answer.others_kept);
    if (step) this.#undone(edit.stack, answer);
    else this.#stored(edit, answer, renamed);
    return true;
  }

  /** A new row, and a mode's first cause, now go by the id that the server gave them. */
  #rename(edit, ids) {
    const pairs = edit.rows.filter(({ key }) => key in ids).map(({ key }) => [key, ids[key]]);
    const names = new Map(pairs);
    const now = (key) => names.get(key) ?? key;
    for (const pair of pairs) this.sheet.rename(...pair);
    for (const row of [...edit.rows, ...this.#waiting(), ...this.problems]) row.key = now(row.key);
    for (const later of this.queue) {
      Object.assign(later, { after: now(later.after), like: now(later.like) });
      later.originals &&= later.originals.map(now);
      later.removed &&= later.removed.map(([key, index]) => [now(key), index]);
    }
    return pairs;
  }

  #waiting() {
    return [...this.queue.flatMap((edit) => edit.rows), ...(this.held ? [this.held] : [])];
  }

  #stored(edit, answer, renamed) {
    const conflicts = new Set(answer.conflicts);
    const stored = edit.rows.filter(({ key }) => !conflicts.has(key));
    for (const row of edit.rows.filter(({ key }) => conflicts.has(key))) {
      const { cells: theirs, gone } = this.sheet.rows.get(row.key);
      const { shared, delete: deleting } = edit;
      this.problems.push({ kind: "conflict", cells: {}, ...row, theirs, gone, shared, deleting });
    }
    for (const { key, column, text, message } of answer.refused) {
      this.problems.push({ kind: "refused", key: answer.keys[key] ?? key, cells: { [column]: text }, message });
    }
    const removed = edit.removed ?? [];
    this.sheet.putBack(removed.filter(([key]) => conflicts.has(key)));
    this.#rebase(edit, new Set(stored.map((row) => row.key)));
    if (!answer.undo) return;
    const [{ key, cells = {} }] = stored;
    if (edit.shared && edit.count) this.note ||= say("changed-shared", { count: edit.count });
    if (edit.delete) this.note ||= say("deleted", { count: stored.length });
    this.stacks.redo = [];
    this.stacks.undo.push({
      token: answer.undo,
      place: [key, Object.keys(cells)[0]],
      added: renamed.filter(([old]) => typeof old === "string").map(([, id]) => id),
      renamed: renamed.filter(([old]) => typeof old === "number"),
      removed: removed.filter(([each]) => !conflicts.has(each)),
    });
  }

  /** Edits typed meanwhile must not mistake this one for someone else's. */
  #rebase(edit, own) {
    const [column] = edit.shared ? Object.keys(edit.rows[0].cells) : [];
    for (const row of this.#waiting()) {
      const now = this.sheet.seen(row.key);
      if (own.has(row.key) || (column && !now)) row.seen = now;
      else if (column && row.seen) row.seen[column] = now[column];
    }
  }

  #undone(stack, answer) {
    const step = this.stacks[stack].pop();
    const renamed = step.renamed.map(([old, key]) => [key, old]);
    for (const pair of renamed) this.sheet.rename(...pair);
    const removed = this.sheet.remove(step.added);
    this.sheet.putBack(step.removed);
    const added = step.removed.map(([key]) => key);
    const opposite = this.stacks[stack === "undo" ? "redo" : "undo"];
    opposite.push({ token: answer.undo, place: step.place, added, renamed, removed });
    this.note = say(stack);
    this.hooks.undone(...step.place);
  }

  #failed(edit, message) {
    if (edit.stack) this.stacks[edit.stack].pop();
    this.sheet.putBack(edit.removed ?? []);
    this.sheet.remove(edit.rows.map(({ key }) => key).filter((key) => typeof key === "string"));
    const typed = edit.rows.filter(({ cells = {} }) => Object.keys(cells).length);
    const rows = typed.length ? typed : [{ cells: {} }];
    this.problems.push(...rows.map((row) => ({ kind: "failed", ...row, shared: edit.shared, message })));
  }

  #changed() {
    this.unsaved = new Map();
    const mark = ({ key, cells }, state) => {
      const marks = this.unsaved.get(key) ?? this.unsaved.set(key, {}).get(key);
      for (const column in cells) marks[column] = { text: cells[column], state };
    };
    for (const problem of this.problems) mark(problem, "problem");
    for (const edit of this.queue) for (const row of edit.rows) mark(row, this.stalled ? "problem" : "saving");
    try {
      sessionStorage.setItem(STORAGE, JSON.stringify({ queue: this.queue, problems: this.problems }));
    } catch {
      sessionStorage.removeItem(STORAGE); // too large; leaving the page still asks first
    }
    this.hooks.changed();
  }

  text(key, column) {
    const row = this.sheet.rows.get(key);
    return this.unsaved.get(key)?.[column]?.text ?? row?.cells[column] ?? row?.computed?.[column]?.text ?? "";
  }
}
