// Shows only the fields that the chosen kind uses. `data-uses` lists the kinds for each field.

function update(select) {
  const prefix = select.name.slice(0, -"kind".length);
  for (const [name, kinds] of Object.entries(JSON.parse(select.dataset.uses))) {
    const input = select.form.elements[prefix + name];
    if (!input) continue;
    const unused = !kinds.includes(select.value);
    // A disabled field is not sent, which clears it. A unit is always needed.
    input.disabled = unused && name !== "rate_unit";
    const row = input.closest(".form-row");
    const box = input.closest(".form-multiline > div") ?? row;
    box.classList.toggle("hidden", unused);
    if (box !== row) {
      row.classList.toggle("hidden", !row.querySelector(".form-multiline > div:not(.hidden)"));
    }
  }
}

function updateAll() {
  for (const select of document.querySelectorAll("select[data-uses]")) {
    if (!select.name.includes("__prefix__")) update(select);
  }
}

document.addEventListener("change", (event) => event.target.dataset.uses && update(event.target));
document.addEventListener("formset:added", updateAll);
updateAll();
