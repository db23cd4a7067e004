// The rows in view: all their keys, and the content of those read so far.

import { ask, columns } from "./page.js";

const BATCH = 1000;

export class Sheet {
  keys = [];
  rows = new Map();
  typed = new Map(); // for each row that was added on this page: the columns given so far
  apart = new Set(); // rows that were added, or given a shared cell of their own, on this page
  #current = new Set(); // read since the last save that could change any row
  #saves = 0;

  async open() {
    const { keys, rows } = await ask(`keys/${location.search}`);
    this.keys = keys;
    this.#take(rows, []);
  }

  missing(keys) {
    return keys.filter((key) => typeof key === "number" && !this.#current.has(key));
  }

  async read(keys) {
    for (let wanted; (wanted = this.missing(keys).slice(0, BATCH)).length; ) {
      const saves = this.#saves;
      const { rows } = await ask("rows/", { watch: wanted });
      if (saves === this.#saves) this.#take(rows, wanted);
    }
  }

  saved(rows, asked, othersKept) {
    this.#saves += 1;
    if (!othersKept) this.#current.clear();
    this.#take(rows, asked);
  }

  /** The row's cells as the server last gave them, against which it detects a conflict. */
  seen(key) {
    return this.#current.has(key) ? { ...this.rows.get(key).cells } : null;
  }

  /** The columns typed so far, if this is a new row and its writer has yet to reach `place`. */
  entering(key, place) {
    const typed = this.typed.get(key);
    return typed && columns.slice(place).every((column) => !typed.has(column.key)) ? [...typed] : undefined;
  }

  /** Notes what an edit says of its rows. */
  edited({ rows, shared, originals }) {
    for (const { key, cells = {} } of shared ? [] : rows) {
      const isNew = typeof key === "string";
      if (isNew && !originals && !this.apart.has(key)) this.typed.set(key, new Set());
      for (const name in cells) this.typed.get(key)?.add(name);
      if (isNew || columns.some((column) => column.level !== null && column.key in cells)) this.apart.add(key);
    }
  }

  rename(old, key) {
    if (this.typed.has(old)) this.typed.set(key, this.typed.get(old));
    if (this.apart.has(old)) this.apart.add(key);
    const index = this.keys.indexOf(old);
    if (index >= 0) this.keys[index] = key;
    if (this.rows.has(old)) this.rows.set(key, this.rows.get(old));
    this.rows.delete(old);
  }

  /** Returns each key with the place that it had, for `putBack`. */
  remove(keys) {
    const going = new Set(keys);
    const places = this.keys.flatMap((key, index) => (going.has(key) ? [[key, index]] : []));
    this.keys = this.keys.filter((key) => !going.has(key));
    return places;
  }

  putBack(places) {
    for (const [key, index] of places) this.keys.splice(index, 0, key);
  }

  #take(rows, asked) {
    for (const key of asked) this.rows.set(key, { cells: {}, ...this.rows.get(key), gone: true });
    for (const row of rows) this.rows.set(row.key, { ...row, counts: row.counts ?? this.rows.get(row.key)?.counts });
    for (const key of [...asked, ...rows.map((row) => row.key)]) this.#current.add(key);
  }
}

export function newKey() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
