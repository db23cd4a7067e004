// What can be done to the selected cells and rows.

import { guardedRange, parseRange, writeRange } from "./clipboard.js";
import { columns, root, say, span } from "./page.js";
import { newKey } from "./sheet.js";

const MOST_ROWS = Number(root.dataset.mostRows);
const CONFIRMED_FROM = 20; // rows to delete
const PATH = ["item", "function", "failure_mode"];

export class Commands {
  constructor(grid) {
    Object.assign(this, { grid, sheet: grid.sheet, saver: grid.saver });
  }

  /** Writes `text(row, column)` into a range; rows past the last one are added. */
  fill({ top, bottom, left, right }, text, pasted = false) {
    const places = span(left, right).filter((place) => columns[place].kind !== "computed");
    if (!places.length) return this.grid.tell(say("computed"));
    if (this.#tooMany(bottom - top + 1)) return;
    const { keys } = this.sheet;
    const rows = span(top, bottom).flatMap((index) => {
      const given = places.map((place) => [columns[place].key, text(index, place)]);
      const cells = Object.fromEntries(given.filter(([, value]) => value !== undefined));
      if (index < keys.length) return { key: keys[index], cells, seen: this.sheet.seen(keys[index]) };
      return Object.values(cells).some((value) => value.trim()) ? { key: newKey(), cells } : [];
    });
    // As on paper, a new row continues the one above in the columns to the left of what it gives.
    const share = Math.min(columns[places[0]].level ?? 3, 3);
    for (const { key } of rows) if (typeof key === "string") this.#sketch(key, keys.at(-1), share);
    if (rows.length) this.saver.submit({ rows, pasted, share, after: keys.at(-1), like: keys.at(-1) });
  }

  paste(text) {
    const block = parseRange(text);
    const [height, width] = [block.length, block.reduce((most, row) => Math.max(most, row.length), 0)];
    const { top, bottom, left, right } = this.grid.range;
    if (block.some((row) => row.slice(columns.length - left).some(Boolean))) {
      return this.grid.tell(say("too-wide", { count: width, room: columns.length - left }), true);
    }
    const tiles = (bottom - top + 1) % height === 0 && (right - left + 1) % width === 0;
    const range = { top, left, bottom: tiles ? bottom : top + height - 1, right: tiles ? right : left + width - 1 };
    range.right = Math.min(range.right, columns.length - 1);
    this.fill(range, (row, column) => block[(row - top) % height][(column - left) % width], true);
    this.grid.select(top, left, range.bottom, range.right);
  }

  clear() {
    this.fill(this.grid.range, () => "");
  }

  async fillDown() {
    const { range } = this.grid;
    const source = range.top < range.bottom ? range.top : range.top - 1;
    const key = this.sheet.keys[source];
    if (key === undefined) return;
    if (this.sheet.missing([key]).length) await this.sheet.read([key]);
    this.fill({ ...range, top: source + 1 }, (_row, column) => this.saver.text(key, columns[column].key));
  }

  /** Returns whether the clipboard now holds the range. */
  copy(clipboard) {
    const keys = this.#selectedKeys();
    if (this.sheet.missing(keys).length) {
      this.grid.tell(say("reading"));
      this.sheet.read(keys).then(() => this.grid.tell(say("copy-again")), (error) => this.grid.tell(error.message, true));
      return false;
    }
    const names = span(this.grid.range.left, this.grid.range.right).map((place) => columns[place].key);
    const block = keys.map((key) => names.map((name) => this.saver.text(key, name)));
    clipboard.setData("text/plain", writeRange(block));
    const guarded = guardedRange(block);
    if (guarded) clipboard.setData("text/html", guarded);
    this.grid.tell(say("copied", { count: keys.length }));
    return true;
  }

  /** A row under the same item (share 1), function (2) or mode (3), or a new item (0). */
  add(share) {
    const { keys } = this.sheet;
    let index = Math.min(this.grid.active.row, keys.length - 1);
    const like = keys[index];
    while (share < 3 && this.grid.table.continues(index + 1, share)) index += 1;
    const key = newKey();
    this.#sketch(key, like, share);
    this.saver.submit({ rows: [{ key, cells: {} }], share, like, after: keys[index] });
    const first = like === undefined ? "item" : (PATH[share] ?? "cause");
    this.grid.select(index + 1, columns.findIndex((column) => column.key === first));
  }

  duplicate() {
    const originals = this.#selectedKeys();
    if (!originals.length || this.#tooMany(originals.length)) return;
    const rows = originals.map(() => ({ key: newKey(), cells: {} }));
    rows.forEach(({ key }, at) => this.sheet.rows.set(key, { cells: {}, ...this.sheet.rows.get(originals[at]) }));
    const first = this.grid.range.top + originals.length;
    this.saver.submit({ rows, originals, after: originals.at(-1) });
    this.grid.select(first, this.grid.active.column, first + rows.length - 1);
  }

  remove() {
    const keys = this.#selectedKeys();
    if (!keys.length || this.#tooMany(keys.length)) return;
    if (keys.length >= CONFIRMED_FROM && !confirm(say("confirm-delete", { count: keys.length }))) return;
    const { top } = this.grid.range;
    this.saver.submit({ delete: true, rows: keys.map((key) => ({ key, seen: this.sheet.seen(key) })) });
    this.grid.select(top, this.grid.active.column);
  }

  details(of = "") {
    const key = this.sheet.keys[this.grid.active.row];
    const query = new URLSearchParams(location.search);
    query.set("row", key);
    if (of) query.set("of", of);
    if (typeof key === "number") location.assign(`details/?${query}`);
  }

  #selectedKeys() {
    return this.sheet.keys.slice(this.grid.range.top, this.grid.range.bottom + 1);
  }

  #tooMany(count) {
    if (count > MOST_ROWS) this.grid.tell(say("too-many", { count: MOST_ROWS }), true);
    return count > MOST_ROWS;
  }

  /** How a new row looks until the server has answered. */
  #sketch(key, like, share) {
    const levels = share === 3 ? 4 : share;
    const taken = columns.filter(({ level }) => level !== null && level < levels);
    const cells = Object.fromEntries(taken.map((column) => [column.key, this.saver.text(like, column.key)]));
    this.sheet.rows.set(key, { cells, groups: this.sheet.rows.get(like)?.groups?.slice(0, levels) });
  }
}
