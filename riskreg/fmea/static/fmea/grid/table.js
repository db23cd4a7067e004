// Draws the rows near the viewport. Two spacers stand for the rest, however many they are.

import { clamp, columns, editable, element, part, say, span } from "./page.js";

const DRAWN = 70;
const MARGIN = 8; // rows left beyond the viewport when the next ones are drawn
const ROW_HEIGHT = 52; // assumed for rows that are not drawn
const NUMBER_WIDTH = 50;
const placeOf = (key) => columns.findIndex((column) => column.key === key);
const widthOf = (places) => places.reduce((sum, place) => sum + columns[place].width, 0);
// The cause stays in view on the left once it is scrolled past, and the scores on the right until reached.
const PINNED = placeOf("cause");
const SCORES = (placeOf("rpn") < 0 ? ["level"] : ["rpn", "action_priority"]).map(placeOf).filter((place) => place >= 0);

function pin(cell, place) {
  if (place === PINNED) cell.classList.add("pinned");
  if (!SCORES.includes(place)) return;
  cell.classList.add("score");
  cell.style.right = `${widthOf(SCORES.filter((later) => later > place))}px`;
}

export class Table {
  start = 0;
  #drawn = new Map();
  #marked = [];

  constructor(sheet, saver, moved) {
    Object.assign(this, { sheet, saver, moved, scroller: part("scroller"), body: part("body") });
    const widths = [NUMBER_WIDTH, ...columns.map((column) => column.width)];
    for (const width of widths) part("widths").appendChild(element("col")).style.width = `${width}px`;
    this.body.parentElement.style.width = `${widths.reduce((sum, width) => sum + width)}px`;
    columns.forEach((_column, place) => pin(part("head").lastElementChild.children[place + 1], place));
    this.scroller.addEventListener("scroll", () => this.#follow(), { passive: true });
  }

  /** An editor gets one more row, empty, to type the next one into. */
  get length() {
    return this.sheet.keys.length + editable;
  }

  watched() {
    return this.sheet.keys.slice(this.start, this.start + DRAWN);
  }

  cell(row, column) {
    return this.body.children[row - this.start]?.children[column + 1];
  }

  /** Whether the row above has the very same item, function, mode or effect. */
  continues(index, level) {
    const [above, own] = [index - 1, index].map((at) => this.sheet.rows.get(this.sheet.keys[at])?.groups?.[level]);
    return own !== undefined && own === above;
  }

  draw(start = this.start, anchor = this.#topRow()) {
    this.start = clamp(start, 0, Math.max(0, this.length - DRAWN));
    const end = Math.min(this.length, this.start + DRAWN);
    const lines = span(this.start, end - 1).map((index) => this.#line(index));
    this.#drawn = new Map(lines.map((line) => [line.key, line]));
    const wanted = new Set(lines.map((line) => line.tr));
    for (const tr of [...this.body.children]) if (!wanted.has(tr)) tr.remove();
    lines.forEach(({ tr }, at) => tr === this.body.children[at] || this.body.insertBefore(tr, this.body.children[at]));
    part("above").style.height = `${this.start * ROW_HEIGHT}px`;
    part("below").style.height = `${(this.length - end) * ROW_HEIGHT}px`;
    this.body.parentElement.ariaRowCount = this.length + 2;
    const kept = this.body.children[anchor.index - this.start];
    if (anchor.atEnd) this.scroller.scrollTop = this.scroller.scrollHeight;
    else if (kept && Math.abs(this.#top(kept) - anchor.offset) > 1) this.scroller.scrollTop += this.#top(kept) - anchor.offset;
  }

  reveal(row, column) {
    if (!this.cell(row, column)) this.draw(row - DRAWN / 2, { index: row, offset: 100 });
    const td = this.cell(row, column);
    if (!td) return;
    const { scroller } = this;
    const top = this.#top(td.parentElement);
    const below = top + td.offsetHeight - (scroller.clientHeight - part("head").offsetHeight);
    scroller.scrollTop += top < 0 ? top : clamp(below, 0, top);
    const left = widthOf(span(0, column - 1));
    const covered = column > PINNED ? columns[PINNED].width : 0;
    const least = NUMBER_WIDTH + left + widthOf([column, ...SCORES.filter((place) => place > column)]) - scroller.clientWidth;
    scroller.scrollLeft = clamp(scroller.scrollLeft, least, left - covered);
  }

  mark({ top, bottom, left, right }, active) {
    for (const td of this.#marked) td.removeAttribute("aria-selected"), td.classList.remove("active");
    const rows = span(Math.max(top, this.start), Math.min(bottom, this.start + DRAWN));
    this.#marked = rows.flatMap((row) => span(left, right).flatMap((column) => this.cell(row, column) ?? []));
    for (const td of this.#marked) td.ariaSelected = "true";
    this.cell(active.row, active.column)?.classList.add("active");
  }

  /** How far below the header a drawn row starts. */
  #top(tr) {
    return tr.offsetTop - part("head").offsetHeight - this.scroller.scrollTop;
  }

  #topRow() {
    const { scrollTop, scrollHeight, clientHeight } = this.scroller;
    const atEnd = scrollTop > 0 && scrollHeight - scrollTop - clientHeight < 2;
    const rows = [...this.body.children];
    const at = rows.findIndex((tr) => this.#top(tr) + tr.offsetHeight > 0);
    if (at > 0 || (at === 0 && this.#top(rows[0]) <= 1)) return { index: this.start + at, offset: this.#top(rows[at]), atEnd };
    const skipped = at === 0 ? 0 : this.body.offsetHeight - rows.length * ROW_HEIGHT;
    return { index: clamp(Math.floor((scrollTop - skipped) / ROW_HEIGHT), 0, this.length - 1), offset: 0, atEnd };
  }

  #follow() {
    const anchor = this.#topRow();
    const last = this.body.children[this.body.children.length - MARGIN];
    const nearTop = this.start > 0 && anchor.index < this.start + MARGIN;
    const nearEnd = last && this.start + DRAWN < this.length && this.#top(last) < this.scroller.clientHeight;
    if (nearTop || nearEnd) this.draw(anchor.index - 2 * MARGIN, anchor);
    this.moved();
  }

  #line(index) {
    const key = this.sheet.keys[index];
    const row = this.sheet.rows.get(key);
    const unsaved = this.saver.unsaved.get(key);
    const continued = [0, 1, 2, 3].map((level) => this.continues(index, level));
    const look = JSON.stringify([row, unsaved, continued]);
    const old = this.#drawn.get(key);
    const line = old?.look === look ? old : { key, look, row, tr: this.#tr(key, row, unsaved, continued, old?.row) };
    if (line.tr.dataset.index !== `${index}`) {
      line.tr.dataset.index = index;
      line.tr.ariaRowIndex = index + 3;
      line.tr.firstChild.textContent = key === undefined ? "+" : index + 1;
    }
    return line;
  }

  #tr(key, row, unsaved, continued, earlier) {
    const tr = element("tr", key === undefined ? "blank" : row?.gone ? "gone" : continued[0] ? "" : "first");
    tr.append(Object.assign(element("th"), { scope: "row" }));
    const notes = { action: row?.unplanned && say("action-needed"), due_on: row?.overdue && say("overdue") };
    columns.forEach(({ key: name, kind, level }, place) => {
      const text = this.saver.text(key, name);
      const td = tr.appendChild(element("td", kind));
      td.append(element("div", "", text));
      const own = unsaved?.[name];
      if (own) td.classList.add(own.state);
      else if (continued[level]) td.classList.add("same");
      pin(td, place);
      if (!text && row?.implied?.[name]) td.append(element("div", "implied", row.implied[name]));
      if (notes[name] && !own) td.append(element("span", "badge bad", notes[name]));
      const { colour, dark } = row?.computed?.[name] ?? {};
      if (colour) Object.assign(td.style, { backgroundColor: colour, color: dark ? "#fff" : "" });
      const was = earlier?.computed && (earlier.cells[name] ?? earlier.computed[name]?.text ?? "");
      if (was !== undefined && was !== text && !own) td.classList.add("changed");
    });
    if (key === undefined) tr.children[1].append(element("div", "implied", say("new-row")));
    return tr;
  }
}
