// Shows the fields that the chosen kind of gate or event has, and any that hold an error.

const EVENTS = ["basic", "undeveloped", "conditioning"];
const kind = document.getElementById("id_kind");

function show(selector, wanted) {
  for (const part of document.querySelectorAll(selector)) {
    part.classList.toggle("hidden", !wanted && !part.querySelector(".errorlist"));
  }
}

function update() {
  const isEvent = EVENTS.includes(kind.value);
  const isGate = !isEvent && kind.value !== "house";
  show(".for-events", isEvent);
  show(".for-houses", kind.value === "house");
  show(".for-gates, #inputs-group", isGate);
  show(".field-minimum", kind.value === "atleast");
}

if (kind) {
  kind.addEventListener("change", () => {
    if (kind.value !== "atleast") document.getElementById("id_minimum").value = "";
    update();
  });
  update();
}
