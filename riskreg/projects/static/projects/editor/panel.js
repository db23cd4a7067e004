// The selected node's forms. One that has been typed in is kept until it is saved or cancelled.

export class Panel {
  constructor(element, unsaved) {
    Object.assign(this, { element, unsaved, drafts: new Map() });
    element.addEventListener("input", ({ target }) => {
      this.keep(target.form);
      this.showFields();
    });
    // Text boxes grow to hold several lines, but Enter saves, as in the other fields.
    element.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      if (!event.target.matches("textarea, select")) return;
      event.preventDefault();
      event.target.form.requestSubmit();
    });
    addEventListener("beforeunload", (event) => this.drafts.size && event.preventDefault());
  }

  get form() {
    return this.element.querySelector("form");
  }

  keep(form) {
    this.drafts.set(form.dataset.draft, form);
  }

  forget(form) {
    this.drafts.delete(form?.dataset.draft);
  }

  forgetNode(id) {
    for (const form of this.drafts.values()) if (form.elements.node.value === id) this.forget(form);
  }

  // The edit that has unsaved entries for this node.
  draftOf(id) {
    const form = [...this.drafts.values()].findLast((draft) => draft.elements.node.value === id);
    return form?.elements.act.value;
  }

  show(html) {
    this.element.innerHTML = html;
    const draft = this.drafts.get(this.form?.dataset.draft);
    if (draft) {
      this.form.replaceWith(draft);
      const note = Object.assign(document.createElement("div"), { className: "notice warning" });
      note.append(this.unsaved);
      if (!draft.querySelector(".notice")) draft.prepend(note);
    }
    this.showFields();
  }

  // The server sends a refused form back with its entries and the reasons.
  refuse(form, html) {
    const holder = document.createElement("template");
    holder.innerHTML = html;
    const refused = holder.content.querySelector("form");
    this.keep(refused);
    form.replaceWith(refused);
    this.showFields();
  }

  showFields() {
    const { form } = this;
    if (!form) return;
    const counts = (row) =>
      Object.entries(JSON.parse(row.dataset.when)).every(([name, values]) => {
        const other = form.elements[name];
        return !other || (counts(other.closest("[data-when]")) && values.includes(other.value));
      });
    for (const row of form.querySelectorAll("[data-when]")) row.hidden = !counts(row);
    for (const more of form.querySelectorAll("details")) {
      more.hidden = !more.querySelector("[data-when]:not([hidden])");
    }
  }

  focus() {
    const wanted = ["[aria-invalid]", ".field:not([hidden]) :is(input, select, textarea)", "button"];
    const field = wanted.map((selector) => this.form?.querySelector(selector)).find(Boolean);
    field?.focus();
    if (field?.type === "text") field.select();
    this.form?.querySelector(".notice")?.scrollIntoView({ block: "nearest" });
  }
}
