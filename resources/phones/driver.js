import { afterTaps, changesBetween, titleOf } from "./changes.js";
import { addTap, keyOf, link, refused, sync, waiting } from "./outbox.js";
import { byId, element, keepDoing, write } from "./page.js";
import { confirmTap } from "./sheet.js";
import { isDurable, load, save } from "./store.js";

const POLL_MS = 5000;
// The buttons rest this long when another stop comes under them, lest a tap land on the wrong one.
const SETTLE_MS = 700;
// A longer banner would push the next stop out of sight.
const MOST_CHANGES = 4;

let stops = [];
let current = null;
let pickedKey = null;
let settling = null;
let announced = "";
let drawn = "";

const items = (sentences) => sentences.map((sentence) => element("li", "", sentence));

function signalText() {
  const count = waiting().length;
  const taps = count === 1 ? "1 tap" : `${count} taps`;
  if (link.signal === "invalid") return "Not connected";
  if (link.signal === "connecting") return "Connecting";
  if (link.signal === "online") return count ? `Sending ${taps}` : "Up to date";
  if (!count) return "No signal";
  return `No signal\n${taps} kept${isDurable() ? "" : ": keep this page open"}`;
}

function messageText(plan) {
  if (link.signal === "invalid") return "This link is not valid. Ask the dispatcher for a new one.";
  if (!plan) return link.signal === "offline" ? "Your stops will appear once there is a signal." : "";
  if (plan.ended) return "The shift is over.";
  if (plan.broken) return "Your vehicle is marked as broken down. Its stops have gone to others.";
  return stops.length ? "" : "Nothing to do just now. New stops will appear here.";
}

function showChanges(plan) {
  const { sentences, badges } = changesBetween(load(keyOf("agreed"), stops), stops, plan.served);
  if (!sentences.length) save(keyOf("agreed"), stops);
  byId("changes").hidden = !sentences.length;
  if (sentences.join() !== announced) {
    announced = sentences.join();
    const more = sentences.length > MOST_CHANGES ? [`And ${sentences.length - MOST_CHANGES} more`] : [];
    byId("change-list").replaceChildren(...items([...sentences.slice(0, MOST_CHANGES), ...more]));
    if (announced) {
      document.querySelector("main").scrollTo(0, 0);
      if (navigator.userActivation?.hasBeenActive) navigator.vibrate?.([200, 100, 200]);
    }
  }
  return badges;
}

function navigationTo({ lat, lon }) {
  const isApple = /iPhone|iPad|Macintosh/.test(navigator.userAgent);
  return isApple ? `https://maps.apple.com/?daddr=${lat},${lon}` : `geo:${lat},${lon}?q=${lat},${lon}`;
}

function showCurrent(stop, badges) {
  byId("current").hidden = !stop;
  if (!stop) return;
  write("action", titleOf(stop));
  byId("action").className = `kind ${stop.kind}`;
  write("badge", badges.get(stop.key));
  for (const field of ["time", "place", "terms", "handover", "notes"]) write(field, stop[field]);
  write("name", [stop.name, stop.phone].filter(Boolean).join(" · "));
  const number = (stop.phone ?? "").match(/\+?\d[\d ()./-]*/)?.[0].replace(/[^+\d]/g, "");
  Object.assign(byId("call"), { hidden: !number, href: `tel:${number ?? ""}` });
  Object.assign(byId("navigate"), { hidden: stop.lat === null, href: navigationTo(stop) });
}

function laterItem(stop, badges) {
  const top = element(
    "span",
    "top",
    element("span", `kind ${stop.kind}`, titleOf(stop)),
    element("span", "badge", badges.get(stop.key) ?? ""),
    element("span", "time", stop.time),
  );
  const button = element("button", "", top, stop.place);
  button.onclick = () => {
    pickedKey = stop.key;
    render();
    document.querySelector("main").scrollTo(0, 0);
  };
  return element("li", "", button);
}

function showLater(badges) {
  const others = stops.filter((stop) => stop !== current);
  byId("later-title").hidden = !others.length;
  write("later-title", current === stops[0] ? "Then" : "Your other stops");
  // Made anew only for a change, as that would swallow a tap that is under way.
  const drawing = JSON.stringify([others, [...badges]]);
  if (drawing !== drawn) byId("later").replaceChildren(...others.map((s) => laterItem(s, badges)));
  drawn = drawing;
}

function showButtons(plan) {
  byId("buttons").hidden = !plan || plan.ended;
  byId("buttons").classList.toggle("idle", !current?.request);
  // A drop-off has to wait for its pickup.
  const isReady = !settling && stops.find((stop) => stop.request === current?.request) === current;
  const isThere = Boolean(current?.arrived);
  byId("done").disabled = byId("no-show").disabled = !isReady;
  byId("arrived").disabled = !isReady || isThere;
  byId("arrived").classList.toggle("there", isThere);
  write("arrived", isThere ? "✓ Arrived" : "Arrived");
}

function showExtras(plan) {
  const sentence = ({ message, why }) => `${message.button} ${message.request ?? ""}: ${why}`;
  byId("refused").hidden = !refused().length;
  byId("refused-list").replaceChildren(...items(refused().map(sentence)));
  byId("gps").hidden = !plan || plan.gps === null;
  write("gps-state", plan?.gps?.toLowerCase() || "not set up");
}

function choose(stop) {
  if (current && stop?.key !== current.key && stop?.key !== pickedKey) {
    clearTimeout(settling);
    settling = setTimeout(() => {
      settling = null;
      render();
    }, SETTLE_MS);
  }
  current = stop;
}

function render() {
  const { plan } = link;
  stops = plan && !plan.ended ? afterTaps(plan.stops, waiting()) : [];
  choose(stops.find((stop) => stop.key === pickedKey) ?? stops[0]);
  if (current?.key !== pickedKey) pickedKey = null;
  write("vehicle", plan?.vehicle ?? "Your stops");
  write("title", plan?.title);
  write("signal", signalText());
  byId("signal").classList.toggle("warning", ["offline", "invalid"].includes(link.signal));
  write("message", messageText(plan));
  byId("message").hidden = !messageText(plan);
  byId("changes").hidden = true;
  const badges = plan && !plan.ended ? showChanges(plan) : new Map();
  showCurrent(current, badges);
  showLater(badges);
  showButtons(plan);
  showExtras(plan);
}

// What drivers do themselves is no news to them, be it out of order.
function tap(button, stop, words) {
  if (!link.plan) return;
  const agreed = load(keyOf("agreed"), stops);
  const own = { message: { button, request: stop?.request }, stop: stop?.key };
  save(keyOf("agreed"), afterTaps(agreed, [own]));
  addTap(button, stop, words);
}

byId("arrived").onclick = () => tap("arrived", current);
for (const button of ["done", "no-show", "problem"]) {
  byId(button).onclick = () => {
    const stop = current;
    confirmTap(button, stop, (words) => tap(button, stop, words));
  };
}
byId("seen").onclick = () => {
  save(keyOf("agreed"), stops);
  pickedKey = null;
  render();
};
byId("told").onclick = () => {
  save(keyOf("refused"), null);
  render();
};

const token = location.pathname.split("/").pop();
write("traccar", location.origin + location.pathname);
write("osmand", `${new URL("../gps", location)}?id=${token}&lat={0}&lon={1}&timestamp={2}&accuracy={3}`);

link.onChange = render;
render();
keepDoing(sync, POLL_MS);
// Browsers allow this only over HTTPS. Without it, taps are kept but the page needs a signal to open.
navigator.serviceWorker?.register("../static/offline.js", { scope: "./" }).then(
  () => navigator.serviceWorker.ready.then((worker) => worker.active.postMessage(location.href)),
  () => {},
);
