// One text box lies over the active cell and always has the focus, so that typing needs no click
// and input methods work. It shows only while a cell is being edited.

import { ask, clamp, editable, element, part, say } from "./page.js";

const PAUSE_MS = 150;

export class Editor {
  open = null; // {column, key, caret}: with `caret`, the arrows move within the text, as after F2
  listing = false; // whether the arrows move through the list
  #choices = [];
  #chosen = -1;
  #timer;

  constructor(picked) {
    Object.assign(this, { box: part("box"), popup: part("popup"), list: part("list"), shared: part("shared") });
    this.popup.addEventListener("mousedown", (event) => event.preventDefault());
    this.shared.addEventListener("focus", () => this.focus());
    this.list.addEventListener("click", ({ target }) => {
      const option = target.closest("li");
      if (!option) return;
      this.box.value = this.#choices[[...this.list.children].indexOf(option)].text;
      this.listing = false;
      picked();
    });
  }

  focus() {
    this.box.focus({ preventScroll: true });
  }

  /** Holds the cell's text, selected, so that the first key replaces it and readers can say it. */
  rest(text, label, readOnly) {
    if (this.box.value !== text) this.box.value = text;
    Object.assign(this.box, { ariaLabel: label, readOnly: readOnly || !editable });
    if (document.activeElement === this.box) this.box.select();
  }

  /** `sharing` is {count, all}: how many rows have this cell, and whether all are to change. */
  begin(column, key, caret, sharing) {
    this.open = { column, key, caret };
    this.listing = caret && column.kind === "choice";
    this.box.classList.add("editing");
    if (caret) this.box.setSelectionRange(column.kind === "choice" ? 0 : this.box.value.length, this.box.value.length);
    part("scope").hidden = sharing.count < 2;
    Object.assign(this.shared, { checked: sharing.count > 1 && sharing.all, disabled: column.fact });
    if (sharing.count > 1) part("scope-text").textContent = say(`shared-${column.level}`, sharing);
    part("advice").textContent = column.kind === "date" ? say("date") : "";
    this.#offer(column.choices);
    if (column.key === "occurrence") this.#suggest();
    this.typed(caret);
  }

  typed(listing = false) {
    const { column } = this.open;
    this.listing &&= listing;
    if (column.kind === "choice") {
      const typed = this.box.value.trim().toLowerCase();
      const texts = this.#choices.map(({ text }) => text.toLowerCase());
      const exact = texts.findIndex((text) => text === typed || text.split(" ")[0] === typed);
      this.#choose(exact < 0 && typed ? texts.findIndex((text) => text.startsWith(typed)) : exact);
    } else if (column.kind === "text") {
      this.#choose(-1);
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#suggest(), PAUSE_MS);
    }
  }

  step(by) {
    this.listing = this.#choices.length > 0;
    if (this.listing) this.#choose(clamp(this.#chosen + by, 0, this.#choices.length - 1));
  }

  /** Closes, and gives what was typed or chosen. */
  end() {
    const text = (this.listing && this.#choices[this.#chosen]?.text) || this.box.value;
    const result = { ...this.open, text, shared: this.shared.checked };
    clearTimeout(this.#timer);
    this.open = null;
    this.box.classList.remove("editing");
    this.box.removeAttribute("aria-activedescendant");
    this.popup.hidden = true;
    return result;
  }

  place(td) {
    const { box, popup } = this;
    const scroller = part("scroller");
    const frame = scroller.getBoundingClientRect();
    const cell = td?.getBoundingClientRect() ?? { left: frame.left, top: frame.top, width: 1, height: 1 };
    const width = this.open ? Math.max(cell.width, this.open.column.kind === "text" ? 260 : 44) : cell.width;
    const left = Math.min(cell.left - frame.left - 1, scroller.clientWidth - width) + scroller.scrollLeft;
    const top = cell.top - frame.top - 1 + scroller.scrollTop;
    Object.assign(box.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${cell.height}px` });
    if (!this.open) return;
    box.style.height = `${clamp(box.scrollHeight + 4, cell.height, 320)}px`;
    popup.hidden = !td || !(this.#choices.length || part("advice").textContent || !part("scope").hidden);
    const own = box.getBoundingClientRect();
    const [across, down] = [popup.offsetWidth, popup.offsetHeight];
    const fits = own.bottom + down < innerHeight;
    const beside = own.right + across < innerWidth ? own.right + 2 : own.left - across - 2;
    popup.style.left = `${clamp(fits ? own.left : beside, 0, innerWidth - across - 8)}px`;
    popup.style.top = `${fits ? own.bottom + 2 : Math.max(0, innerHeight - down - 8)}px`;
    this.td = td;
  }

  async #suggest() {
    const { open } = this;
    const typed = this.box.value;
    const query = new URLSearchParams({ column: open.column.key, q: typed.slice(0, 200), row: open.key });
    const answer = await ask(`suggest/?${query}`).catch(() => null); // editing goes on without them
    if (!answer || this.open !== open) return;
    part("advice").textContent = answer.note || (answer.choices.length ? say("pick") : "");
    if (open.column.kind === "text" && typed === this.box.value && !this.listing) this.#offer(answer.choices);
    this.place(this.td);
  }

  #offer(choices) {
    this.#choices = choices;
    this.#chosen = -1;
    const options = choices.map(({ text, label = "", criterion = "" }, index) => {
      const option = Object.assign(element("li"), { id: `choice-${index}`, role: "option" });
      option.append(element("span", "", text), element("b", "", label), element("small", "", criterion));
      return option;
    });
    this.list.className = this.open.column.kind;
    this.list.replaceChildren(...options);
  }

  #choose(index) {
    this.#chosen = index;
    [...this.list.children].forEach((option, at) => (option.ariaSelected = at === index));
    this.box.setAttribute("aria-activedescendant", index < 0 ? "" : `choice-${index}`);
    if (!this.popup.hidden) this.list.children[index]?.scrollIntoView({ block: "nearest" });
  }
}
