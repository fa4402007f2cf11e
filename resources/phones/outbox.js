// The plan as the desk last gave it, and the taps that the desk has yet to get.

import { ask } from "./page.js";
import { load, save } from "./store.js";

const PLAN = `plan ${location.pathname}`;
// The desk will never take these, so sending again would only hold up the taps behind.
const FINAL_REFUSALS = [400, 409, 413, 422];

export const link = { plan: load(PLAN, null), signal: "connecting", onChange() {} };

// Kept by vehicle and shift, so that what is waiting outlasts a new QR code.
export const keyOf = (name) => `${name} ${link.plan.shift} ${link.plan.vehicle}`;
const listOf = (name) => (link.plan ? load(keyOf(name), []) : []);
export const waiting = () => listOf("taps");
export const refused = () => listOf("refused");

export function addTap(button, stop, words = {}) {
  const random = crypto.getRandomValues(new Uint8Array(12));
  const id = Array.from(random, (byte) => byte.toString(16).padStart(2, "0")).join("");
  const about = stop?.request ? { request: stop.request, kind: stop.kind, attempt: stop.attempt } : {};
  const tap = { message: { id, button, ...about, ...words }, stop: stop?.key, at: Date.now() };
  save(keyOf("taps"), [...waiting(), tap]);
  link.onChange();
  sync();
}

async function exchange(tap) {
  const { status, body } = tap
    ? await ask("taps", { ...tap.message, age: (Date.now() - tap.at) / 1000 })
    : await ask("plan");
  const isRefused = Boolean(tap) && FINAL_REFUSALS.includes(status);
  if (isRefused) save(keyOf("refused"), [...refused(), { ...tap, why: body.error }]);
  if (tap && (status === 200 || isRefused)) {
    const left = waiting().filter((other) => other.message.id !== tap.message.id);
    save(keyOf("taps"), left.length ? left : null);
  }
  if (status === 200 || status === 401) save(PLAN, (link.plan = status === 200 ? body : null));
  link.signal = status === 200 || isRefused ? "online" : status === 401 ? "invalid" : "offline";
  link.onChange();
}

let isSyncing = false;

// One exchange at a time: taps arrive in their order, and no older plan overtakes a newer one.
export async function sync() {
  if (isSyncing) return;
  isSyncing = true;
  try {
    do await exchange(waiting()[0]);
    while (link.signal === "online" && waiting().length);
  } finally {
    isSyncing = false;
  }
}
