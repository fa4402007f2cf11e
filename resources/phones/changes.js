// What the driver has yet to do, and how that differs from the plan that they last agreed to.

export const titleOf = (stop) => (stop.request ? `${stop.action} ${stop.request}` : stop.action);

// The desk's stops, as they will be once it has had the taps that are waiting.
export function afterTaps(stops, taps) {
  for (const { message, stop: key } of taps) {
    if (message.button === "arrived") {
      const there = stops.filter((stop) => stop.key === key).map((stop) => ({ ...stop, arrived: true }));
      stops = [...there, ...stops.filter((stop) => stop.key !== key)];
    } else if (message.button === "done") {
      stops = stops.filter((stop) => stop.key !== key);
    } else if (message.button === "no-show") {
      stops = stops.filter((stop) => stop.request !== message.request);
    }
  }
  return stops;
}

// Times are left out: they move all day, and would drown the news.
const essence = (stop) => JSON.stringify([stop.place, stop.terms, stop.name, stop.phone, stop.notes]);

// Sentences for the banner, and a badge for each stop that is new or changed.
export function changesBetween(agreed, stops, served) {
  const work = (list) => new Map(list.filter((stop) => stop.request).map((stop) => [stop.key, stop]));
  const [before, after] = [work(agreed), work(stops)];
  const sentences = [];
  const badges = new Map();
  const named = new Set();
  const note = (word, stop) => {
    // The pickup of a request speaks for its drop-off.
    if (!named.has(word + stop.request)) sentences.push(`${word}: ${titleOf(stop)}, ${stop.place}`);
    named.add(word + stop.request);
    badges.set(stop.key, word);
  };
  for (const [key, stop] of before) {
    if (!after.has(key) && !served.includes(key)) note("No longer yours", stop);
  }
  for (const [key, stop] of after) {
    if (!before.has(key)) note("New", stop);
    else if (essence(stop) !== essence(before.get(key))) note("Changed", stop);
  }
  const order = (one, other) => [...one.keys()].filter((key) => other.has(key)).join("\n");
  if (order(before, after) !== order(after, before)) sentences.push("Your stops are in a new order");
  const hasBreak = (list) => list.some((stop) => stop.kind === "break");
  if (hasBreak(stops) && !hasBreak(agreed)) note("New", stops.find((stop) => stop.kind === "break"));
  return { sentences, badges };
}
