// A box marked data-all ticks or clears every box of its group.
document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-all]")) return;
  for (const box of target.closest("[data-ticks]").querySelectorAll("input[type=checkbox]")) {
    box.checked = target.checked;
  }
});

// A refusal is shown at the form's address. Reload and Back should fetch the list, not post again.
const refusal = document.querySelector("[data-list]");
if (refusal) history.replaceState(null, "", refusal.dataset.list);
