// The worksheet grid: its selection, and the editing of one cell.

import { Editor } from "./editor.js";
import { listen } from "./input.js";
import { clamp, columns, editable, part, root, say } from "./page.js";
import { showProblems } from "./problems.js";
import { Saver } from "./saver.js";
import { Sheet } from "./sheet.js";
import { Table } from "./table.js";

const READ_AHEAD = 2000; // selected rows, so that they are there when Ctrl+C comes

class Grid {
  active = { row: 0, column: 0 };
  corner = { row: 0, column: 0 }; // the far end of the selected range
  sheet = new Sheet();
  #tabbedFrom = null; // Enter returns to the column where a run of Tabs began
  #warning = "";
  #reading = false;

  constructor() {
    this.saver = new Saver(this.sheet, {
      changed: () => this.#redraw(),
      watched: () => this.table.watched(),
      undone: (key, column) => this.editor.open || (this.table.draw(), this.goTo(key, column)),
    });
    this.table = new Table(this.sheet, this.saver, () => this.refresh());
    this.editor = new Editor(() => this.commit());
  }

  async start() {
    await this.sheet.open();
    this.commands = listen(this);
    if (editable) this.saver.recover();
    this.#redraw();
    this.editor.focus();
    const query = new URLSearchParams(location.search);
    const wanted = Number(query.get("row"));
    const column = columns.find(({ key }) => key === query.get("column"))?.key ?? "cause";
    if (wanted && !this.goTo(wanted, column)) this.tell(say("no-such-row"), true);
    addEventListener("resize", () => this.refresh());
    // The button that was pressed goes with its line, and would take the focus with it.
    part("problems").addEventListener("click", ({ target }) => target.closest("button") && this.editor.focus());
    root.ariaBusy = "false";
  }

  get range() {
    const [top, bottom] = [this.active.row, this.corner.row].sort((a, b) => a - b);
    const [left, right] = [this.active.column, this.corner.column].sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  select(row, column, cornerRow = row, cornerColumn = column, reveal = true) {
    this.#tabbedFrom = null;
    this.active = this.#within(row, column);
    this.corner = this.#within(cornerRow, cornerColumn);
    if (reveal) this.table.reveal(this.active.row, this.active.column);
    this.refresh();
  }

  extend(row, column) {
    this.corner = this.#within(row, column);
    this.table.reveal(this.corner.row, this.corner.column);
    this.refresh();
  }

  move(down, across) {
    this.select(this.active.row + down, this.active.column + across);
  }

  advance(key, back) {
    const { row, column } = this.active;
    const step = back ? -1 : 1;
    const from = this.#tabbedFrom ?? column;
    if (key === "Enter") return this.select(row + step, from);
    if (columns[column + step]) this.move(0, step), (this.#tabbedFrom = from);
    else if (row + step >= 0 && row + step < this.table.length) this.select(row + step, back ? columns.length - 1 : 0);
  }

  goTo(key, name) {
    const row = this.sheet.keys.indexOf(key);
    const column = columns.findIndex((each) => each.key === name);
    if (row >= 0) this.editor.focus(), this.select(row, column < 0 ? this.active.column : column);
    return row >= 0;
  }

  edit(caret) {
    const { row, column: place } = this.active;
    const [key, column] = [this.sheet.keys[row], columns[place]];
    if (column.kind === "computed") return this.tell(say("computed"));
    if (!editable || (caret && typeof key === "number" && !this.sheet.rows.has(key))) return;
    // What is typed into a new row is that row's alone, whichever rows it has joined on the way.
    const count = this.sheet.entering(key, place) ? 0 : (this.sheet.rows.get(key)?.counts?.[column.level] ?? 0);
    // The first cell of a group speaks for all its rows; one that only repeats it, for its own.
    // So does a row that has just joined a group somewhere else in the sheet.
    const stray = this.sheet.apart.has(key) && !this.table.continues(row + 1, column.level);
    const all = column.fact || !(stray || this.table.continues(row, column.level));
    this.saver.held = { key, seen: this.sheet.seen(key), count, was: this.saver.text(key, column.key) };
    this.editor.begin(column, key, caret, { count: typeof key === "number" ? count : 0, all });
    this.table.reveal(row, place);
    this.refresh();
  }

  /** Stores the open editor's text in its cell, or with `everywhere` in the selected range. */
  commit(everywhere = false) {
    if (!this.editor.open) return;
    const { column, text, shared, caret } = this.editor.end();
    const { key, seen, count, was } = this.saver.held;
    const { top, bottom, left, right } = this.range;
    const { row, column: place } = this.active;
    const typed = text.trim() && !shared ? this.sheet.entering(key, place) : undefined;
    const like = typed && column.level !== null ? this.sheet.keys[row - 1] : undefined;
    const insisted = this.saver.unsaved.get(key)?.[column.key]?.state === "problem";
    this.saver.held = null;
    if (everywhere && (top < bottom || left < right)) this.commands.fill(this.range, () => text);
    else if (key === undefined) this.commands.fill({ top: row, bottom: row, left: place, right: place }, () => text);
    else if (text !== was || ((typed || insisted) && !caret)) {
      this.saver.submit({ rows: [{ key, seen, typed, cells: { [column.key]: text } }], shared, count, like });
    }
    this.refresh();
  }

  tell(text, warn = false) {
    this.saver.note = text;
    this.#warning = warn ? text : "";
    this.#showState();
  }

  /** Brings the selection, the editor and the bars up to date, and reads rows that are missing. */
  refresh() {
    const { row, column: place } = this.active;
    const [key, column] = [this.sheet.keys[row], columns[place]];
    const text = this.saver.text(key, column.key);
    const where = say("cell", { column: column.title, number: row + 1 });
    this.table.mark(this.range, this.active);
    if (!this.editor.open) this.saver.held = null, this.editor.rest(text, where, column.kind === "computed");
    this.editor.place(this.table.cell(row, place));
    const { label, criterion } = column.choices.find((choice) => choice.text === text) ?? {};
    part("where").textContent = column.title;
    part("meaning").textContent = [text, label, criterion].filter(Boolean).join(" · ");
    if (document.activeElement !== part("go")) part("go").value = row + 1;
    this.#readMissing();
  }

  async #readMissing() {
    const { top, bottom } = this.range;
    const selected = bottom - top < READ_AHEAD ? this.sheet.keys.slice(top, bottom + 1) : [];
    const keys = this.sheet.missing([...this.table.watched(), ...selected]);
    if (this.#reading || !keys.length) return;
    this.#reading = true;
    const failure = await this.sheet.read(keys).catch((error) => error);
    this.#reading = false;
    if (failure) this.tell(failure.message, true);
    else this.#redraw();
  }

  #within(row, column) {
    return { row: clamp(row, 0, this.table.length - 1), column: clamp(column, 0, columns.length - 1) };
  }

  #redraw() {
    const editing = this.sheet.keys.indexOf(this.saver.held?.key);
    if (editing >= 0 && editing !== this.active.row) this.corner = this.active = { ...this.active, row: editing };
    for (const end of [this.active, this.corner]) Object.assign(end, this.#within(end.row, end.column));
    showProblems(this.saver, (key, column) => this.goTo(key, column));
    this.table.draw();
    this.refresh();
    this.#showState();
  }

  #showState() {
    const { queue, problems, stalled, stacks, note } = this.saver;
    const state = stalled || problems.length ? "unsaved" : queue.length ? "saving" : "saved";
    root.dataset.state = state;
    part("count").textContent = say("of-rows", { count: this.sheet.keys.length });
    Object.assign(part("note"), { textContent: note, className: note && note === this.#warning ? "warning" : "" });
    if (!editable) return;
    part("state").textContent = say(state);
    for (const name in stacks) root.querySelector(`[data-command="${name}"]`).disabled = !stacks[name].length;
  }
}

new Grid().start().catch((error) => {
  Object.assign(part("note"), { textContent: error.message, className: "warning" });
  throw error;
});
