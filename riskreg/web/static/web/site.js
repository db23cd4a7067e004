// Behaviour that every page shares.

document.addEventListener("change", (event) => {
  if (event.target.matches("[data-submit-on-change]")) event.target.form.requestSubmit();
});

document.addEventListener("htmx:beforeSwap", (event) => {
  if (new URL(event.detail.xhr.responseURL).pathname === document.body.dataset.login) {
    // The log-in has ended. Its form must not appear inside a panel.
    event.detail.shouldSwap = false;
    location.reload();
  } else if ([400, 409, 422].includes(event.detail.xhr.status)) {
    // htmx drops error replies, which would make a failed request look like one never sent.
    event.detail.shouldSwap = true;
    event.detail.isError = false;
  }
});

for (const failure of ["htmx:responseError", "htmx:sendError"]) {
  document.addEventListener(failure, () => {
    const notice = document.createElement("div");
    notice.className = "notice error";
    notice.textContent = document.body.dataset.offline;
    document.getElementById("messages").replaceChildren(notice);
  });
}

// Back can bring a page out of the browser's memory, whatever the server says of caching.
addEventListener("pageshow", (event) => {
  if (event.persisted && document.querySelector("[data-always-fresh]")) location.reload();
});
