// Gives each cell of a matrix's form the colour of its chosen level.
{
  const paint = (select) => {
    select.parentElement.style.background = select.selectedOptions[0]?.dataset.colour ?? "";
  };
  document.addEventListener("DOMContentLoaded", () => {
    for (const select of document.querySelectorAll(".matrix-form select")) {
      paint(select);
      select.addEventListener("change", () => paint(select));
    }
  });
}
