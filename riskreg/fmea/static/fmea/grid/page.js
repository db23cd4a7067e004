// What the server put on the page: the columns, and all wording in the reader's language.

export const root = document.getElementById("grid");
export const columns = JSON.parse(root.dataset.columns);
export const editable = "editable" in root.dataset;
export const part = (name) => root.querySelector(`[data-part="${name}"]`);

// As the server prints numbers: a comma between thousands only in English.
const mark = document.documentElement.lang.startsWith("en") ? "," : "\u00a0";
const grouped = (number) => number.toLocaleString("en").replaceAll(",", mark);

export function say(name, values = {}) {
  const text = root.querySelector(`[data-text="${name}"]`).textContent;
  const shown = (value) => (typeof value === "number" ? grouped(value) : value);
  return text.replace(/\{(\w+)\}/g, (_, key) => shown(values[key]));
}

export function element(tag, className = "", text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
export const span = (from, to) => Array.from({ length: Math.max(0, to - from + 1) }, (_, n) => from + n);

/** Resolves to the answer. Rejects with `final` set if sending it again would not help. */
export async function ask(path, body) {
  // The cookie is newer than the page after logging in again in another tab.
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? root.dataset.token;
  const post = { method: "POST", body: JSON.stringify(body), headers: { "X-CSRFToken": token } };
  let reply;
  try {
    reply = await fetch(path, body ? post : {});
    if (reply.ok && !reply.redirected) return await reply.json();
  } catch {
    throw new Error(say("offline"));
  }
  if (reply.redirected || reply.status === 403) throw new Error(say("logged-out"));
  if (reply.status > 500) throw new Error(say("offline"));
  const { message } = await reply.json().catch(() => ({ message: say("server-fault") }));
  throw Object.assign(new Error(message), { final: true });
}
