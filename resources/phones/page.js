// What both pages share. Text reaches the document only as text, never as markup.

const PATIENCE_MS = 15000;

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// Leaves an element alone if nothing changes, so that a screen reader says nothing twice.
export function write(id, text = "") {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

// Asks for something below the page's own address. The status is 0 if there was no proper answer.
export async function ask(path, message) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), PATIENCE_MS);
  const post = { method: "POST", headers: { "Content-Type": "application/json" } };
  const options = message ? { ...post, body: JSON.stringify(message) } : {};
  try {
    const response = await fetch(`${location.pathname}/${path}`, { ...options, signal: abort.signal });
    return { status: response.status, body: await response.json() };
  } catch {
    return { status: 0, body: {} };
  } finally {
    clearTimeout(timer);
  }
}

// Now, every so often, and whenever the page is looked at again or the signal returns.
export function keepDoing(task, everyMs) {
  setInterval(task, everyMs);
  addEventListener("online", task);
  document.addEventListener("visibilitychange", () => document.hidden || task());
  task();
}
