// A box marked data-all ticks or clears every box of its group.
document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-all]")) return;
  for (const box of target.closest("[data-ticks]").querySelectorAll("input[type=checkbox]")) {
    box.checked = target.checked;
  }
});
