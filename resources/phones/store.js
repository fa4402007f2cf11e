// What outlasts a reload. A browser that refuses to store it keeps it while the page is open.

const unstored = new Map();

export function load(key, otherwise) {
  if (unstored.has(key)) return unstored.get(key) ?? otherwise;
  try {
    return JSON.parse(localStorage.getItem(key)) ?? otherwise;
  } catch {
    return otherwise;
  }
}

export function save(key, value) {
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
    unstored.delete(key);
  } catch {
    unstored.set(key, value);
  }
}

export const isDurable = () => unstored.size === 0;
