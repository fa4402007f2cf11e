import { ask, byId, element, keepDoing, write } from "./page.js";

const POLL_MS = 15000;

function stepItem(step) {
  const remark = element("p", "muted", step.promise || step.remark);
  const words = element("div", "", element("p", "", step.name), remark);
  return element("li", step.done ? "done" : "", words, element("span", "time", step.time));
}

function show(order) {
  write("company", order.company);
  write("request", `Order ${order.request}`);
  write("headline", order.headline);
  const next = order.steps.find((step) => !step.done && step.time);
  byId("next").hidden = !next;
  if (next) {
    write("next-name", `${next.name} expected`);
    write("next-time", next.time);
    write("next-remark", next.remark);
  }
  byId("steps").replaceChildren(...order.steps.map(stepItem));
  write("signal", order.open ? "This page updates by itself." : "");
}

async function refresh() {
  if (document.hidden) return;
  const { status, body } = await ask("status");
  if (status === 200) {
    show(body);
  } else if (status === 401 || status === 404) {
    show({ company: "Your order", headline: "This link is not valid", steps: [] });
    write("request");
  } else {
    write("signal", "No connection. What you see may be out of date.");
  }
}

keepDoing(refresh, POLL_MS);
