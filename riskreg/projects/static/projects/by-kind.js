// Hides the fields that do not apply. `data-applies` gives, for each field that decides, the values
// for which this one applies. A field that holds a value stays in view, with a note on its fate.

const FILLED = "*";
const valueOf = (input) => (input.type === "checkbox" ? (input.checked ? "on" : "") : input.value.trim());
const inView = (box, parts) => box.querySelector(`${parts}:not(.hidden)`) !== null;
const deciding = new Set();

function applies(input) {
  const prefix = input.name.replace(/[^-]*$/, "");
  return Object.entries(JSON.parse(input.dataset.applies)).every(([name, values]) => {
    const other = input.form.elements[prefix + name] ?? input.form.elements[name];
    if (!other) return true;
    deciding.add(other.name);
    return values.includes(valueOf(other)) || (values.includes(FILLED) && valueOf(other) !== "");
  });
}

function update(input) {
  const box = input.closest("td, .form-row > div:not(.form-multiline), .form-multiline > div");
  const { fate, blank, clears } = input.dataset;
  const unused = !applies(input);
  const held = unused && fate !== undefined && ![blank, ""].includes(valueOf(input));
  const refused = (box.closest(".form-row.errors") ?? box).querySelector(".errorlist") !== null;
  // A disabled field is not sent, which clears it.
  if (clears !== undefined) input.disabled = unused;
  box.classList.toggle(box.matches("td") ? "idle" : "hidden", unused && !held && !refused);
  box.querySelector(".fate")?.remove();
  if (held && (input.disabled || !box.querySelector(".caution"))) {
    box.append(Object.assign(document.createElement("strong"), { className: "caution fate", textContent: fate }));
  }
}

function hideEmptyColumns(table) {
  const heads = [...table.querySelectorAll("th[class^=column-]")].filter((head) => !head.matches("[class*=opened_]"));
  for (const head of heads) {
    const cells = [...table.querySelectorAll(`td.${head.classList[0].replace("column", "field")}`)];
    const idle = cells.every((cell) => cell.matches(".idle"));
    for (const cell of [head, ...cells]) cell.classList.toggle("hidden", idle);
  }
  table.closest(".inline-group").classList.toggle("hidden", heads.every((head) => head.matches(".hidden")));
}

function updateAll() {
  const all = (selector) => document.querySelectorAll(selector);
  all("[data-applies]").forEach(update);
  for (const row of all("div.form-row:has([data-applies])")) {
    const parts = row.querySelector(".form-multiline") ? ".form-multiline > div" : ":scope > div";
    row.classList.toggle("hidden", !inView(row, parts));
  }
  for (const part of all("fieldset.aligned:has([data-applies])")) part.classList.toggle("hidden", !inView(part, ".form-row"));
  all(".tabular table:has([data-applies])").forEach(hideEmptyColumns);
}

for (const type of ["input", "change"]) document.addEventListener(type, (event) => deciding.has(event.target.name) && updateAll());
document.addEventListener("formset:added", updateAll);
addEventListener("pageshow", updateAll); // the browser's Back restores the entries late
updateAll();
