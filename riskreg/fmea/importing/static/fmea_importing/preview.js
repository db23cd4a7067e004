// Each correction reads the file again. Keep the user's place, and post only what was corrected.

const form = document.getElementById("corrections");
const KEY = `place:${location.pathname}`;

form.addEventListener("change", (event) => {
  if (event.target.closest(".ratings")) form.requestSubmit();
});

form.addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) {
    if (value === "" && /^(role|sheet|header|target):/.test(name)) formData.delete(name);
  }
});

form.addEventListener("submit", (event) => {
  if (event.submitter?.name === "store") return;
  sessionStorage.setItem(KEY, JSON.stringify([scrollY, document.activeElement.name ?? ""]));
});

const [top, name] = JSON.parse(sessionStorage.getItem(KEY) ?? "[]");
sessionStorage.removeItem(KEY);
if (top !== undefined && !document.querySelector(".notice.error")) {
  form.elements[name]?.focus?.({ preventScroll: true });
  scrollTo(0, top);
}
