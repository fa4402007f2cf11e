// The question before a tap that cannot be taken back. It stays with its stop if the plan changes.

import { titleOf } from "./changes.js";
import { byId, element, write } from "./page.js";

const DOUBLE_TAP_MS = 400;
const PROBLEMS = ["Cannot find it", "Stuck in traffic", "Load damaged", "Vehicle trouble"];

function questionOf(button, stop) {
  if (button === "problem") {
    return { title: "What is wrong?", confirm: "Send", field: "reason", prompt: "Or in your own words", choices: PROBLEMS };
  }
  if (button === "no-show") return { title: "Nobody there?", confirm: "Yes, no-show" };
  if (!stop.last) return { title: "Picked up?", confirm: "Yes, done" };
  const choices = stop.name ? [stop.name] : [];
  return { title: "Who received it?", confirm: "Yes, done", field: "receiver", prompt: "Receiver's name", choices };
}

export function confirmTap(button, stop, onConfirmed) {
  const { title, confirm, field, prompt, choices = [] } = questionOf(button, stop);
  const [sheet, text] = [byId("sheet"), byId("text")];
  write("question", title);
  write("about", stop?.request ? `${titleOf(stop)} · ${stop.place}` : "");
  write("prompt", prompt);
  write("confirm", confirm);
  text.value = "";
  text.required = button === "problem";
  byId("field").hidden = !field;
  const choice = (words) =>
    Object.assign(element("button", "", words), { type: "button", onclick: () => (text.value = words) });
  byId("choices").replaceChildren(...choices.map(choice));
  byId("back").onclick = () => sheet.close();
  byId("form").onsubmit = (event) => {
    event.preventDefault();
    sheet.close();
    onConfirmed(field ? { [field]: text.value.trim() } : {});
  };
  // It opens under the thumb, where a double tap would answer it.
  byId("confirm").disabled = true;
  setTimeout(() => (byId("confirm").disabled = false), DOUBLE_TAP_MS);
  sheet.showModal();
  byId("back").focus(); // Not the field: its keyboard would cover the choices.
}
